"""A site's results at its places and on its ground, with the tags that the plan and the tables share."""

from collections import Counter
from typing import NamedTuple

from ..._study.model import Study
from ..._study.site.field import Field
from ..._study.site.results import PlaceResult, Share, assess_site
from ..._study.site.sources import Source
from ..._study.zones import PUBLIC
from ..findings import Finding
from .frames import grids
from .ground import View, finest_cells, view_of
from .reach import Reach, farthest, reaches_of


class Survey(NamedTuple):
    """By tag: A2 is antenna 2, A2.1 and A2.2 its spots if it has several, and P1 the first place.

    `views` has the whole site first. `closed` holds the places that are within their tier's limit but above the
    public's. `leading` are the antennas that give most at such a place, or on ground above the public's limit.
    `reaches` is by the number of each antenna in place, and `unplaced` names the others.
    """

    name: str
    standard: str
    off_axis: str
    sources: dict[str, Source]
    places: dict[str, PlaceResult]
    closed: dict[str, PlaceResult]
    views: list[View]
    highest_zone: int
    leading: list[Finding]
    reaches: dict[int, dict[int, Reach]]
    unplaced: tuple[str, ...]


def survey_of(study: Study, findings: list[Finding]) -> Survey | None:
    """Works out the site's places and ground. None for an empty Site sheet."""
    results = assess_site(study, [row for finding in findings for row in finding.rows])
    if not (sources := results.sources):
        return None
    by_identity = {id(row): finding.number for finding in findings for row in finding.rows}
    numbers = [by_identity[id(source.assessment)] for source in sources]
    places = {f"P{number}": result for number, result in enumerate(results.places, 1)}
    closed = {tag: result for tag, result in places.items() if result.level >= PUBLIC and not result.exceeds}
    field = Field(sources)
    views = [view_of(field, grid) for grid in grids(field, results.places)]
    cells = finest_cells(views)

    leading = {numbers[index] for index in set(cells.largest.tolist())}
    leading |= {by_identity[id(max(each.shares, key=_of_public_limit).assessment)] for each in closed.values()}
    reaches: dict[int, dict[int, Reach]] = {}
    for index, (number, source) in enumerate(zip(numbers, sources, strict=True)):
        own = reaches_of(index, source, cells, results.places, field.thresholds_mw_cm2)
        reaches[number] = farthest([reaches.get(number, {}), own])
    return Survey(
        name=study.site,
        standard=study.standard,
        off_axis=study.off_axis,
        sources=dict(zip(_tags(numbers), sources, strict=True)),
        places=places,
        closed=closed,
        views=views,
        highest_zone=int(cells.levels.max(initial=1)),
        leading=[each for each in findings if each.number in leading],
        reaches=reaches,
        unplaced=results.unplaced,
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
