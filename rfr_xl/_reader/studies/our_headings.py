"""Which headings of a study's Antennas sheet are ours. The lists for formats 1 and 2 are frozen."""

from typing import NamedTuple

from ..._study import columns, format
from ..._study.columns import Column
from ..files.workbook_file import Workbook

_INPUTS_1 = (*columns.BASIC, columns.EFFICIENCY, columns.FEED, columns.TIER, columns.MITIGATION)
_ADDED_INPUTS_2 = (
    columns.MOUNTING,
    columns.AMPLIFIER,
    columns.LOSS,
    columns.CARRIERS,
    columns.EIRP,
    columns.DUTY,
    columns.SHAPE,
    columns.WIDTH,
    columns.HEIGHT,
    columns.AREA,
    columns.NOTES,
)
_COMPUTED_1 = """
Result | Input check | Where exceeded | Limit, its tier (mW/cm²) | Efficiency from gain (%) |
Reflector surface (mW/cm²) | Near field (mW/cm²) | Near field ends (m) | Transition zone (mW/cm²) |
Far field begins (m) | One diameter off (mW/cm²) | Far field (mW/cm²) | Feed (mW/cm²) | Reflector to ground (mW/cm²) |
Limit, occupational (mW/cm²) | Safe distance, occupational (m) | Highest power, reflector, occupational (W) |
Highest power, beam, occupational (W) | Limit, general (mW/cm²) | Safe distance, general (m) |
Highest power, reflector, general (W) | Highest power, beam, general (W)
"""
_ADDED_COMPUTED_2 = """
No. | · | Highest FCC category | Power used (W) | Shape used | Diameter used (m) | Area used (m²) | Gain used (dBi) |
Row, if in place | Model, as read | Frequency, as read | Power, as read | Diameter, as read | Gain, as read |
Stated efficiency, as read | Feed diameter, as read | Tier, as read | Mitigation, as read | Mounting, as read |
Amplifier, as read | Share left after the loss | Carriers, as read | EIRP, as read | Duty, as read | Shape, as read |
Aperture width, as read | Aperture height, as read | Area, as read | Import notes, as read |
Watts from power or amplifier | Watts from EIRP, if higher | Check 1: layout | Check 2: power and gain |
Check 3: other entries | Check 4: gaps | Check 5: sides | Check 6: outline | Check 7: antenna | Check 8: feed |
Check 9: limit | Inputs are sound | Has an example's words | Warnings on the power | All warnings | Checks in words |
Source in words | Power in words | Size in words | Limit with its tolerance | Highest in the beam | Highest anywhere |
Exceeded outside the beam | Row, if intact
"""


class OurHeadings(NamedTuple):
    """A column under any other heading is the user's own, even if a later format uses that heading."""

    version: int
    inputs: tuple[Column, ...]
    computed: tuple[str, ...]


def our_headings(workbook: Workbook, version: int) -> OurHeadings:
    if version == 1:
        return OurHeadings(version, _INPUTS_1, _split(_COMPUTED_1))
    if version == 2:
        return OurHeadings(version, (*_INPUTS_1, *_ADDED_INPUTS_2), _split(_COMPUTED_1) + _split(_ADDED_COMPUTED_2))
    listed = tuple(cell for cell in workbook.named_cells(format.MANIFEST_NAME) if isinstance(cell, str))
    return OurHeadings(version, columns.INPUTS, listed or format.COMPUTED)


def _split(text: str) -> tuple[str, ...]:
    return tuple(heading.strip() for heading in text.split("|"))
