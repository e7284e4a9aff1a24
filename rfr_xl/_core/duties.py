"""47 CFR 1.1307(b): which sources need no evaluation, and the categories that say what a place requires."""

import numpy as np

from .dish import ratio, wavelength
from .limits import Band, banded, limit, within
from .numeric import Floats
from .ranges import Range

STANDARD = "FCC"
EXEMPTION_SPAN_GHZ = Range(0.03, 100)
_ALWAYS_EXEMPT_W = 0.001
_DIPOLE_GAIN = 1.64
# Watts of ERP for each square metre of R², from (b)(3)(i).
_EXEMPT_ERP = (Band(0.3, 3.83), Band(1.5, 0.0128, 1), Band(100, 19.2))


def thresholds(frequency_ghz: Floats) -> dict[int, Floats]:
    """The density in mW/cm² above which each category of (b)(4) starts."""
    occupational_mw_cm2 = limit(frequency_ghz, "occupational", STANDARD)
    return {2: limit(frequency_ghz, "general", STANDARD), 3: occupational_mw_cm2, 4: 10 * occupational_mw_cm2}


def category(frequency_ghz: Floats, density: Floats) -> Floats:
    """1 to 4.

    >>> print(category(14.25, 5))
    2.0
    """
    highest: Floats = 1.0
    for number, threshold_mw_cm2 in thresholds(frequency_ghz).items():
        highest = np.where(within(density, threshold_mw_cm2), highest, number)
    return highest


def exempt_distance(frequency_ghz: Floats, power_w: Floats, gain_dbi: Floats) -> Floats:
    """The least distance in metres from any person at which the source needs no evaluation."""
    erp_w = power_w * ratio(gain_dbi) / _DIPOLE_GAIN
    exempt_erp_w_m2 = banded(frequency_ghz, _EXEMPT_ERP)
    by_table_m = np.sqrt(erp_w / exempt_erp_w_m2)
    nearest_m = wavelength(frequency_ghz) / (2 * np.pi)
    return np.where(power_w <= _ALWAYS_EXEMPT_W, 0.0, np.maximum(by_table_m, nearest_m))
