"""CSV and tab-separated text, however it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from .._errors import UserError
from .._xlsx.book import Value
from .finder import find_header, table_in
from .grid import HEAD_ROWS, Grid, Lines, ensure_within_limit
from .table import Table

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SEPARATORS = ",;\t|"
_SAVE_AGAIN = 'Save it again as "CSV UTF-8" or as an Excel Workbook (.xlsx).'


def read_text(data: bytes, notices: list[str]) -> Table:
    text = _decoded(data, notices).rstrip("\x1a\0")
    if "\0" in text:
        raise UserError(f"this is neither a workbook nor text: it holds NUL bytes. {_SAVE_AGAIN}")
    separator = max(_SEPARATORS, key=lambda each: find_header(_head(text, each)).score)
    try:
        rows = _rows(text, separator)
    except UserError:  # csv minds a space after a closing quote
        rows = _rows(re.sub(f'" +(?=[{separator}\r\n]|$)', '"', text), separator)
    table = table_in(Grid(rows))
    # An unquoted decimal comma or a comma in a name shifts every later cell into the wrong column.
    width = len(rows[table.header.line]) if not table.header.across else len(rows[min(table.indexes) + 1])
    checked = [index + 1 for index in sorted(table.indexes)] if table.header.across else table.lines
    if wide := [number for number in checked if any(str(cell).strip() for cell in rows[number][width:])]:
        cure = f"has more cells than the first row of the table. Put quotes around any cell that holds {separator!r}."
        raise UserError("\n".join(f"row {number} {cure}" for number in wide))
    return table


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


def _records(text: str, separator: str, *, strict: bool) -> Iterator[list[Value]]:
    yield from csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True, strict=strict)


def _head(text: str, separator: str) -> Lines:
    rows: Lines = {}
    with suppress(csv.Error):
        rows.update(enumerate(islice(_records(text[:1_000_000], separator, strict=False), HEAD_ROWS), 1))
    return rows


def _rows(text: str, separator: str) -> Lines:
    """Strictly, because a quote that is left open would swallow the antennas after it."""
    rows: Lines = {}
    number = 0
    try:
        for number, cells in enumerate(_records(text, separator, strict=True), 1):
            if any(cells):
                rows[number] = cells
                ensure_within_limit(len(rows) - HEAD_ROWS)
    except csv.Error:
        raise UserError(f"row {number + 1}: a cell's quotes do not match, or it is too long. {_SAVE_AGAIN}") from None
    return rows
