"""The advisory symbol, and the diagram of where a sign applies. Lengths are in inches, and y runs down the page."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Polygon, Rectangle
from shapely.geometry.base import BaseGeometry

from .._study.model import CIRCLE, POINT
from .._study.zones import length
from .boundaries import Boundary
from .lettering import Box, write

_LABEL_PT = 13
_CAPTION_IN = 0.22
_SMALL_ANTENNA = 0.27  # half its height


def draw_symbol(axes: Axes, box: Box, colour: str) -> None:
    """A mast that sends waves to both sides, in a triangle."""
    side, x = box.width, box.left + box.width / 2
    height = side * np.sqrt(3) / 2
    base = box.top + (box.height + height) / 2
    corners = [(x - side / 2, base), (x + side / 2, base), (x, base - height)]
    axes.add_patch(Polygon(corners, facecolor=colour, edgecolor="black", linewidth=4.2 * side, joinstyle="round"))
    y, foot = base - 0.31 * side, base - 0.06 * side
    axes.add_patch(Circle((x, y), 0.036 * side, color="black", linewidth=0))
    axes.add_patch(Polygon([(x, y), (x - 0.06 * side, foot), (x + 0.06 * side, foot)], color="black", linewidth=0))
    for across in (0.18 * side, 0.29 * side, 0.40 * side):
        for turn in (0, 180):
            axes.add_patch(Arc((x, y), across, across, angle=turn, theta1=-42, theta2=42, linewidth=1.7 * side))


def draw_diagram(axes: Axes, box: Box, boundary: Boundary) -> None:
    """The space, hatched, with its dimensions. It is not to scale: a beam may be a thousand times as long as wide."""
    picture = box._replace(height=box.height - _CAPTION_IN - 0.04)
    if boundary.is_at_feed:
        _feed(axes, picture, boundary.zone.shape)
    elif boundary.is_where_people_stand and boundary.zone.shape != POINT:
        _on_floor(axes, picture, boundary)
    elif boundary.beam_m:
        _with_beam(axes, picture, boundary)
    else:
        _all_round(axes, picture, boundary)
    caption = Box(box.left, box.top + box.height - _CAPTION_IN, box.width, _CAPTION_IN)
    write(axes, caption, ["Hatched: where this applies. Seen from the side, and not to scale."], 10)


def _feed(axes: Axes, box: Box, shape: str) -> None:
    half = box.height / 2
    x, y = box.left + box.width / 2 - 0.6, box.top + half
    _hatch(axes, shapely.Polygon([*_face(x, y, half, shape), (x + 0.9 * half, y)]))
    _antenna(axes, x, y, half, shape, with_feed=True)
    axes.text(x + 0.9 * half + 0.2, y, "Feed", size=_LABEL_PT, weight="bold", va="center")


def _on_floor(axes: Axes, box: Box, boundary: Boundary) -> None:
    x, floor, reach = box.left + box.width / 2, box.top + box.height, 2.3
    y = floor - 0.5
    space: BaseGeometry = shapely.box(x - reach, floor - 0.85, x + reach, floor)
    if boundary.zone.beam:
        space |= shapely.LineString([(x, y), (x + 2.2, box.top + 0.05)]).buffer(0.17, cap_style="flat")
    _hatch(axes, space & shapely.box(box.left, box.top, box.left + box.width, floor))
    _antenna(axes, x, y, _SMALL_ANTENNA, boundary.zone.shape)
    axes.plot([x - 0.16] * 2, [y, floor], color="black", linewidth=4, solid_capstyle="butt")
    axes.plot([box.left + 0.3, box.left + box.width - 0.3], [floor] * 2, color="black", linewidth=3)
    for side in (-1, 1):
        _dimension(axes, (x + side * 0.28, floor - 0.25), (x + side * reach, floor - 0.25), boundary.around_m)
    _person(axes, x + reach + 0.35, floor)


def _with_beam(axes: Axes, box: Box, boundary: Boundary) -> None:
    beam = boundary.zone.beam
    assert beam
    radius = box.height / 2
    x, y, end = box.left + radius + 0.1, box.top + radius, box.left + box.width - 1.75
    _hatch(axes, shapely.Point(x, y).buffer(radius, 30) | shapely.box(x, y - radius, end, y + radius))
    _antenna(axes, x, y, _SMALL_ANTENNA, boundary.zone.shape)
    _dimension(axes, (x + 0.3, y), (end, y), boundary.beam_m)
    _arrow(axes, (end + 0.12, y), (end + 0.12, y - radius))
    width = [f"up to {length(beam.far_radius_m)}", "from the axis"]
    write(axes, Box(end + 0.2, y - radius, 1.55, radius), width, _LABEL_PT, bold=True)


def _all_round(axes: Axes, box: Box, boundary: Boundary) -> None:
    radius = box.height / 2
    x, y = box.left + box.width / 2 - 1, box.top + radius
    _hatch(axes, shapely.Point(x, y).buffer(radius, 30))
    _antenna(axes, x, y, _SMALL_ANTENNA, boundary.zone.shape)
    _arrow(axes, (x + 0.3, y), (x + radius, y))
    write(axes, Box(x + radius + 0.1, y - 0.3, 2, 0.6), [length(boundary.around_m), "all round"], _LABEL_PT, bold=True)


def _hatch(axes: Axes, space: shapely.Geometry) -> None:
    outline = shapely.get_coordinates(space)
    axes.add_patch(Polygon(outline, facecolor="0.93", edgecolor="0.55", hatch="//", linewidth=0))
    axes.add_patch(Polygon(outline, fill=False, edgecolor="black", linewidth=1.5))


def _face(x: float, y: float, half: float, shape: str) -> list[tuple[float, float]]:
    """Points along an aperture that faces right. `half` is half its height."""
    depth = 0.55 * half if shape == CIRCLE else 0
    return [(x + depth * (across**2 - 1), y + half * across) for across in np.linspace(-1, 1, 31)]


def _antenna(axes: Axes, x: float, y: float, half: float, shape: str, *, with_feed: bool = False) -> None:
    if shape == POINT:
        axes.plot([x - 0.2, x + 0.2], [y, y], color="black", linewidth=3)
        for offset, element in ((-0.2, 0.22), (-0.03, 0.18), (0.14, 0.14)):
            axes.plot([x + offset] * 2, [y - element, y + element], color="black", linewidth=2.5)
        return
    axes.plot(*np.transpose(_face(x, y, half, shape)), color="black", linewidth=5, solid_capstyle="round")
    if shape == CIRCLE or with_feed:
        struts = ([x, x + 0.9 * half, x], [y - half, y, y + half])
        axes.plot(*struts, color="black", linewidth=1.2, marker="s", markevery=[1], markersize=20 * half)
    else:
        axes.add_patch(Rectangle((x - 0.16, y - half / 3), 0.16, 2 * half / 3, color="black"))


def _person(axes: Axes, x: float, floor: float) -> None:
    axes.add_patch(Circle((x, floor - 0.69), 0.07, color="black"))
    for spread, low, high in ((0.08, 0.04, 0.33), (0, 0.33, 0.56), (0.13, 0.34, 0.56)):  # legs, trunk and arms
        axes.plot([x - spread, x, x + spread], floor - np.array([low, high, low]), color="black", linewidth=4)


def _arrow(axes: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    style = {"arrowstyle": "-|>", "color": "black", "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 16}
    axes.annotate("", end, start, arrowprops=style)


def _dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float], length_m: float) -> None:
    _arrow(axes, start, end)
    x, y = np.mean([start, end], axis=0)
    on_white = {"facecolor": "white", "edgecolor": "none", "pad": 3}
    axes.text(x, y, length(length_m), ha="center", va="center", size=_LABEL_PT - 1, weight="bold", bbox=on_white)
