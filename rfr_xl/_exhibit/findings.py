"""What was found for one antenna, with its figures as the text and the pictures show them."""

from decimal import Decimal
from itertools import count
from typing import NamedTuple

from .._core import dish, point, surroundings
from .._core.numeric import Floats
from .._study.descriptions import GAIN_FROM_EFFICIENCY, aperture_size, power_origin, worked_out
from .._study.mitigation import measures
from .._study.model import MOVING, Antenna, Study
from .._study.results import Assessment, Exposure, Regions, assess
from .._study.table import DENSITY_ROWS, INPUT_ROWS, LIMIT_ROW, SAFE_DISTANCE_ROW, TIERS, ZONES, Row, shown
from .._study.used import Used
from .._text import printable

_ENVELOPE = "FCC"


class Aperture(NamedTuple):
    """What the method needs of an antenna that is no point. `diameter_m` is its largest dimension."""

    frequency_ghz: float
    power_w: float
    diameter_m: float
    gain_dbi: float
    area_m2: float
    regions: Regions

    def on_axis(self, distance_m: Floats) -> Floats:
        """In mW/cm²."""
        return dish.onaxis(
            self.frequency_ghz,
            self.power_w,
            self.diameter_m,
            self.gain_dbi,
            distance_m,
            self.regions.efficiency,
            self.area_m2,
        )

    def off_axis(self, angle_deg: Floats, distance_m: Floats) -> Floats:
        """In mW/cm²."""
        return surroundings.offaxis(
            self.frequency_ghz,
            self.power_w,
            self.diameter_m,
            self.gain_dbi,
            angle_deg,
            distance_m,
            _ENVELOPE,
            self.regions.efficiency,
            self.area_m2,
        )


class Input(NamedTuple):
    """A value used, as it is shown. `origin` says how it was reached, unless it was given so."""

    row: Row
    text: str
    origin: str


class Verdict(NamedTuple):
    """An antenna against one tier's limit. `densities` holds the rows that were evaluated: none for a point."""

    tier: str
    exposure: Exposure
    densities: tuple[tuple[Row, float], ...]

    @property
    def zones(self) -> list[str]:
        return list(self.exposure.zones)

    @property
    def safe_zones(self) -> list[str]:
        """The zones that were evaluated and are within the limit."""
        evaluated = {row.zone for row in self.rows}
        return [zone for zone in ZONES if zone in evaluated and zone not in self.zones]

    @property
    def rows(self) -> list[Row]:
        return [row for row, _ in self.densities]

    @property
    def limit_mw_cm2(self) -> float:
        return self.exposure.limit_mw_cm2

    @property
    def safe_distance_m(self) -> float:
        return self.exposure.safe_distance_m

    @property
    def title(self) -> str:
        return f"{TIERS[self.tier]} limit"

    @property
    def limit(self) -> str:
        """Without trailing zeros, and with enough decimals to tell it from each density that exceeds it."""
        return trimmed(self.limit_mw_cm2, self._decimals)

    @property
    def safe_distance(self) -> str:
        return metres(self.safe_distance_m)

    @property
    def peak(self) -> Row:
        """The row of the highest density. A point antenna has none."""
        return max(self.rows, key=self.value)

    def value(self, row: Row) -> float:
        return next(density for each, density in self.densities if each is row)

    def density(self, row: Row) -> str:
        """As the sheet rounds it, unless that would put it on the wrong side of the limit."""
        usual = row.show(self.value(row))
        return usual if self._agrees(row, usual, self.limit) else shown(self.value(row), self._decimals)

    def highest(self, zone: str) -> str:
        row = max((row for row in self.rows if row.zone == zone), key=self.value)
        return f"{self.density(row)} {row.unit}"

    def misleads(self, row: Row) -> bool:
        """Whether the sheet's rounded density and limit seem to contradict the verdict."""
        return not self._agrees(row, row.show(self.value(row)), LIMIT_ROW.show(self.limit_mw_cm2))

    def _agrees(self, row: Row, density: str, limit: str) -> bool:
        return (Decimal(density) > Decimal(limit)) == (row in self.exposure.exceeded)

    @property
    def _decimals(self) -> int:
        """The fewest at which every density stands on its true side of the limit."""
        return next(filter(self._all_agree, count(LIMIT_ROW.decimals or 0)))

    def _all_agree(self, decimals: int) -> bool:
        limit = shown(self.limit_mw_cm2, decimals)
        return all(self._agrees(row, shown(density, decimals), limit) for row, density in self.densities)


class Finding(NamedTuple):
    """The number tells apart antennas of the same name."""

    number: int
    assessment: Assessment

    @property
    def antenna(self) -> Antenna:
        return self.assessment.antenna

    @property
    def used(self) -> Used:
        return self.assessment.used

    @property
    def name(self) -> str:
        return printable(self.antenna.name)

    @property
    def label(self) -> str:
        return f"Antenna {self.number}"

    @property
    def title(self) -> str:
        return f"{self.label}: {self.name}"

    @property
    def shape(self) -> str:
        return self.used.shape

    @property
    def is_moving(self) -> bool:
        return self.antenna.mounting == MOVING

    @property
    def aperture(self) -> Aperture | None:
        """None for a point antenna."""
        used, regions = self.used, self.assessment.regions
        if regions is None or used.diameter_m is None or used.area_m2 is None:
            return None
        return Aperture(used.frequency_ghz, used.power_w, used.diameter_m, used.gain_dbi, used.area_m2, regions)

    @property
    def inputs(self) -> list[Input]:
        """Those that apply to the antenna."""
        origins = {
            "power_w": power_origin(self.antenna, self.used),
            "diameter_m": aperture_size(self.antenna, self.used),
            "gain_dbi": GAIN_FROM_EFFICIENCY.lower() if self.antenna.gain_dbi is None else "",
        }
        inputs = []
        for row in INPUT_ROWS:
            value = self.assessment.figure(row)
            origin = origins.get(row.key, "")
            if value is not None:
                inputs.append(Input(row, worked_out(value) if origin else shown(value), origin))
        return inputs

    @property
    def has_feed(self) -> bool:
        return self.antenna.feed_diameter_m is not None

    @property
    def omits_feed(self) -> bool:
        """Whether the antenna may have a feed region that was not evaluated."""
        return self.aperture is not None and not self.has_feed

    @property
    def own(self) -> Verdict:
        return self.against(self.antenna.tier)

    @property
    def public(self) -> Verdict:
        return self.against("general")

    @property
    def mitigation(self) -> list[str]:
        return measures(self.antenna)

    @property
    def needs_mitigation(self) -> bool:
        return self.assessment.needs_mitigation

    def against(self, tier: str) -> Verdict:
        figures = [(row, self.assessment.figure(row)) for row in DENSITY_ROWS]
        densities = tuple((row, density) for row, density in figures if density is not None)
        return Verdict(tier, self.assessment.tiers[tier], densities)

    def on_axis(self, distance_m: Floats) -> Floats:
        """In mW/cm², for an antenna of any shape."""
        if aperture := self.aperture:
            return aperture.on_axis(distance_m)
        return point.density(self.used.power_w, self.used.gain_dbi, distance_m, point.GROUND_REFLECTION)


def findings_of(study: Study) -> list[Finding]:
    return [Finding(number, assessment) for number, assessment in enumerate(assess(study), 1)]


def metres(distance_m: float) -> str:
    """A distance that people keep, rounded up."""
    return f"{SAFE_DISTANCE_ROW.show(distance_m)} m"


def trimmed(value: float, decimals: int | None) -> str:
    """Rounded, without trailing zeros."""
    return f"{Decimal(shown(value, decimals)).normalize():f}"
