"""The columns of the Antennas sheet in formats 1 and 2, which have no manifest. These lists are frozen."""

from ..._study import columns

_INPUTS_1 = (*columns.USUAL, columns.EFFICIENCY, columns.FEED, columns.TIER, columns.MITIGATION)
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


def _headings(text: str) -> tuple[str, ...]:
    return tuple(heading.strip() for heading in text.split("|"))


# By format. A column under any other heading is the user's own, even if a later format uses that heading.
INPUTS = {1: _INPUTS_1, 2: (*_INPUTS_1, *_ADDED_INPUTS_2)}
COMPUTED = {1: _headings(_COMPUTED_1), 2: _headings(_COMPUTED_1) + _headings(_ADDED_COMPUTED_2)}
