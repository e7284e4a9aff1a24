"""The advisory symbol, and the diagram of a sign's space. Lengths are in inches, and y runs down the page."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Polygon, Rectangle

from .._study.model import CIRCLE, POINT
from .content import length
from .lettering import Box, write
from .space import Space

_LABEL_PT = 13
_KEY = "Hatched: where this applies, seen from above or from the side. Not to scale."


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


def draw_diagram(axes: Axes, box: Box, space: Space, shape: str) -> None:
    """The space, hatched, with its dimensions. It is not to scale: a beam may be a thousand times as long as wide."""
    radius = box.height / 2 - 0.14
    y = box.top + radius
    x = box.left + (radius + 0.25 if space.has_beam else box.width / 2 - 1)
    end = box.left + box.width - 1.75
    outline = _outline(x, y, radius, end if space.has_beam else None)
    axes.add_patch(Polygon(outline, facecolor="0.93", edgecolor="0.55", hatch="//", linewidth=0))
    axes.add_patch(Polygon(outline, fill=False, edgecolor="black", linewidth=1.5))
    _antenna(axes, x, y, shape)
    if space.has_beam:
        _arrow(axes, (x + 0.25, y), (end, y))
        _tag(axes, (x + end) / 2, y, length(space.along_m))
        _arrow(axes, (end + 0.12, y), (end + 0.12, y - radius))
        side = Box(end + 0.2, y - radius, 1.55, radius)
        write(axes, side, [length(space.aside_m), "from the axis"], _LABEL_PT, bold=True)
    else:
        _arrow(axes, (x + 0.25, y), (x + radius, y))
        write(axes, Box(x + radius + 0.1, y - 0.3, 2, 0.6), [length(space.around_m), "all round"], _LABEL_PT, bold=True)
    write(axes, Box(box.left, box.top + box.height - 0.24, box.width, 0.24), [_KEY], 10)


def _outline(x: float, y: float, radius: float, end: float | None) -> list[tuple[float, float]]:
    """A circle, or its back half and a beam that runs to `end`."""
    angles_rad = np.radians(np.linspace(90, 450 if end is None else 270, 121))
    points = list(zip(x + radius * np.cos(angles_rad), y + radius * np.sin(angles_rad), strict=True))
    return points if end is None else [*points, (end, y - radius), (end, y + radius)]


def _antenna(axes: Axes, x: float, y: float, shape: str) -> None:
    if shape == POINT:
        axes.plot([x - 0.2, x + 0.2], [y, y], color="black", linewidth=3)
        for offset, half in ((-0.2, 0.22), (-0.03, 0.18), (0.14, 0.14)):
            axes.plot([x + offset] * 2, [y - half, y + half], color="black", linewidth=2.5)
    elif shape == CIRCLE:
        across = np.linspace(-1, 1, 31)
        axes.plot(x + 0.18 * (across**2 - 1), y + 0.3 * across, color="black", linewidth=4, solid_capstyle="round")
        axes.plot([x, x + 0.16, x], [y - 0.3, y, y + 0.3], color="black", linewidth=1.2, marker="s", markevery=[1])
    else:
        axes.add_patch(Rectangle((x - 0.1, y - 0.3), 0.1, 0.6, color="black"))


def _arrow(axes: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    style = {"arrowstyle": "-|>", "color": "black", "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 16}
    axes.annotate("", end, start, arrowprops=style)


def _tag(axes: Axes, x: float, y: float, text: str) -> None:
    on_white = {"facecolor": "white", "edgecolor": "none", "pad": 4}
    axes.text(x, y, text, ha="center", va="center", size=_LABEL_PT + 2, weight="bold", bbox=on_white, zorder=5)
