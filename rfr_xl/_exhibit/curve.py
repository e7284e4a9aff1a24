"""The chart of density against distance."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from .._functions.library import onaxis
from .._study.table import TIERS, shown
from .canvas import add_title
from .findings import Finding

HEIGHT_IN = 3.1
_DASHES = {"occupational": (0, (7, 2, 1.5, 2)), "general": (0, (4, 2))}


def draw_curve(figure: Figure, finding: Finding) -> None:
    figures = finding.figures
    verdicts = [finding.against(tier) for tier in TIERS]
    near_m, far_m = figures["nearfield_distance_m"], figures["farfield_distance_m"]
    start_m, end_m = near_m / 6, 3 * max(far_m, *(verdict.safe_distance_m for verdict in verdicts))
    # A point on each side of the far-field boundary keeps the step upright.
    distances_m = np.sort([*np.geomspace(start_m, end_m, 200), near_m, far_m * (1 - 1e-9), far_m])
    densities = np.asarray(onaxis(distance_m=distances_m, **finding.dish))

    add_title(figure, finding)
    axes = figure.add_axes((0.1, 0.265, 0.88, 0.535), xscale="log", yscale="log", xlim=(start_m, end_m))
    axes.plot(distances_m, densities, color="black", linewidth=2, label="Density on the axis")
    surface = f"Reflector: {finding.own.highest('reflector')}"
    axes.plot(start_m, figures["surface_mw_cm2"], "ks", markersize=5, clip_on=False, label=surface)
    for verdict in verdicts:
        beam = f"beam exceeds it to {verdict.safe_distance}" if verdict.safe_distance_m else "beam is within it"
        label = f"{verdict.title}, {verdict.limit} mW/cm²: {beam}"
        axes.axhline(verdict.limit_mw_cm2, color="black", linewidth=1, linestyle=_DASHES[verdict.tier], label=label)
        if verdict.safe_distance_m:
            axes.plot(verdict.safe_distance_m, verdict.limit_mw_cm2, "ko", markerfacecolor="white", markersize=5)
    levels = [densities.min(), figures["surface_mw_cm2"], *(verdict.limit_mw_cm2 for verdict in verdicts)]
    axes.set(
        ylim=(min(levels) / 1.5, max(levels) * 2), xlabel="Distance from the dish (m)", ylabel="Power density (mW/cm²)"
    )

    axes.axvspan(near_m, far_m, color="0.92", zorder=0)
    regions = {"Near field": start_m * near_m, "Transition": near_m * far_m, "Far field": far_m * end_m}
    for name, product_m2 in regions.items():
        axes.text(product_m2**0.5, 1.02, name, ha="center", va="bottom", transform=axes.get_xaxis_transform())
    for axis, (low, high) in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim())):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 1000 else (1,)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: shown(value) if 1e-4 <= value < 1e6 else f"{value:g}"))
        axis.set_minor_locator(NullLocator())
    axes.grid(color="0.8", linewidth=0.4)
    figure.legend(
        loc="lower center", ncols=2, frameon=False, handlelength=3, columnspacing=1, fontsize=7.5, borderpad=0
    )
