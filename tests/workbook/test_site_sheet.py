"""The Site sheet, as our engine calculates it, beside what the commands make of the same file."""

import json
import math
from dataclasses import replace
from itertools import product
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from rfr_xl._engine import backend
from rfr_xl._engine.evaluate import evaluate
from rfr_xl._errors import UserError
from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.site.teleport import TELEPORT
from rfr_xl._workbook.build import SHEETS, build, unevaluated
from rfr_xl._workbook.contents import PLACES, Entry, contents_of
from rfr_xl._workbook.sheets.site import layout as site_sheet
from rfr_xl._xlsx.addresses import Area
from tests.books import saved, stored
from tests.published import TEMPLATE
from tests.sites import ANTENNA_ROW, EXAMPLE, PLACE_ROW, VOIDED, agrees, full_study, places_expected, shown
from tests.studies import DISH, HEADER_ROW, opened

A, P = ANTENNA_ROW, PLACE_ROW


def site_of(data):
    return stored(data)["Site"]


def edited(cells, antennas=None, study=TELEPORT):
    """A workbook that is not yet calculated. `antennas` holds cells of Antennas by heading, by the row's number.

    Leave the formulas of a table's first row alone: here the rows below still share them.
    """
    contents = contents_of(study)
    for number, typed in (antennas or {}).items():
        contents.cells["Antennas"] |= {(HEADER_ROW + number, PLACES[key]): Entry(value) for key, value in typed.items()}

    def write(sheet):
        site_sheet.write(sheet)
        for address, value in cells.items():
            sheet.raw.write(address, value, sheet.workbook.add_format())

    with patch.dict(SHEETS, Site=SimpleNamespace(write=write)):
        return unevaluated(contents)


class Calculated:
    """What the formulas of Site give."""

    def __init__(self, data):
        self._values = evaluate(data)["Site"]

    def __getitem__(self, address):
        return self._values[Area.parse(address)[:2]]

    def places(self, study=TELEPORT):
        rows = enumerate(study.layout.places, P)
        return {place.name: tuple(self[f"{column}{row}"] for column in "HIJK") for row, place in rows}

    @property
    def is_voided(self):
        return set(self.places().values()) == {VOIDED}


@pytest.fixture(scope="module")
def untouched():
    return Calculated(edited({}))


@pytest.fixture
def summary(cli, tmp_path):
    def run(data, *options):
        (path := tmp_path / "study.xlsx").write_bytes(data)
        return cli("summary", path, *options)

    return run


@pytest.mark.parametrize(("seed", "standard"), [(1, "FCC"), (7, "SC6")])
def test_the_sheet_agrees_with_the_command_on_a_full_site(summary, seed, standard):
    study = replace(full_study(seed), standard=standard)
    data = build(contents_of(study))
    on_sheet = shown(site_of(data))
    assert agrees(on_sheet, places_expected(study))
    for place in json.loads(summary(data, "--json").out)["places"]:
        percent, result, _, largest = on_sheet[place["name"]]
        assert percent == pytest.approx(100 * place["fraction_of_limit"], abs=0.1, rel=1e-6)
        assert (result, largest) == (place["result"], place["sources"][0]["name"])


def test_the_example_is_marked_as_invented_and_read_back_whole(summary):
    workbook = stored(EXAMPLE.read_bytes())
    assert "invented" in workbook["About"]["B3"].value
    assert agrees(shown(workbook["Site"]), places_expected(TELEPORT))
    run = summary(EXAMPLE.read_bytes())
    assert run.err == ""
    assert run.out.splitlines()[-1] == "Places: 6 within, 0 exceeding."


def test_an_empty_site_calls_nothing_and_changes_no_output(summary, monkeypatch):
    def calls(data):
        called.clear()
        evaluate(data)
        return len(called)

    called, call = [], backend.call
    monkeypatch.setattr(backend, "call", lambda *arguments: called.append(1) or call(*arguments))
    workbook = opened()
    del workbook["Site"]
    for name in ("study_placements", "study_places"):
        del workbook.defined_names[name]
    without, template = saved(workbook), saved(opened())
    assert calls(template) == calls(without) > 0
    for options in ([], ["--json"]):
        assert summary(template, *options) == summary(without, *options)
    assert site_of(TEMPLATE.read_bytes())["C2"].value.startswith("Optional.")


def test_the_add_in_can_enter_every_array_again():
    """VBA's FormulaArray takes 255 characters."""
    cells = (cell for sheet in opened() for row in sheet.iter_rows(values_only=True) for cell in row)
    lengths = [len(cell.text) for cell in cells if isinstance(cell, ArrayFormula)]
    assert 0 < max(lengths) <= 255


def test_no_formula_is_longer_than_300_characters():
    cells = (cell for row in opened()["Site"].iter_rows() for cell in row if cell.data_type == "f")
    assert max(len(getattr(cell.value, "text", cell.value)) for cell in cells) <= 300


@pytest.mark.parametrize(
    ("cells", "antennas", "check", "message"),
    [
        ({f"B{A}": "C-band*"}, {}, f"L{A}", "no row of Antennas has this model"),
        ({}, {5: DISH | {"Model": "uhf  YAGI"}}, f"L{A + 4}", "several rows of Antennas have this model"),
        ({}, {5: DISH | {"Power (W)": -1}}, "", "power is -1 W"),
        ({f"D{A + 1}": None}, {}, f"L{A + 1}", "north is blank"),
        ({f"E{P}": None}, {}, f"L{P}", "floor height is blank"),
        ({f"C{P}": "30 ft"}, {}, f"L{P}", "east must be a plain number"),
        ({f"E{A}": "3.5"}, {}, f"L{A}", "centre height must be a plain number"),
        ({f"G{A}": None}, {}, f"L{A}", "give both azimuths"),
        ({f"H{A}": 60}, {}, f"L{A}", "lowest elevation is above the highest"),
        ({f"H{A}": None}, {}, f"L{A}", "lowest elevation is blank"),
        ({f"B{P}": None, f"F{P + 1}": "staff"}, {}, f"L{P}", "the place has no name"),
        ({f"F{P - 1}": "Who"}, {}, "", 'no column is headed "Tier"'),
        ({f"B{P + 25}": "Late", f"C{P + 25}": 0, f"D{P + 25}": 0}, {}, "", "floor height is blank"),
        ({f"B{A + 12}": "UHF Yagi"}, {}, "", f'row {A + 12}, column C "East (m)": east is blank'),
        ({f"{column}{A + row}": None for column in "BCDEFGHI" for row in range(5)}, {}, "", "no antenna is in place"),
    ],
)
def test_a_fault_voids_every_place_and_stops_the_command(summary, cells, antennas, check, message):
    data = edited(cells, antennas)
    sheet = Calculated(data)
    assert sheet.is_voided
    assert (sheet["B2"], sheet["C2"][:12]) == (0, "No verdicts:")
    assert not check or message in sheet[check]
    run = summary(data, "--fail-on-exceed")
    assert run.code == 2
    assert message in " ".join(run.err.split())


@pytest.mark.parametrize("address", [f"P{A + 1}", f"Y{P + 1}", "AK58", "AV98"])
def test_a_value_typed_over_the_working_voids_every_place(untouched, address):
    assert Calculated(edited({address: untouched[address]})).is_voided


def test_a_call_that_fails_with_a_text_is_not_taken_for_no_exposure(monkeypatch):
    def call(function, cells):
        result = real(function, cells)
        return (
            [["No Python"] * len(row) for row in result]
            if function.name == "RFR_POINT_DENSITY" and isinstance(result, list)
            else result
        )

    real = backend.call
    monkeypatch.setattr(backend, "call", call)
    assert Calculated(edited({})).is_voided


def test_a_typed_verdict_is_not_counted():
    sheet = Calculated(edited({f"I{P + 1}": "Within Limits", f"H{P + 2}": 1}))
    assert [sheet[address] for address in ("B2", "B3", "B4")] == [4, 0, 2]
    assert "typed over" in sheet[f"L{P + 1}"]


def test_antennas_that_are_not_placed_are_named(summary):
    spares = {number: DISH | {"Model": f"Spare {number}?"} for number in range(6, 16)}
    data = edited({f"{column}{A}": None for column in "BCDEFGHI"}, spares)
    sheet = Calculated(data)
    named = ", ".join(["C-band 4.5 m", *(f"Spare {number}?" for number in range(6, 13))])
    assert sheet["C2"] == f"Not placed, so not counted: {named} and 3 more."
    assert sheet["B2"] == 6
    run = summary(data, "--json")
    assert named in " ".join(run.err.split())
    assert len(json.loads(run.out)["not_placed"]) == 11


def test_units_on_antennas_and_formulas_on_site_count(summary):
    typed = {2: {"Frequency (GHz)": "14250 MHz", "Diameter (m)": "240 cm"}}
    data = edited({f"D{P}": "=-2*12", f"B{A}": f"=Antennas!B{HEADER_ROW + 1}"}, typed)
    assert agrees(Calculated(data).places(), places_expected(TELEPORT))
    places, as_shipped = (json.loads(summary(each, "--json").out)["places"] for each in (data, EXAMPLE.read_bytes()))
    assert places == as_shipped


def test_a_place_alone_can_fail_the_command(summary):
    # Each dish is within the limit even at its surface, and the two together are not.
    weak = TELEPORT.antennas[1]._replace(power_w=7, tier="general")
    spots = tuple(TELEPORT.layout.placements[1]._replace(east_m=east_m) for east_m in (-2, 2))

    def run(north_m):
        study = replace(TELEPORT, antennas=[weak], layout=Layout(spots, (Place("Between", 0, north_m, 0),)))
        return summary(edited({}, study=study), "--fail-on-exceed")

    assert run(30).code == 0
    between = run(4)
    assert between.code == 1
    assert "Above 5 % at Between: Ku-band 2.4 m #1 (61.9 %), Ku-band 2.4 m #2 (61.9 %)" in between.out


def test_each_spot_gets_its_own_model_however_alike_the_names(summary):
    listed = ["Dish A", "Dish*", "Dish ?", "Dish~*", "D.sh.*", 1.2, "1.20", 7, " Two  words", ">5"]
    typed = ["dish a", "Dish*", "DISH ?", "Dish~*", "D.sh.*", "1.2", "1.20", 7, "two words ", ">5"]
    study = Study(
        [Antenna(f"M{number}", 2.2, 2**number, gain_dbi=0, shape="point") for number in range(10)],
        layout=Layout(
            tuple(Placement(f"M{number}", 1000 * number, 0, 1) for number in range(10)),
            tuple(Place(f"P{number}", 1000 * number, 1, 0) for number in range(10)),
        ),
    )
    cells = {f"B{row}": model for row, model in enumerate(typed, A)} | {f"F{P + 9}": None}
    data = edited(cells, {number: {"Model": model} for number, model in enumerate(listed, 1)}, study)
    by_hand = [2.56 * 2**number / (40 * math.pi) for number in range(10)]
    on_sheet = [cells[0] for cells in Calculated(data).places(study).values()]
    assert on_sheet == pytest.approx([100 * each for each in by_hand], abs=0.11)
    places = json.loads(summary(data, "--json").out)["places"]
    assert [place["fraction_of_limit"] for place in places] == pytest.approx(by_hand, rel=1e-3)


def test_places_straight_above_and_below_and_aims_at_the_ends_of_their_ranges():
    aims = [(0, 360, -90, -90), (360, 0, 90, None), (90, 90, 0, 0), (180, 0, -45, 90)]
    spots = product((0, 3), (0, -60), (-9, -2, 0, 1, 50))
    study = Study(
        [Antenna("Dish", 29.5, 100, 0.3, 37), Antenna("Omni", 0.15, 1, gain_dbi=0, shape="point")],
        layout=Layout(
            (*(Placement("Dish", 0, 0, 1, *aim) for aim in aims), Placement("Omni", 3, 0, 1)),
            tuple(Place(str(spot), *spot) for spot in spots),
        ),
    )
    on_sheet, expected = Calculated(edited({}, study=study)).places(study), places_expected(study)
    # Where two spots tie, either is the largest source.
    assert agrees(*({name: cells[:3] for name, cells in each.items()} for each in (on_sheet, expected)))


def test_a_place_typed_below_the_table_voids_the_sheet_and_counts_in_the_command(summary):
    data = edited({f"{column}{P + 30}": value for column, value in zip("BCDE", ("Crane", 0, -40, 14), strict=True)})
    assert Calculated(data).is_voided
    run = summary(data, "--fail-on-exceed")
    assert (run.code, run.out.splitlines()[-1]) == (1, "Places: 6 within, 1 exceeding.")


@pytest.mark.parametrize("number_format", ['0" ft"', r"0\ \f\t", "0\\'", "[h]:mm"])
def test_a_number_that_is_shown_as_something_else_stops_the_command(summary, number_format):
    contents = contents_of(TELEPORT)
    contents.cells["Site"][P + 5, 5] = Entry(3, number_format=number_format)
    run = summary(unevaluated(contents))
    assert (run.code, f'row {P + 5}, column E "Floor height (m)"' in run.err) == (2, True)


def test_a_site_too_large_for_a_sheet_is_refused():
    layout = Layout(TELEPORT.layout.placements * 20, TELEPORT.layout.places * 20)
    with pytest.raises(UserError, match="100 antennas in place and 120 places"):
        contents_of(replace(TELEPORT, layout=layout))


def test_a_second_site_stops_the_command(summary):
    workbook = opened(EXAMPLE.read_bytes())
    workbook.copy_worksheet(workbook["Site"])
    run = summary(saved(workbook))
    assert (run.code, "each hold a site" in run.err) == (2, True)


def test_a_larger_site_gets_more_rows():
    places = tuple(Place(f"Post {number}", number, -30, 0) for number in range(21))
    study = replace(TELEPORT, layout=Layout(TELEPORT.layout.placements * 3, places))
    assert agrees(shown(site_of(build(contents_of(study)))), places_expected(study))
