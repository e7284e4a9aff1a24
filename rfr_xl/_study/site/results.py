"""Each place that people can reach, from all antennas together."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._core import duties
from ..._core.limits import EXCEEDING, TOLERANCE, WITHIN, within
from ..bands import model_key
from ..model import BULLETIN, ENVELOPE, Study
from ..results import Assessment
from ..zones import thresholds
from .cures import Cures, cures_for
from .field import Exposures, Field, Worst
from .model import FENCE, PERSON_M, Place
from .sources import Source, sources_of
from .standing import AT_BOUNDARY

WORST_AT = "Worst at"  # starts the remark that gives an outline's worst spot
SHARED_DUTY = 0.05  # of its own limit: 47 CFR 1.1307(b)(5)


class Share(NamedTuple):
    """What one source gives a place.

    `fraction_of_limit` is of the source's own limit, for the place's tier. Of a band, `assessment` is the worse edge.
    """

    source: Source
    density_mw_cm2: float
    fraction_of_limit: float
    assessment: Assessment


class PlaceResult(NamedTuple):
    """A place's result. An outline's is that of its worst spot, which `east_m` and `north_m` give.

    `shares` are as calculated, with the largest first. `fraction_of_limit` is their sum, unless the place was measured.
    `by_method` has the calculated fraction by the study's off-axis method, and by the other one too if the study uses
    the envelope or the place exceeds. `level` is as `zones` numbers them. It is the `category` under
    the FCC standard alone. There are `cures` for an exceeded place. `remarks` are sentences.
    """

    place: Place
    east_m: float
    north_m: float
    shares: tuple[Share, ...]
    fraction_of_limit: float
    category: int | None
    by_method: dict[str, float]
    level: int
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
    def fails_by_floor_alone(self) -> bool:
        """Whether it exceeds by the bulletin's Snf/100, and would not by the envelope."""
        return self.exceeds and not self.is_measured and bool(within(self.by_method.get(ENVELOPE, math.inf), 1))

    @property
    def responsible(self) -> list[Share]:
        """The sources that share the duty to cure an excess."""
        return [share for share in self.shares if self.exceeds and not within(share.fraction_of_limit, SHARED_DUTY)]


class SiteResults(NamedTuple):
    """The results of all places.

    `unplaced` names the antennas that no place's result includes. All is empty for an empty Site sheet.
    """

    sources: tuple[Source, ...] = ()
    places: tuple[PlaceResult, ...] = ()
    unplaced: tuple[str, ...] = ()


def assess_site(study: Study, assessments: Sequence[Assessment]) -> SiteResults:
    """The result of each place, for a study whose layout has come through `layout.layout_of`."""
    if study.layout.is_empty:
        return SiteResults()
    sources = sources_of(study, assessments)
    placed = {model_key(source.placement.model) for source in sources}
    unplaced = dict.fromkeys(antenna.name for antenna in study.antennas if model_key(antenna.model) not in placed)

    field, places = Field(sources), study.layout.places
    results = [_calculated(*each, study) for each in zip(places, _worst_spots(field, places), strict=True)]
    results = _with_other_method(results, sources, study.off_axis)
    results = [_as_measured(each, assessments) for each in results]
    results = [_with_cures(each, field) for each in results]
    names = Counter(model_key(place.name) for place in places)
    results = [each._replace(remarks=tuple(_remarks(each, study.off_axis, names))) for each in results]
    return SiteResults(sources, tuple(results), tuple(unplaced))


def percent(fraction_of_limit: float) -> str:
    """Rounded up, so that an excess never reads as 100.0.

    >>> percent(1.0001), percent(0.07)
    ('100.1', '7.0')
    """
    return f"{math.ceil(1000 * fraction_of_limit / (1 + TOLERANCE)) / 10:.1f}"


def _worst_spots(field: Field, places: Sequence[Place]) -> Iterator[Worst]:
    east_m, north_m, floor_m = np.array([place[1:4] for place in places], float).reshape(-1, 3).T
    at_points = field.at(east_m, north_m, floor_m)
    for index, place in enumerate(places):
        if place.outline:
            from .outlines import worst_spot  # loads shapely, which most studies do not need

            yield worst_spot(field, place)
        else:
            yield Worst(place.east_m, place.north_m, at_points.spot(index))


def _calculated(place: Place, worst: Worst, study: Study) -> PlaceResult:
    shares = sorted(_shares(worst.exposures, place.tier), key=lambda share: -share.fraction_of_limit)
    total = sum(share.fraction_of_limit for share in shares)
    level = int(worst.exposures.levels[0])
    category = level if study.standard == duties.STANDARD else None
    by_method = {study.off_axis: total}
    return PlaceResult(place, worst.east_m, worst.north_m, tuple(shares), total, category, by_method, level)


def _shares(exposures: Exposures, tier: str) -> Iterator[Share]:
    densities_mw_cm2 = iter(exposures.densities_mw_cm2[tier][:, 0].tolist())
    for source in exposures.field.sources:
        by_edge = [
            Share(source, density_mw_cm2, density_mw_cm2 / edge.tiers[tier].limit_mw_cm2, edge)
            for edge, density_mw_cm2 in zip(source.edges, densities_mw_cm2, strict=False)
        ]
        yield max(by_edge, key=lambda share: share.fraction_of_limit)


def _with_other_method(results: list[PlaceResult], sources: Sequence[Source], method: str) -> list[PlaceResult]:
    other = BULLETIN if method == ENVELOPE else ENVELOPE
    wanted = [each.place for each in results if method == ENVELOPE or each.exceeds]
    if not wanted:
        return results
    spots = _worst_spots(Field([replace(source, off_axis=other) for source in sources]), wanted)
    extra = {
        place: {other: float(worst.exposures.totals(place.tier)[0])} for place, worst in zip(wanted, spots, strict=True)
    }
    return [each._replace(by_method=each.by_method | extra.get(each.place, {})) for each in results]


def _as_measured(result: PlaceResult, assessments: Sequence[Assessment]) -> PlaceResult:
    """A meter does not tell the antennas apart, so its reading is held to the strictest of their limits."""
    measured_mw_cm2 = result.place.measured_mw_cm2
    if measured_mw_cm2 is None:
        return result
    limit_mw_cm2 = min(each.tiers[result.place.tier].limit_mw_cm2 for each in assessments)
    starts = (start for each in assessments for start in thresholds(each).items())
    level = max((level for level, start_mw_cm2 in starts if not within(measured_mw_cm2, start_mw_cm2)), default=1)
    return result._replace(
        fraction_of_limit=measured_mw_cm2 / limit_mw_cm2,
        category=result.category and level,
        level=level,
    )


def _with_cures(result: PlaceResult, field: Field) -> PlaceResult:
    if not result.exceeds:
        return result
    largest = result.shares[0].source
    if result.is_measured:  # no entry changes a measurement
        return result._replace(cures=Cures(largest))
    return result._replace(cures=cures_for(field, result.place, (result.east_m, result.north_m), largest))


def _remarks(result: PlaceResult, method: str, names: Counter[str]) -> Iterator[str]:
    place = result.place
    if place.outline:
        yield f"{WORST_AT} {spot_in_words(result.east_m, result.north_m)}."
    elif names[model_key(place.name)] > 1 or FENCE in model_key(place.name).split():
        yield "One spot alone: only an outline covers what lies between spots."
    if result.is_measured:
        yield f"Measured: {place.measured_mw_cm2:g} mW/cm². Calculated: {percent(result.by_method[method])} %."
    elif result.fails_by_floor_alone:
        by_envelope = percent(result.by_method[ENVELOPE])
        yield f"Exceeds by the bulletin's floor, Snf/100, alone. The off-axis method {ENVELOPE} gives {by_envelope} %."
    if method == ENVELOPE and percent(result.by_method[BULLETIN]) != percent(result.by_method[ENVELOPE]):
        yield f"By the bulletin: {percent(result.by_method[BULLETIN])} %."
    for share in result.shares:
        if "feed" not in share.assessment.tiers[place.tier].zones or not _is_at_dish(result, share):
            continue
        if place.tier == "occupational":
            yield f"The feed of {share.source.name} exceeds the limit, and needs a lockout."
        else:
            yield f"The public is taken to reach the feed of {share.source.name}, whose own category may be higher."


def _is_at_dish(result: PlaceResult, share: Share) -> bool:
    """Whether a person there comes within a diameter of the antenna's centre."""
    centre, floor_m = share.source.placement, result.place.floor_height_m
    nearest_height_m = min(max(centre.centre_height_m, floor_m), floor_m + PERSON_M)
    distance_m = math.dist((result.east_m, result.north_m, nearest_height_m), centre[1:4])
    return distance_m <= AT_BOUNDARY * (share.assessment.used.diameter_m or 0)


def spot_in_words(east_m: float, north_m: float) -> str:
    """Says where a spot is.

    >>> spot_in_words(3.04, -12)
    '3.0 m east, 12.0 m south'
    """
    across = f"{abs(east_m):.1f} m {'west' if east_m < 0 else 'east'}"
    return f"{across}, {abs(north_m):.1f} m {'south' if north_m < 0 else 'north'}"
