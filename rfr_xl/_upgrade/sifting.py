"""Passes quickly over our own formulas, which are nearly all the cells of a long study."""

from collections.abc import Callable, Collection, Iterator

from .._xlsx.addresses import Position
from .._xlsx.book import Book, Cell
from .._xlsx.formulas import Formula
from .._xlsx.package import damage_reported
from .._xlsx.sheet_stream import RawCell, position_of

_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


def sifted_cells(
    book: Book, sheet: str, can_pass_over: Callable[[Cell], bool], always: Collection[Position]
) -> Iterator[Cell]:
    """A sheet's cells, without the repeats of formulas that need no second look.

    Once `can_pass_over` is true for a cell, later cells of its column and style are skipped if their formula differs
    only in its digits. The cells at the positions in `always` are never skipped.
    """
    passed_over = set()
    shared: dict[str | None, Formula] = {}
    with damage_reported():
        for raw in book.stream(sheet).cells():
            kind = _kind_of(raw)
            if kind in passed_over and not (always and position_of(raw) in always):
                continue
            if cell := book.cell(raw, shared):
                yield cell
                if kind and can_pass_over(cell):
                    passed_over.add(kind)


def _kind_of(raw: RawCell) -> tuple[bytes, bytes, bytes] | None:
    """A key that a formula shares with its repeats. None for a value, or the start of an array or shared formula."""
    letters, _, attributes, formula, _, _ = raw
    if not formula or b" ref=" in formula:
        return None
    has_text = not formula.endswith(b">")  # a shared formula's later cells have only its number
    return letters, attributes, formula.translate(_DIGITS_TO_ZERO) if has_text else formula
