"""The places' results, against figures worked by hand and a search that shares no code with them."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.results import assess
from rfr_xl._study.site import validity as site_validity
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.site.results import assess_site
from rfr_xl._study.site.teleport import TELEPORT
from rfr_xl._study.validity import faults

from . import search

SMALL = Antenna("Small", 29.5, 100, 0.3, 37)
LARGE = Antenna("Large", 14.25, 100, 2.4, 49)
OMNI = Antenna("Omni", 0.15, 100, gain_dbi=0, shape="point")


def results(antennas, placements, places, standard="FCC"):
    study = Study(antennas, standard, layout=Layout(tuple(placements), tuple(places)))
    return assess_site(study, assess(study))


def density(antenna, placement, place):
    return results([antenna], [placement], [place]).places[0].shares[0].density_mw_cm2


@pytest.mark.parametrize("seed", range(30))
def test_a_search_over_pointings_and_heights_agrees(seed):
    study = search.random_study(random.Random(seed))
    assert not faults(study.antennas, study.standard)
    for each in assess_site(study, assess(study)).places:
        assert each.fraction_of_limit == pytest.approx(search.fraction_of_limit(study, each.place), rel=0.04)
        for source, density_mw_cm2, _ in each.shares:
            nearest = search.highest_density(
                source.assessment.antenna, source.placement, each.place, any_pointing=False
            )
            assert density_mw_cm2 >= 0.995 * nearest


def test_a_narrow_beam_cannot_pass_between_two_steps():
    # The main lobe grazes the person: it is 3 cm tall there, and midway between the steps at 1 m and 1.25 m.
    place = Place("Edge", 20 * math.tan(math.radians(100 * 0.3 / 29.5 / 0.3 - 0.0003)), 20, 0)
    placement = Placement("Small", 0, 0, 1.125 - 20 * math.tan(math.radians(5)), 0, 0, 5, 5)
    place = place._replace(east_m=place.east_m / math.cos(math.radians(5)))
    in_lobe = 100 * 10**3.7 / (40 * math.pi * (place.east_m**2 + (20 / math.cos(math.radians(5))) ** 2))
    assert search.highest_density(SMALL, placement, place, heights=9) < in_lobe / 10
    assert density(SMALL, placement, place) == pytest.approx(in_lobe, rel=1e-3)


def test_the_worst_aim_may_be_just_past_the_envelopes_step():
    dish = Antenna("Dish", 14.25, 100, 1.2, 43)
    place = Place("Field", 0, 1000, 0)
    sweeping = Placement("Dish", 0, 0, 2, lowest_elevation_deg=2.9)
    assert density(dish, sweeping, place) == pytest.approx(100 * 10**3.2 / 3**2.5 / (40 * math.pi * 1e6), rel=1e-4)


def test_within_a_diameter_of_the_centre_is_the_surface_density_even_behind():
    placement = Placement("Large", 0, 0, 1.1, 180, 180, 30, 30)
    surface = 0.4 * 100 / (math.pi * 1.2**2)
    assert density(LARGE, placement, Place("Behind", 0, 2.4, 0)) == pytest.approx(surface)
    assert density(LARGE, placement, Place("Clear", 0, 2.41, 0)) < surface / 100


def test_a_point_antenna_counts_in_every_direction_and_is_finite_at_its_centre():
    placement = Placement("Omni", 0, 0, 6, 0, 10, 5, 10)
    assert density(OMNI, placement, Place("Behind", 0, -3, 0)) == pytest.approx(2.56 * 100 / (40 * math.pi * 25))
    assert 1e5 < density(OMNI, placement, Place("On it", 0, 0, 5)) < math.inf


@pytest.mark.parametrize(("each_of_general", "category"), [(0.49, 1), (0.51, 2), (2.49, 2), (2.51, 3), (25.1, 4)])
def test_the_category_follows_from_the_sum_over_each_sources_own_limit(each_of_general, category):
    def omni(model, frequency_ghz, limit):
        return Antenna(model, frequency_ghz, each_of_general * limit * 40 * math.pi / 2.56, gain_dbi=0, shape="point")

    antennas = [omni("VHF", 0.15, 0.2), omni("S band", 2.2, 1)]
    placements = [Placement("VHF", 1, 0, 1), Placement("S band", -1, 0, 1)]
    public, staff = results(antennas, placements, [Place("A", 0, 0, 0), Place("B", 0, 0, 0, "occupational")]).places
    assert public.fraction_of_limit == pytest.approx(2 * each_of_general)
    assert (public.category, staff.category) == (category, category)
    assert (public.exceeds, staff.exceeds) == (category > 1, category > 2)
    assert results(antennas, placements, [public.place], "ICNIRP").places[0].category is None


def test_sources_above_five_percent_share_the_duty_only_where_the_limit_is_exceeded():
    spots = [Placement("Omni", east_m, 0, 1) for east_m in (3, 14, 15)]  # 113 %, 5.2 % and 4.5 %
    near, far = results([OMNI], spots, [Place("Near", 0, 0, 0), Place("Far", -2, 0, 0)]).places
    assert [share.source.name for share in near.responsible] == ["Omni #1", "Omni #2"]
    assert (far.result, far.responsible) == ("Within Limits", [])


def test_antennas_that_are_not_placed_are_named_unless_the_site_is_empty():
    assert results([OMNI, LARGE], [Placement(" OMNI ", 0, 0, 1)], []).unplaced == ("Large",)
    assert results([OMNI, LARGE], [], []) == ((), (), ())


def test_densities_broadcast_over_a_grid():
    source = results([LARGE], [Placement("Large", 0, 0, 2, 150, 210, 5)], []).sources[0]
    east_m, north_m = np.meshgrid([-5.0, 0, 5], [-20.0, 0])
    one_by_one = [
        source.standing_density(east, north, 0) for east, north in zip(east_m.flat, north_m.flat, strict=True)
    ]
    assert source.standing_density(east_m, north_m, 0).ravel() == pytest.approx(one_by_one)
    assert source.density(east_m, north_m, 2).shape == (2, 3)


@pytest.mark.parametrize(
    ("placement", "fault"),
    [
        (Placement("Larg", 0, 0, 2, lowest_elevation_deg=5), site_validity.UNKNOWN_MODEL),
        (Placement("", 0, 0, 2, lowest_elevation_deg=5), site_validity.UNKNOWN_MODEL),
        (Placement("Small", 0, 0, 2, lowest_elevation_deg=5), site_validity.REPEATED_MODEL),
        (Placement("Large", 0, 0, 2, 10, None, 5), site_validity.ONE_AZIMUTH),
        (Placement("Large", 0, 0, 2), site_validity.NO_ELEVATION),
        (Placement("Large", 0, 0, 2, None, None, 5, 0), site_validity.FALLING_ELEVATIONS),
        (Placement("Omni", 0, 0, 2), None),
    ],
)
def test_faults(placement, fault):
    antennas = [LARGE, OMNI, SMALL, SMALL._replace(model="SMALL "), LARGE._replace(model="")]
    assert list(site_validity.site_faults([placement], antennas)) == ([(0, fault)] if fault else [])


def test_the_teleport_is_valid_and_complies_only_by_its_layout():
    assert not faults(TELEPORT.antennas, TELEPORT.standard)
    assert not list(site_validity.site_faults(TELEPORT.layout.placements, TELEPORT.antennas))
    site = assess_site(TELEPORT, assess(TELEPORT))
    assert not site.unplaced
    assert not any(each.exceeds for each in site.places)
    in_beam = replace(TELEPORT, layout=TELEPORT.layout._replace(places=(Place("Crane", 0, -40, 14),)))
    assert assess_site(in_beam, assess(in_beam)).places[0].exceeds
