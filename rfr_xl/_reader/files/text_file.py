"""CSV and tab-separated text, however it was saved."""

import codecs
import csv
import io
import re
import textwrap
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from ..._errors import UserError
from ..._xlsx.book import Value
from .grid import HEAD_ROWS, Grid, Lines, ensure_within_limit

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SEPARATORS = ",;|"  # beside the tab
_COLUMN_GAP = re.compile("  +")
_LEAST_COLUMN_GAPS = 3
_SAVE_AGAIN = 'Save it again as "CSV UTF-8" or as an Excel Workbook (.xlsx).'


def text_grid(data: bytes, rate: Callable[[Grid], tuple[int, ...]], notices: list[str]) -> Grid:
    """Splits a text file at the separator that gives the grid which `rate` rates highest, or into whole lines."""
    text = _decoded(data, notices).rstrip("\x1a\0")
    if "\0" in text:
        raise UserError(f"this is neither a workbook nor text: it holds NUL bytes. {_SAVE_AGAIN}")
    splits = [(text, "\t"), *((text, each) for each in _SEPARATORS if each in text), *_if_aligned(text)]
    text, separator = max(splits, key=lambda split: rate(Grid(_head(*split))))
    try:
        return Grid(_rows(text, separator), separator=separator)
    except UserError:
        if separator == "\t":  # pasted from a document, where a quote is only a quote
            return Grid(_rows(text, separator, quotes=False), separator=separator)
    # csv minds a space after a closing quote.
    return Grid(_rows(re.sub(f'" +(?=[{separator}\r\n]|$)', '"', text), separator), separator=separator)


def _if_aligned(text: str) -> Iterator[tuple[str, str]]:
    """The text with tabs in place of the spaces that align its columns, and that separator.

    Gives nothing if a line lacks a cell or is indented, since its words would land in the wrong column.
    """
    if "\t" in text or "  " not in text:
        return
    lines = [_COLUMN_GAP.sub("\t", line.rstrip()) for line in textwrap.dedent("\n".join(text.splitlines())).split("\n")]
    gaps = {line.count("\t") for line in lines} - {0}
    if len(gaps) == 1 and min(gaps) >= _LEAST_COLUMN_GAPS:
        yield "\n".join(lines), "\t"


def _decoded(data: bytes, notices: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    if not encoding and b"\0" in data[:8]:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise UserError(f"this is neither a workbook nor sound text. {_SAVE_AGAIN}") from None
    # A legacy code page does not name itself. Numbers read the same in all of them; only accents are at risk.
    encoding, name = ("cp1252", "Windows-1252") if b"\n" in data else ("mac-roman", "Mac Roman")
    notices.append(f'some text is not UTF-8, and was read as {name}. If accents look wrong, save it as "CSV UTF-8".')
    # Only the bytes that are not UTF-8, since files get pasted together.
    text = data.decode("utf-8", "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode(encoding, "replace"), text)


def _records(text: str, separator: str, *, strict: bool, quotes: bool = True) -> Iterator[list[Value]]:
    lines = io.StringIO(text, newline=None)
    yield from csv.reader(
        lines,
        delimiter=separator,
        skipinitialspace=True,
        strict=strict,
        quoting=csv.QUOTE_MINIMAL if quotes else csv.QUOTE_NONE,
    )


def _head(text: str, separator: str) -> Lines:
    rows: Lines = {}
    with suppress(csv.Error):
        rows.update(enumerate(islice(_records(text[:1_000_000], separator, strict=False), HEAD_ROWS), 1))
    return rows


def _rows(text: str, separator: str, *, quotes: bool = True) -> Lines:
    """Strictly, because a quote that is left open would swallow the antennas after it."""
    rows: Lines = {}
    number = 0
    try:
        for number, cells in enumerate(_records(text, separator, strict=True, quotes=quotes), 1):
            if any(cells):
                rows[number] = cells
                ensure_within_limit(len(rows) - HEAD_ROWS)
    except csv.Error:
        raise UserError(f"row {number + 1}: a cell's quotes do not match, or it is too long. {_SAVE_AGAIN}") from None
    return rows
