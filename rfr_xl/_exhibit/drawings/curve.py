"""The chart of density against distance."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, NullLocator
from numpy.typing import NDArray

from ..._core import point
from ..._study.results import Assessment, Regions
from ..._study.table import TIERS, shown, zone_name
from ..._study.zones import metres, off_axis_density
from ..findings import Finding
from .canvas import add_title

HEIGHT_IN = 3.0
_DASHES = {"occupational": (0, (7, 2, 1.5, 2)), "general": (0, (4, 2))}


def draw_curve(figure: Figure, finding: Finding) -> None:
    """Of a band, it shows the highest of its edges' curves, and the regions of the edge that reaches farthest."""
    regions = finding.worst_edge("general").regions
    limits = {tier: min(edge.tiers[tier].limit_mw_cm2 for edge in finding.edges) for tier in TIERS}
    distances_m = _distances_m(finding)
    densities = np.max([_on_axis(edge, distances_m) for edge in finding.edges], axis=0)
    levels = [densities.min(), densities.max(), *limits.values()]
    if regions:
        levels.append(regions.surface_mw_cm2)

    add_title(figure, finding)
    axes = figure.add_axes((0.1, 0.275, 0.88, 0.52), xscale="log", yscale="log")
    axes.set(xlim=(distances_m[0], distances_m[-1]), ylim=(min(levels) / 1.5, max(levels) * 2))
    axes.set(xlabel="Distance from the antenna (m)", ylabel="Power density (mW/cm²)")
    (line,) = axes.plot(distances_m, densities, color="black", linewidth=2)
    if regions:
        line.set_label("Density on the axis")
        _regions(axes, finding, regions)
    for tier, limit_mw_cm2 in limits.items():
        _limit(axes, finding, tier, limit_mw_cm2)
    _scales(axes)
    columns = 2 if regions else 1
    figure.legend(
        loc="lower center", ncols=columns, frameon=False, handlelength=3, columnspacing=1, fontsize=7.5, borderpad=0
    )


def _on_axis(edge: Assessment, distances_m: NDArray[np.float64]) -> NDArray[np.float64]:
    if edge.regions:
        return np.asarray(off_axis_density(edge, 0, distances_m))
    return np.asarray(point.density(edge.used.power_w, edge.used.gain_dbi, distances_m, point.GROUND_REFLECTION))


def _distances_m(finding: Finding) -> NDArray[np.float64]:
    safe_m = [exposure.safe_distance_m for edge in finding.edges for exposure in edge.tiers.values()]
    if finding.is_point:
        return np.geomspace(min(safe_m) / 4, 4 * max(safe_m), 2)  # a straight line, on these scales
    near_m = [edge.regions.nearfield_distance_m for edge in finding.edges if edge.regions]
    far_m = np.array([edge.regions.farfield_distance_m for edge in finding.edges if edge.regions])
    spread_m = np.geomspace(min(near_m) / 6, 3 * max(*far_m, *safe_m), 200)
    # A point on each side of the far-field boundary keeps the step upright.
    return np.sort([*spread_m, *near_m, *far_m * (1 - 1e-6), *far_m])


def _regions(axes: Axes, finding: Finding, regions: Regions) -> None:
    start_m, end_m = axes.get_xlim()
    near_m = regions.nearfield_distance_m
    far_m = regions.farfield_distance_m
    surface = (
        f"{zone_name('reflector', finding.shape).capitalize()}: {finding.highest('general', 'reflector')[1]} mW/cm²"
    )
    axes.plot(start_m, regions.surface_mw_cm2, "ks", markersize=5, clip_on=False, label=surface)
    axes.axvspan(near_m, far_m, color="0.92", zorder=0)
    products_m2 = {"Near field": start_m * near_m, "Transition": near_m * far_m, "Far field": far_m * end_m}
    for name, product_m2 in products_m2.items():
        axes.text(product_m2**0.5, 1.02, name, ha="center", va="bottom", transform=axes.get_xaxis_transform())


def _limit(axes: Axes, finding: Finding, tier: str, limit_mw_cm2: float) -> None:
    safe_m = finding.worst_edge(tier).tiers[tier].safe_distance_m
    beam = f"beam exceeds it to {metres(safe_m)}" if safe_m else "beam is within it"
    label = f"{TIERS[tier]} limit, {finding.limit(tier)}: {beam}"
    axes.axhline(limit_mw_cm2, color="black", linewidth=1, linestyle=_DASHES[tier], label=label)
    if safe_m:
        axes.plot(safe_m, limit_mw_cm2, "ko", markerfacecolor="white", markersize=5)


def _scales(axes: Axes) -> None:
    for axis, (low, high) in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim())):
        ticks = LogLocator(subs=(1, 2, 5) if high / low < 1000 else (1,), numticks=9).tick_values(low, high)
        axis.set_major_locator(FixedLocator([tick for tick in ticks if low <= tick <= high]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: shown(value) if 1e-4 <= value < 1e6 else f"{value:g}"))
        axis.set_minor_locator(NullLocator())
    axes.grid(color="0.8", linewidth=0.4)
    # Left to place these itself, matplotlib would lay out every tick twice more.
    axes.xaxis.set_label_coords(0.5, -0.15)
    axes.yaxis.set_label_coords(-0.085, 0.5)
    axes.set_title("", y=1)
