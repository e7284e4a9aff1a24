"""A site's results at its places and on its ground, with the tags that the plan and the tables share."""

from collections import Counter
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._core.limits import within
from ..._study.model import Study
from ..._study.site.results import PlaceResult, Share, assess_site
from ..._study.site.sources import Source
from ..findings import Finding
from .frames import grids
from .ground import Footprint, View, view_of


class Survey(NamedTuple):
    """By tag: A2 is antenna 2, A2.1 and A2.2 its spots if it has several, and P1 the first place.

    `views` has the whole site first. `closed` holds the places that are within their tier's limit but above the
    public's. `leading` are the antennas that give most at such a place, or on ground above the public's limit.
    """

    name: str
    standard: str
    sources: dict[str, Source]
    places: dict[str, PlaceResult]
    closed: dict[str, PlaceResult]
    views: list[View]
    highest_zone: int
    leading: list[Finding]
    unplaced: list[Finding]


def survey_of(study: Study, findings: list[Finding]) -> Survey | None:
    """None for an empty Site sheet."""
    results = assess_site(study, [finding.assessment for finding in findings])
    sources = results.sources
    if not sources:
        return None
    by_identity = {id(finding.assessment): finding.number for finding in findings}
    numbers = [by_identity[id(source.assessment)] for source in sources]
    places = {f"P{number}": result for number, result in enumerate(results.places, 1)}
    closed = {tag: result for tag, result in places.items() if _is_closed(result)}

    footprints = [Footprint(source) for source in sources]
    views = [
        view_of(footprints, grid, study.standard) for grid in grids(footprints, study.layout.places, study.standard)
    ]
    zones, largest = _finest_cells(views)

    leading = {numbers[index] for index in np.unique(largest[zones > 1])}
    leading |= {by_identity[id(max(each.shares, key=_of_public_limit).source.assessment)] for each in closed.values()}
    return Survey(
        name=study.site,
        standard=study.standard,
        sources=dict(zip(_tags(numbers), sources, strict=True)),
        places=places,
        closed=closed,
        views=views,
        highest_zone=int(zones.max()),
        leading=[each for each in findings if each.number in leading],
        unplaced=[each for each in findings if each.number not in numbers],
    )


def _tags(numbers: list[int]) -> list[str]:
    spots = Counter(numbers)
    seen: Counter[int] = Counter()
    tags = []
    for number in numbers:
        seen[number] += 1
        tags.append(f"A{number}.{seen[number]}" if spots[number] > 1 else f"A{number}")
    return tags


def _of_public_limit(share: Share) -> float:
    return share.density_mw_cm2 / share.source.limit("general")


def _is_closed(result: PlaceResult) -> bool:
    return not result.exceeds and not within(sum(map(_of_public_limit, result.shares)), 1)


def _finest_cells(views: list[View]) -> tuple[NDArray[np.int_], NDArray[np.intp]]:
    """Each cell's zone and largest source. A large cell adds up beams that never meet, so a closer view replaces it."""
    zones, largest = [], []
    for view, closer in zip_longest(views, views[1:]):
        counts = ~view.grid.covered_by(closer.grid) if closer else np.ones_like(view.zones, bool)
        zones.append(view.zones[counts])
        largest.append(view.largest[counts])
    return np.concatenate(zones), np.concatenate(largest)
