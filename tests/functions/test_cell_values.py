"""What a cell may hold, and what RFR_CHECK says of it."""

import datetime
import math
from decimal import Decimal

import numpy as np
import pytest
from pytest import approx

import rfr_xl
from rfr_xl import udfs
from rfr_xl._study.table import shown
from rfr_xl.udfs import RFR_CHECK, RFR_NEARFIELD, RFR_POWER, RFR_RESULT, RFR_SUMMARY, RFR_SURFACE, RFR_TOTAL
from tests.published import udf

V60 = (14.25, 3.03, 0.6, 38.1)


@pytest.mark.parametrize(
    ("name", "position", "text", "number"),
    [
        *(("RFR_NEARFIELD", 0, text, 14.25) for text in ("14.25", "14,25", " 14250 MHz ", "14 250 mhz", "1.425E10Hz")),
        *(("RFR_NEARFIELD", 2, *each) for each in [("60 cm", 0.6), ("2 ft", 0.6096), ('24"', 0.6096), (",6m", 0.6)]),
        *(
            ("RFR_NEARFIELD", 1, *each)
            for each in [("34.8 dBm", 3.019952), ("4.8 dBW", 3.019952), ("−3 dBW", 0.501187)]
        ),
        *(
            ("RFR_NEARFIELD", 1, *each)
            for each in [("500 mW", 0.5), ("0.5 MW", 5e5), ("1,250.5", 1250.5), ("0,250", 0.25)]
        ),
        ("RFR_NEARFIELD", 3, "35.95 dBd", 38.1),
        ("RFR_NEARFIELD", 4, "65%", 0.65),
        ("RFR_NEARFIELD", 1, Decimal("3.03"), 3.03),
        ("RFR_SAFE_DISTANCE", 4, "10 W/m2", 1),
        ("RFR_SAFE_DISTANCE", 4, "1000 µW/cm²", 1),
    ],
)
def test_text_is_converted(name, position, text, number):
    def given(value):
        return udf(name, *V60[:position], value, *V60[position + 1 :])

    assert isinstance(given(number), float)
    assert given(text) == approx(given(number), rel=1e-6)


@pytest.mark.parametrize(
    ("error", "cells"),
    [
        ("#N/A", [None, "", "  "]),
        (
            "#VALUE!",
            ["five", "1,250", "3 m", "3 mw", "1.2.3", "5 W W", "nan", "inf", "1_0", "3-5", True, np.False_, {}],
        ),
        ("#VALUE!", [datetime.date(2026, 1, 1), datetime.time(12, 30), datetime.timedelta(1), 1j, b"3"]),
        ("#NUM!", [0, -1, math.nan, math.inf, 10**400, "1e999", "1e999 dBW", "2 MW"]),
        ("#DIV/0!", ["#DIV/0!"]),
        ("#SPILL!", ["#SPILL!", -2146828288 + 2045]),
    ],
)
def test_a_bad_cell_gives_its_error(error, cells):
    assert [RFR_SURFACE(cell, 0.6) for cell in cells] == [error] * len(cells)
    assert all(RFR_CHECK(14.25, cell, 0.6, 38.1).startswith("Error: power ") for cell in cells)


@pytest.mark.parametrize(
    ("name", "arguments", "low", "high"),
    [
        ("RFR_WAVELENGTH", [...], 0.1, 300),
        ("RFR_SURFACE", [..., 1], None, 1e6),
        ("RFR_SURFACE", [1, ...], 0.05, 100),
        ("RFR_FEED", [1, ...], 0.001, 100),
        ("RFR_NEARFIELD", [*V60, ...], 0.1, 1),
        ("RFR_OFFAXIS", [*V60, ..., 5], 0, 180),
        ("RFR_CLEARANCE", [1, ..., 2], None, 90),
        ("RFR_POWER", [1, 0, ...], None, 1),
        ("RFR_POWER", [1, ...], 0, None),
        ("RFR_ONAXIS", [*V60, ...], 0, None),
        ("RFR_CLEARANCE", [1, 5, ...], 0, None),
        ("RFR_SAFE_DISTANCE", [*V60, ...], None, None),
    ],
)
def test_just_inside_and_outside_each_range(name, arguments, low, high):
    """A low of None means above 0."""
    inside = [1e-6 if low is None else low, 1e6 if high is None else high]
    outside = [0 if low is None else low - 1e-9, math.inf if high is None else high * (1 + 1e-9)]
    results = udf(name, *(inside + outside if each is ... else each for each in arguments))[0]
    assert [type(each) for each in results[:2]] + results[2:] == [float, float, "#NUM!", "#NUM!"]


def test_the_implied_efficiency_is_bounded_even_when_one_is_stated():
    ideal_dbi = 20 * math.log10(math.pi * 0.6 * 14.25 / 0.3)
    results = RFR_NEARFIELD(14.25, 1, 0.6, [ideal_dbi + step for step in (-10.001, -9.999, -0.001, 0.001)], 0.6)[0]
    assert [each == "#NUM!" for each in results] == [True, False, False, True]


def test_optional_arguments():
    assert RFR_POWER(100, None, "", " ") == 100
    assert RFR_POWER(100, 10, 0.5, 3) == approx(15)
    assert [RFR_POWER(100, 0, 1, carriers) for carriers in (0, 1.5)] == ["#NUM!", "#NUM!"]
    assert udfs.RFR_CLEARANCE(2.4, 45, 2, 2) == approx(2.4 * math.sqrt(2))
    assert udfs.RFR_CLEARANCE(1, 45, 0, 10) == 0


def test_words():
    words = ["Occupational", "CONTROLLED", "general", "Public", "general  public", "General Population", "uncontrolled"]
    assert udfs.RFR_LIMIT(14.25, [*words, None, "staff", 1]) == [[5, 5, 1, 1, 1, 1, 1, "#N/A", "#VALUE!", "#VALUE!"]]


def test_ranges():
    assert RFR_POWER([[1], [2]], 0, [[0.5, 1]]) == [[0.5, 1], [1, 2]]
    assert RFR_POWER([[1, "x", None, "#REF!", -1, "2 W"]]) == [[1, "#VALUE!", "#N/A", "#REF!", "#NUM!", 2]]
    assert RFR_POWER([[1, 2]], [[1, 2, 3]]) == "#VALUE!"
    assert type(RFR_POWER([[1]])) is float


def test_the_verdict_is_unrounded():
    within, exceeding = "Within Limits", "Exceeding Limit"
    assert RFR_RESULT([0, 5, 5 * (1 + 9e-10), 5 * (1 + 2e-9)], 5) == [[within, within, within, exceeding]]
    assert RFR_RESULT([None, -1, "low", False], 5) == [["#N/A", "#NUM!", "#VALUE!", "#VALUE!"]]
    assert RFR_RESULT(0, [0, None, math.inf]) == [["#NUM!", "#N/A", "#NUM!"]]


@pytest.mark.parametrize(
    ("densities", "limits", "total"),
    [
        ([[0.5], [None], [0.3]], [[1], [""], [0.6]], 1),
        ([[0.5], [0.3]], 2, 0.4),
        ([[0.5], [None]], [[1], [1]], "#N/A"),
        ([[0.5], [0.3]], [[1], [None]], "#N/A"),
        ([[None], [None]], [[None], [None]], "#N/A"),
        ([[0.5], ["x"]], 1, "#VALUE!"),
        ([[0.5], [0.3]], [[1, 1]], "#VALUE!"),
    ],
)
def test_total(densities, limits, total):
    assert RFR_TOTAL(densities, limits) == approx(total)


def test_summary():
    rows = {label: rest for label, *rest in RFR_SUMMARY(*V60)}
    assert rows["Efficiency"] == [approx(80.54, abs=0.005), "%", "", ""]
    assert rows["Maximum Power Density Within Near Field"] == [
        approx(3.4524, abs=1e-4),
        "mW/cm²",
        "Within Limits",
        "Exceeding Limit",
    ]
    assert rows["Safe Distance on Axis (General population)"][0] == approx(12.477, abs=1e-3)
    assert RFR_SUMMARY(14.25, 3.03, 60, 38.1) == "#NUM!"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((14250, 3.03, 0.6, 38.1), ["Error: frequency", "14250", "0.1 to 300 GHz", "MHz typed for GHz"]),
        ((14.25, 3.03, 60, 38.1), ["Error:", "diameter 60 m", "0.1 to 1", "cm typed for m"]),
        ((14.25, 8, 240, 49.1), ["Error: diameter", "cm typed for m"]),
        ((142.5, 3.03, 0.6, 38.1), ["Error:", "ten times too high"]),
        ((14.25, -12.6, 0.6, 38.1), ["Error: power", "-12.6", "dBW typed for W"]),
        ((14.25, 3.03, 0.6, 6457), ["Error: gain", "ratio typed for dBi"]),
        ((*V60, 65), ["Error: efficiency", "65 typed for 0.65"]),
        ((14.25, 3.03, 0.6, 34), ["Warning: efficiency 0.313", "0.4 to 0.85"]),
        ((14.25, 3.03, 0.6, 38.7), ["Warning: efficiency 0.925"]),
        ((*V60, 0.7), ["Warning:", "0.7", "0.805"]),
        ((1.6, 3, 0.8, 20.3), ["Warning: diameter", "4.27 wavelengths"]),
        ((*V60, 0.78), ["OK"]),
    ],
)
def test_check(arguments, words):
    message = RFR_CHECK(*arguments)
    assert message.startswith(words[0])
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ((14.25, -1, 0.6, 38.1), "power_w"),
        ((14.25, [1, math.nan], 0.6, 38.1), "power_w"),
        ((14.25, "3", 0.6, 38.1), "power_w"),
        ((14.25, True, 0.6, 38.1), "power_w"),
        ((14.25, None, 0.6, 38.1), "power_w"),
        ((14.25, 3, np.array([0.6, 60]), 38.1), "gain_dbi .* diameter 60 m"),
        ((*V60, 65), "efficiency"),
        ((14.25, [1, 2], [0.6, 0.6, 0.6], 38.1), "power_w .* diameter_m"),
    ],
)
def test_the_library_names_a_bad_argument(arguments, name):
    with pytest.raises(ValueError, match=name):
        rfr_xl.nearfield(*arguments)


def test_the_library_takes_floats_and_arrays():
    assert type(rfr_xl.nearfield(*V60)) is float
    assert rfr_xl.onaxis(*V60, distance_m=np.array([6, 20])) == approx([2.4598, 0.3892], abs=1e-4)
    assert rfr_xl.nearfield(np.array([14.25, 14.5]), *V60[1:], efficiency=0.5) == approx([4.2866 / 2] * 2, abs=1e-4)
    assert rfr_xl.result(np.array([1, 6]), 5).tolist() == ["Within Limits", "Exceeding Limit"]


def test_halves_round_up_as_in_a_spreadsheet():
    assert [shown(value, 2) for value in (4.275, 4.274999999999999, 4.27499999, 1.005)] == [
        "4.28",
        "4.28",
        "4.27",
        "1.01",
    ]
