"""The first page, which lists the flags for whoever reviews the exhibit, and is not filed."""

from ..._text import capitalised
from ..flags import Flag, why_withheld
from ..prose import highlighted
from ..word import Column, Span, Text, WordFile

HEADING = "Remove this page before filing"


def review_page(word: WordFile, flags: list[Flag]) -> None:
    word.heading(HEADING)
    word.paragraph(
        "It lists what must be looked at first. Mend each point in the study, and write the exhibit again. If a "
        "warning proves harmless, say why under Warning accepted. If only notes are left, and they prove harmless, "
        "delete everything before the title."
    )
    if reason := why_withheld(flags):
        word.paragraph(
            [
                Span("This exhibit is not ready to file.", bold=True),
                Span(f" Its statement of compliance is withheld {reason}."),
            ]
        )
    rows: list[list[Text]] = [
        [[highlighted(flag.kind)], capitalised(flag.where) or "The file", _sentence(flag)] for flag in flags
    ]
    word.table("", [Column("Flag", 1.2), Column("Where", 1.7), Column("What", 3.6)], rows, whole=False)


def _sentence(flag: Flag) -> str:
    """A remark on the file starts with the file's name, which keeps its case."""
    return capitalised(flag.text) if flag.subject else flag.text
