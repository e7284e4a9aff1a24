"""Side views of a dish and its beam. They are laid out in inches, from the middle of the dish's aperture."""

from decimal import ROUND_UP
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .._study.table import FIGURE_ROWS, NOT_EVALUATED, TIERS, shown
from .canvas import add_title
from .extent import outline
from .findings import Finding, Verdict

REGIONS_HEIGHT_IN, SIDE_VIEW_HEIGHT_IN = 1.9, 4.75
_PANEL_IN = 2.05
_LEFT, _BEAM = -1.85, 3.8  # the picture's left edge, and the longest beam
_RIM, _DEPTH, _FEED = 0.3, 0.22, 0.16  # the dish's radius and depth, and how far the feed stands out
_DIAMETER, _WIDEST, _GROUND = 0.5, 0.68, -0.68  # heights: one diameter off the axis, the widest beam, the ground
_RULER, _LONG_LABEL = -0.78, 2.4
_FAR_FIELD = next(row for row in FIGURE_ROWS if row.key == "farfield_distance_m")
_HATCHED: dict[str, Any] = {"facecolor": "0.88", "edgecolor": "black", "hatch": "////", "linewidth": 0.8}
_ON_WHITE = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}


def draw_regions(figure: Figure) -> None:
    """The regions that the method tells apart, for any dish."""
    axes = _panel(figure, 0, REGIONS_HEIGHT_IN)
    near, far, end = 1.5, 3.0, 4.5
    for name, left, right, spread, grey in (
        ("Near field", 0, near, _RIM, "0.72"),
        ("Transition region", near, far, _RIM, "0.84"),
        ("Far field", far, end, 0.55, "0.94"),
    ):
        axes.fill([left, right, right, left], [_RIM, spread, -spread, -_RIM], facecolor=grey, edgecolor="0.3", lw=0.6)
        axes.text((left + right) / 2 + 0.1, 0.13, name, ha="center", va="center")
    _dish(axes, end)
    _callouts(
        axes,
        {"reflector": "Reflector surface", "feed": "Feed or subreflector", "ground": "Between reflector\nand ground"},
    )
    axes.plot([0, far], [2 * _RIM] * 2, color="black", linewidth=0.7, linestyle="--")
    axes.text(far / 2, 2 * _RIM + 0.05, "Beside the beam: one diameter or more from the axis", ha="center", va="bottom")
    for x, y, symbol in ((near, -0.52, "nf"), (far, _RULER, "ff")):
        axes.plot([x, x], [-_RIM, y - 0.06], color="black", linewidth=0.5)
        _dimension(axes, (0, y), (x, y), rf"$\mathrm{{R_{{{symbol}}}}}$", parse_math=True)


def draw_side_view(figure: Figure, finding: Finding) -> None:
    """Where each limit could be exceeded: a panel per tier, on one scale of distance."""
    add_title(figure, finding)
    verdicts = [finding.against(tier) for tier in TIERS]
    span_m = max(finding.figures[_FAR_FIELD.key], *(each.safe_distance_m for each in verdicts))
    for index, verdict in enumerate(reversed(verdicts)):
        axes = _panel(figure, 0.2 + index * _PANEL_IN, _PANEL_IN)
        axes.axhline(1.05, color="black", linewidth=0.8)
        axes.text(_LEFT + 0.03, 0.9, f"{verdict.title}, {verdict.limit} mW/cm²", weight="bold", size=9, va="center")
        _beam(axes, finding, verdict, _BEAM / span_m)
        _around_dish(axes, verdict)
    figure.text(
        0.005,
        0.01,
        "Hatched: the limit could be exceeded. Distances are from the dish. Widths are not to scale.",
    )


def _beam(axes: Axes, finding: Finding, verdict: Verdict, inches_per_m: float) -> None:
    if "beam" not in verdict.zones:
        axes.fill([0, _BEAM, _BEAM, 0], [_RIM, _RIM, -_RIM, -_RIM], fill=False, edgecolor="0.4", ls="--", lw=0.6)
        axes.text(_BEAM / 2, 0.14, "Beam: within the limit at every distance", ha="center", va="center")
        return
    tip = verdict.safe_distance_m * inches_per_m
    axes.plot([tip, tip], [0, _RULER - 0.06], color="black", linewidth=0.5)
    axes.plot([0, 0], [-_RIM, _RULER - 0.06], color="black", linewidth=0.5)
    _dimension(axes, (0, _RULER), (tip, _RULER), "")
    axes.text(tip / 2, _RULER - 0.04, verdict.safe_distance, ha="center", va="top", weight="bold", size=9)
    edge_m = outline(finding, verdict)
    if edge_m is None:
        axes.fill_between([-0.6, tip], _GROUND, -_GROUND, **_HATCHED).set_linewidth(0)
        words = "Could be exceeded beside the beam too:\nthe method gives no safe distance to the side"
        axes.text(0.3, 0.45, words, va="center", weight="bold", bbox=_ON_WHITE, zorder=5)
        return
    diameter_m, widest_m = finding.dish["diameter_m"], edge_m[:, 1].max()
    top = min(_DIAMETER * widest_m / diameter_m, _WIDEST)
    x, y = edge_m[:, 0] * inches_per_m, np.interp(edge_m[:, 1], [0, diameter_m, widest_m], [0, _DIAMETER, top])
    axes.fill(np.append(x[::-1], x), np.append(y[::-1], -y), **_HATCHED)
    if widest_m > diameter_m:
        _width(axes, tip + 0.08, top, shown(widest_m, 1, ROUND_UP))
        bend = _FAR_FIELD.show(finding.figures[_FAR_FIELD.key])
        words = f"{shown(diameter_m)} m from the axis, as far as {bend} m"
        axes.text(0, (top if x[-2] < _LONG_LABEL else _DIAMETER) + 0.01, words, va="bottom")
    else:
        _width(axes, tip + 0.08, top, shown(diameter_m))


def _width(axes: Axes, x: float, height: float, metres: str) -> None:
    _dimension(axes, (x, 0), (x, height), "")
    axes.text(x + 0.05, height / 2, f"{metres} m\nfrom the\naxis", va="center", size=7.5)


def _around_dish(axes: Axes, verdict: Verdict) -> None:
    if {"reflector", "feed"} & set(verdict.zones):  # between the two, the density is at least the reflector's
        x, y = _reflector()
        axes.fill(np.append(x, _FEED), np.append(y, 0), **_HATCHED)
    if "ground" in verdict.zones:
        axes.fill([-0.45, 0, 0, -0.45], [-_RIM, -_RIM, _GROUND, _GROUND], **_HATCHED)
    _dish(axes, _BEAM)
    states = dict.fromkeys(verdict.zones, "EXCEEDED") | dict.fromkeys(verdict.safe_zones, "within limit")
    names = {"reflector": "Reflector", "feed": "Feed", "ground": "Near the ground"}
    _callouts(
        axes,
        {zone: f"{name}:\n{states.get(zone, NOT_EVALUATED.lower())}" for zone, name in names.items()},
        verdict.zones,
    )


def _panel(figure: Figure, bottom_in: float, height_in: float) -> Axes:
    width_in, whole_in = figure.get_size_inches()
    axes = figure.add_axes((0, bottom_in / whole_in, 1, height_in / whole_in))
    axes.set(xlim=(_LEFT, _LEFT + width_in), ylim=(-0.99, height_in - 0.99))
    axes.set_axis_off()
    return axes


def _reflector() -> tuple[ArrayLike, ArrayLike]:
    y = np.linspace(-1, 1, 31)
    return _DEPTH * (y**2 - 1), _RIM * y


def _dish(axes: Axes, axis_end: float) -> None:
    axes.plot(*_reflector(), color="black", linewidth=3, solid_capstyle="round")
    axes.plot([0, _FEED, 0], [_RIM, 0, -_RIM], color="black", linewidth=0.7)
    axes.plot(_FEED, 0, "ks", markersize=5)
    axes.plot([-_DEPTH, -0.34, -0.34], [-0.06, -0.2, _GROUND], color="black", linewidth=2.5, solid_capstyle="butt")
    axes.plot([-0.6, 0], [_GROUND] * 2, color="black", linewidth=1.5)
    axes.plot([_FEED, axis_end], [0, 0], color="black", linewidth=0.6, linestyle="-.")


def _callouts(axes: Axes, texts: dict[str, str], bold: list[str] | None = None) -> None:
    places = {"reflector": (0.5, (-0.1, 0.22)), "feed": (0.04, (_FEED, 0)), "ground": (-0.45, (-0.16, -0.5))}
    for zone, text in texts.items():
        y, point = places[zone]
        weight = "bold" if zone in (bold or ()) else "normal"
        axes.text(-0.68, y, text, ha="right", va="center", weight=weight)
        axes.plot([-0.64, point[0]], [y, point[1]], color="black", lw=0.5, marker="o", markersize=2.5, markevery=[1])


def _dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float], text: str, **options: Any) -> None:
    arrows = {"arrowstyle": "<|-|>", "color": "black", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=arrows)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    if text:
        axes.text(*middle, text, ha="center", va="center", bbox=_ON_WHITE, size=9, zorder=5, **options)
