"""The functions that both the worksheet and the Python library offer. Each entry is its own declaration."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._core import aperture, dish, duties, envelopes, geostationary, limits, point, pointing, ranges, surroundings
from .._core.numeric import Floats
from .arguments import APERTURE_HEIGHT, DISTANCE, FREQUENCY, LIMIT_FREQUENCY
from .function import Derived, Example, Function, checked, declare
from .rules import IN_ENVELOPE, IN_SPAN, POSSIBLE_DISH, RISING_ELEVATIONS, WHOLE_CARRIERS

P = ParamSpec("P")
R = TypeVar("R")

LIBRARY: dict[str, Function] = {}

FROM_GAIN: Any = Derived("the one implied by the gain", lambda implied_efficiency: implied_efficiency)
CIRCLE: Any = Derived("that of a circle", aperture.circle_area)
_USUAL_HEIGHT: Any = Derived("half the diameter plus 1 m", surroundings.usual_centre_height)
DEFAULT_STANDARD = "FCC"
DEFAULT_TIER = "general"  # the stricter
V60 = (14.25, 3.03, 0.6, 38.1)
_PANEL, _PANEL_M2 = (14.25, 4, 0.5608, 34.6), 0.1392  # 48 × 29 cm
_OMITTED = ""
_SOUTHERN_ARC = (150, 210, 10, 60)


def _entry(
    equation: str, source: str, *examples: Example, **options: Any
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    def register(formula: Callable[P, R]) -> Callable[P, R]:
        function = declare(formula, equation, source, *examples, **options)
        LIBRARY[function.name] = function
        return checked(function, formula)

    return register


@_entry("λ = 0.3 / f", "c = 3×10⁸ m/s, as filings take it", Example((14.25,), "0.021053"))
def wavelength(frequency_ghz: Floats) -> Floats:
    """Wavelength, in metres."""
    return dish.wavelength(frequency_ghz)


@_entry(
    "η = (Gλ²/4π) / A",
    "OET 65, equation 14",
    Example((14.25, 0.6, 38.1), "0.8054"),
    Example((14.25, 0.5608, 34.6, _PANEL_M2), "0.73074"),
)
def efficiency(frequency_ghz: Floats, diameter_m: Floats, gain_dbi: Floats, area_m2: Floats = CIRCLE) -> Floats:
    """Aperture efficiency implied by the gain, as a fraction."""
    # Rounding must not push the result out of the range that other functions accept.
    implied = dish.efficiency(frequency_ghz, area_m2, gain_dbi)
    bounded: Floats = np.minimum(np.maximum(implied, ranges.EFFICIENCY.low), ranges.EFFICIENCY.high)
    return bounded


@_entry("S = 4P / A", "OET 65, equation 11", Example((3.03, 0.6), "4.2866"), Example((4, 0.5608, _PANEL_M2), "11.494"))
def surface(power_w: Floats, diameter_m: Floats, area_m2: Floats = CIRCLE) -> Floats:
    """Power density at the surface of the reflector or panel, in mW/cm²."""
    return dish.surface(power_w, area_m2)


@_entry(
    "Snf = 4ηP / A", "OET 65, equation 13", Example(V60, "3.4524"), Example((*_PANEL, _OMITTED, _PANEL_M2), "8.3993")
)
def nearfield(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Highest power density in the near field, in mW/cm²."""
    return dish.nearfield(power_w, area_m2, efficiency)


@_entry("Rnf = D² / 4λ", "OET 65, equation 12", Example((14.25, 0.6), "4.275"))
def nearfield_distance(frequency_ghz: Floats, diameter_m: Floats) -> Floats:
    """Distance at which the near field ends, in metres."""
    return dish.nearfield_distance(frequency_ghz, diameter_m)


@_entry("S = Snf·Rnf / Rff", "OET 65, equation 17", Example(V60, "1.4385"))
def transition(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Transition-region power density at the far-field boundary, in mW/cm²."""
    return dish.transition(frequency_ghz, power_w, diameter_m, efficiency, area_m2)


@_entry("S = PG / 4πRff²", "OET 65, equation 18", Example(V60, "1.4789"))
def farfield(
    frequency_ghz: Floats, power_w: Floats, diameter_m: Floats, gain_dbi: Floats, area_m2: Floats = CIRCLE
) -> Floats:
    """Far-field power density at the far-field boundary, in mW/cm²."""
    return dish.farfield(frequency_ghz, power_w, diameter_m, gain_dbi)


@_entry("Rff = 0.6D² / λ", "OET 65, equation 16", Example((14.25, 0.6), "10.26"))
def farfield_distance(frequency_ghz: Floats, diameter_m: Floats) -> Floats:
    """Distance at which the far field begins, in metres."""
    return dish.farfield_distance(frequency_ghz, diameter_m)


@_entry(
    "S = k·Snf / 100, where k = (πD²/4) / A",
    "OET 65, page 30; k is derived",
    Example(V60, "0.034524"),
    Example((*_PANEL, _OMITTED, _PANEL_M2), "0.14904"),
)
def one_diameter(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Power density one diameter off the axis, short of the far field, in mW/cm²."""
    return dish.one_diameter(power_w, diameter_m, efficiency, area_m2)


@_entry(
    "The standard's table, by frequency and tier",
    "47 CFR 1.1310; ICNIRP 2020; Safety Code 6",
    Example((14.25, "occupational"), "5"),
    rules=[IN_SPAN],
    special=[LIMIT_FREQUENCY],
)
def limit(frequency_ghz: Floats, tier: str, standard: str = DEFAULT_STANDARD) -> Floats:
    """Exposure limit, in mW/cm²."""
    return limits.limit(frequency_ghz, tier, standard)


@_entry("S ≤ limit, to one part in 10⁹", "47 CFR 1.1310", Example((5.705, 5), limits.EXCEEDING))
def result(density: Floats, limit: Floats) -> str | NDArray[np.str_]:
    """The verdict, Within Limits or Exceeding Limit, from unrounded values."""
    return np.where(limits.within(density, limit), limits.WITHIN, limits.EXCEEDING)


@_entry("G = 4πηA / λ²", "OET 65, equation 14", Example((14.25, 1.2, 0.65), "43.19"))
def gain(frequency_ghz: Floats, diameter_m: Floats, efficiency: Floats, area_m2: Floats = CIRCLE) -> Floats:
    """Gain of a dish or panel with that aperture efficiency, in dBi."""
    return dish.gain(frequency_ghz, area_m2, efficiency)


@_entry(
    "P = amplifier × 10^(−loss/10) × duty × carriers", "derived", Example((100, 0.6), "87.096"), rules=[WHOLE_CARRIERS]
)
def power(amplifier_w: Floats, loss_db: Floats = 0, duty: Floats = 1, carriers: Floats = 1) -> Floats:
    """Average power at the antenna flange, in watts."""
    return surroundings.flange_power(amplifier_w, loss_db, duty, carriers)


@_entry("EIRP = 10·log₁₀(PG)", "definition", Example((5, 46.6), "53.59"))
def eirp(power_w: Floats, gain_dbi: Floats) -> Floats:
    """Equivalent isotropically radiated power, in dBW."""
    return surroundings.eirp(power_w, gain_dbi)


@_entry("S = 4P / a", "filers' practice", Example((5, 0.091), "307.51"))
def feed(power_w: Floats, feed_diameter_m: Floats) -> Floats:
    """Power density at the feed or subreflector, in mW/cm²."""
    return dish.surface(power_w, aperture.circle_area(feed_diameter_m))


@_entry("S = P / A", "filers' practice", Example((5, 1.8), "0.19649"))
def ground(power_w: Floats, diameter_m: Floats, area_m2: Floats = CIRCLE) -> Floats:
    """Power density between the reflector and the ground, in mW/cm²."""
    return dish.ground(power_w, area_m2)


@_entry(
    "Snf up to Rnf; Snf·Rnf / R short of Rff; then PG / 4πR²",
    "OET 65, equations 13, 17 and 18",
    Example((*V60, 6), "2.4598"),
    Example((*V60, 20), "0.3892"),
)
def onaxis(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    distance_m: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Power density on the axis at any distance, in mW/cm²."""
    return dish.onaxis(frequency_ghz, power_w, diameter_m, gain_dbi, distance_m, efficiency, area_m2)


@_entry(
    "The envelope's table, by band and angle",
    "47 CFR 25.209(a); OET 65",
    Example((14.25, 10), "7"),
    Example((14.25, 60), "0"),
    Example((14.25, 60, "FCC-2012"), "-10"),
    rules=[IN_ENVELOPE],
)
def sidelobe(frequency_ghz: Floats, angle_deg: Floats, envelope: str = "FCC") -> Floats:
    """Gain of the sidelobe envelope, in dBi."""
    return envelopes.sidelobe(frequency_ghz, angle_deg, envelope)


@_entry(
    "Short of Rff: the on-axis value, or k·Snf / 100 from a diameter off. Then P·G(θ) / 4πR²",
    "OET 65, page 30 and equation 18",
    Example((*V60, 10, 20), "0.00030212"),
    Example((*V60, 2, 20), "0.3892"),
    Example((*V60, 30, 2), "0.034524"),
    Example((*_PANEL, 5, 20, _OMITTED, _OMITTED, _PANEL_M2), "0.22950"),
)
def offaxis(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    angle_deg: Floats,
    distance_m: Floats,
    envelope: str = "FCC",
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Power density at any angle and distance, in mW/cm²."""
    return surroundings.offaxis(
        frequency_ghz, power_w, diameter_m, gain_dbi, angle_deg, distance_m, envelope, efficiency, area_m2
    )


@_entry(
    "RFR_OFFAXIS, but where that is Snf / 100, no more than 2.56 × 4 × P·g / 4πd², with g and d from the nearest rim",
    "derived from 47 CFR 25.209(a)",
    Example((14.25, 750, 4.5, 54.7, 90, 50), "0.026804"),
    Example((14.25, 750, 4.5, 54.7, 90, 20), "0.12345"),
    Example((28, 40, 1.85, 52.6, 180, 50), "0.0026005"),
    rules=[POSSIBLE_DISH],
)
def offaxis_envelope(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    angle_deg: Floats,
    distance_m: Floats,
    efficiency: Floats = FROM_GAIN,
) -> Floats:
    """Power density at any angle and distance from a round dish, falling with distance beside and behind it, in
    mW/cm².
    """
    return surroundings.offaxis_envelope(
        frequency_ghz, power_w, diameter_m, gain_dbi, angle_deg, distance_m, efficiency
    )


@_entry(
    "The outermost R at which the on-axis density crosses the limit",
    "derived from OET 65, equations 17 and 18",
    Example((*V60, 1), "12.477"),
    Example((*V60, 1.46), "10.326"),
    Example((*V60, 2), "7.3795"),
    Example((*V60, 5), "0"),
    Example((*_PANEL, 1, _OMITTED, _PANEL_M2), "9.5813"),
)
def safe_distance(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    limit: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Distance on the axis beyond which the limit always holds, in metres; 0 if the beam never exceeds it. The
    reflector and feed are judged apart.
    """
    return dish.safe_distance(frequency_ghz, power_w, diameter_m, gain_dbi, limit, efficiency, area_m2)


@_entry(
    "P = limit / (the region's highest density at 1 W)",
    "derived from OET 65, equations 11, 13 and 18",
    Example((14.25, 1.05, 41.7, 5), "10.824"),
    Example((14.25, 1.05, 41.7, 5, "beam"), "17.966"),
)
def max_power(
    frequency_ghz: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    limit: Floats,
    region: str = "surface",
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> Floats:
    """Most watts at the flange that keep the reflector surface, or the beam, within the limit."""
    return dish.max_power(frequency_ghz, diameter_m, gain_dbi, limit, region, efficiency, area_m2)


@_entry("D / sin α + (h − H) / tan α, not below 0", "derived", Example((2.4, 10, 2), "12.687"))
def clearance(
    diameter_m: Floats, elevation_deg: Floats, height_m: Floats, centre_height_m: Floats = _USUAL_HEIGHT
) -> Floats:
    """Ground distance beyond which that height is a diameter below the beam's axis, in metres."""
    return surroundings.clearance(diameter_m, elevation_deg, height_m, centre_height_m)


@_entry("Σ (S / limit)", "common practice under 47 CFR 25.115(p)", Example(((0.5, 0.3), (1, 0.6)), "1"), kind="total")
def total(densities: Floats, limits: Floats) -> float:
    """Sum of density divided by limit over several sources; 1 is the limit."""
    # A row against a column would count each source many times.
    if not np.size(densities) or (np.size(limits) != 1 and np.shape(densities) != np.shape(limits)):
        raise ValueError("densities must not be empty, and limits must be one number or have the same shape")
    summed: float = np.sum(densities / limits)
    return summed


@_entry(
    "A = wh, or πwh / 4 for an ellipse",
    "geometry",
    Example((0.48, 0.29, "rectangle"), "0.1392"),
    Example((0.97, 0.877, "ellipse"), "0.66813"),
    special=[APERTURE_HEIGHT],
)
def area(width_m: Floats, height_m: Floats, shape: str) -> Floats:
    """Physical area of an aperture, in m²."""
    return aperture.area(width_m, height_m, shape)


@_entry(
    "D = √(w² + h²), or an ellipse's major axis",
    "geometry",
    Example((0.48, 0.29, "rectangle"), "0.56080"),
    special=[APERTURE_HEIGHT],
)
def span(width_m: Floats, height_m: Floats, shape: str) -> Floats:
    """Largest dimension of an aperture, in metres: what the other functions take as its diameter."""
    return aperture.span(width_m, height_m, shape)


@_entry(
    "S = reflection × PG / 4πR²",
    "OET 65, equation 18, with a factor for reflection",
    Example((123, 2, 10, 2.56), "0.039713"),
    special=[replace(DISTANCE, meaning="Distance from the antenna, in any direction.", range=ranges.POSITIVE)],
)
def point_density(power_w: Floats, gain_dbi: Floats, distance_m: Floats, reflection: Floats = 1) -> Floats:
    """Power density from an antenna with no aperture, such as a Yagi, in mW/cm²."""
    return point.density(power_w, gain_dbi, distance_m, reflection)


@_entry(
    "R = √(reflection × PG / 4π·limit)",
    "derived from OET 65, equation 18",
    Example((1500, 24, 0.2, 2.56), "195.91"),
    Example((33, 27, 1, 2.56), "18.356"),
)
def point_distance(power_w: Floats, gain_dbi: Floats, limit: Floats, reflection: Floats = 1) -> Floats:
    """Distance at which the density from an antenna with no aperture falls to the limit, in metres."""
    return point.distance(power_w, gain_dbi, limit, reflection)


@_entry(
    "1 within the general limit, 2 within the occupational, 3 up to ten times that, else 4",
    "47 CFR 1.1307(b)(4)",
    Example((14.25, 5), "2"),
    Example((14.25, 50.1), "4"),
    special=[
        replace(
            FREQUENCY,
            meaning="Frequency, within the span of the FCC's limits.",
            range=limits.STANDARDS[duties.STANDARD].span_ghz,
        )
    ],
)
def category(frequency_ghz: Floats, density: Floats) -> Floats:
    """The FCC's category, 1 to 4, of a place with that density. It decides the signs and controls there."""
    return duties.category(frequency_ghz, density)


@_entry(
    "The R at which ERP = PG / 1.64 meets the rule's table, and at least λ / 2π; 0 up to 1 mW",
    "47 CFR 1.1307(b)(3)(i)",
    Example((14.25, 3.03, 38.1), "24.926"),
    Example((0.437, 30, 18.9), "15.933"),
    special=[
        replace(
            FREQUENCY, meaning="Frequency, within the span of the exemption's table.", range=duties.EXEMPTION_SPAN_GHZ
        )
    ],
)
def exempt_distance(frequency_ghz: Floats, power_w: Floats, gain_dbi: Floats) -> Floats:
    """Least distance from any person, in any direction, at which the FCC asks for no evaluation, in metres. The limits
    still apply.
    """
    return duties.exempt_distance(frequency_ghz, power_w, gain_dbi)


@_entry(
    "The least angle to any direction within both arcs",
    "geometry",
    Example((0, -20, 0, *_SOUTHERN_ARC), "10"),
    Example((20, 0, 0, *_SOUTHERN_ARC), "60.501"),
    Example((0, 20, 0, *_SOUTHERN_ARC), "115.66"),
    Example((0, 20, 5, 350, 10, 5, 90), "0"),
    rules=[RISING_ELEVATIONS],
)
def beam_angle(
    east_m: Floats,
    north_m: Floats,
    up_m: Floats,
    azimuth_from_deg: Floats,
    azimuth_to_deg: Floats,
    elevation_from_deg: Floats,
    elevation_to_deg: Floats,
) -> Floats:
    """Least angle between a point and any direction in which an antenna can aim, in degrees."""
    return pointing.beam_angle(
        east_m, north_m, up_m, azimuth_from_deg, azimuth_to_deg, elevation_from_deg, elevation_to_deg
    )


@_entry(
    "The bearing of the satellite from a station at sea level",
    "geometry on WGS 84",
    Example((38.9, -77.3, -139), "251.347"),
    Example((-33.87, 151.21, 156), "8.558"),
)
def azimuth(latitude_deg: Floats, longitude_deg: Floats, satellite_deg: Floats) -> Floats:
    """Azimuth of a geostationary satellite, in degrees clockwise from true north."""
    return geostationary.azimuth(latitude_deg, longitude_deg, satellite_deg)


@_entry(
    "The satellite's angle above the horizon of a station at sea level, with no refraction",
    "geometry on WGS 84",
    Example((38.9, -77.3, -139), "13.196"),
    Example((-33.87, 151.21, 156), "50.316"),
)
def elevation(latitude_deg: Floats, longitude_deg: Floats, satellite_deg: Floats) -> Floats:
    """Elevation of a geostationary satellite, in degrees; negative if it is below the horizon."""
    return geostationary.elevation(latitude_deg, longitude_deg, satellite_deg)
