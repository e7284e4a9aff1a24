"""Rows of Antennas that are one antenna at several frequencies, such as the two edges of its band."""

from collections.abc import Sequence

from .._text import normalised
from .model import Antenna


def model_key(model: str) -> str:
    """Models match whatever their case and spacing."""
    return normalised(model)


def bands(antennas: Sequence[Antenna]) -> list[list[int]]:
    """The rows' indexes, grouped by antenna, in the order of each antenna's first row.

    Rows are one antenna if they share a model and differ only in frequency and gain. A row with no model stands alone.
    """
    groups: dict[object, list[int]] = {}
    for index, antenna in enumerate(antennas):
        groups.setdefault(_shared_inputs(antenna) if antenna.model else index, []).append(index)
    return list(groups.values())


def _shared_inputs(antenna: Antenna) -> Antenna:
    """The row without what may differ within a band, and without what the reader noted about it."""
    return antenna._replace(
        model=model_key(antenna.model), frequency_ghz=0, gain_dbi=None, place="", warnings=(), extras=()
    )
