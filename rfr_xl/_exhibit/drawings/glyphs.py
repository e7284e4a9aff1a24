"""Which of users' text the pictures' font can draw."""

import unicodedata

from matplotlib.font_manager import FontProperties, findfont, get_font

FAMILY = "DejaVu Sans"  # it comes with matplotlib


def undrawable(text: str) -> str:
    """The characters that would come out as boxes, backwards, misplaced or not at all."""
    fonts = [get_font(findfont(FontProperties(family=FAMILY, weight=weight))) for weight in ("normal", "bold")]
    return "".join(
        letter
        for letter in dict.fromkeys(unicodedata.normalize("NFC", text))
        if not all(font.get_char_index(ord(letter)) for font in fonts)
        or unicodedata.bidirectional(letter) in ("R", "AL", "AN")
        or unicodedata.category(letter)[0] in "CM"
    )
