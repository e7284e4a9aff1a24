"""The section on the site, and what its places do to the statement of compliance."""

import re
from dataclasses import replace

import pytest

from rfr_xl._study.model import Antenna
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.site.teleport import TELEPORT
from tests.study import search

from .reading import CONFIRMED, SEARCHABLE_TELEPORT, V110, YAGI, written

pytestmark = pytest.mark.slow

FIRST_PAGE, SITE, STATEMENT = "Remove this page before filing", "The site", "Statement of compliance"
PLACES = "Places that people can reach"
# By hand: 0.46195 mW/cm² per watt at the reflector, so each is at 60 % of the general limit.
LEFT, RIGHT = (Antenna(model, 14.25, 0.6 / 0.46195, 1.05, 41.7) for model in ("Left", "Right"))


CRANE = Place("Crane", 0, -20, 22)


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
    read = written(V110._replace(**CONFIRMED))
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
    for row, place in zip(read.rows(PLACES)[1:], TELEPORT.layout.places, strict=True):
        assert row[1].startswith(place.name) and row[6] == "Within Limits"
        by_search = 100 * search.fraction_of_limit(SEARCHABLE_TELEPORT, place)
        assert float(row[5]) == pytest.approx(by_search, rel=0.02, abs=0.11)
    assert [row[-1] for row in read.rows(SITE)[-2:]] == ["0.0 m (0 ft)", "Not applicable"]


def test_it_leads_with_the_answer_where_people_can_be():
    read = exhibit_of(TELEPORT)
    assert "\nWithin the limits at every place listed." in read.text("")
    assert list(read.sections)[1] == PLACES
    assert "Exceeding" not in read.text("", PLACES)
    assert "Exceeding Limit" in read.text("Overview")


def test_an_exceeded_place_is_flagged_with_its_cures_and_withholds_the_statement():
    # In the first dish's near field, which is 6.09 mW/cm².
    read = exhibit_of(with_place(CRANE._replace(name="Crane <cab>")))
    kind, where, what = read.rows(FIRST_PAGE)[1]
    assert (kind, where) == ("Limit exceeded at a place", "Place P6 (Crane <cab>)")
    assert re.search(r"cures it, for C-band 4.5 m: power [\d.]+ W, or centre height", what)
    assert not is_signed(read) and "will comply" not in read.text()
    for heading in ("", "Conclusion"):
        assert "the limit is exceeded at P6 (Crane <cab>)" in read.text(heading)
    assert "every place listed is within" not in read.text()
    assert read.rows(PLACES)[-1][6:8] == ["Exceeding Limit", "Three"]
    assert read.rows(PLACES)[-1][8].startswith("C-band 4.5 m (609.")


def test_the_envelope_method_is_called_derived_and_has_both_figures():
    read = written(*TELEPORT.antennas, layout=TELEPORT.layout, off_axis="envelope")
    headings, fence, *_ = read.rows(PLACES)
    assert headings[5:7] == ["% of limit", "% by the bulletin"]
    assert float(fence[5]) < float(fence[6])
    assert "The envelope method is used, which is derived." in read.text("")


def test_a_measured_place_says_so_beside_the_calculated_figure():
    read = exhibit_of(with_place(CRANE._replace(measured_mw_cm2=0.1)))
    assert read.rows(PLACES)[-1][5:7] == ["37.4 measured", "Within Limits"]  # the Yagi's limit is 402/1500
    assert re.search(r"P6: Measured: 0.1 mW/cm². Calculated: 6\d\d", read.text(PLACES))


def test_antennas_that_pass_alone_can_fail_together():
    read = written(LEFT, RIGHT, layout=pair(1.5, 9, Place("Platform", 0.75, 0, 8)))
    assert [row[4].split(".")[0] for row in read.rows("Overview")[1:]] == ["Within Limits"]  # they are alike
    assert re.search(r"120\.[01] % of the general population limit", read.text(FIRST_PAGE))
    assert not is_signed(read)


@pytest.mark.parametrize(
    "layout", [pair(1.5, 1.5), pair(1.5, 9, Place("Platform", 0.75, 0, 8, "occupational"))], ids=["ground", "staff"]
)
def test_a_sum_above_the_public_limit_needs_mitigation_although_no_place_fails(layout):
    read = written(LEFT, RIGHT, layout=layout)
    assert {row[0] for row in read.rows(FIRST_PAGE)[1:]} == {"Mitigation required"}
    assert not is_signed(read) and "Compliance there is not shown" in read.text(SITE)
    read = written(LEFT._replace(**CONFIRMED), RIGHT._replace(**CONFIRMED), layout=layout)
    assert is_signed(read) and "relies on the mitigation" in read.text(STATEMENT)
    assert "the public must be kept out" in read.text("Conclusion")


def test_large_cells_do_not_add_up_antennas_that_stand_apart():
    read = written(LEFT, RIGHT, layout=pair(2.6, 1.5, Place("Village", 0, 3000, 0)))
    assert is_signed(read) and "kept out" not in read.text()


def test_the_statement_names_an_antenna_that_is_not_placed():
    layout = Layout((Placement("Left", 0, 0, 2, 180, 180, 40),), (Place("Gate", 0, 30, 0),))
    read = written(LEFT, YAGI._replace(**CONFIRMED), layout=layout)
    assert read.rows(FIRST_PAGE)[1][:2] == ["Not on the site", "Antenna UHF"]
    assert "on the site plan, which leaves out UHF, will also comply" in read.text(STATEMENT)


def test_with_no_places_nothing_is_said_to_comply_together():
    read = written(LEFT, layout=Layout((Placement("Left", 0, 0, 2, 180, 180, -5),)))
    assert read.rows(FIRST_PAGE)[1][0] == "No places"
    assert "No place on the site was evaluated" in read.text("Conclusion")
    assert "together" not in read.text(STATEMENT)
    assert read.rows(SITE)[1][-1] == "Beam does not rise"


@pytest.mark.parametrize("standard", ["ICNIRP", "SC6"])
def test_another_standard_cites_no_fcc_duty(standard):
    text = exhibit_of(with_place(CRANE, standard=standard)).text()
    assert "the limit is exceeded at P6" in text
    assert "CFR" not in text and "ategory" not in text
