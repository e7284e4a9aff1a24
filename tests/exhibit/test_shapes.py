"""The words and formulas fit the antennas, and no others appear."""

import re

import pytest

from .reading import OTHER, OVAL, PANEL, V110, YAGI, written

FORMULAS = "Formulas and symbols"


def values(read, heading):
    return {row[0]: row[1] for row in read.tables(heading)[-1]}


def test_round_dishes_get_the_bulletins_method_alone():
    read = written(V110)
    assert not re.search(r"(?i)point source|panel|largest dimension|\bk\b|amplifier|EIRP|duty", read.text())
    assert "| S = Snf / 100 | OET 65, page 30\n" in read.text(FORMULAS)


@pytest.mark.parametrize("antenna", [PANEL, OVAL, OTHER], ids=lambda antenna: antenna.model)
def test_another_outline_is_not_called_a_reflector(antenna):
    read = written(antenna._replace(power_w=500))
    assert not re.search("(?i)reflector|dish|point source|one diameter|a diameter", read.text())
    assert "at the aperture" in read.text("Conclusion")
    assert "k is derived" in read.text(FORMULAS)
    assert "Efficiency, near field, transition and ground | A is the physical area | derived" in read.text(FORMULAS)
    assert re.search("grating lobes may exceed any envelope.*steered array", read.text("Limits of the method"))


def test_a_panel_shows_its_size_and_the_figures_of_its_own_area():
    found = values(written(PANEL), "Antenna 1: Flat")
    assert found["Largest Dimension (0.48 × 0.29 m rectangle, 0.1392 m²)"] == "0.5608"
    assert found["Power Density at Aperture Surface"] == "11.494"  # 4 × 4 / 0.1392 / 10
    assert found["Maximum Power Density Within Near Field"] == "8.40"


@pytest.mark.parametrize("tier", ["general", "occupational"])
def test_a_point_antenna_has_no_near_field(tier):
    read = written(YAGI._replace(tier=tier))
    assert not re.search("(?i)near.field|transition|reflector|dish|feed|efficiency|highest compliant", read.text())
    assert "0.291 mW/cm² in the beam out to 12.77 m, a distance that is taken to hold in every direction" in read.text()
    assert [row[2] for row in read.tables("Antenna 1: UHF")[0][1:]] == [
        f"Out to {metres} m in every direction." for metres in ("12.77", "5.71", "1.81")
    ]
    assert "reflection = 2.56" in read.text(FORMULAS)
    assert "Mitigation required" in read.text("Overview")
    assert len(read.document.inline_shapes) == 2


def test_in_a_mixed_study_each_antenna_keeps_its_own_words():
    read = written(V110, PANEL, YAGI)
    assert "at the reflector" in read.text("Antenna 1: V110")
    assert not re.search("(?i)reflector|dish", read.text("Antenna 2: Flat"))
    assert not re.search("(?i)near.field|aperture", read.text("Antenna 3: UHF"))
    assert "The feed region was not evaluated for antennas 1 (V110) and 2 (Flat)," in read.text("Conclusion")


@pytest.mark.parametrize(
    ("changes", "label", "value", "formula"),
    [
        (  # 40 × 10^−0.15 × 2 × 0.5
            {"power_w": None, "amplifier_w": 40, "loss_db": 1.5, "carriers": 2, "duty": 0.5},
            "Flange power (40 W amplifier − 1.5 dB × 2 carriers × 50 % duty)",
            "28.3178",
            "P = amplifier ×",
        ),
        ({"power_w": None, "eirp_dbw": 51.7}, "Flange power (51.7 dBW EIRP less gain)", "10", "P = 10^(EIRP/10) / G"),
        (  # 0.6 × (π × 1.05 × 47.5)² is 14,730.5
            {"gain_dbi": None, "stated_efficiency": 0.6},
            "Antenna Gain (from the stated efficiency)",
            "41.6822",
            "G = 4πηA",
        ),
    ],
)
def test_a_value_that_was_worked_out_shows_how(changes, label, value, formula):
    read = written(V110._replace(**changes))
    assert values(read, "Antenna 1: V110")[label] == value
    assert formula in read.text(FORMULAS)
    assert formula not in written(V110).text(FORMULAS)
    assert ("equipment itself enforces it" in read.text("Limits of the method")) == ("duty" in changes)
