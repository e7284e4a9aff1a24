"""Which parts of the method a study's antennas need. The exhibit shows no other."""

from typing import NamedTuple

from .._study.model import CIRCLE, OTHER_OUTLINE, POINT
from .findings import Finding


class Needs(NamedTuple):
    dishes: bool
    outlines: bool  # apertures that are not round
    points: bool
    feeds: bool

    @property
    def apertures(self) -> bool:
        return self.dishes or self.outlines

    @property
    def shape(self) -> str:
        """The shape whose words fit every aperture."""
        return OTHER_OUTLINE if self.outlines else CIRCLE


def needs_of(findings: list[Finding]) -> Needs:
    shapes = {each.shape for each in findings}
    return Needs(
        dishes=CIRCLE in shapes,
        outlines=bool(shapes - {CIRCLE, POINT}),
        points=POINT in shapes,
        feeds=any(each.has_feed for each in findings),
    )
