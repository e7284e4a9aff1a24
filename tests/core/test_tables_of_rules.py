"""Both sides of every band edge and envelope join. The expected values are typed from the rules' own tables."""

from math import log10, sqrt

import pytest
from pytest import approx

from rfr_xl._core.limits import STANDARDS
from rfr_xl.udfs import RFR_LIMIT, RFR_SIDELOBE

STEP = 1e-9
# Each band: from, to (MHz), the occupational and the general limit in mW/cm².
BANDS = {
    "FCC": [
        (0.3, 1.34, lambda f: (100, 100)),
        (1.34, 3, lambda f: (100, 180 / f**2)),
        (3, 30, lambda f: (900 / f**2, 180 / f**2)),
        (30, 300, lambda f: (1, 0.2)),
        (300, 1500, lambda f: (f / 300, f / 1500)),
        (1500, 100_000, lambda f: (5, 1)),
    ],
    "ICNIRP": [
        (30, 400, lambda f: (1, 0.2)),
        (400, 2000, lambda f: (f / 400, f / 2000)),
        (2000, 300_000, lambda f: (5, 1)),
    ],
    "SC6": [
        (48, 100, lambda f: (0.6455, 0.1291)),
        (100, 300, lambda f: (0.06455 * sqrt(f), 0.1291)),
        (300, 6000, lambda f: (0.06455 * sqrt(f), 0.002619 * f**0.6834)),
        (6000, 150_000, lambda f: (5, 1)),
        (150_000, 300_000, lambda f: (3.33e-5 * f, 6.67e-6 * f)),
    ],
}


def limits(mhz, standard):
    return tuple(RFR_LIMIT(f"{mhz!r} MHz", tier, standard) for tier in ("occupational", "general"))


def test_every_standard_is_tested_here():
    assert BANDS.keys() == STANDARDS.keys()


@pytest.mark.parametrize(("standard", "band"), [(name, band) for name in BANDS for band in BANDS[name]])
def test_a_band_holds_from_edge_to_edge(standard, band):
    low, high, expected = band
    for mhz in (low * (1 + STEP), (low + high) / 2, high * (1 - STEP)):
        assert limits(mhz, standard) == approx(expected(mhz), rel=1e-12)


@pytest.mark.parametrize("standard", BANDS)
def test_an_edge_takes_the_lower_limit(standard):
    for (_, edge, below), (_, _, above) in zip(BANDS[standard], BANDS[standard][1:], strict=False):
        assert limits(edge, standard) == approx(tuple(map(min, below(edge), above(edge))), rel=1e-12)


@pytest.mark.parametrize("standard", BANDS)
def test_outside_its_span_a_standard_has_no_limit(standard):
    (low, _, first), (_, high, last) = BANDS[standard][0], BANDS[standard][-1]
    assert limits(low * (1 - STEP), standard) == limits(high * (1 + STEP), standard) == ("#NUM!", "#NUM!")
    assert limits(high, standard) == approx(last(high))
    assert limits(low, standard) == (("#NUM!", "#NUM!") if standard == "ICNIRP" else approx(first(low)))


def falling(level):
    return lambda angle: level - 25 * log10(angle)


def flat(level):
    return lambda _: level


# The higher of the two planes, worked out by hand: the first angle, then each segment with its upper end.
KU = 1.5, [(3, falling(29)), (19.1, falling(32)), (180, flat(0))]
KA = 2, [(3.5, falling(29)), (7, falling(32)), (9.2, flat(10.9)), (19.1, falling(35)), (180, flat(3))]
OTHER = 1.5, [(3, falling(29)), (48, falling(32)), (180, flat(-10))]
OLD = 1.5, [(7, falling(29)), (9.2, flat(8)), (48, falling(32)), (85, flat(-10)), (180, flat(0))]
OET = 1, [(48, falling(32)), (180, flat(-10))]


@pytest.mark.parametrize(
    ("envelope", "ghz", "shape"),
    [
        ("FCC", 14.25, KU),
        ("FCC", 25, KA),
        ("FCC", 29, KA),
        ("FCC", 6, OTHER),
        ("FCC-2012", 14.25, OLD),
        ("OET65", 6, OET),
    ],
)
def test_both_sides_of_every_join(envelope, ghz, shape):
    start, segments = shape
    assert RFR_SIDELOBE(ghz, start - STEP, envelope) == "#NUM!"
    assert RFR_SIDELOBE(ghz, start, envelope) == approx(segments[0][1](start))
    for end, expected in segments:
        for angle in (start + STEP, end):
            assert RFR_SIDELOBE(ghz, angle, envelope) == approx(expected(angle))
        start = end
    assert RFR_SIDELOBE(ghz, 180 + STEP, envelope) == "#NUM!"


@pytest.mark.parametrize("ghz", [14.25, 6])
def test_where_the_flat_segment_along_the_arc_rises_above_the_other_plane(ghz):
    assert RFR_SIDELOBE(ghz, 9.2) == 8  # 32 − 25·log 9.2 is 7.9
    assert RFR_SIDELOBE(ghz, 9.2 + STEP) == approx(7.9053, abs=1e-4)


@pytest.mark.parametrize(("low", "high", "back_dbi"), [(14, 14.5, 0), (24.75, 25.25, 3), (27.5, 30, 3)])
def test_both_sides_of_every_envelope_band(low, high, back_dbi):
    assert RFR_SIDELOBE([low - STEP, low, high, high + STEP], 90) == [[-10, back_dbi, back_dbi, -10]]
