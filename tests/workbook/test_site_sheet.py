"""The Site sheet, as our engine calculates it, beside what the commands make of the same file."""

import json
from dataclasses import replace

import pytest

from rfr_xl._engine import backend
from rfr_xl._engine.evaluate import evaluate
from rfr_xl._engine.recalc import recalculated
from rfr_xl._study.model import Layout, Place
from rfr_xl._study.teleport import TELEPORT
from rfr_xl._workbook.build import build
from rfr_xl._workbook.contents import contents_of
from tests.books import saved, stored
from tests.published import TEMPLATE
from tests.sites import ANTENNA_ROW, EXAMPLE, PLACE_ROW, VOIDED, agrees, full_study, places_expected, shown
from tests.studies import DISH, HEADER_ROW, opened, type_row

A, P = ANTENNA_ROW, PLACE_ROW


def site_of(data):
    return stored(data)["Site"]


def edited(cells, antennas=None):
    workbook = opened(EXAMPLE.read_bytes())
    for address, value in cells.items():
        workbook["Site"][address] = value
    for number, typed in (antennas or {}).items():
        type_row(workbook, HEADER_ROW + number, typed)
    return saved(workbook)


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
        ({f"G{A}": None}, {}, f"L{A}", "give both azimuths"),
        ({f"H{A}": 60}, {}, f"L{A}", "lowest elevation is above the highest"),
        ({f"H{A}": None}, {}, f"L{A}", "lowest elevation is blank"),
        ({f"B{P}": None, f"F{P + 1}": "staff"}, {}, f"L{P}", "the place has no name"),
        ({f"F{P - 1}": "Who"}, {}, "", 'no column is headed "Tier"'),
        ({f"B{A + 12}": "UHF Yagi"}, {}, "", f'row {A + 12}, column C "East (m)": east is blank'),
        ({f"{column}{A + row}": None for column in "BCDEFGHI" for row in range(5)}, {}, "", "no antenna is in place"),
    ],
)
def test_a_fault_voids_every_place_and_stops_the_command(summary, cells, antennas, check, message):
    data = edited(cells, antennas)
    sheet = site_of(recalculated(data))
    assert set(shown(sheet).values()) == {VOIDED}
    assert (sheet["B2"].value, sheet["C2"].value[:12]) == (0, "No verdicts:")
    assert not check or message in sheet[check].value
    run = summary(data, "--fail-on-exceed")
    assert run.code == 2
    assert message in " ".join(run.err.split())


@pytest.mark.parametrize("address", [f"P{A}", f"Y{P}", "AK58", "AV98"])
def test_a_value_typed_over_the_working_voids_every_place(address):
    value = site_of(EXAMPLE.read_bytes())[address].value
    assert opened(EXAMPLE.read_bytes())["Site"][address].data_type == "f"
    assert set(shown(site_of(recalculated(edited({address: value})))).values()) == {VOIDED}


def test_a_typed_verdict_is_not_counted():
    sheet = site_of(recalculated(edited({f"I{P}": "Within Limits", f"H{P + 1}": 1})))
    assert [sheet[address].value for address in ("B2", "B3", "B4")] == [4, 0, 2]
    assert "typed over" in sheet[f"L{P}"].value


def test_antennas_that_are_not_placed_are_named(summary):
    spares = {number: DISH | {"Model": f"Spare {number}?"} for number in range(6, 16)}
    data = edited({f"{column}{A}": None for column in "BCDEFGHI"}, spares)
    sheet = site_of(recalculated(data))
    named = ", ".join(["C-band 4.5 m", *(f"Spare {number}?" for number in range(6, 13))])
    assert sheet["C2"].value == f"Not placed, so not counted: {named} and 3 more."
    assert sheet["B2"].value == 6
    run = summary(data, "--json")
    assert named in " ".join(run.err.split())
    assert len(json.loads(run.out)["not_placed"]) == 11


def test_units_on_antennas_and_formulas_on_site_count(summary):
    typed = {2: {"Frequency (GHz)": "14250 MHz", "Diameter (m)": "240 cm"}}
    data = edited({f"D{P}": "=-2*12", f"B{A}": f"=Antennas!B{HEADER_ROW + 1}"}, typed)
    assert agrees(shown(site_of(recalculated(data))), places_expected(TELEPORT))
    places, as_shipped = (json.loads(summary(each, "--json").out)["places"] for each in (data, EXAMPLE.read_bytes()))
    assert places == as_shipped


def test_a_place_alone_can_fail_the_command(summary):
    # Each dish is within the limit even at its surface, and the two together are not.
    weak = TELEPORT.antennas[1]._replace(power_w=7, tier="general")
    spots = tuple(TELEPORT.layout.placements[1]._replace(east_m=east_m) for east_m in (-2, 2))

    def run(north_m):
        study = replace(TELEPORT, antennas=[weak], layout=Layout(spots, (Place("Between", 0, north_m, 0),)))
        return summary(build(contents_of(study)), "--fail-on-exceed")

    assert run(30).code == 0
    between = run(4)
    assert between.code == 1
    assert "Above 5 % at Between: Ku-band 2.4 m #1 (61.9 %), Ku-band 2.4 m #2 (61.9 %)" in between.out


def test_a_second_site_stops_the_command(summary):
    workbook = opened(EXAMPLE.read_bytes())
    workbook.copy_worksheet(workbook["Site"])
    run = summary(saved(workbook))
    assert (run.code, "each hold a site" in run.err) == (2, True)


def test_a_larger_site_gets_more_rows():
    places = tuple(Place(f"Post {number}", number, -30, 0) for number in range(21))
    study = replace(TELEPORT, layout=Layout(TELEPORT.layout.placements * 3, places))
    assert agrees(shown(site_of(build(contents_of(study)))), places_expected(study))
