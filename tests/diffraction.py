"""An aperture's field by the Rayleigh-Sommerfeld integral, written without the core. SI units, and 1 W."""

from functools import cached_property

import numpy as np

FREQUENCY_GHZ = 14.25
WAVELENGTH_M = 0.3 / FREQUENCY_GHZ


class Aperture:
    """Lit in phase, with an amplitude that falls as a parabola by `taper_db` from the centre to each edge."""

    def __init__(self, shape, span_m, aspect, taper_db, step_m=WAVELENGTH_M / 2.5):
        self.span_m = span_m
        width_m = span_m if shape == "ellipse" else span_m * aspect / np.hypot(aspect, 1)
        height_m = width_m / aspect
        # From -1 to 1 along each side. An ellipse is cut into strips, each with its own height, so its rim is exact.
        (along, along_weights), (across, across_weights) = (
            np.polynomial.legendre.leggauss(round(side_m / step_m) + 4) for side_m in (width_m, height_m)
        )
        u, v = np.meshgrid(along, across)
        reach = np.sqrt(1 - u**2) if shape == "ellipse" else np.ones_like(u)
        v = v * reach
        fall = 1 - 10 ** (-taper_db / 20)
        amplitude = 1 - fall * (u**2 + v**2) if shape == "ellipse" else (1 - fall * u**2) * (1 - fall * v**2)
        patches_m2 = np.outer(across_weights, along_weights) * reach * width_m * height_m / 4
        self.area_m2 = patches_m2.sum()
        self._x_m, self._y_m = (u * width_m / 2).ravel(), (v * height_m / 2).ravel()
        self._sources = (amplitude * patches_m2).ravel() / np.sqrt(np.sum(amplitude**2 * patches_m2))

    @cached_property
    def gain_dbi(self):
        """A hair low, so that the mesh's own error cannot take an efficiency of 1 past its bound."""
        return 10 * np.log10(4 * np.pi * self._sources.sum() ** 2 / WAVELENGTH_M**2) - 0.0005

    def density_mw_cm2(self, x_m, y_m, distances_m):
        """Along a line parallel to the axis."""
        z_m = np.asarray(distances_m)[:, None]
        r_m = np.sqrt((self._x_m - x_m) ** 2 + (self._y_m - y_m) ** 2 + z_m**2)
        wavenumber = 2 * np.pi / WAVELENGTH_M
        kernel = z_m / r_m**2 * (1j * wavenumber + 1 / r_m) * np.exp(-1j * wavenumber * r_m) / (2 * np.pi)
        return np.abs((kernel * self._sources).sum(axis=1)) ** 2 / 10
