"""Where around an antenna each level is exceeded: the one model behind the text, tables, drawings and signs.

A zone holds every point at which the site's rules (`site/sources.py`) put this antenna, taken alone, above the level.
The levels are numbered as the categories of 47 CFR 1.1307(b)(4). Other standards have levels 2 and 3 alone.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core import dish, duties, point, surroundings
from .._core.limits import within
from .model import POINT, RECTANGLE
from .results import Assessment
from .table import DENSITY_ROWS, SAFE_DISTANCE_ROW, ZONES, zone_name

CATEGORY_NAMES = {1: "One", 2: "Two", 3: "Three", 4: "Four"}
LEVEL_OF_TIER = {"general": 2, "occupational": 3}
PUBLIC = LEVEL_OF_TIER["general"]

_ANGLES_DEG = np.concatenate([[0], np.geomspace(0.5, 90, 600), np.linspace(91, 180, 90)])


def metres(distance_m: float) -> str:
    """A distance that people keep, rounded up."""
    return f"{SAFE_DISTANCE_ROW.show(distance_m)} m"


class Beam(NamedTuple):
    """A cylinder on the axis, of `radius_m` at the antenna and of `far_radius_m` from `widens_at_m` on."""

    length_m: float
    radius_m: float
    widens_at_m: float
    far_radius_m: float


class Zone(NamedTuple):
    """The space above one level: a ball of `around_m` about the antenna's centre, the beam, and the space under it.

    `regions` are the keys of `table.ZONES` whose density is above `threshold_mw_cm2`. `around_m` is 0 for a zone that
    lies between the feed and the reflector alone. A point antenna's zone is the ball.
    """

    level: int
    threshold_mw_cm2: float
    shape: str
    regions: tuple[str, ...]
    around_m: float
    beam: Beam | None = None

    @property
    def is_feed_only(self) -> bool:
        return self.regions == ("feed",)

    @property
    def reaches_ground(self) -> bool:
        """Whether it holds the space straight below the aperture, however high that stands."""
        return "ground" in self.regions

    def phrases(self, length: Callable[[float], str] = metres) -> dict[str, str]:
        """Where the zone is, by region. `length` writes a distance."""
        around = length(self.around_m)
        if self.shape == POINT:
            return {"beam": f"out to {around} in every direction"}
        words = {
            "beam": f"in the beam out to {length(self.beam.length_m if self.beam else self.around_m)}",
            "beside": f"beside and behind the antenna out to {around}",
            "reflector": "at the reflector" if "beside" in self.regions else f"within {around} of the reflector",
            "feed": "between the feed and the reflector",
            "ground": "under the antenna",
        }
        if self.is_feed_only and self.around_m:
            words["feed"] += f" (keep the public {around} away)"
        return {region: zone_name(words[region], self.shape) for region in self.regions}

    def where(self, length: Callable[[float], str] = metres) -> str:
        """Such as "in the beam out to 12.48 m, within 0.60 m of the reflector and under the antenna"."""
        *first, last = self.phrases(length).values()
        return f"{', '.join(first)} and {last}" if first else last


def zones_of(edges: Sequence[Assessment], off_axis: str) -> dict[int, Zone]:
    """An antenna's zones by level, from the outermost inward. A level that is nowhere exceeded has none.

    `edges` is the antenna's one assessment, or one for each edge of its band: a zone then holds those of all edges.
    """
    found: dict[int, list[Zone]] = {}
    for edge in edges:
        for level, threshold_mw_cm2 in thresholds(edge).items():
            if zone := _zone(edge, level, threshold_mw_cm2, off_axis):
                found.setdefault(level, []).append(zone)
    return {level: _enclosing(found[level]) for level in sorted(found)}


def thresholds(assessment: Assessment) -> dict[int, float]:
    """The density in mW/cm² above which each level starts."""
    if assessment.category is None:
        return {level: assessment.tiers[tier].limit_mw_cm2 for tier, level in LEVEL_OF_TIER.items()}
    return {level: float(each) for level, each in duties.thresholds(assessment.used.frequency_ghz).items()}


def omits_feed(assessment: Assessment) -> bool:
    """Whether the antenna may have a feed, its hottest spot, that was not evaluated. A flat panel has none."""
    return assessment.used.shape not in (RECTANGLE, POINT) and assessment.antenna.feed_diameter_m is None


def _zone(assessment: Assessment, level: int, threshold_mw_cm2: float, off_axis: str) -> Zone | None:
    used = assessment.used
    if used.diameter_m is None:
        radius_m = point.distance(used.power_w, used.gain_dbi, threshold_mw_cm2, point.GROUND_REFLECTION)
        return Zone(level, threshold_mw_cm2, POINT, ("beam",), float(radius_m))
    above = {row.zone for row in DENSITY_ROWS if not within(assessment.figure(row) or 0, threshold_mw_cm2)}
    if not above:
        return None
    # The method tells no points apart within a diameter of the centre. Staff know to keep clear of the feed, but
    # anybody else who comes that near is taken to reach it.
    around_m = 0 if above == {"feed"} and level != PUBLIC else used.diameter_m
    zone = Zone(level, threshold_mw_cm2, used.shape, tuple(each for each in ZONES if each in above), around_m)
    return _with_beam(zone, assessment, off_axis) if above & {"beam", "beside"} else zone


def _with_beam(zone: Zone, assessment: Assessment, off_axis: str) -> Zone:
    """Adds what lies more than a diameter from the centre."""
    used, regions = assessment.used, assessment.regions
    assert regions and used.diameter_m and used.area_m2
    length_m = dish.safe_distance(
        used.frequency_ghz,
        used.power_w,
        used.diameter_m,
        used.gain_dbi,
        zone.threshold_mw_cm2,
        regions.efficiency,
        used.area_m2,
    )
    far_m = regions.farfield_distance_m
    with np.errstate(divide="ignore"):  # the envelope has no value on the axis, where it is not used
        densities = surroundings.offaxis(
            used.frequency_ghz, used.power_w, used.diameter_m, used.gain_dbi, _ANGLES_DEG, far_m, "FCC",
            regions.efficiency, used.area_m2,
        )  # fmt: skip
    far_reach_m = np.where(
        within(densities, zone.threshold_mw_cm2), 0, far_m * np.sqrt(densities / zone.threshold_mw_cm2)
    )
    near_m = far_m if "beside" in zone.regions else 0
    around_m = max(zone.around_m, near_m, far_reach_m[_ANGLES_DEG >= 90].max())
    widest_deg = _ANGLES_DEG[1:][far_reach_m[:-1] > 0].max(initial=0)
    widens_at_m = min(length_m, far_m * np.cos(np.radians(min(widest_deg, 90))))
    beam = Beam(float(length_m), float(around_m), float(widens_at_m), max(float(around_m), _widest_m(far_reach_m)))
    return zone._replace(around_m=float(around_m), beam=beam if length_m > 0 else None)


def _widest_m(reach_m: NDArray[np.float64]) -> float:
    """The greatest distance from the axis. The reach at each angle counts at the next angle, to err outward."""
    return float((reach_m[:-1] * np.sin(np.radians(np.minimum(_ANGLES_DEG[1:], 90)))).max())


def _enclosing(zones: Sequence[Zone]) -> Zone:
    """One zone that holds them all."""
    beams = [zone.beam for zone in zones if zone.beam]
    beam = None
    if beams:
        lengths_m, radii_m, starts_m, far_radii_m = zip(*beams, strict=True)
        beam = Beam(max(lengths_m), max(radii_m), min(starts_m), max(far_radii_m))
    return zones[0]._replace(
        threshold_mw_cm2=min(zone.threshold_mw_cm2 for zone in zones),
        regions=tuple(region for region in ZONES if any(region in zone.regions for zone in zones)),
        around_m=max(zone.around_m for zone in zones),
        beam=beam,
    )
