"""A small teleport, as a worked example of the Site sheet. All of it is invented."""

from ..model import POINT, RECTANGLE, Antenna, Study
from .model import Layout, Place, Placement

_FENCED = "Stands in a locked compound. Only trained staff enter, and they lock out the transmitter before work on it."
_ON_ROOF = "Stands on a roof whose hatch is locked and signed. Only trained staff go up."
_ON_MAST = "Stands on a mast in the locked compound. The transmitter is locked out before anyone climbs."

_C_BAND, _KU_BAND, _PANEL, _YAGI = "C-band 4.5 m", "Ku-band 2.4 m", "Ku-band panel", "UHF Yagi"

TELEPORT = Study(
    [
        Antenna(_C_BAND, 6.175, 400, 4.5, 47.1, tier="occupational", mitigation=_FENCED),
        Antenna(_KU_BAND, 14.25, 150, 2.4, 49.1, tier="occupational", mitigation=_FENCED),
        Antenna(
            _PANEL,
            14.25,
            8,
            gain_dbi=34.6,
            tier="occupational",
            mitigation=_ON_ROOF,
            shape=RECTANGLE,
            width_m=0.48,
            height_m=0.29,
        ),
        Antenna(_YAGI, 0.402, 25, gain_dbi=14, tier="occupational", mitigation=_ON_MAST, shape=POINT),
    ],
    applicant="Example Teleport (invented)",
    site="An invented site, not for filing",
    layout=Layout(
        (
            Placement(_C_BAND, 0, 0, 3.5, 150, 210, 15, 50),
            Placement(_KU_BAND, -22, 4, 2.2, 170, 240, 10, 50),
            Placement(_KU_BAND, 22, 4, 2.2, 120, 190, 10, 50),
            Placement(_PANEL, 12, 26, 5.5, lowest_elevation_deg=25),
            Placement(_YAGI, -20, 26, 6),
        ),
        (
            Place("South fence", 0, -24, 0),
            Place("West fence", -40, -10, 0),
            Place("Gate", 0, 42, 0),
            Place("Staff walkway", 10, -2, 0, "occupational"),
            Place("Roof hatch", 6, 26, 4, "occupational"),
            Place("Neighbour's balcony", 50, -32, 3),
        ),
    ),
)
