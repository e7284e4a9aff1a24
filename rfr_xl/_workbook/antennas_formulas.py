"""The formulas of one row of Antennas, as the templates of `guarded_rows`. They take the steps of `_study.used`.

An empty row calls no function, and a bad row only those that find its fault.
"""

from .._core import duties, point
from .._core.limits import EXCEEDING, TOLERANCE, WITHIN
from .._functions.arguments import Word
from .._functions.catalogue import ERROR, FUNCTIONS, OK, WARNING
from .._study import columns, descriptions, format, used
from .._study.columns import Column
from .._study.mitigation import EXAMPLES_MITIGATION
from .._study.model import CIRCLE, DEFAULT_TIER, ELLIPSE, OTHER_OUTLINE, POINT, RECTANGLE
from .._study.reference import OWNERS
from .._study.table import (
    DENSITY_ROWS,
    EFFICIENCY_ROW,
    FEED_ROW,
    LIMIT_ROW,
    SAFE_DISTANCE_ROW,
    ZONES,
    Row,
    zone_name,
)
from .._study.validity import FEED_TOO_LARGE
from .._xlsx.addresses import Area
from . import verdicts
from .contents import HEADER_ROW, INPUTS, PLACES
from .guarded_rows import GuardedRows, Input
from .sheet import call
from .sheet import text_literal as text
from .verdicts import NO_VERDICT

NO_FUNCTIONS = f"{ERROR}the RFR functions are missing."
DAMAGED = f"{ERROR}formulas were moved, deleted or typed over. Undo, or run rfr-xl new --from."
_EMPTY = text("Empty")
_WITHOUT_BOUND = "1E+99"  # the density at a point source

# Each entry becomes a number by a function that gives it back unchanged, in our unit.
_READINGS = {
    columns.POWER: "RFR_POWER({})",
    columns.GAIN: "RFR_EIRP(1,{})",
    columns.FEED: f"RFR_SPAN({{}},{{}},{text(ELLIPSE)})",
    columns.AMPLIFIER: "RFR_POWER({})",
    columns.LOSS: "RFR_POWER(1,{})",
    columns.CARRIERS: "RFR_POWER(1,0,1,{})",
    columns.EIRP: 'RFR_EIRP(1,SUBSTITUTE(LOWER({}),"dbw",""))',
    columns.DUTY: "RFR_POWER(1,0,{})",
}
_ARGUMENTS = {
    "frequency_ghz": "[frequency_ghz]",
    "power_w": "[power]",
    "diameter_m": "[diameter]",
    "gain_dbi": "[gain]",
    "efficiency": "[stated_efficiency]",
    "area_m2": "[area]",
    "feed_diameter_m": "[feed_diameter_m]",
    "standard": format.STANDARD_NAME,
}
_IS_POINT = f"[outline]={text(POINT)}"
_IS_ROUND = f"[area]>={used.ROUND_ENOUGH}*PI()/4*[diameter]^2"
_HAS_SIDES = '[width_m]&[height_m]<>""'


class Formulas:
    """`by_key` holds each computed column's formula, with `guarded_rows.ROW` for the row's number."""

    def __init__(self, last_row: int) -> None:
        area = Area(HEADER_ROW, PLACES[format.NUMBER], last_row + 1, PLACES[format.SPACER])
        places = {key: PLACES[heading] for key, heading in format.COMPUTED_BY_KEY.items()}
        self.rows = GuardedRows(area, places, checked="power")
        self.rows.inputs += map(self._input, INPUTS)
        steps = _values_used() | self._checks() | self._findings() | _descriptions() | _figures() | _comparisons()
        templates = {key: self.rows.in_its_row(template) for key, template in steps.items()}
        templates |= self.rows.own_formulas() | _verdicts()
        self.by_key = {key: self.rows.resolved(templates[key]) for key in places}

    def _input(self, column: Column) -> Input:
        argument = column.argument
        name = column.title if column.title.isupper() else column.title.lower()
        if argument is None:
            return Input(column.key, column.heading, f"{name} is an error.")
        if isinstance(argument, Word):
            # A wildcard finds the first word, so the stricter tier comes first.
            words = dict(sorted(argument.words.items(), key=lambda pair: pair[1] != DEFAULT_TIER))
            return Input(
                column.key, column.heading, f"{name} must be {argument.allowed}.", self.rows.lookup(words, "{}")
            )
        kind = "a whole number" if column is columns.CARRIERS else "a number"
        return Input(
            column.key, column.heading, f"{name} must be {kind}, {argument.allowed}.", _READINGS.get(column, "{}")
        )

    def _checks(self) -> dict[str, str]:
        """Each passes on what the one before has found."""
        rows = self.rows
        renamed = f'"{ERROR}the heading "&{rows.lost_heading}&" is changed or doubled."'
        misplaced = _error("an input is in the column for numbers.")
        layout = f'IF({rows.lost_heading}<>"",{renamed},IF({rows.guard_is_free},"",{misplaced}))'
        # RFR_CHECK names the likely slip. It reports its first bad argument, so the others may be anything.
        power = f"RFR_CHECK(1,{rows.entry('power_w')},1,1)"
        gain = f"RFR_CHECK(1,1,1,{rows.entry('gain_dbi')})"
        entries = {
            "check_slips": f'IF(ISERROR([power_w]),{power},IF(ISERROR([gain_dbi]),{gain},""))',
            "check_entries": f'IF({rows.entries_are_read},"","{ERROR}"&{rows.complaint})',
        }
        found = {"check_layout": f"IF({rows.is_empty},{_EMPTY},{layout})"}
        for key, own in (entries | _fault_checks()).items():
            earlier = f"[{list(found)[-1]}]"
            found[key] = f'IF({earlier}<>"",{earlier},{own})'
        return found | _last_checks()

    def _findings(self) -> dict[str, str]:
        owners = {words: f"|{'|'.join(models).lower()}|" for words, models in OWNERS.items()}
        whose = self.rows.lookup(owners, "[mitigation]")
        amplifier = f"PRODUCT([amplifier_w],[loss_db])>{used.MARGIN:.12g}*[power_w]"
        of_power = [
            ("COUNT([eirp_w],[stated_w])=2", used.EIRP_SETS_POWER),
            (f"IF(COUNT([power_w],[amplifier_w])=2,{amplifier})", used.AMPLIFIER_IS_HIGHER),
        ]
        others = [
            (f'AND({_HAS_SIDES},[shape]="")', used.ASSUMED_ELLIPSE),
            ("[borrowed]", EXAMPLES_MITIGATION),
        ]
        model = '"|"&LOWER(TRIM([model]))&"|"'
        cautions = f'MID([check_rest],{len(WARNING)},999)&[warnings]&IF([notes]="",""," "&[notes])'
        sound = f'IF({cautions}="",{text(OK)},{text(WARNING.strip())}&{cautions})'
        unsound = f"IF(ISERROR(RFR_VERSION()),{text(NO_FUNCTIONS)},[check_rest])"
        return {
            "borrowed": f'IF([mitigation]="",FALSE,IF(ISTEXT({whose}),ISERROR(FIND({model},{whose})),FALSE))',
            "power_warnings": _sentences(of_power),
            "warnings": f"[power_warnings]&{_sentences(others)}",
            "finding": f'IF([sound],{sound},IF([check_layout]={_EMPTY},"",{unsound}))',
        }


def _error(reason: str) -> str:
    return text(ERROR + reason)


def _first_fault(*cases: tuple[str, used.Fault], otherwise: str = '""') -> str:
    formula = otherwise
    for condition, fault in reversed(cases):
        formula = f"IF({condition},{_error(f'{fault.reason}.')},{formula})"
    return formula


def _sentences(cases: list[tuple[str, str]]) -> str:
    return "&".join(f'IF({condition},{text(f" {words[0].upper()}{words[1:]}.")},"")' for condition, words in cases)


def _values_used() -> dict[str, str]:
    """A size that cannot be read stays as it was typed, for RFR_CHECK to explain."""
    sides = f"[width_m],[height_m],IF([shape]={text(RECTANGLE)},[shape],{text(ELLIPSE)})"
    in_metres = f"RFR_SPAN([diameter_m],[diameter_m],{text(ELLIPSE)})"
    diameter = f'IF(OR([diameter_m]="",ISNUMBER([diameter_m])),[diameter_m],{in_metres})'
    area = 'IF(OR([area_m2]="",ISNUMBER([area_m2])),[area_m2],0.1/RFR_GROUND(1,[diameter],[area_m2]))'
    by_area = f'IF([area]="",{text(CIRCLE)},IF({_IS_ROUND},{text(CIRCLE)},{text(OTHER_OUTLINE)}))'
    by_size = f'IF({_HAS_SIDES},{text(ELLIPSE)},IF([diameter]="","",{by_area}))'
    by_eirp = "10^(([eirp_dbw]-[gain])/10)"
    amplifier = 'IF([amplifier_w]="","",PRODUCT([amplifier_w],[loss_db],[carriers]))'
    gain = call(FUNCTIONS["RFR_GAIN"], _ARGUMENTS)
    steps = {
        "outline": f'IF(OR([shape]="",[shape]={text(CIRCLE)}),{by_size},[shape])',
        "gain": f'IF([gain_dbi]<>"",[gain_dbi],IF([stated_efficiency]="","",{gain}))',
        "stated_w": f'IF([power_w]="",{amplifier},PRODUCT([power_w],[carriers]))',
        "eirp_w": f'IF([eirp_dbw]="","",IF({by_eirp}>{used.MARGIN:.12g}*N([stated_w]),{by_eirp},""))',
        "power": 'IF([eirp_w]="",IF([stated_w]="","",PRODUCT([stated_w],[duty])),PRODUCT([eirp_w],[duty]))',
    }
    return {key: f'IFERROR({formula},"")' for key, formula in steps.items()} | {
        "diameter": f"IFERROR(IF({_HAS_SIDES},RFR_SPAN({sides}),{diameter}),[diameter_m])",
        "area": f"IFERROR(IF({_HAS_SIDES},RFR_AREA({sides}),{area}),[area_m2])",
    }


def _fault_checks() -> dict[str, str]:
    """Gaps and contradictions, and then the antenna itself."""
    sizes = "[diameter_m]&[area_m2]&[width_m]&[height_m]&[stated_efficiency]&[feed_diameter_m]"
    gaps = _first_fault(
        ('[power_w]&[amplifier_w]&[eirp_dbw]=""', used.NO_POWER),
        (f'AND({_IS_POINT},{sizes}<>"")', used.POINT_WITH_SIZE),
    )
    sides = _first_fault(('[diameter_m]&[area_m2]<>""', used.TWO_SIZES), ('[diameter]=""', used.BAD_SIDES))
    outline = _first_fault(
        (f'AND([shape]={text(CIRCLE)},[outline]<>[shape],[outline]<>"")', used.CIRCLE_WITH_SIDES),
        (f'AND([area]="",OR([shape]={text(ELLIPSE)},[shape]={text(RECTANGLE)}))', used.NO_SIDES),
    )
    # A power or gain that could not be worked out is the fault of another input, which must be the one that is named.
    given = {"power_w": 'IF([power]="",1,[power])', "gain_dbi": 'IF([stated_efficiency]="",[gain],N([gain]))'}
    dish = call(FUNCTIONS["RFR_CHECK"], _ARGUMENTS | given | {"diameter_m": f"IF({_IS_POINT},1,[diameter])"})
    sound_point = f"IF({_IS_POINT},ISNUMBER(RFR_WAVELENGTH([frequency_ghz])+RFR_EIRP([power],[gain])))"
    return {
        "check_gaps": gaps,
        "check_sides": f'IF({_HAS_SIDES},{sides},"")',
        "check_outline": outline,
        "check_antenna": f"IF({sound_point},{text(OK)},{dish})",
    }


def _last_checks() -> dict[str, str]:
    feed = "[feed_diameter_m]"
    too_large = f'IF({feed}<>"",OR({feed}>=[diameter],AND([area]<>"",PI()/4*{feed}^2>=[area])))'
    has_limit = f"ISNUMBER({call(LIMIT_ROW.function, _ARGUMENTS | {'tier': text(DEFAULT_TIER)})})"
    no_limit = _error("the standard on About is unknown, or has no limit at this frequency.")
    return {
        "check_feed": (
            f"IF({verdicts.is_sound('[check_antenna]')},"
            f"IF({too_large},{_error(f'feed diameter {FEED_TOO_LARGE}')},[check_antenna]),[check_antenna])"
        ),
        "check_rest": f"IF({verdicts.is_sound('[check_feed]')},IF({has_limit},[check_feed],{no_limit}),[check_feed])",
        "sound": f"IFERROR({verdicts.is_sound('[check_rest]')},FALSE)",
    }


def _descriptions() -> dict[str, str]:
    """The words of `_study.descriptions`."""

    def number(formula: str) -> str:
        return f"ROUND({formula},{descriptions.DECIMALS})"

    loss = f'IF([loss_db]="",""," − "&{number("-10*LOG10([loss_db])")}&" dB")'
    stated = f'IF([power_w]="",{number("[amplifier_w]")}&" W amplifier"&{loss},{number("[power_w]")}&" W")'
    carriers = 'IF(OR([carriers]="",[eirp_w]<>""),""," × "&[carriers]&IF([carriers]=1," carrier"," carriers"))'
    duty = f'IF([duty]="",""," × "&{number("100*[duty]")}&" % duty")'
    is_plain = 'AND([power_w]<>"",[eirp_w]&[carriers]&[duty]="")'
    # A side may be a text with its own unit.
    metres = f'{number("[width_m]")}&" × "&{number("[height_m]")}&" m "'
    sides = f'IF(COUNT([width_m],[height_m])=2,{metres},IF({_HAS_SIDES},[width_m]&" × "&[height_m]&" ",""))'
    area = f'IF([outline]={text(OTHER_OUTLINE)},"area ",[outline]&", ")&{number("[area]")}&" m²"'
    steps = {
        "power_source": f'IF([eirp_w]="",{stated},{number("[eirp_dbw]")}&" dBW EIRP less gain")',
        "power_origin": f'IF({is_plain},"",[power_source]&{carriers}&{duty})',
        "size": f'IF(OR({_IS_POINT},[outline]={text(CIRCLE)}),"",{sides}&{area})',
    }
    return {key: _if_sound(formula) for key, formula in steps.items()}


def _if_sound(formula: str) -> str:
    return f'IF([sound],{formula},"")'


def _figures() -> dict[str, str]:
    limits = {tier: f"[{LIMIT_ROW.key}{tier}]" for tier in ("occupational", DEFAULT_TIER)}
    own_limit = f'IF([tier]="occupational",{limits["occupational"]},{limits[DEFAULT_TIER]})'
    figures = {row.key + tier: _figure(row, tier) for row, tier in format.FIGURES.values()}
    return {key: _if_sound(formula) for key, formula in (figures | {"limit": own_limit}).items()}


def _figure(row: Row, tier: str) -> str:
    cells = _ARGUMENTS | {"tier": text(tier), "limit": f"[{LIMIT_ROW.key}{tier}]"}
    formula = verdicts.figure(row, cells)
    if row is LIMIT_ROW:
        return formula
    if row is FEED_ROW:
        return f'IF([feed_diameter_m]="","",{formula})'
    if row is SAFE_DISTANCE_ROW:
        distance = call(FUNCTIONS["RFR_POINT_DISTANCE"], cells | {"reflection": str(point.GROUND_REFLECTION)})
        return f"IF({_IS_POINT},{verdicts.rounded(row, distance)},{formula})"
    return f'IF({_IS_POINT},"",{"100*" if row is EFFICIENCY_ROW else ""}{formula})'


def _densities(*zones: str) -> str:
    return ",".join(f"[{row.key}]" for row in DENSITY_ROWS if row.zone in zones)


def _comparisons() -> dict[str, str]:
    def words(zone: str) -> str:
        dish, other = (text(f", {zone_name(ZONES[zone], shape)}") for shape in (CIRCLE, RECTANGLE))
        return dish if dish == other else f"IF([outline]={text(CIRCLE)},{dish},{other})"

    others = [zone for zone in ZONES if zone != "beam"]
    # An error in any figure, shown or not, must reach the verdict.
    all_figures = f"0*SUM([{next(iter(format.USED))}]:[{list(format.SHOWN)[-1]}])"
    steps = {
        "threshold": f"[limit]*(1+{TOLERANCE:.0E})",
        "beam": f"IF({_IS_POINT},{_WITHOUT_BOUND},MAX({_densities('beam')}))",
        "highest": f"MAX([beam],{_densities(*others)})+{all_figures}",
        "elsewhere": "&".join(f'IF(N({_densities(zone)})>[threshold],{words(zone)},"")' for zone in others),
    }
    beam = f"{text(ZONES['beam'])}&[elsewhere]"
    where = f'IF([beam]>[threshold],{beam},IF([elsewhere]="","",MID([elsewhere],3,99)&" only"))'
    is_fcc = f'OR(TRIM({format.STANDARD_NAME})="",TRIM({format.STANDARD_NAME})={text(duties.STANDARD)})'
    category = f'IF({is_fcc},RFR_CATEGORY([frequency_ghz],[highest]),"")'
    vouched = {key: f'IF([intact]=ROW(),{formula},"")' for key, formula in (("where", where), ("category", category))}
    return {key: _if_sound(formula) for key, formula in (steps | vouched).items()}


def _verdicts() -> dict[str, str]:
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
