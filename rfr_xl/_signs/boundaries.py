"""The boundaries at which an antenna's signs are posted. Levels that share a boundary share the higher sign."""

from collections.abc import Mapping
from typing import NamedTuple

from .._exhibit.site.reach import Reach
from .._study.zones import Zone, enclosing

_SAME_BOUNDARY = 0.9  # of the outer distance


class Boundary(NamedTuple):
    """A line around an antenna at which one sign is posted.

    `zones` are those of the levels that start here, from the lowest up.

    `standing` is how far the lowest reaches where people stand. It is None for an antenna on no site plan.
    """

    zones: tuple[Zone, ...]
    standing: Reach | None = None

    @property
    def level(self) -> int:
        return self.zones[-1].level

    @property
    def zone(self) -> Zone:
        return enclosing(self.zones)

    @property
    def is_at_feed(self) -> bool:
        return self.zone.is_feed_only and not (self.standing and self.standing.distance_m)

    @property
    def is_where_people_stand(self) -> bool:
        return bool(self.standing and self.standing.floor_is_known)

    @property
    def around_m(self) -> float:
        """The distance to keep on every side."""
        return max(self.zone.around_m, self.standing.distance_m if self.standing else 0)

    @property
    def beam_m(self) -> float:
        """The distance to keep in the beam. It is 0 if `around_m` covers the beam, or all of it that people reach."""
        beam = self.zone.beam
        if not beam or beam.length_m <= self.around_m or self.is_where_people_stand:
            return 0
        return beam.length_m

    def coincides_with(self, inner: "Boundary") -> bool:
        if self.is_at_feed or inner.is_at_feed:
            return self.is_at_feed and inner.is_at_feed
        return inner.around_m >= _SAME_BOUNDARY * self.around_m and inner.beam_m >= _SAME_BOUNDARY * self.beam_m


def boundaries(zones: Mapping[int, Zone], standing: Mapping[int, Reach]) -> list[Boundary]:
    """From the outermost inward. Both arguments are by level."""
    found: list[Boundary] = []
    for level, zone in sorted(zones.items()):
        boundary = Boundary((zone,), standing.get(level))
        if found and found[-1].coincides_with(boundary):
            found[-1] = found[-1]._replace(zones=(*found[-1].zones, zone))
        else:
            found.append(boundary)
    return found
