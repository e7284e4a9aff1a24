"""The figures of one antenna's table, in order: what RFR_SUMMARY spills. The study adds how each is shown."""

from dataclasses import dataclass, field

from .arguments import DIAMETER, FREQUENCY, GAIN, POWER
from .function import Function
from .library import LIBRARY

TIERS = {"occupational": "Occupational", "general": "General population"}
_DENSITY_UNIT = "mW/cm²"


@dataclass(frozen=True)
class Figure:
    """One line of an antenna's table, and the function that gives it.

    `key` is the figure's name in JSON. `words` are fixed arguments of its function.
    """

    key: str
    label: str
    unit: str
    function_name: str = ""
    words: dict[str, str] = field(default_factory=dict)

    @property
    def function(self) -> Function:
        return LIBRARY[self.function_name]

    @property
    def is_density(self) -> bool:
        return self.unit == _DENSITY_UNIT and self.function_name != "RFR_LIMIT"


def _density(name: str, label: str) -> Figure:
    return Figure(f"{name}_mw_cm2", label, _DENSITY_UNIT, f"RFR_{name.upper()}")


def _distance(name: str, label: str) -> Figure:
    return Figure(f"{name}_m", label, "Meters", f"RFR_{name.upper()}")


def _max_power(key: str, place: str, region: str) -> Figure:
    return Figure(key, f"Highest Compliant Power, {place}", "Watts", "RFR_MAX_POWER", {"region": region})


INPUTS = (
    Figure(FREQUENCY.name, "Transmit Frequency", "GHz"),
    Figure(POWER.name, "Flange power", "Watts"),
    Figure(DIAMETER.name, "Antenna Diameter", "Meters"),
    Figure(GAIN.name, "Antenna Gain", "dBi"),
)
EFFICIENCY = Figure("efficiency", "Efficiency", "%", "RFR_EFFICIENCY")
FEED = _density("feed", "Power Density at Feed or Subreflector")
REGIONS = (
    _density("surface", "Power Density at Reflector Surface"),
    _density("nearfield", "Maximum Power Density Within Near Field"),
    _distance("nearfield_distance", "Distance to Edge of Near Field"),
    _density("transition", "Maximum Power Density at Transition Zone Boundary with Far Field"),
    _distance("farfield_distance", "Distance to Boundary of Transition Zone with Far Field"),
    _density("one_diameter", "Power Density at 1 Diameter Distance from Center of Dish"),
    _density("farfield", "Power Density at Start of Far Field"),
    FEED,
    _density("ground", "Power Density Between Reflector and Ground"),
)
LIMIT = _density("limit", "Exposure Limit")
PER_TIER = (
    LIMIT,
    _distance("safe_distance", "Safe Distance on Axis"),
    _max_power("max_power_w", "Reflector", "surface"),
    _max_power("max_beam_power_w", "Beam", "beam"),
)


def aperture_label(label: str) -> str:
    """A label for an aperture that is not round: it has no diameter, and need be no reflector."""
    label = label.replace("Antenna Diameter", "Largest Dimension")
    label = label.replace("1 Diameter Distance from Center of Dish", "1 Largest Dimension from Center")
    return label.replace("Reflector", "Aperture").replace("Dish", "Antenna").replace(" or Subreflector", "")
