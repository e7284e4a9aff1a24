"""What all pictures share: black on white, the page's width, and text that is only text."""

import unicodedata
from collections.abc import Callable
from io import BytesIO

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font

from .._functions.arguments import DIAMETER, FREQUENCY, GAIN, POWER
from .._study.table import shown
from .findings import Finding
from .word import TEXT_WIDTH_IN

_DOTS_PER_INCH = 200
_LONGEST_TITLE = 100
# On top of the defaults, so that a user's matplotlibrc changes nothing.
_STYLE = {"font.size": 8, "text.parse_math": False, "hatch.linewidth": 0.6, "lines.color": "black"}


def render(draw: Callable[[Figure], None], height_in: float) -> bytes:
    """A drawing as a PNG file."""
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure((TEXT_WIDTH_IN, height_in), _DOTS_PER_INCH)
        draw(figure)
        file = BytesIO()
        figure.savefig(file, format="png", metadata={"Software": None})
    return file.getvalue()


def add_title(figure: Figure, finding: Finding) -> None:
    """Names the antenna and its inputs, as the picture may be used alone."""
    top = 1 - 0.05 / figure.get_figheight()
    title = figure.text(0.005, top, "", size=10, weight="bold", va="top")
    font = get_font(findfont(title.get_fontproperties()))
    # Rather no name than boxes, or a right-to-left name that older matplotlib would draw backwards.
    drawable = all(
        font.get_char_index(ord(letter)) and unicodedata.bidirectional(letter) not in ("R", "AL")
        for letter in finding.name
    )
    text = finding.title if drawable else finding.label
    title.set_text(text[:_LONGEST_TITLE])
    while title.get_window_extent().x1 > figure.bbox.x1 or len(text) > _LONGEST_TITLE:
        text = f"{text[:_LONGEST_TITLE][:-3]}…"
        title.set_text(text)
    inputs = ",  ".join(
        f"{shown(finding.dish[each.name])} {each.kind.unit}" for each in (FREQUENCY, POWER, DIAMETER, GAIN)
    )
    figure.text(0.005, top - 0.18 / figure.get_figheight(), inputs, va="top")
