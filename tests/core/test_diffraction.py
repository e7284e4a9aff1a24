"""Our figures for apertures that are not round, against the integrated field. The method page gives the result."""

from functools import cache
from itertools import product

import numpy as np
import pytest

import rfr_xl
from tests.diffraction import FREQUENCY_GHZ, WAVELENGTH_M, Aperture
from tests.published import ROOT

SPAN_M = 0.6
FAR_M = 0.6 * SPAN_M**2 / WAVELENGTH_M
ON_AXIS_M = np.geomspace(SPAN_M, 2 * FAR_M, 100)
OFF_AXIS_M = np.linspace(0.05, 1, 39) * FAR_M
TAPERS_DB = (0, 10)
ASPECTS = {"Circle": [1], "Ellipses": [1.1, 1.5, 2.2, 3, 4, 8], "Rectangles": [1, 1.2, 1.5, 2, 2.4, 3, 4, 8]}


@cache
def field(outline, aspect, taper_db):
    """The aperture; its density on the axis; and the highest a diameter off it, beside either side or a corner."""
    aperture = Aperture("rectangle" if outline == "Rectangles" else "ellipse", SPAN_M, aspect, taper_db)
    sides = [(SPAN_M * np.cos(turn), SPAN_M * np.sin(turn)) for turn in np.radians([0, 45, 90])]
    off_axis = np.max([aperture.density_mw_cm2(*side, OFF_AXIS_M) for side in sides], axis=0)
    return aperture, aperture.density_mw_cm2(0, 0, ON_AXIS_M), off_axis


def understated(outline, tapers_db=TAPERS_DB, out_to_m=FAR_M):
    """The field's highest multiple of our figure: on the axis, and a diameter off it."""
    on, off = [], []
    for aspect, taper_db in product(ASPECTS[outline], tapers_db):
        aperture, on_axis, off_axis = field(outline, aspect, taper_db)
        dish = FREQUENCY_GHZ, 1, SPAN_M, aperture.gain_dbi
        on.append(max(on_axis / rfr_xl.onaxis(*dish, ON_AXIS_M, area_m2=aperture.area_m2)))
        off.append(max(off_axis[out_to_m >= OFF_AXIS_M]) / rfr_xl.one_diameter(*dish, area_m2=aperture.area_m2))
    return max(on), max(off)


def test_the_integral_gives_the_closed_form_of_a_uniform_circle():
    aperture, on_axis, _ = field("Circle", 1, 0)
    rim_m = np.hypot(ON_AXIS_M, SPAN_M / 2)
    wave = 1 - ON_AXIS_M / rim_m * np.exp(-2j * np.pi * (rim_m - ON_AXIS_M) / WAVELENGTH_M)
    assert on_axis == pytest.approx(abs(wave) ** 2 / (np.pi / 4 * SPAN_M**2) / 10, rel=1e-3, abs=1e-3)
    assert aperture.gain_dbi == pytest.approx(20 * np.log10(np.pi * SPAN_M / WAVELENGTH_M), abs=1e-3)


def test_a_finer_mesh_changes_nothing():
    finer = Aperture("rectangle", SPAN_M, 2.4, 10, WAVELENGTH_M / 6)
    coarse, _, _ = field("Rectangles", 2.4, 10)
    assert finer.density_mw_cm2(0, SPAN_M, OFF_AXIS_M) == pytest.approx(
        coarse.density_mw_cm2(0, SPAN_M, OFF_AXIS_M), rel=1e-3
    )


@pytest.mark.parametrize("outline", ["Ellipses", "Rectangles"])
def test_on_the_axis_we_understate_no_more_than_for_a_circle(outline):
    assert understated(outline)[0] <= understated("Circle")[0]


@pytest.mark.parametrize(
    ("outline", "tapers_db", "out_to_m"),
    [("Ellipses", TAPERS_DB, FAR_M), ("Rectangles", [0], FAR_M), ("Rectangles", [10], 0.85 * FAR_M)],
)
def test_a_diameter_off_the_axis_we_understate_no_more_than_for_a_circle(outline, tapers_db, out_to_m):
    assert understated(outline, tapers_db, out_to_m)[1] <= understated("Circle")[1]


def test_the_one_exception_is_less_than_a_circles_on_its_axis():
    """Just short of the far field, the main lobe of a tapered rectangle of 2:1 to 3:1 reaches a diameter out."""
    circle_on_axis, circle_off_axis = understated("Circle")
    assert circle_off_axis < understated("Rectangles", [10])[1] < circle_on_axis


def test_the_simpler_formulas_would_understate_far_more():
    aperture, on_axis, _ = field("Ellipses", 8, 0)
    as_a_circle = rfr_xl.onaxis(FREQUENCY_GHZ, 1, SPAN_M, aperture.gain_dbi, ON_AXIS_M)
    assert max(on_axis / as_a_circle) > 7
    aperture, _, off_axis = field("Rectangles", 2.4, 10)
    without_k = rfr_xl.nearfield(FREQUENCY_GHZ, 1, SPAN_M, aperture.gain_dbi, area_m2=aperture.area_m2) / 100
    assert max(off_axis) / without_k > 2.5


@pytest.mark.parametrize("outline", ASPECTS)
def test_the_method_page_gives_the_result(outline):
    figures = " | ".join(f"{understated(outline, [taper_db])[place]:.2f}" for place in (0, 1) for taper_db in TAPERS_DB)
    assert f"| {outline} | {figures} |" in (ROOT / "docs" / "method.md").read_text(encoding="utf-8")
