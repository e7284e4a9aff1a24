"""A workbook's zip, and its cells as they are stored."""

import datetime

import pytest
from lxml import etree

from rfr_xl._errors import UserError
from rfr_xl._xlsx.book import Book, ErrorValue, is_date_format
from rfr_xl._xlsx.package import Package, damage_reported
from tests.books import book, parts, replaced, zipped

SHEET = "xl/worksheets/sheet1.xml"


def cells_of(data):
    opened = Book(data)
    return {cell.position: cell for cell in opened.cells("S")}


def test_each_kind_of_value():
    def more(workbook, sheet):
        sheet.write_datetime("D1", datetime.date(2026, 3, 4), workbook.add_format({"num_format": "d-mmm"}))
        sheet.write_formula("E1", "=1/0", None, "#DIV/0!")
        sheet.write_rich_string("F1", "a", workbook.add_format({"bold": True}), "b")
        sheet.write_blank("G1", None, workbook.add_format({"bold": True}))

    values = [cell.value for cell in cells_of(book({"A1": 1.5, "B1": "a\x01b", "C1": True}, more=more)).values()]
    assert values == [1.5, "a\x01b", True, datetime.datetime(2026, 3, 4), "#DIV/0!", "ab"]
    assert type(values[4]) is ErrorValue


def test_a_shared_formula_reads_as_if_copied():
    data = replaced(book({"B1": "=111", "B2": "=222"}), "<f>111</f>", '<f t="shared" ref="B1:B2" si="0">A1+$A$1</f>')
    cell = cells_of(replaced(data, "<f>222</f>", '<f t="shared" si="0"/>'))[2, 2]
    assert cell.formula.at(cell.position) == "A2+$A$1"


@pytest.mark.parametrize(
    ("code", "is_date"),
    [("d-mmm", True), ("[h]:mm", True), ('0.0" m"', False), ("[Red]0.0", False), ("General", False), (r"0\m", False)],
)
def test_date_formats(code, is_date):
    assert is_date_format(code) == is_date


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"Model,Power", "not a workbook"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
        (book({})[:-50], "damaged"),
        (zipped({"a.txt": b""}), "not an .xlsx"),
    ],
    ids=["text", "xls", "cut short", "other zip"],
)
def test_what_is_no_sound_workbook_is_refused(data, reason):
    with pytest.raises(UserError, match=reason):
        Package(data)


def test_a_patch_keeps_the_other_parts_and_their_order():
    before = parts(data := book({"A1": 1}))
    after = parts(Package(data).patched({SHEET: b"new", "docProps/app.xml": None, "extra": b"added"}))
    del before["docProps/app.xml"]
    assert list(after.items()) == list((before | {SHEET: b"new", "extra": b"added"}).items())


def test_a_parser_without_memory_does_not_blame_the_file():
    with pytest.raises(MemoryError), damage_reported():
        raise etree.XMLSyntaxError("Memory allocation failed", etree.ErrorTypes.ERR_NO_MEMORY, 1, 1)
