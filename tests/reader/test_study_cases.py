"""Studies of format 2 that passed falsely, or failed without a way out. The expected figures are model-labelled."""

import json
from pathlib import Path

import pytest
from pytest import approx

CASES = Path(__file__).parents[1] / "cases" / "studies"


def summary(cli, name, *options):
    run = cli("summary", CASES / f"{name}.xlsx", "--json", *options)
    assert run.code == 0, run.err
    return json.loads(run.out)


@pytest.mark.parametrize(("name", "power_w"), [("merged-power", 40), ("merged-carriers", 8)])
def test_a_merged_input_holds_for_each_row_that_it_covers(cli, name, power_w):
    study = summary(cli, name)
    assert [(each["power_w"], each["result"]) for each in study["antennas"]] == [(power_w, "Exceeding Limit")] * 2
    assert "are merged" in study["notices"][0]


def test_a_high_loss_is_warned_of(cli):
    assert "the loss is over 10 dB" in summary(cli, "loss-15db")["antennas"][0]["warnings"][0]


@pytest.mark.parametrize(("name", "words"), [("site-latlong", "look like degrees"), ("site-feet-note", "in feet")])
def test_positions_in_another_unit_are_refused(cli, name, words):
    run = cli("summary", CASES / f"{name}.xlsx")
    assert (run.code, words in run.err) == (2, True)


@pytest.mark.parametrize(("name", "figure"), [("site-under-dish", "ground_mw_cm2"), ("site-at-feed", "feed_mw_cm2")])
def test_no_place_passes_where_its_antennas_table_fails(cli, name, figure):
    study = summary(cli, name)
    assert study["places"][0]["fraction_of_limit"] == approx(study["antennas"][0][figure])
    assert study["places"][0]["result"] == "Exceeding Limit"


def test_a_gateway_fails_by_the_bulletins_floor_and_is_pointed_to_the_envelope(cli):
    by_bulletin = summary(cli, "forty-dishes")["places"]
    by_envelope = summary(cli, "forty-dishes", "--off-axis", "envelope")["places"]
    failing = [each for each in by_bulletin if each["result"] == "Exceeding Limit"]
    assert [each["fraction_of_limit"] for each in failing] == approx([1.47] * len(failing), abs=0.005)
    cured = [old for old, new in zip(by_bulletin, by_envelope, strict=True) if old["result"] != new["result"]]
    assert len(cured) >= len(failing) - 2 > 0
    assert all("The off-axis method envelope gives" in each["remarks"][-1] for each in cured)
