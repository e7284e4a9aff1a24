"""The formulas that take the steps of `_study.sources` and `_study.site_results`, as templates.

    <name>   a value of the antenna whose column or block the formula is in
    [name]   a value of the place whose row it is in; in an array formula, of all the places

An antenna's block has a row for each place, so that each of its six calls covers them all.
"""

from collections.abc import Callable
from typing import NamedTuple

from ...._core import duties, envelopes, heights, point
from ...._core.limits import TOLERANCE
from ...._core.numeric import Floats
from ...._study import format
from ...._study.model import POINT
from ...._study.site.sources import ENVELOPE, NEAREST_M, Aim
from ...sheet import text_literal as text

WITHIN_UP_TO = f"(1+{TOLERANCE:.0E})"
_ABOVE, _BELOW = 1 + heights.NUDGE, 1 - heights.NUDGE


class Step(NamedTuple):
    """`when` names the antenna's value that must be true. A `width` makes it one array formula of so many columns."""

    heading: str
    formula: str
    when: str = "is_placed"
    width: int = 0


def _by_band(angle: Callable[[Floats, str], Floats]) -> str:
    bands = [band for band, _ in envelopes.ENVELOPES[ENVELOPE].bands_ghz]
    elsewhere_deg = float(angle(0, ENVELOPE))
    formula = f"{elsewhere_deg:g}"
    for band in bands:
        if (angle_deg := float(angle(band.low, ENVELOPE))) != elsewhere_deg:
            formula = f"IF(AND(<frequency>>={band.low},<frequency><={band.high}),{angle_deg:g},{formula})"
    return formula


def antenna_steps(placed: Callable[[str], str], listed: Callable[[str], str]) -> dict[str, Step]:
    """`placed` gives the formula for a working column of its row on Site, and `listed` for one on Antennas."""
    frequency = listed("frequency_ghz")
    elongation = 'IF(<area>="",1,MAX(PI()/4*<diameter>^2/<area>,1))'
    lobe = f"MAX({_by_band(envelopes.first_angle)},100*0.3/<frequency>/<diameter>*{elongation})"
    aim = {}
    for key, blank in Aim()._asdict().items():
        heading = key.replace("_deg", " (°)").replace("_", " ").capitalize()
        aim[key] = Step(heading, f'IF({placed(key)}="",{blank},{placed(key)})')
    of_aperture = {
        "diameter": Step("Diameter (m)", listed("diameter")),
        "area": Step("Area (m²)", listed("area")),
        "efficiency": Step("Stated efficiency", listed("stated_efficiency")),
        "surface": Step("Surface density", listed("surface_mw_cm2")),
        "farfield": Step("Far field from (m)", listed("farfield_distance_m")),
        **aim,
        "flattest": Step("Elevation nearest to level", "MEDIAN(0,<lowest_elevation_deg>,<highest_elevation_deg>)"),
        "lobe": Step("Main lobe (rad)", f"RADIANS(MIN({lobe},{heights.WIDEST_LOBE_DEG:g}))*{_BELOW}"),
        "step": Step("The envelope steps up at (°)", f"{_by_band(envelopes.step_angle)}*{_ABOVE}"),
    }
    return {
        "antenna": Step("Place in the columns of Antennas", placed("antenna")),
        "east": Step("East (m)", placed("east_m")),
        "north": Step("North (m)", placed("north_m")),
        "centre": Step("Centre height (m)", placed("centre_height_m")),
        "frequency": Step(
            "Frequency (GHz)", f"IF(ISNUMBER({frequency}),{frequency},ROUND(0.3/RFR_WAVELENGTH({frequency}),9))"
        ),
        "power": Step("Power (W)", listed("power")),
        "gain": Step("Gain (dBi)", listed("gain")),
        "general": Step("General limit", listed("limit_mw_cm2general")),
        "occupational": Step("Occupational limit", listed("limit_mw_cm2occupational")),
        "to_general": Step("Occupational limit over general", "<occupational>/<general>"),
        "to_occupational": Step("General limit over occupational", "<general>/<occupational>"),
        "has_aperture": Step("Has an aperture", f"{listed('outline')}<>{text(POINT)}"),
    } | {key: step._replace(when="has_aperture") for key, step in of_aperture.items()}


def _beam_angle(up: str, elevations: str = "<lowest_elevation_deg>,<highest_elevation_deg>") -> str:
    return f"RFR_BEAM_ANGLE([east]-<east>,[north]-<north>,{up},<azimuth_from_deg>,<azimuth_to_deg>,{elevations})"


def _offaxis(angle: str, up: str) -> str:
    antenna = "<frequency>,<power>,<diameter>,<gain>"
    return f"RFR_OFFAXIS({antenna},{angle},SQRT([level]^2+({up})^2),{text(ENVELOPE)},<efficiency>,<area>)"


def _on_the_person(up: str) -> str:
    return f"MEDIAN([feet],[feet]+{heights.PERSON_M:g},{up})"


def pair_steps(steps_m: str) -> dict[str, Step]:
    """Heights are from the antenna's centre. `steps_m` is the range that holds the even steps."""
    turn, flattest = "RADIANS([turn])", "RADIANS(ABS(<flattest>))"
    side = f"IF(IF(<flattest>=0,[feet]+{heights.PERSON_M / 2:g},<flattest>)<0,-1,1)"
    steepest = "RADIANS(MAX([side]*<lowest_elevation_deg>,[side]*<highest_elevation_deg>))"
    aim = f"MEDIAN(ACOS(MIN(TAN(<lobe>)/TAN(MEDIAN({turn},<lobe>,PI()/2)),1)),{flattest},{steepest})"
    spread = f"ACOS(COS(<lobe>)/MAX(SQRT(1-(COS([aim])*SIN({turn}))^2),COS(<lobe>)))"
    edge = f"[level]*TAN(MEDIAN(ATAN2(COS([aim])*COS({turn}),SIN([aim]))-{spread},-PI()/2,PI()/2))"
    far = f"IF([level]<<farfield>,MAX([edge],SQRT((<farfield>*{_ABOVE})^2-[level]^2)),[edge])"
    below = f"SQRT(MAX((<diameter>*{_BELOW})^2-([level]*SIN({turn}))^2,0))"
    near = f"([level]*COS({turn})*SIN({flattest})-{below})/COS({flattest})"
    chosen, stepped = "[nearest:far]", f"[feet]+{steps_m}"
    of_point = f"RFR_POINT_DENSITY(<power>,<gain>,[distance],{point.GROUND_REFLECTION})"
    past_step = _offaxis("IF([angles.last]<<step>,<step>,[angles.last])", "[far]")

    def of_aperture(heading: str, formula: str, width: int = 0) -> Step:
        return Step(heading, formula, "has_aperture", width)

    return {
        "level": Step("Distance on the plan", "SQRT(([east]-<east>)^2+([north]-<north>)^2)", width=1),
        "feet": Step("Height of the feet", "[floor]-<centre>", width=1),
        "turn": of_aperture("Bearing from the arc", _beam_angle("0", "0,0"), 1),
        "side": of_aperture("Beam rises, 1, or falls", side),
        "aim": of_aperture("Aim that reaches lowest (rad)", aim),
        "edge": of_aperture("Edge of the main lobe", edge),
        "nearest": Step("Height nearest the antenna", _on_the_person("0")),
        "near": of_aperture("Height at the near beam", _on_the_person(f"[side]*{near}")),
        "far": of_aperture("Height at the far beam", _on_the_person(f"[side]*{far}")),
        "distance": Step("Least distance", f"MAX(SQRT([level]^2+[nearest]^2),{NEAREST_M})"),
        "angles": of_aperture("Angle at those three", _beam_angle(chosen), 3),
        "chosen": of_aperture("Density at those three", _offaxis("[angles]", chosen), 3),
        "even": of_aperture("Density at each step", _offaxis(_beam_angle(stepped), stepped), len(heights.STEPS_M)),
        "other": Step("Past the envelope's step, or of a point", f"IF(<has_aperture>,{past_step},{of_point})", width=1),
    }


_IS_AT_SURFACE = f"IF(<has_aperture>,[distance]<=<diameter>*{_ABOVE},FALSE)"
# MAX would pass over a text, which is what a call can leave when it fails outside Python.
_HIGHEST = "IF(COUNT([chosen:other])=IF(<has_aperture>,COLUMNS([chosen:other]),1),MAX([chosen:other]),NA())"
SHARE = f"IF({_IS_AT_SURFACE},<surface>,{_HIGHEST})/IF([is_occupational],<occupational>,<general>)"


def total_steps(shares: str, across: Callable[[str], str]) -> dict[str, Step]:
    """Of a place. `shares` is its row of shares, and `across` gives the row of one value of every antenna."""
    standard = f"TRIM({format.STANDARD_NAME})"
    # At any one frequency, Category Four starts at the same multiple of Three.
    thresholds = duties.thresholds(1)
    starts = ("[of_general]", "[of_occupational]", f"[of_occupational]/{thresholds[4] / thresholds[3]:g}")
    category = "+".join(f"IF({each}>{WITHIN_UP_TO},1,0)" for each in starts)
    to_general, to_occupational = (f"SUMPRODUCT({shares},{across(key)})" for key in ("to_general", "to_occupational"))
    return {
        "fraction": Step("Fraction of its limit", f"SUM({shares})"),
        "of_general": Step("Of the general", f"IF([is_occupational],{to_general},[fraction])"),
        "of_occupational": Step("Of the occupational", f"IF([is_occupational],[fraction],{to_occupational})"),
        "category": Step("Category", f'IF(OR({standard}="",{standard}={text(duties.STANDARD)}),1+{category},"")'),
        "largest": Step("Largest source", f"INDEX({across('name')},MATCH(MAX({shares}),{shares},0))"),
    }
