"""A small teleport, as a worked example of the Site sheet. All of it is invented."""

from ..model import POINT, RECTANGLE, YES, Antenna, Study
from .model import AREA, FENCE, LINE, Layout, Origin, Place, Placement

_FENCED = "Stands in a locked compound. Only trained staff enter, and they lock out the transmitter before work on it."
_ON_ROOF = "Stands on a roof whose hatch is locked and signed. Only trained staff go up."
_ON_MAST = "Stands on a mast in the locked compound. The transmitter is locked out before anyone climbs."

_C_BAND, _KU_BAND, _PANEL, _YAGI = "C-band 4.5 m", "Ku-band 2.4 m", "Ku-band panel", "UHF Yagi"

_ORIGIN = Origin(39.0, -98.0)


def _confirmed(antenna: Antenna, mitigation: str) -> Antenna:
    return antenna._replace(tier="occupational", mitigation=mitigation, mitigation_confirmed=YES)


def _outline(name: str, outline: str, tier: str, *corners_m: tuple[float, float]) -> Place:
    return Place(name, *corners_m[0], 0, tier, outline, corners_m)


TELEPORT = Study(
    [
        _confirmed(Antenna(_C_BAND, 6.175, 400, 4.5, 47.1, feed_diameter_m=0.6), _FENCED),
        _confirmed(Antenna(_KU_BAND, 14.25, 150, 2.4, 49.1, feed_diameter_m=0.15), _FENCED),
        _confirmed(Antenna(_PANEL, 14.25, 8, gain_dbi=34.6, shape=RECTANGLE, width_m=0.48, height_m=0.29), _ON_ROOF),
        _confirmed(Antenna(_YAGI, 0.402, 25, gain_dbi=14, shape=POINT), _ON_MAST),
    ],
    applicant="Example Teleport (invented)",
    site="An invented site, not for filing",
    latitude_deg=_ORIGIN.latitude_deg,
    longitude_deg=_ORIGIN.longitude_deg,
    layout=Layout(
        (
            Placement(_C_BAND, 0, 0, 3.5, satellite_from_deg=-121, satellite_to_deg=-72),
            Placement(_KU_BAND, -22, 4, 2.8, satellite_from_deg=-129, satellite_to_deg=-101),
            Placement(_KU_BAND, 22, 4, 2.8, satellite_from_deg=-61),
            Placement(_PANEL, 12, 26, 5.5, lowest_elevation_deg=25),
            Placement(_YAGI, -20, 26, 6),
        ),
        (
            _outline("Perimeter fence", FENCE, "general", (-40, -24), (36, -24), (42, 10), (30, 42), (-40, 42)),
            _outline("Staff walkway", LINE, "occupational", (0, 40), (0, 12), (10, 8), (10, -8)),
            _outline("Visitors' car park", AREA, "general", (-30, 46), (-6, 46), (-6, 56), (-30, 56)),
            Place("Roof hatch", 6, 26, 4, "occupational"),
            Place("Neighbour's balcony", 50, -32, 3),
        ),
        _ORIGIN,
    ),
)
