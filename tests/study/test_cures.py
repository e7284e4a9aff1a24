"""Each cure, typed in, brings its place within the limit, and a slightly smaller change does not."""

import random
from dataclasses import replace

import pytest

from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.results import assess
from rfr_xl._study.site import results
from rfr_xl._study.site.model import Layout, Place, Placement

from .random_sites import random_study


def judged(study):
    return results.assess_site(study, assess(study)).places


def with_antenna(study, model, **inputs):
    antennas = [each._replace(**inputs) if each.model == model else each for each in study.antennas]
    return replace(study, antennas=antennas)


def with_placement(study, placement, **inputs):
    placements = tuple(each._replace(**inputs) if each is placement else each for each in study.layout.placements)
    return replace(study, layout=study.layout._replace(placements=placements))


def trials(study, cures):
    """For each cure: the study with it, and the study with one step less."""
    placement = cures.source.placement
    if cures.power_w:
        yield [with_antenna(study, placement.model, power_w=cures.power_w * more) for more in (1, 1.0101)]
    if (elevation_deg := cures.lowest_elevation_deg) is not None:
        yield [with_placement(study, placement, lowest_elevation_deg=elevation_deg - less) for less in (0, 0.1)]
    if (height_m := cures.centre_height_m) is not None:
        back_m = 0.01 if height_m < placement.centre_height_m else -0.01
        yield [with_placement(study, placement, centre_height_m=height_m + step) for step in (0, back_m)]


@pytest.mark.parametrize("method", ["bulletin", "envelope"])
def test_random_cures_are_the_nearest_that_work(method, monkeypatch):
    studies = (random_study(random.Random(seed), 2, 4, ["line"]) for seed in range(12))
    studies = [replace(study, off_axis=method) for study in studies]
    cured = [(study, each) for study in studies for each in judged(study) if each.exceeds]
    monkeypatch.setattr(results, "_with_cures", lambda result, _: result)  # for speed
    count = 0
    for study, each in cured:
        for pair in trials(replace(study, layout=study.layout._replace(places=(each.place,))), each.cures):
            assert [judged(trial)[0].exceeds for trial in pair] == [False, True], each.cures.in_words
            count += 1
    assert count > 30


@pytest.mark.parametrize(
    ("power", "words"),
    [
        # The near field is 1 mW/cm² at 18.26 W.
        ({"power_w": 100}, "power 18.2 W"),
        ({"power_w": 100, "carriers": 2, "duty": 0.25}, "power 36.5 W"),
        ({"amplifier_w": 200, "loss_db": 3}, "amplifier 36.4 W"),
        ({"eirp_dbw": 70}, "EIRP 61.61 dBW"),
    ],
)
def test_a_power_cure_names_the_input_to_type(power, words):
    layout = Layout((Placement("Dish", 0, 0, 2, 0, 0, 0, 0),), (Place("In the beam", 0, 30, 0),))
    (place,) = judged(Study([Antenna("Dish", 14.25, diameter_m=2.4, gain_dbi=49, **power)], layout=layout))
    assert place.cures.changes == [words, "centre height 4.41 m"]  # just over a diameter above a person
