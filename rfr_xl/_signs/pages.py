"""The signs as a PDF file, one to a letter page. Lengths are in inches, from the top left corner."""

from collections.abc import Sequence
from io import BytesIO

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .._errors import UserError
from .._exhibit.drawings.glyphs import undrawable
from .._progress import Report, silent
from .._text import printable
from .artwork import draw_diagram, draw_symbol
from .content import CAUTION, INFORMATION, NOTICE, WARNING, Sign
from .lettering import Box, DoesNotFitError, tidy, write

_PAGE_IN = (8.5, 11)
_FRAME = Box(0.4, 0.4, 7.7, 10.2)
_LEFT, _WIDTH = 0.65, 7.2
_YELLOW = "#FFD100"
# The panel, its letters, and the inside of the symbol.
_COLOURS = {
    INFORMATION: ("#007A3D", "white", "white"),
    NOTICE: ("#005EB8", "white", "white"),
    CAUTION: (_YELLOW, "black", _YELLOW),
    WARNING: ("#FF7900", "black", _YELLOW),
}
_LONGEST_TEXT = 400  # far more than fits, and quick to refuse
# On top of the defaults, so that a user's matplotlibrc changes nothing. Type 42 keeps the text searchable.
_STYLE = {"text.parse_math": False, "pdf.fonttype": 42}


def signs_pdf(signs: Sequence[Sign], contact: str, report: Report = silent) -> bytes:
    """The same signs always give the same bytes. Raises UserError for text that cannot be printed in full."""
    file = BytesIO()
    with matplotlib.style.context(["default", _STYLE]):
        _ensure_printable(signs, contact)
        metadata = {"Title": "RF safety signs", "Creator": "rfr-xl", "CreationDate": None}
        with PdfPages(file, metadata=metadata) as pages:
            for done, sign in enumerate(signs):
                report(f"Drawing sign {done + 1} of {len(signs)}", done, len(signs))
                pages.savefig(_page(sign, tidy(contact)))
    return file.getvalue()


def _whose(sign: Sign) -> str:
    return f"{sign.place}: the model" if sign.place else "The model"


def _ensure_printable(signs: Sequence[Sign], contact: str) -> None:
    texts = {("The contact", contact): None} | {(_whose(sign), sign.name): None for sign in signs}
    problems = []
    for what, text in texts:
        if len(text) > _LONGEST_TEXT:
            problems.append(_too_long(what))
        elif letters := undrawable(tidy(text)):
            listed = ", ".join(f"{printable(letter)} (U+{ord(letter):04X})" for letter in letters[:5])
            problems.append(f"{what} has characters that a sign cannot print: {listed}. Write it in Latin letters.")
    if problems:
        raise UserError("\n".join(problems))


def _too_long(what: str) -> str:
    return f"{what} is too long to be read on a sign. Shorten it."


def _page(sign: Sign, contact: str) -> Figure:
    figure = Figure(_PAGE_IN)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _PAGE_IN[0]), ylim=(_PAGE_IN[1], 0))
    axes.set_axis_off()
    panel, letters, symbol = _COLOURS[sign.word]
    axes.add_patch(Rectangle(_FRAME[:2], _FRAME.width, 1.5, color=panel, linewidth=0))
    axes.add_patch(Rectangle(_FRAME[:2], _FRAME.width, _FRAME.height, fill=False, linewidth=3))
    write(axes, _row(0.4, 1.5), [sign.word], 84, bold=True, colour=letters)
    draw_symbol(axes, Box(0.8, 2.05, 1.9, 1.85), symbol)
    write(axes, Box(2.95, 2.05, 4.9, 0.32), [sign.source], 16)
    _users_text(axes, Box(2.95, 2.37, 4.9, 0.6), tidy(sign.name), 20, _whose(sign))
    if sign.space:
        write(axes, Box(2.95, 3.05, 4.9, 0.95), [sign.hazard], 20, bold=True)
        write(axes, _row(3.97, 0.9), [sign.distance], 52, bold=True)
        write(axes, _row(4.85, 0.62), sign.direction, 17, bold=True)
        draw_diagram(axes, _row(5.6, 1.5), sign.space, sign.shape)
        write(axes, _row(7.12, 0.5), sign.others, 12, bold=True)
    else:
        write(axes, _row(4.2, 3.2), [sign.hazard], 28, bold=True)
    _rule(axes, 7.68)
    write(axes, _row(7.74, 1.47), sign.conduct, 16, bullets=True)
    _rule(axes, 9.27)
    _users_text(axes, _row(9.32, 0.8), f"Contact: {contact}", 20, "The contact")
    write(axes, _row(10.14, 0.38), sign.basis, 9)
    return figure


def _row(top: float, height: float) -> Box:
    return Box(_LEFT, top, _WIDTH, height)


def _rule(axes: Axes, y: float) -> None:
    axes.plot([_FRAME.left, _FRAME.left + _FRAME.width], [y, y], color="black", linewidth=1.5)


def _users_text(axes: Axes, box: Box, text: str, size: float, what: str) -> None:
    try:
        write(axes, box, [text], size, bold=True)
    except DoesNotFitError:
        raise UserError(_too_long(what)) from None
