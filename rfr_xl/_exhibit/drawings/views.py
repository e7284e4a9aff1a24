"""Side views of an antenna and its beam. They are laid out in inches, from the middle of the aperture."""

from collections.abc import Collection
from decimal import ROUND_UP

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..._study.model import CIRCLE
from ..._study.table import FIGURE_ROWS, NOT_EVALUATED, TIERS, shown, zone_name
from ..findings import Aperture, Finding, Verdict
from ..needs import Needs
from ..word import TEXT_WIDTH_IN
from . import sketches
from .canvas import Pen, add_title
from .extent import outline
from .sketches import FEED, GROUND, RIM

REGIONS_HEIGHT_IN, SIDE_VIEW_HEIGHT_IN = 1.7, 4.25
_PANEL_IN = 1.83
_HEIGHTS = 0.9  # of their nominal size, so that a side view shares its page with a table
_LEFT, _BOTTOM = -1.85, -0.99  # a panel's edges
_BEAM = 3.8  # the longest beam
_DIAMETER, _WIDEST = 0.5, 0.68  # heights: one diameter off the axis, and the widest beam
_SPHERE = 0.74  # the largest radius around a point
_RULER, _LONG_LABEL = -0.77, 2.4
_FAR_FIELD = next(row for row in FIGURE_ROWS if row.key == "farfield_distance_m")
_ON_WHITE = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}


def draw_regions(figure: Figure, needs: Needs) -> None:
    """The regions that the method tells apart, for any aperture of the study."""
    pen = _panel(figure, 0)
    near, far, end = 1.5, 3.0, 4.5
    for name, left, right, spread, grey in (
        ("Near field", 0, near, RIM, "0.72"),
        ("Transition region", near, far, RIM, "0.84"),
        ("Far field", far, end, 0.55, "0.92"),
    ):
        pen.shape([left, right, right, left], [RIM, spread, -spread, -RIM], facecolor=grey, edgecolor="0.3", lw=0.6)
        pen.text((left + right) / 2 + 0.1, 0.13, name, ha="center", va="center")
    with_feed = needs.dishes or needs.feeds
    sketches.antenna(pen, needs.shape, with_feed=with_feed)
    _axis(pen, end)
    surface = zone_name("reflector", needs.shape)
    callouts = {"reflector": f"{surface.capitalize()} surface", "ground": f"Between {surface}\nand ground"}
    if with_feed:
        callouts["feed"] = "Feed, if any" if needs.outlines else "Feed or subreflector"
    _callouts(pen, needs.shape, callouts)
    offset = "largest dimension" if needs.outlines else "diameter"
    pen.line([0, far], [2 * RIM] * 2, linewidth=0.7, linestyle="--")
    pen.text(far / 2, 2 * RIM + 0.05, f"Beside the beam: one {offset} or more from the axis", ha="center", va="bottom")
    for x, y, symbol in ((near, -0.52, "nf"), (far, _RULER, "ff")):
        pen.line([x, x], [-RIM, y - 0.06], linewidth=0.5)
        pen.dimension((0, y), (x, y))
        name = rf"$\mathrm{{R_{{{symbol}}}}}$"
        pen.text(x / 2, y, name, ha="center", va="center", bbox=_ON_WHITE, size=9, zorder=5, parse_math=True)


def draw_side_view(figure: Figure, finding: Finding) -> None:
    """Where each limit could be exceeded: a panel per tier, on one scale of distance."""
    add_title(figure, finding)
    verdicts = [finding.against(tier) for tier in TIERS]
    farthest_m = max(each.safe_distance_m for each in verdicts)
    aperture = finding.aperture
    for index, verdict in enumerate(reversed(verdicts)):
        pen = _panel(figure, 0.18 + index * _PANEL_IN)
        pen.line([_LEFT, _LEFT + TEXT_WIDTH_IN], [1.04] * 2, linewidth=0.8)
        pen.text(_LEFT + 0.03, 0.9, f"{verdict.title}, {verdict.limit} mW/cm²", weight="bold", size=9, va="center")
        if aperture:
            span_m = max(aperture.regions.farfield_distance_m, farthest_m)
            _beam(pen, finding, aperture, verdict, _BEAM / span_m)
            _around_aperture(pen, finding, verdict)
        else:
            _sphere(pen, verdict, _SPHERE / farthest_m)
    scale = "Widths are not to scale." if aperture else "The full gain is assumed all round."
    figure.text(0.005, 0.01, f"Hatched: the limit could be exceeded. Distances are from the antenna. {scale}")


def _panel(figure: Figure, bottom_in: float) -> Pen:
    return Pen(figure, (-_LEFT, bottom_in - _HEIGHTS * _BOTTOM), heights=_HEIGHTS)


def _sphere(pen: Pen, verdict: Verdict, inches_per_m: float) -> None:
    radius = verdict.safe_distance_m * inches_per_m
    middle, level = 1.6, -0.08
    angles_rad = np.linspace(0, 2 * np.pi, 120)
    _hatched(pen, middle + radius * np.cos(angles_rad), level + radius / _HEIGHTS * np.sin(angles_rad))
    pen.line(middle, level, marker="o", markersize=7, markeredgecolor="white", zorder=4)
    pen.line([middle - _SPHERE - 0.2, middle], [level + 0.3, level], linewidth=0.5)
    pen.text(middle - _SPHERE - 0.24, level + 0.3, "Antenna,\ntaken as a point", ha="right", va="center")
    pen.dimension((middle, level), (middle + radius, level))
    words = f"{verdict.safe_distance}\nin every direction"
    pen.text(middle + radius + 0.08, level, words, va="center", weight="bold", size=9)


def _beam(pen: Pen, finding: Finding, aperture: Aperture, verdict: Verdict, inches_per_m: float) -> None:
    _axis(pen, _BEAM)
    if "beam" not in verdict.zones:
        pen.shape([0, _BEAM, _BEAM, 0], [RIM, RIM, -RIM, -RIM], fill=False, edgecolor="0.4", ls="--", lw=0.6)
        pen.text(_BEAM / 2, 0.14, "Beam: within the limit at every distance", ha="center", va="center")
        return
    tip = verdict.safe_distance_m * inches_per_m
    pen.line([tip, tip], [0, _RULER - 0.06], linewidth=0.5)
    pen.line([0, 0], [-RIM, _RULER - 0.06], linewidth=0.5)
    pen.dimension((0, _RULER), (tip, _RULER))
    pen.text(tip / 2, _RULER - 0.04, verdict.safe_distance, ha="center", va="top", weight="bold", size=9)
    edge_m = outline(finding, verdict)
    if edge_m is None:
        _hatched(pen, [-0.6, tip, tip, -0.6], [GROUND, GROUND, -GROUND, -GROUND], linewidth=0)
        words = "Could be exceeded beside the beam too:\nthe method gives no safe distance to the side"
        pen.text(0.3, 0.45, words, va="center", weight="bold", bbox=_ON_WHITE, zorder=5)
        return
    diameter_m = aperture.diameter_m
    widest_m = edge_m[:, 1].max()
    top = min(_DIAMETER * widest_m / diameter_m, _WIDEST)
    x = edge_m[:, 0] * inches_per_m
    y = np.interp(edge_m[:, 1], [0, diameter_m, widest_m], [0, _DIAMETER, top])
    _hatched(pen, np.append(x[::-1], x), np.append(y[::-1], -y))
    is_given = finding.antenna.diameter_m is not None
    diameter = shown(diameter_m) if is_given else shown(diameter_m, 2, ROUND_UP)
    if widest_m > diameter_m:
        _width(pen, tip + 0.08, top, shown(widest_m, 1, ROUND_UP))
        bend = _FAR_FIELD.show(aperture.regions.farfield_distance_m)
        height = top if x[-2] < _LONG_LABEL else _DIAMETER
        pen.text(0, height + 0.01, f"{diameter} m from the axis, as far as {bend} m", va="bottom")
    else:
        _width(pen, tip + 0.08, top, diameter)


def _hatched(pen: Pen, x: ArrayLike, y: ArrayLike, linewidth: float = 0.8) -> None:
    pen.shape(x, y, facecolor="0.88", edgecolor="black", hatch="////", linewidth=linewidth)


def _axis(pen: Pen, end: float) -> None:
    pen.line([FEED, end], [0, 0], linewidth=0.6, linestyle="-.")


def _width(pen: Pen, x: float, height: float, metres: str) -> None:
    pen.dimension((x, 0), (x, height))
    pen.text(x + 0.05, height / 2, f"{metres} m\nfrom the\naxis", va="center", size=7.5)


def _around_aperture(pen: Pen, finding: Finding, verdict: Verdict) -> None:
    shape = finding.shape
    for x, y in sketches.exceeded_parts(shape, verdict.zones, with_feed=finding.has_feed):
        _hatched(pen, x, y)
    sketches.antenna(pen, shape, with_feed=finding.has_feed)
    names = {"reflector": zone_name("reflector", shape).capitalize(), "ground": "Near the ground"}
    if shape == CIRCLE or finding.has_feed:
        names["feed"] = "Feed"
    states = dict.fromkeys(verdict.zones, "EXCEEDED") | dict.fromkeys(verdict.safe_zones, "within limit")
    texts = {zone: f"{name}:\n{states.get(zone, NOT_EVALUATED.lower())}" for zone, name in names.items()}
    _callouts(pen, shape, texts, bold=verdict.zones)


def _callouts(pen: Pen, shape: str, texts: dict[str, str], bold: Collection[str] = ()) -> None:
    heights = {"reflector": 0.5, "feed": 0.04, "ground": -0.45}
    points = {"reflector": sketches.surface_point(shape), "feed": (FEED, 0), "ground": (-0.16, -0.5)}
    for zone, text in texts.items():
        x, y = points[zone]
        pen.text(-0.68, heights[zone], text, ha="right", va="center", weight="bold" if zone in bold else "normal")
        pen.line([-0.64, x], [heights[zone], y], linewidth=0.5, marker="o", markersize=2.5, markevery=[1])
