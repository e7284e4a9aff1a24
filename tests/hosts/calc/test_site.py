"""The Site sheet in the real Calc, under a hurried user's edits: no verdict may be false of the entries."""

import random
import subprocess
from collections import Counter
from dataclasses import replace

import pytest
from openpyxl.utils import get_column_letter

from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.validity import faults
from rfr_xl._workbook.build import build
from rfr_xl._workbook.contents import contents_of
from tests.books import spoiled, stored
from tests.by_hand import CHECK, EXCEEDING, WITHIN
from tests.sites import SHOWN, agrees, full_study, places_expected, places_shown, shown
from tests.studies import named_cell, opened

ANTENNA = ("Model", "Frequency (GHz)", "Power (W)", "Diameter (m)", "Gain (dBi)", "Shape")
PLACEMENT = (
    *("Antenna", "East (m)", "North (m)", "Centre height (m)"),
    *("Azimuth from (°)", "Azimuth to (°)", "Lowest elevation (°)", "Highest elevation (°)"),
)
PLACE = ("Place", "East (m)", "North (m)", "Floor height (m)", "Tier")
_INPUTS_END = 12  # further right, the working holds a copy of each heading
# The places are in the far field of each, so that any entry that is read wrongly changes a percentage.
STUDY = Study(
    [
        Antenna("Small", 14.25, 60, 0.3, 31),
        Antenna("Wide", 6.175, 300, 0.6, 29.5),
        Antenna("Yagi", 0.437, 150, gain_dbi=12, shape="point"),
        Antenna("Spare", 8.2, 200, 0.45, 29),
    ],
    layout=Layout(
        (
            Placement("Small", 1, 2, 3, 20, 80, 12, 40),
            Placement("Wide", -4, 3, 2.5, 100, 160, 20, 60),
            Placement("Yagi", 5, -6, 8),
            Placement("Small", -2, -5, 4, lowest_elevation_deg=15),
        ),
        (
            Place("Gate", 24, 7, 0),
            Place("Roof", 9, 11, 5, "occupational"),
            Place("Fence", -13, -19, 1),
            Place("Ladder", 6, -9, 4),
            Place("Shed", -16, 12, 2, "occupational"),
        ),
    ),
)


class Table:
    """As it now looks, down to the end of the `cells` given. Rows and columns count from 1."""

    def __init__(self, sheet, cells, inputs):
        values, self._formulas = cells
        self.sheet, self.inputs = sheet, inputs
        self.header = next(number for number, row in enumerate(values, 1) if inputs[0] in row[:_INPUTS_END])
        headings = values[self.header - 1]
        self.columns = {heading: headings.index(heading) + 1 for heading in headings if heading}
        self.rows = {
            number: {heading: row[column - 1] for heading, column in self.columns.items()}
            for number, row in enumerate(values[self.header :], self.header + 1)
        }

    @property
    def has_inputs(self):
        return set(self.inputs) <= self.columns.keys()

    def typed(self):
        """Each row's inputs, with None for a blank."""
        rows = {number: [row.get(heading, "") for heading in self.inputs] for number, row in self.rows.items()}
        return {n: [None if cell == "" else cell for cell in row] for n, row in rows.items() if set(row) != {""}}

    def at(self, row, column, last_row=None, last_column=None):
        first, last = (get_column_letter(self.columns.get(each, each)) for each in (column, last_column or column))
        return f"{self.sheet}!{first}{row}:{last}{last_row or row}"

    def corner(self, row, column):
        return self.at(row, column).partition(":")[0]

    def is_formula(self, row, heading):
        return self._formulas[row - 1][self.columns[heading] - 1].startswith("=")


class Site:
    def __init__(self, calc, path, data):
        self.calc, self.name = calc, "Site"
        path.write_bytes(data)
        calc.open(path)
        self.look()

    def look(self):
        cells = self.calc.contents(f"{self.name}!A1:AF64")
        self.places = Table(self.name, cells, PLACE)
        above = [rows[: self.places.header - 1] for rows in cells]
        self.placements = Table(self.name, above, PLACEMENT)
        self.antennas = Table("Antennas", self.calc.contents("Antennas!A1:AZ24"), ANTENNA)
        top = cells[0][: self.placements.header - 3]
        self.counts = [cell for row in top for cell in row[:8] if isinstance(cell, float)]
        self.cells = [cell for row in cells[0] for cell in row]
        self.status = next(cell for cell in top[1] if cell and isinstance(cell, str))
        return self

    @property
    def has_headings(self):
        """A cell that shifts up or down in the upper table takes a heading of the lower one along."""
        return {*PLACE, *SHOWN, "Input check"} <= self.places.columns.keys()

    def verdict(self, row):
        """As the eye takes it: a format shows Check inputs over a verdict that its row does not vouch for."""
        cells = self.places.rows[row]
        vouched = all(self.places.is_formula(row, heading) for heading in ("Result", "Input check"))
        return cells["Result"] if vouched and cells["Input check"] == "OK" and cells["Result"] != CHECK else None

    def study(self):
        """What the entries say, or None if any is bad."""
        rows = [table.typed().values() for table in (self.antennas, self.placements, self.places)]
        if not all(rows) or not all(
            is_good(row) for each, is_good in zip(rows, _ARE_GOOD, strict=True) for row in each
        ):
            return None
        antennas = [Antenna(model or "", *numbers, shape=shape) for model, *numbers, shape in rows[0]]
        placements = tuple(Placement(*row) for row in rows[1])
        for placement in placements:
            found = [each for each in antennas if each.model.lower() == placement.model.lower()]
            if len(found) != 1 or (placement.lowest_elevation_deg is None and found[0].shape != "point"):
                return None
        places = tuple(Place(str(n), *row[1:4], row[4] or "general") for n, row in self.places.typed().items())
        return None if faults(antennas, "FCC") else Study(antennas, layout=Layout(placements, places))


def _are_numbers(cells):
    return all(isinstance(cell, float) for cell in cells)


def _is_antenna(row):
    _, frequency, power, diameter, gain, shape = row
    return _are_numbers([frequency, power, gain]) and (
        diameter is None if shape == "point" else _are_numbers([diameter])
    )


def _is_placement(row):
    start, end, lowest, highest = angles = row[4:]
    if not (isinstance(row[0], str) and _are_numbers(row[1:4] + [each for each in angles if each is not None])):
        return False
    is_arc = start is end is None or all(each is not None and 0 <= each <= 360 for each in (start, end))
    return is_arc and -90 <= (-90 if lowest is None else lowest) <= (90 if highest is None else highest) <= 90


def _is_place(row):
    return row[0] is not None and _are_numbers(row[1:4]) and row[4] in (None, "general", "occupational")


_ARE_GOOD = (_is_antenna, _is_placement, _is_place)


def judge(site, *, unharmed):
    """Checks every place and count. Gives how many places had each verdict."""
    study, seen = site.look().study(), Counter()
    if not site.has_headings:
        assert not unharmed
        assert site.places.has_inputs or site.counts[0] == site.cells.count(WITHIN) == 0
        return seen
    expected = study and places_expected(study)
    typed = site.places.typed()
    for number, row in site.places.rows.items():
        if verdict := site.verdict(number):
            assert expected and number in typed, f"row {number} has a verdict on bad inputs"
            right = expected[str(number)]
            # A category or a source that was dragged away leaves a blank, which misleads nobody.
            cells = (row[heading] or (not unharmed and cell) for heading, cell in zip(SHOWN, right, strict=True))
            assert agrees({number: tuple(cells)}, {number: right})
        if number in typed:
            seen[verdict] += 1
    has_formulas = all(
        table.is_formula(number, "Input check") for table in (site.placements, site.places) for number in table.typed()
    ) and all(site.antennas.is_formula(number, "Result") for number in site.antennas.typed())
    assert not (unharmed and study and has_formulas and seen[None]), site.status
    passes, failures, without = site.counts
    assert passes <= seen[WITHIN] and failures <= seen[EXCEEDING] and bool(without) >= bool(seen[None])
    return seen


class Edits:
    """Each edit is of one table, and gives the remote control's command."""

    def __init__(self, site, seed):
        self.site, self.random = site, random.Random(seed)

    def any(self, edits):
        site = self.site
        self.table = self.random.choice([site.antennas, site.placements, site.placements, site.places, site.places])
        return self.random.choice(edits)(self)

    def row(self):
        return self.random.choice(list(self.table.typed()) or [self.table.header + 1])

    def any_row(self):
        return self.table.header + self.random.randint(1, 7)

    def spare_row(self):
        """Without a model that is placed, no verdict would be left to check."""
        while self.table.rows[row := self.any_row()].get("Model") not in (None, "", "Spare"):
            pass
        return row

    def number(self):
        return self.random.choice(self.table.inputs[1:4])

    def inputs(self, top, bottom=None):
        return self.table.at(top, self.table.inputs[0], bottom, self.table.inputs[-1])

    def computed(self):
        last = self.table.columns["Input check"]
        visible = last - self.random.randint(0, 4 if self.table is self.site.places else 1)
        return self.random.choice([visible, visible, last + self.random.randint(2, 14)])

    def retype(self):
        heading = "Power (W)" if self.table is self.site.antennas else self.number()
        return "type", self.table.corner(self.row(), heading), str(self.random.randint(1, 30))

    def swap_two_cells(self):
        heading = "Power (W)" if self.table is self.site.antennas else self.number()
        first, second, spare = (
            self.table.corner(row, heading) for row in (self.row(), self.row(), self.table.header + 9)
        )
        self.site.calc.move(first, spare)
        self.site.calc.move(second, first)
        return "move", spare, second

    def cut_inputs(self):
        empty = [row for row in range(self.table.header + 1, self.table.header + 9) if row not in self.table.typed()]
        return "move", self.inputs(self.row()), self.table.corner(self.random.choice(empty), self.table.inputs[0])

    def shift_inputs(self):
        """Down and up again: a shift in the upper table alone would move the lower one's headings."""
        if self.random.random() < 0.5:
            self.site.calc.insert_cells(self.inputs(self.any_row()), "DOWN")
            return "delete_cells", self.inputs(self.table.header + 10), "UP"
        self.site.calc.delete_cells(self.inputs(self.spare_row()), "UP")
        return "insert_cells", self.inputs(self.table.header + 9), "DOWN"

    def insert_or_delete_a_row(self):
        name, row = self.random.choice([("insert_cells", self.any_row()), ("delete_cells", self.spare_row())])
        return name, self.table.at(row, 1), "ROWS"

    def copy_a_row(self):
        if self.table is self.site.antennas:
            return self.retype()
        return "copy", self.table.at(self.row(), 1, None, 300), self.table.corner(self.any_row(), 1)

    def insert_a_column(self):
        return "insert_cells", self.table.at(1, self.random.choice([1, self.number(), self.computed()])), "COLUMNS"

    def sort(self):
        cell = self.table.corner(self.row(), self.number())
        return "press", cell, self.random.choice(["SortAscending", "SortDescending"])

    def drag_a_cell(self):
        return "move", self.table.at(self.row(), self.number()), self.table.corner(self.any_row(), self.number())

    def shift_a_cell(self):
        cell = self.table.at(self.any_row(), self.random.choice([self.number(), self.computed()]))
        shifts = [("insert_cells", "DOWN"), ("delete_cells", "UP"), ("insert_cells", "RIGHT"), ("delete_cells", "LEFT")]
        name, direction = self.random.choice(shifts)
        return name, cell, direction

    def cut_past_the_inputs(self):
        return "move", self.table.at(self.row(), 1, None, self.computed()), self.table.corner(self.any_row(), 1)

    def drag_a_formula(self):
        column = self.computed()
        return "move", self.table.at(self.row(), column), self.table.corner(self.any_row(), column)

    def type_over_a_formula(self):
        return "type", self.table.corner(self.row(), self.computed()), self.random.choice([WITHIN, "OK", "0.001"])

    def paste_values(self):
        first, last = sorted([self.computed(), self.computed()])
        self.site.calc.paste_values(self.table.at(row := self.row(), first, None, last))
        return "type", self.table.corner(row, self.table.inputs[2]), str(self.random.randint(1, 30))

    def delete_a_column(self):
        return (
            "delete_cells",
            self.table.at(1, self.table.columns["Input check"] + self.random.randint(1, 14)),
            "COLUMNS",
        )

    HARMLESS = (
        *(retype, swap_two_cells, cut_inputs, shift_inputs),
        *(insert_or_delete_a_row, copy_a_row, insert_a_column, sort),
    )
    HARMFUL = (
        *(drag_a_cell, shift_a_cell, shift_a_cell, cut_past_the_inputs),
        *(drag_a_formula, type_over_a_formula, paste_values, delete_a_column),
    )


@pytest.fixture(scope="module")
def workbook():
    return build(contents_of(STUDY))


@pytest.fixture
def site(calc, tmp_path, workbook):
    return Site(calc, tmp_path / "study.xlsx", workbook)


@pytest.mark.parametrize("seed", range(6))
def test_random_edits(site, seed):
    """After each harmful edit an entry changes, so that a result that was cut off from it shows."""
    edits, seen = Edits(site, seed), Counter()
    for choices in [Edits.HARMLESS] * 6 + [Edits.HARMFUL, [Edits.retype]] * 2:
        if not site.has_headings:
            break
        name, *arguments = edits.any(choices)
        print(name, arguments)  # shown if the test fails
        getattr(site.calc, name)(*arguments)
        seen += judge(site, unharmed=choices is Edits.HARMLESS)
    assert seen[WITHIN] and seen[EXCEEDING], "too few verdicts were left to check"


def printed(calc, tmp_path):
    calc.save(pdf := tmp_path / "pages.pdf")
    return subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8").split("\f")[:-1]


def test_a_full_site_gives_what_the_commands_give(calc, tmp_path):
    study = full_study(3)
    (path := tmp_path / "full.xlsx").write_bytes(spoiled(build(contents_of(study))))
    calc.open(path)
    calc.recalculate()
    assert agrees(places_shown(calc.rows("Site!A1:L60")), places_expected(study))


def test_the_empty_sheet_prints_nothing_and_can_be_filled_in(calc, cli, tmp_path):
    site = Site(calc, tmp_path / "study.xlsx", build(contents_of(replace(STUDY, layout=Layout()))))
    pages = printed(calc, tmp_path)
    assert all(page.strip() and ", Site" not in page for page in pages)
    for table, records in zip((site.placements, site.places), STUDY.layout, strict=True):
        for row, record in enumerate(records, table.header + 1):
            for heading, value in zip(table.inputs, record, strict=True):
                calc.type(table.corner(row, heading), "" if value is None else str(value))
    assert judge(site, unharmed=True).total() == 5
    assert site.status == "Not placed, so not counted: Spare."

    calc.type(f"About!{named_cell(opened(), 'study_standard').coordinate}", "SC6")
    expected = places_expected(replace(STUDY, standard="SC6"))
    assert agrees(places_shown(calc.rows("Site!A1:L60")), expected)

    calc.rename_sheet("Site", "Roof")
    calc.insert("Roof!D34")
    calc.save(saved := tmp_path / "saved.xlsx")
    run = cli("new", carried := tmp_path / "carried.xlsx", "--from", saved)
    assert (run.code, run.err) == (0, "")
    assert agrees(shown(stored(carried.read_bytes())["Site"]), expected)


def test_a_copy_of_the_sheet_is_true_of_its_own_entries(site):
    site.calc.copy_sheet("Site", "Other")
    site.calc.type("Other!C10", "20")
    site.calc.type(site.antennas.corner(site.antennas.header + 1, "Power (W)"), "90")
    for site.name in ("Site", "Other"):
        assert judge(site, unharmed=True).total() == 5


def test_a_thirteenth_antenna_voids_the_places_and_names_the_cure(site):
    first = site.placements.header + 1
    site.calc.insert_cells(site.placements.at(first + 4, 1), "ROWS")
    for row in range(first + 4, first + 13):
        site.calc.copy(site.placements.at(first + 2, 1, None, 40), site.placements.corner(row, 1))
        if row == first + 11:
            assert judge(site, unharmed=True)[None] == 0
    assert judge(site, unharmed=False) == {None: 5}
    assert "over 12 rows: run rfr-xl new --from" in site.status


@pytest.mark.parametrize(
    "edit",
    [
        ("insert_cells", "Site!A97", "ROWS"),
        ("delete_cells", "Site!A54:A500", "ROWS"),
        ("delete_cells", "Site!A23:A28", "ROWS"),
        ("insert_cells", "Site!J11", "RIGHT"),
        ("clear", "Site!M1:CZ500"),
        ("paste_values", "Site!A1:BZ400"),
    ],
)
def test_damage_to_a_row_or_the_working_leaves_no_verdict(site, edit):
    getattr(site.calc, edit[0])(*edit[1:])
    site.look()
    assert not any(map(site.verdict, site.places.rows))


@pytest.mark.parametrize(("shifted", "retyped"), [("C34", "D32"), ("C12", "D10")])
def test_rows_still_follow_their_entries_after_a_shift_sideways_and_back(site, shifted, retyped):
    site.calc.insert_cells(f"Site!{shifted}", "RIGHT")
    assert not site.look().verdict(34)
    site.calc.delete_cells(f"Site!{shifted}", "LEFT")
    site.look()
    site.calc.type(f"Site!{retyped}", "3")
    assert judge(site, unharmed=True).total() == 5


def test_a_pasted_verdict_shows_as_bad(site, tmp_path):
    first = site.places.header + 1
    passes = judge(site, unharmed=True)[WITHIN]
    assert site.verdict(first) == WITHIN
    site.calc.paste_values(site.places.at(first, "% of limit", None, "Input check"))
    site.calc.type(site.places.corner(first, "East (m)"), "2")
    judge(site, unharmed=False)
    (page,) = (page for page in printed(site.calc, tmp_path) if ", Site" in page)
    assert (page.count(WITHIN), page.count(CHECK), site.counts[2]) == (passes - 1, 1, 1)
