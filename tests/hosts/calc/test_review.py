"""A list that stops is finished in Calc, through its row of meanings."""

import json

import pytest

pytestmark = pytest.mark.slow

LIST = "Station,Uplink MHz,Leistung,Spiegel (cm),Gewinn\nHub,14250,400,240,49.1\nRemote,14250,4,120,43\nSumme,,404,,\n"
MARKS = {"C6": "Model", "E6": "Power", "F6": "Diameter", "F7": "cm", "G6": "Gain", "A11": "left out"}


def test_a_list_is_finished_in_calc(cli, calc, tmp_path):
    (source := tmp_path / "list.csv").write_text(LIST)
    assert cli("summary", source).code == 2
    assert cli("new", tmp_path / "review.xlsx", "--from", source, "--review").code == 0
    calc.open(tmp_path / "review.xlsx")
    for address, mark in MARKS.items():
        calc.type(address, mark)
    calc.save(tmp_path / "settled.xlsx")
    antennas = json.loads(cli("summary", tmp_path / "settled.xlsx", "--json").out)["antennas"]
    found = [(each["model"], each["frequency_ghz"], each["power_w"], each["diameter_m"]) for each in antennas]
    assert found == [("Hub", 14.25, 400, 2.4), ("Remote", 14.25, 4, 1.2)]
