"""The shipped portable template, in IronCalc and in our own commands."""

import json
import math
from itertools import count, product

import docx
import openpyxl
import pytest

from rfr_xl._engine.evaluate import evaluate
from rfr_xl._hosts.portable.convert import make_portable
from tests.books import STALE, spoiled
from tests.published import EXHIBIT, ROOT, TEMPLATE, printed, tables_in

from .sheet import load

PORTABLE = ROOT / "workbooks" / "rfr_template_portable.xlsx"
V60, V110 = EXHIBIT[0], EXHIBIT[2]


class Study:
    def __init__(self, path):
        self.model = load(path)
        self.sheets = [sheet["name"] for sheet in self.model.get_worksheets_properties()]

    def value(self, sheet, row, column):
        return self.model.get_cell_value(self.sheets.index(sheet), row, column)

    def rows(self, sheet, width):
        height = self.model.get_sheet_dimensions(self.sheets.index(sheet))[1]
        cells = [[self.value(sheet, row, column) for column in range(1, width + 1)] for row in range(1, height + 1)]
        return [[None if cell == "" else cell for cell in row] for row in cells]

    def place(self, model, heading):
        """A cell of the Antennas sheet. The model None is the first spare row."""
        rows = self.rows("Antennas", 15)
        top = next(number for number, row in enumerate(rows) if row[0] == "Model")
        return next(number + 1 for number in count(top) if rows[number][0] == model), rows[top].index(heading) + 1

    def type(self, model, entries):
        for place, typed in [(self.place(model, heading), typed) for heading, typed in entries.items()]:
            self.model.set_user_input(self.sheets.index("Antennas"), *place, typed)
        self.model.evaluate()

    def shows(self, model, heading):
        return self.value("Antennas", *self.place(model, heading))

    @property
    def tables(self):
        return tables_in(self.rows("Tables", 5))


@pytest.fixture(scope="module")
def spoiled_copy(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "spoiled.xlsx"
    path.write_bytes(spoiled(PORTABLE.read_bytes()))
    assert openpyxl.load_workbook(path, data_only=True)["Antennas"]["A2"].value == STALE
    return path


@pytest.fixture
def study(spoiled_copy):
    return Study(spoiled_copy)


def test_ironcalc_gives_the_reference_exhibit(study):
    assert study.tables == {case["model"]: printed(case) for case in EXHIBIT}
    assert [study.shows(case["model"], "Result") for case in EXHIBIT] == [case["surface_result"] for case in EXHIBIT]


def test_ironcalc_gives_every_stored_value_of_every_sheet(study):
    compared = 0
    for sheet in openpyxl.load_workbook(PORTABLE, data_only=True):
        for row, column in product(range(1, sheet.max_row + 1), range(1, sheet.max_column + 1)):
            stored, found = sheet.cell(row, column).value, study.value(sheet.title, row, column)
            if isinstance(found, float):
                assert math.isclose(found, stored, rel_tol=1e-9), (sheet.title, row, column)
                compared += 1
            else:
                assert (found or None) == (stored or None), (sheet.title, row, column)
    assert compared > 500


def test_it_follows_a_changed_input(study):
    study.type(V60["model"], {"Power (W)": "6.06"})
    table = study.tables[V60["model"]]
    assert (table["surface_mw_cm2"], table["surface_result"]) == ("8.573", "Exceeding Limit")
    assert study.shows(V60["model"], "Result") == "Exceeding Limit"


def test_a_spare_row_gets_its_table(study):
    headings = ["Model", "Frequency (GHz)", "Power (W)", "Diameter (m)", "Gain (dBi)"]
    study.type(None, dict(zip(headings, V110.values(), strict=False)) | {"Model": "New"})
    assert study.tables["New"] == printed(V110)


@pytest.mark.parametrize(
    ("heading", "typed"),
    [
        ("Power (W)", ""),
        ("Power (W)", "abc"),
        ("Power (W)", "=1/0"),
        ("Power (W)", "FALSE"),
        ("Diameter (m)", "60"),
        ("Diameter (m)", "60 cm"),
        ("Frequency (GHz)", "14250"),
        ("Stated efficiency", "65"),
        ("Feed diameter (m)", "x"),
        ("Tier", "workers"),
    ],
)
def test_a_bad_input_voids_the_rows_verdicts(study, heading, typed):
    study.type(V60["model"], {heading: typed})
    assert study.shows(V60["model"], "Result") == "Check inputs"
    assert study.shows(V60["model"], "Input check").startswith("Error: ")
    rows = study.rows("Tables", 5)
    first, second, *_ = (number for number, row in enumerate(rows) if row[0] == "Dish Model")
    assert not any("Within Limits" in row for row in rows[first:second])


def test_the_template_converts_without_a_warning_and_keeps_its_results():
    copy = make_portable(TEMPLATE.read_bytes())
    assert copy.warnings == []
    assert evaluate(copy.data) == evaluate(TEMPLATE.read_bytes())


def test_summary_reads_it(cli, spoiled_copy):
    run = cli("summary", spoiled_copy, "--json")
    assert (run.code, run.err) == (0, "")
    assert json.loads(run.out) == json.loads(cli("summary", TEMPLATE, "--json").out)


def test_recalc_reads_it(cli, spoiled_copy, tmp_path):
    assert cli("recalc", spoiled_copy, "-o", tmp_path / "out.xlsx").code == 0
    rows = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["Tables"].iter_rows(
        max_col=5, values_only=True
    )
    assert tables_in(rows) == {case["model"]: printed(case) for case in EXHIBIT}


def test_exhibit_reads_it(cli, spoiled_copy, tmp_path):
    assert cli("exhibit", spoiled_copy, "-o", tmp_path / "out.docx").code == 0
    shown = {cell.text for table in docx.Document(tmp_path / "out.docx").tables for cell in table._cells}
    assert {case["surface_mw_cm2"] for case in EXHIBIT} <= shown
