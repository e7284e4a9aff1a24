"""Stores fresh results in a copy of a workbook, and changes nothing else."""

from collections.abc import Collection, Mapping

from .._catalogue.functions import FUNCTIONS
from .._functions.function import Function
from .._progress import Report, silent
from .._xlsx.book import Book
from .._xlsx.sheet_text import SheetText
from .._xlsx.stored_values import with_values
from .evaluate import Calculation, calculate


def recalculated(data: bytes, report: Report = silent, functions: Mapping[str, Function] = FUNCTIONS) -> bytes:
    book = Book(data)
    calculation = calculate(book, report=report, functions=functions)
    report("Storing results", 0, 0)
    return book.package.patched(with_results(book, calculation))


def with_results(book: Book, calculation: Calculation, *, unshare: Collection[str] = ()) -> dict[str, bytes]:
    """Each sheet that has formulas, by part. The sheets named in `unshare` get their shared formulas written out."""
    values, areas = calculation
    return {
        part: with_values(SheetText(book.package, part), values[name], areas[name], unshare=name in unshare)
        for name, part in book.package.sheets.items()
        if values[name]
    }
