"""Which signs a study needs, and their words."""

from collections import defaultdict
from decimal import ROUND_UP
from itertools import groupby
from typing import NamedTuple

from .._core import duties
from .._core.limits import STANDARDS
from .._study.categories import NAMES, reaches
from .._study.descriptions import worked_out
from .._study.model import CIRCLE, ELLIPSE, MOVING, POINT
from .._study.results import Assessment
from .._study.table import shown
from .space import Space, space_above, union

INFORMATION, NOTICE, CAUTION, WARNING = "INFORMATION", "NOTICE", "CAUTION", "WARNING"
_FOOT_M = 0.3048


class Level(NamedTuple):
    """One kind of sign. `exceeds` ends the sentence "Radio-frequency energy may exceed …"."""

    word: str
    exceeds: str
    conduct: tuple[str, ...]
    rule: str = ""


_PUBLIC, _WORKERS = "the limit for the general public", "the limit for workers"
_OBEY = "Obey all signs and barriers."
_LOCK_OUT = "Before working there, have the transmitter switched off and locked out."
_CATEGORY = "Category {}, 47 CFR 1.1307(b)(4)."
_CATEGORIES = {
    2: Level(
        NOTICE,
        _PUBLIC,
        ("Keep out unless you are authorized and trained in RF safety.", "Visitors need a trained escort.", _OBEY),
        _CATEGORY.format(NAMES[2]),
    ),
    3: Level(
        CAUTION,
        _WORKERS,
        (
            "Keep out unless you are authorized and trained in RF safety.",
            "Workers: keep to the limit over any 6 minutes, or wear RF protection.",
            "Otherwise have the power lowered, or the transmitter locked out and tagged.",
        ),
        _CATEGORY.format(NAMES[3]),
    ),
    4: Level(
        WARNING,
        f"ten times {_WORKERS}",
        (
            "Do not enter while the antenna can transmit at this power.",
            "First have the power lowered enough, or the transmitter locked out and tagged.",
        ),
        _CATEGORY.format(NAMES[4]),
    ),
}
# Other standards have no categories here: a sign for each limit.
_LIMITS = {
    "general": Level(NOTICE, _PUBLIC, ("Keep out unless you are authorized and trained in RF safety.", _OBEY)),
    "occupational": Level(CAUTION, _WORKERS, ("Do not enter while the antenna can transmit.", _LOCK_OUT)),
}
_LABEL = Level(WARNING, _PUBLIC, ("Keep out of the hatched space while the terminal is on.", _LOCK_OUT))
_LABEL_RULE = "Label for a station in motion, 47 CFR 25.228(d)."
_WITHIN = Level(INFORMATION, "", (_OBEY, "Call before working on the antenna."))

_FEED = "Never reach between the feed and the reflector."
_FACE = "Never touch or cover the antenna's face or feed."
_ELEMENTS = "Never touch the antenna: it can burn."


class Sign(NamedTuple):
    """A page. `space` is None where no limit is exceeded. `others` are the same antenna's other levels."""

    name: str
    place: str
    is_label: bool
    shape: str
    word: str
    source: str
    hazard: str
    space: Space | None
    others: tuple[str, ...]
    conduct: tuple[str, ...]
    basis: tuple[str, ...]

    @property
    def distance(self) -> str:
        return length(self.space.farthest_m) if self.space else ""

    @property
    def direction(self) -> list[str]:
        """The lines that follow the distance."""
        if not self.space:
            return []
        below = " and down to the ground" if self.space.to_ground else ""
        if not self.space.has_beam:
            return [f"of {'any part of ' if self.shape == POINT else ''}the antenna, in every direction{below}"]
        aim = "which can turn without warning" if self.is_label else "wherever the antenna can point"
        return [f"along the beam, {aim},", f"and {length(self.space.around_m)} all round{below}"]

    @property
    def in_brief(self) -> str:
        kind = f"{self.name}: {self.word} {'label' if self.is_label else 'sign'}"
        return f"{kind}, {_in_brief(self.space)}" if self.space else kind


def length(length_m: float) -> str:
    """Such as "17.3 m (57 ft)". Both are rounded up."""
    return f"{shown(length_m, 1, ROUND_UP)} m ({shown(length_m / _FOOT_M, 0, ROUND_UP)} ft)"


def signs_of(assessments: list[Assessment], standard: str) -> list[Sign]:
    """In the antennas' order, and for each from its outermost sign inward."""
    # The edges of a band come from one row. They are one antenna, and share its signs.
    rows = groupby(assessments, lambda each: each.antenna.place or id(each))
    return [sign for _, edges in rows for sign in _signs(list(edges), standard)]


def lacks_feed(assessment: Assessment) -> bool:
    """A dish's feed is its hottest spot. Without its size, the highest sign may be missing."""
    return assessment.used.shape in (CIRCLE, ELLIPSE) and assessment.antenna.feed_diameter_m is None


def _spaces(assessment: Assessment, standard: str) -> dict[Level, Space]:
    if standard == duties.STANDARD and assessment.antenna.mounting != MOVING:
        return {
            _CATEGORIES[reach.category]: space_above(assessment, reach.threshold_mw_cm2, reach.distance_m, reach.zones)
            for reach in reaches(assessment)
        }
    exposures = {level: assessment.tiers[tier] for tier, level in _LIMITS.items()}
    return {
        level: space_above(assessment, exposure.limit_mw_cm2, exposure.safe_distance_m, exposure.zones)
        for level, exposure in exposures.items()
        if exposure.zones
    }


def _signs(edges: list[Assessment], standard: str) -> list[Sign]:
    found = defaultdict(list)
    for edge in edges:
        for level, space in _spaces(edge, standard).items():
            found[level].append(space)
    spaces = {level: union(each) for level, each in found.items()}
    if not spaces:
        rule = _CATEGORY.format(NAMES[1]) if edges[0].category and edges[0].antenna.mounting != MOVING else ""
        return [_sign(edges, standard, _WITHIN._replace(rule=rule), None, ())]
    if edges[0].antenna.mounting == MOVING:
        label = _LABEL._replace(rule=_LABEL_RULE if standard == duties.STANDARD else "")
        outermost = spaces.pop(_LIMITS["general"])
        others = tuple(f"Above {level.exceeds}: {_in_brief(space)}." for level, space in spaces.items())
        return [_sign(edges, standard, label, outermost, others)]
    lines = {level: f"{level.word} applies within {_in_brief(space)}." for level, space in spaces.items()}
    return [
        _sign(edges, standard, level, space, tuple(line for other, line in lines.items() if other != level))
        for level, space in spaces.items()
    ]


def _in_brief(space: Space) -> str:
    around = f"{length(space.around_m)} all round"
    return f"{length(space.along_m)} along the beam, {around}" if space.has_beam else around


def _sign(edges: list[Assessment], standard: str, level: Level, space: Space | None, others: tuple[str, ...]) -> Sign:
    antenna, shape = edges[0].antenna, edges[0].used.shape
    name = " / ".join(dict.fromkeys(edge.antenna.name for edge in edges))
    is_label = antenna.mounting == MOVING
    if space:
        hazard = f"Radio-frequency energy may exceed {level.exceeds} within"
    else:
        hazard = f"This antenna sends radio-frequency energy. Its beam is calculated to be within {_PUBLIC}."
        if lacks_feed(edges[0]):
            hazard += " At its feed, that limit may be exceeded."
    frequencies = " and ".join(dict.fromkeys(worked_out(edge.used.frequency_ghz) for edge in edges))
    power_w = max(edge.used.power_w for edge in edges)
    feed = " The feed was not evaluated." if lacks_feed(edges[0]) else ""
    basis = (
        f"Calculated for this antenna alone, at {frequencies} GHz and {worked_out(power_w)} W.{feed}",
        f"Limits: {STANDARDS[standard].title}. {level.rule}".strip(),
    )
    return Sign(
        name=name,
        place=antenna.place,
        is_label=is_label,
        shape=shape,
        word=level.word,
        source="Transmitting antenna in motion" if is_label else "Transmitting antenna",
        hazard=hazard,
        space=space,
        others=others,
        conduct=(*level.conduct, {CIRCLE: _FEED, POINT: _ELEMENTS}.get(shape, _FACE)),
        basis=basis,
    )
