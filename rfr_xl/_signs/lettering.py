"""Text in a box: wrapped, made smaller until it fits, and never cut. Lengths are in inches, sizes in points."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from .._exhibit.drawings.glyphs import FAMILY

_POINTS_PER_INCH = 72
_LEADING = 1.22
_SMALLEST = 0.55  # of the size asked for
_BULLET_EM = 1.0
_BREAK = re.compile(r"(?<![\d)]) | (?![\d(]|m\b|ft\b)")  # not inside a phone number, nor before a unit


class DoesNotFitError(Exception):
    pass


class Box(NamedTuple):
    """A rectangle on the page. `top` is measured down from the top of the page."""

    left: float
    top: float
    width: float
    height: float


def _font(bold: bool, size: float = 1) -> FontProperties:
    return FontProperties(family=FAMILY, weight="bold" if bold else "normal", size=size)


def tidy(text: str) -> str:
    """On one line, with accents joined to their letters."""
    return " ".join(unicodedata.normalize("NFC", text).split())


@lru_cache(4096)
def _ems(text: str, bold: bool) -> float:
    return float(text_to_path.get_text_width_height_descent(text, _font(bold, 100), ismath=False)[0]) / 100


def _wrapped(text: str, width_em: float, bold: bool) -> list[str]:
    first, *words = _BREAK.split(text)
    lines = [first]
    for word in words:
        longer = f"{lines[-1]} {word}"
        if _ems(longer, bold) <= width_em:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines


def _fitted(
    paragraphs: Sequence[str], box: Box, size: float, bold: bool, indent: float
) -> tuple[float, list[list[str]]]:
    """The height of an em in inches, and each paragraph's lines."""
    em = size / _POINTS_PER_INCH
    while em >= _SMALLEST * size / _POINTS_PER_INCH:
        width_em = box.width / em - indent
        wrapped = [_wrapped(paragraph, width_em, bold) for paragraph in paragraphs]
        lines = [line for paragraph in wrapped for line in paragraph]
        if len(lines) * em * _LEADING <= box.height and all(_ems(line, bold) <= width_em for line in lines):
            return em, wrapped
        em *= 0.95
    raise DoesNotFitError(" ".join(paragraphs))


def write(
    axes: Axes,
    box: Box,
    paragraphs: Sequence[str],
    size: float,
    *,
    bold: bool = False,
    colour: str = "black",
    bullets: bool = False,
) -> None:
    """Writes text in the middle of the box, or from its left with `bullets`."""
    em, wrapped = _fitted(paragraphs, box, size, bold, _BULLET_EM if bullets else 0)
    font = _font(bold, em * _POINTS_PER_INCH)
    x, align = (box.left + _BULLET_EM * em, "left") if bullets else (box.left + box.width / 2, "center")
    baseline = box.top + (box.height - sum(map(len, wrapped)) * em * _LEADING) / 2 + 0.97 * em
    for lines in wrapped:
        if bullets:
            axes.text(box.left, baseline, "•", fontproperties=font, color=colour)
        for line in lines:
            axes.text(x, baseline, line, fontproperties=font, color=colour, ha=align)
            baseline += em * _LEADING
