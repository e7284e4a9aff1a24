"""Lists after the layouts of filings, licence forms and datasheets. expected.csv is model-labelled."""

import csv
import json
from itertools import groupby
from pathlib import Path

import pytest
from pytest import approx

CASES = Path(__file__).parents[1] / "cases" / "lists"
ROWS = list(csv.DictReader((CASES / "expected.csv").read_text(encoding="utf-8").splitlines()))
EXPECTED = {name: list(rows) for name, rows in groupby(ROWS, key=lambda row: row["file"])}
KEYS = ("frequency_ghz", "power_w", "diameter_m", "area_m2", "gain_dbi", "feed_diameter_m")
# Where a file may stop, and does: the place and the cure that the message must name.
STOPS = {
    "units-far.csv": ('row 2, column G "Units"', "Put it in the inputs or their headings"),
    "units-in-title.csv": ("row 1, column A", "Put it in the table or its headings"),
    "units-of-a-later-block.csv": ("the table at row 1", "Name it in each"),
    "row-above-header.csv": ("row 1: numbers", "Put it in the table"),
    "second-sheet.xlsx": ('"Ku", "C"', '--sheet "C"'),
    "density-format.xlsx": ('row 2, column C "Power"', "Give it as Power (W)"),
    "merged-heading.xlsx": ("column D", '--column "column D=ignore"'),
}


def test_every_file_has_its_reading():
    assert {path.name for path in CASES.iterdir()} == {*EXPECTED, "expected.csv"}


@pytest.mark.parametrize("name", EXPECTED)
def test_case(cli, name):
    run = cli("summary", CASES / name, "--json")
    if name in STOPS:
        assert "stop" in EXPECTED[name][0]["must"]
        assert (run.code, run.out) == (2, "")
        assert all(words in run.err for words in STOPS[name]), run.err
        return
    assert run.code == 0, run.err
    found = [[*(each[key] for key in KEYS), each["tier"]] for each in json.loads(run.out)["antennas"]]
    assert found == [
        [*(approx(float(row[key]), rel=1e-5) if row[key] else None for key in KEYS), row["tier"]]
        for row in EXPECTED[name]
    ]
