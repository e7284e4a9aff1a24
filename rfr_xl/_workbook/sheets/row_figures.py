"""A row of Antennas, last part: its figures and its verdict."""

from ..._catalogue.functions import FUNCTIONS
from ..._core import duties, point
from ..._core.limits import EXCEEDING, TOLERANCE, WITHIN
from ..._functions.library import DEFAULT_TIER
from ..._functions.sheet_only import ERROR
from ..._study import format
from ..._study.model import CIRCLE, RECTANGLE
from ..._study.table import DENSITY_ROWS, EFFICIENCY_ROW, FEED_ROW, LIMIT_ROW, SAFE_DISTANCE_ROW, ZONES, Row, zone_name
from ..sheet import call
from ..sheet import text_literal as text
from . import verdicts
from .row_values import ARGUMENTS, IS_POINT, if_sound
from .verdicts import NO_VERDICT

DAMAGED = f"{ERROR}formulas were moved, deleted or typed over. Undo, or run rfr-xl new --from."
_WITHOUT_BOUND = "1E+99"  # the density at a point source


def figures() -> dict[str, str]:
    limits = {tier: f"[{LIMIT_ROW.key}{tier}]" for tier in ("occupational", DEFAULT_TIER)}
    own_limit = f'IF([tier]="occupational",{limits["occupational"]},{limits[DEFAULT_TIER]})'
    shown = {row.key + tier: _figure(row, tier) for row, tier in format.FIGURES.values()}
    return {key: if_sound(formula) for key, formula in (shown | {"limit": own_limit}).items()}


def _figure(row: Row, tier: str) -> str:
    cells = ARGUMENTS | {"tier": text(tier), "limit": f"[{LIMIT_ROW.key}{tier}]"}
    formula = verdicts.figure(row, cells)
    if row is LIMIT_ROW:
        return formula
    if row is FEED_ROW:
        return f'IF([feed_diameter_m]="","",{formula})'
    if row is SAFE_DISTANCE_ROW:
        distance = call(FUNCTIONS["RFR_POINT_DISTANCE"], cells | {"reflection": str(point.GROUND_REFLECTION)})
        return f"IF({IS_POINT},{verdicts.rounded(row, distance)},{formula})"
    return f'IF({IS_POINT},"",{"100*" if row is EFFICIENCY_ROW else ""}{formula})'


def _densities(*zones: str) -> str:
    return ",".join(f"[{row.key}]" for row in DENSITY_ROWS if row.zone in zones)


def comparisons() -> dict[str, str]:
    def words(zone: str) -> str:
        dish, other = (text(f", {zone_name(ZONES[zone], shape)}") for shape in (CIRCLE, RECTANGLE))
        return dish if dish == other else f"IF([outline]={text(CIRCLE)},{dish},{other})"

    others = [zone for zone in ZONES if zone != "beam"]
    # An error in any figure, shown or not, must reach the verdict.
    all_figures = f"0*SUM([{next(iter(format.USED))}]:[{list(format.SHOWN)[-1]}])"
    steps = {
        "threshold": f"[limit]*(1+{TOLERANCE:.0E})",
        "beam": f"IF({IS_POINT},{_WITHOUT_BOUND},MAX({_densities('beam')}))",
        "highest": f"MAX([beam],{_densities(*others)})+{all_figures}",
        "elsewhere": "&".join(f'IF(N({_densities(zone)})>[threshold],{words(zone)},"")' for zone in others),
    }
    beam = f"{text(ZONES['beam'])}&[elsewhere]"
    where = f'IF([beam]>[threshold],{beam},IF([elsewhere]="","",MID([elsewhere],3,99)&" only"))'
    is_fcc = f'OR(TRIM({format.STANDARD_NAME})="",TRIM({format.STANDARD_NAME})={text(duties.STANDARD)})'
    category = f'IF({is_fcc},RFR_CATEGORY([frequency_ghz],[highest]),"")'
    vouched = {key: f'IF([intact]=ROW(),{formula},"")' for key, formula in (("where", where), ("category", category))}
    return {key: if_sound(formula) for key, formula in (steps | vouched).items()}


def last_words() -> dict[str, str]:
    """Each vouches for those before it. The counts and Tables then ask only that both are still formulas."""
    are_formulas = ",".join(f"_xlfn.ISFORMULA([{key}])" for key in ("intact", "where", "category"))
    whole = f"AND([intact]=ROW(),{are_formulas},ISTEXT([where]&[category]))"
    verdict = f'IF([sound],RFR_RESULT([highest],[limit]),IF([finding]="","",{NO_VERDICT}))'
    # A Result that is a formula of the user's own must at least agree with the figures.
    expected = f'IF([sound],IF([where]="",{text(WITHIN)},{text(EXCEEDING)}),IF([finding]="","",{NO_VERDICT}))'
    vouched = f"AND([intact]=ROW(),_xlfn.ISFORMULA([result]),[result]={expected})"
    return {
        "result": f"IFERROR(IF({whole},{verdict},{NO_VERDICT}),{NO_VERDICT})",
        "check": f"IF(IFERROR({vouched},FALSE),[finding],{text(DAMAGED)})",
    }
