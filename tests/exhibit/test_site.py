"""The section on the site, and what its places do to the statement of compliance."""

import re
from dataclasses import replace

import pytest

from rfr_xl._study.model import Antenna
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.site.teleport import TELEPORT
from tests.study import search

from .reading import FENCE, SEARCHABLE_TELEPORT, V110, YAGI, written

FIRST_PAGE, SITE, STATEMENT = "Remove this page before filing", "The site", "Statement of compliance"
# By hand: 0.46195 mW/cm² per watt at the reflector, so each is at 60 % of the general limit.
LEFT, RIGHT = (Antenna(model, 14.25, 0.6 / 0.46195, 1.05, 41.7) for model in ("Left", "Right"))


def exhibit_of(study):
    return written(*study.antennas, standard=study.standard, layout=study.layout)


def with_place(place, **changes):
    layout = TELEPORT.layout
    return replace(TELEPORT, layout=layout._replace(places=(*layout.places, place)), **changes)


def pair(apart_m, height_m, *places):
    spots = (Placement("Left", 0, 0, height_m, 180, 180, 40), Placement("Right", apart_m, 0, height_m, 180, 180, 40))
    return Layout(spots, (Place("Gate", 0, 300, 0), *places))


def is_signed(read):
    return "Signature" in read.text(STATEMENT)


def test_an_empty_site_adds_nothing():
    read = written(V110._replace(mitigation=FENCE))
    assert SITE not in read.sections
    assert "site plan" not in read.text() and "Each antenna is taken alone" in read.text(STATEMENT)


def test_the_teleport_has_its_places_clearances_assumptions_and_statement():
    read = exhibit_of(TELEPORT)
    assert FIRST_PAGE not in read.sections and is_signed(read)
    assert "will also comply together at the places listed" in read.text(STATEMENT)
    for words in (
        "transmit at once",
        "aim its worst",
        "Nothing shields",
        "2.56 times",
        "highest category there is Three",
    ):
        assert words in read.text(SITE)
    places, antennas = read.tables(SITE)
    for row, place in zip(places[1:], TELEPORT.layout.places, strict=True):
        assert row[1] == place.name and row[6:8] == ["Within Limits", "One"]
        assert float(row[5]) == pytest.approx(100 * search.fraction_of_limit(SEARCHABLE_TELEPORT, place), abs=0.11)
    # By hand, (D + (2 m − centre) × cos e) / sin e.
    assert [row[-1] for row in antennas[1:]] == ["11.79 m", "12.69 m", "12.69 m", "0.00 m", "Not applicable"]


def test_an_exceeded_place_is_flagged_names_its_sources_and_withholds_the_statement():
    # In the first dish's near field, 6.09 mW/cm². Each Ku dish adds 8.4 %, and the panel and the Yagi less than 5 %.
    read = exhibit_of(with_place(Place("Crane <cab>", 0, -20, 8)))
    assert read.rows(FIRST_PAGE)[1][:2] == ["Limit exceeded at a place", "Place P7 (Crane <cab>)"]
    assert not is_signed(read) and "will comply" not in read.text()
    for heading in ("Overview", SITE, "Conclusion"):
        assert "the limit is exceeded at P7 (Crane <cab>)" in read.text(heading)
    assert "every place listed is within" not in read.text()
    row = read.tables(SITE)[0][-1]
    assert row[6:] == [
        "Exceeding Limit",
        "Three",
        "C-band 4.5 m (609.4); Ku-band 2.4 m #1 (8.5); Ku-band 2.4 m #2 (8.5)",
    ]


def test_antennas_that_pass_alone_can_fail_together():
    read = written(LEFT, RIGHT, layout=pair(1.5, 9, Place("Platform", 0.75, 0, 8)))
    assert [row[4].split(".")[0] for row in read.rows("Overview")[1:]] == ["Within Limits"] * 2
    assert re.search(r"120\.[01] % of the general population limit", read.text(FIRST_PAGE))
    assert not is_signed(read)


@pytest.mark.parametrize(
    "layout", [pair(1.5, 1.5), pair(1.5, 9, Place("Platform", 0.75, 0, 8, "occupational"))], ids=["ground", "staff"]
)
def test_a_sum_above_the_public_limit_needs_mitigation_although_no_place_fails(layout):
    read = written(LEFT, RIGHT, layout=layout)
    assert {row[0] for row in read.rows(FIRST_PAGE)[1:]} == {"Mitigation required"}
    assert not is_signed(read) and "Compliance there is not shown" in read.text(SITE)
    read = written(LEFT._replace(mitigation=FENCE), RIGHT._replace(mitigation=FENCE), layout=layout)
    assert is_signed(read) and "relies on the mitigation" in read.text(STATEMENT)
    assert "the public must be kept out" in read.text("Conclusion")


def test_large_cells_do_not_add_up_antennas_that_stand_apart():
    read = written(LEFT, RIGHT, layout=pair(2.6, 1.5, Place("Village", 0, 3000, 0)))
    assert is_signed(read) and "kept out" not in read.text()


def test_the_statement_names_an_antenna_that_is_not_placed():
    layout = Layout((Placement("Left", 0, 0, 2, 180, 180, 40),), (Place("Gate", 0, 30, 0),))
    read = written(LEFT, YAGI._replace(mitigation=FENCE), layout=layout)
    assert read.rows(FIRST_PAGE)[1][:2] == ["Not on the site", "Antenna 2 (UHF)"]
    assert "on the site plan, which leaves out antenna 2 (UHF), will also comply" in read.text(STATEMENT)


def test_with_no_places_nothing_is_said_to_comply_together():
    read = written(LEFT, layout=Layout((Placement("Left", 0, 0, 2, 180, 180, -5),)))
    assert read.rows(FIRST_PAGE)[1][0] == "No places"
    assert "No place on the site was evaluated" in read.text("Conclusion")
    assert "together" not in read.text(STATEMENT)
    assert read.rows(SITE)[1][-1] == "Beam does not rise"


@pytest.mark.parametrize("standard", ["ICNIRP", "SC6"])
def test_another_standard_cites_no_fcc_duty(standard):
    text = exhibit_of(with_place(Place("Crane", 0, -20, 8), standard=standard)).text()
    assert "the limit is exceeded at P7" in text
    assert "CFR" not in text and "ategory" not in text
