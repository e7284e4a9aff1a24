"""A study's values as arrays, under the functions' argument names, so that a fleet is computed at once."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .._functions.function import Values
from .._functions.rules import Rule, apply
from .._functions.sheet_only import CHECK
from .model import Antenna
from .used import Used


def _array(numbers: Iterable[float | None]) -> NDArray[np.float64]:
    return np.array(list(numbers), float)


def _unless_missing(given: NDArray[np.float64], default: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(np.isnan(given), default, given)


def as_arrays(antennas: Sequence[Antenna], used: Sequence[Used], standard: str) -> Values:
    """NaN marks what an antenna lacks, such as a feed, or a point antenna's diameter."""
    given = {
        "frequency_ghz": _array(each.frequency_ghz for each in used),
        "power_w": _array(each.power_w for each in used),
        "diameter_m": _array(each.diameter_m for each in used),
        "gain_dbi": _array(each.gain_dbi for each in used),
        "area_m2": _array(antenna.area_m2 or each.area_m2 for antenna, each in zip(antennas, used, strict=True)),
        "efficiency": _array(each.stated_efficiency for each in antennas),
        "feed_diameter_m": _array(each.feed_diameter_m for each in antennas),
    }
    return CHECK.complete(given, _unless_missing) | {"standard": standard}


def breaches(rule: Rule, values: Values, *, apertures_only: bool = True) -> Iterator[tuple[int, Values]]:
    """The index and the values of each antenna that breaks the rule."""
    broken = ~np.asarray(apply(rule.holds, values))
    if apertures_only:
        broken &= ~np.isnan(values["diameter_m"])
    for index in np.flatnonzero(broken).tolist():
        yield index, {name: each if isinstance(each, str) else each[index] for name, each in values.items()}
