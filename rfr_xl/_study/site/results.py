"""Each place that people can reach, from all antennas together."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core import duties
from ..._core.limits import EXCEEDING, TOLERANCE, WITHIN, within
from ..._core.numeric import Floats
from ..model import Study
from ..results import Assessment
from .model import Place
from .sources import Source
from .validity import model_key

SHARED_DUTY = 0.05  # of its own limit: 47 CFR 1.1307(b)(5)


class Share(NamedTuple):
    """What one source gives a place. `fraction_of_limit` is of the source's own limit, for the place's tier."""

    source: Source
    density_mw_cm2: float
    fraction_of_limit: float


class Cures(NamedTuple):
    """Changes to a place's largest source, each of which alone brings the place within its limit. None: there is none.

    Each is the nearest such value that can be typed. `power_w` is the power used, the average at the flange, and
    `power_inputs` what to type on Antennas to get it, by the field of Antenna.
    """

    source: Source
    power_w: float | None = None
    power_inputs: tuple[tuple[str, float], ...] = ()
    lowest_elevation_deg: float | None = None
    centre_height_m: float | None = None

    @property
    def in_words(self) -> str:
        return ""


class PlaceResult(NamedTuple):
    """A place's result. An outline's is that of its worst spot, which `east_m` and `north_m` give.

    `shares` are as calculated, with the largest first. `fraction_of_limit` is their sum, unless the place was measured.
    `by_method` has the calculated fraction by the study's off-axis method, and by the other one where that matters: the
    bulletin's is always there. There is a `category` under the FCC standard alone, and `cures` for an exceeded place.
    """

    place: Place
    east_m: float
    north_m: float
    shares: tuple[Share, ...]
    fraction_of_limit: float
    category: int | None
    by_method: dict[str, float]
    remarks: tuple[str, ...] = ()
    cures: Cures | None = None

    @property
    def is_measured(self) -> bool:
        return self.place.measured_mw_cm2 is not None

    @property
    def calculated_fraction_of_limit(self) -> float:
        return sum(share.fraction_of_limit for share in self.shares)

    @property
    def exceeds(self) -> bool:
        return not within(self.fraction_of_limit, 1)

    @property
    def result(self) -> str:
        return EXCEEDING if self.exceeds else WITHIN

    @property
    def responsible(self) -> list[Share]:
        """The sources that share the duty to cure an excess."""
        return [share for share in self.shares if self.exceeds and not within(share.fraction_of_limit, SHARED_DUTY)]


class SiteResults(NamedTuple):
    """`unplaced` names the antennas that no place's result includes. All is empty for an empty Site sheet."""

    sources: tuple[Source, ...] = ()
    places: tuple[PlaceResult, ...] = ()
    unplaced: tuple[str, ...] = ()


def assess_site(study: Study, assessments: Sequence[Assessment]) -> SiteResults:
    """For a layout without `site_faults`."""
    if study.layout.is_empty:
        return SiteResults()
    sources = _sources(study, assessments)
    placed = {model_key(source.placement.model) for source in sources}
    unplaced = tuple(antenna.name for antenna in study.antennas if model_key(antenna.model) not in placed)
    places = study.layout.places
    spots = np.array([(each.east_m, each.north_m, each.floor_height_m) for each in places], float).reshape(-1, 3)
    densities = np.array([source.standing_density(*spots.T) for source in sources])
    results = (_result(place, sources, densities[:, at].tolist(), study.standard) for at, place in enumerate(places))
    return SiteResults(sources, tuple(results), unplaced)


def category(sources: Sequence[Source], densities_mw_cm2: Sequence[Floats]) -> Floats:
    """1 to 4, from each source's density. A category starts where the densities, each over that category's threshold at
    its own frequency, add up to more than 1.
    """
    sums: dict[int, Floats] = {}
    for source, density_mw_cm2 in zip(sources, densities_mw_cm2, strict=True):
        for number, threshold_mw_cm2 in duties.thresholds(source.assessment.used.frequency_ghz).items():
            sums[number] = sums.get(number, 0) + density_mw_cm2 / threshold_mw_cm2
    highest: Floats = 1.0
    for number, total in sums.items():
        highest = np.where(within(total, 1), highest, number)
    return highest


def percent(fraction_of_limit: float) -> str:
    """Rounded up, so that an excess never reads as 100.0.

    >>> percent(1.0001), percent(0.07)
    ('100.1', '7.0')
    """
    return f"{math.ceil(1000 * fraction_of_limit / (1 + TOLERANCE)) / 10:.1f}"


def _sources(study: Study, assessments: Sequence[Assessment]) -> tuple[Source, ...]:
    by_model = {model_key(each.antenna.model): each for each in assessments}
    spots = Counter(model_key(placement.model) for placement in study.layout.placements)
    seen: Counter[str] = Counter()
    sources = []
    for placement in study.layout.placements:
        key = model_key(placement.model)
        seen[key] += 1
        model = by_model[key].antenna.model
        sources.append(Source(f"{model} #{seen[key]}" if spots[key] > 1 else model, placement, by_model[key]))
    return tuple(sources)


def _result(place: Place, sources: Sequence[Source], densities_mw_cm2: list[float], standard: str) -> PlaceResult:
    shares = [
        Share(source, density_mw_cm2, density_mw_cm2 / source.limit(place.tier))
        for source, density_mw_cm2 in zip(sources, densities_mw_cm2, strict=True)
    ]
    shares.sort(key=lambda share: -share.fraction_of_limit)
    number = int(category(sources, densities_mw_cm2)) if standard == duties.STANDARD else None
    total = sum(share.fraction_of_limit for share in shares)
    return PlaceResult(place, place.east_m, place.north_m, tuple(shares), total, number, {"bulletin": total})
