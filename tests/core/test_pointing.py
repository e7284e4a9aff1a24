"""RFR_BEAM_ANGLE against a search over the directions in which the antenna can aim."""

import random

import numpy as np
import pytest

from rfr_xl.udfs import RFR_BEAM_ANGLE


def searched_deg(point, azimuth_from, azimuth_to, lowest, highest):
    last = azimuth_to if azimuth_to >= azimuth_from else azimuth_to + 360
    azimuth, elevation = np.radians(
        np.meshgrid(np.linspace(azimuth_from, last, 361), np.linspace(lowest, highest, 181))
    )
    aims = np.stack([np.sin(azimuth) * np.cos(elevation), np.cos(azimuth) * np.cos(elevation), np.sin(elevation)], -1)
    return np.degrees(np.arccos(min((aims @ point).max() / np.linalg.norm(point), 1)))


def test_no_aim_comes_nearer_and_one_comes_as_near():
    chance = random.Random(0)
    for _ in range(150):
        point = [chance.choice([0, 1, 1, 1]) * chance.uniform(-50, 50) for _ in range(2)] + [chance.uniform(-50, 50)]
        azimuths = [chance.choice([0, 360, *(chance.uniform(0, 360) for _ in range(4))]) for _ in range(2)]
        elevations = sorted(chance.choice([-90, 90, *(chance.uniform(-90, 90) for _ in range(4))]) for _ in range(2))
        arguments = [*azimuths, *elevations]
        # The search's steps are a degree at most.
        assert -1e-5 < searched_deg(point, *arguments) - RFR_BEAM_ANGLE(*point, *arguments) < 0.71, (point, arguments)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((0, 0, 0, 150, 210, 10, 60), 0),
        ((-5, 0, 0, 0, 360, 10, 60), 10),
        ((-5, 0, 0, 90, 90, 0, 0), 180),
        ((0, -5, 0, 210, 150, 0, 0), 30),
        ((0, 0, -5, 0, 360, 10, 90), 100),
        ((5, 0, 0, 0, 360, 60, 10), "#NUM!"),
        ((5, 0, 0, -10, 10, 10, 60), "#NUM!"),
        ((5, 0, 0, 350, 370, 10, 60), "#NUM!"),
        ((5, 0, 0, 0, 360, 10, 91), "#NUM!"),
        ((5, None, 0, 0, 360, 10, 60), "#N/A"),
    ],
)
def test_the_corners(arguments, expected):
    assert RFR_BEAM_ANGLE(*arguments) == pytest.approx(expected)
