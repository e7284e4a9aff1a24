"""A row of Antennas, first part: its inputs as read, and the values used. The steps are those of `_study.used`."""

from ..._catalogue.functions import FUNCTIONS
from ..._functions.arguments import Word
from ..._functions.library import DEFAULT_TIER
from ..._study import columns, descriptions, format, used
from ..._study.columns import Column
from ..._study.model import CIRCLE, ELLIPSE, OTHER_OUTLINE, POINT, RECTANGLE
from ..sheet import call
from ..sheet import text_literal as text
from .guarded_rows import GuardedRows, Input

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
ARGUMENTS = {
    "frequency_ghz": "[frequency_ghz]",
    "power_w": "[power]",
    "diameter_m": "[diameter]",
    "gain_dbi": "[gain]",
    "efficiency": "[stated_efficiency]",
    "area_m2": "[area]",
    "feed_diameter_m": "[feed_diameter_m]",
    "standard": format.STANDARD_NAME,
}
IS_POINT = f"[outline]={text(POINT)}"
_IS_ROUND = f"[area]>={used.ROUND_ENOUGH}*PI()/4*[diameter]^2"
HAS_SIDES = '[width_m]&[height_m]<>""'


def as_input(rows: GuardedRows, column: Column) -> Input:
    argument = column.argument
    name = column.title if column.title.isupper() else column.title.lower()
    if argument is None:
        return Input(column.key, column.heading, f"{name} is an error.")
    if isinstance(argument, Word):
        # A wildcard finds the first word, so the stricter tier comes first.
        words = dict(sorted(argument.words.items(), key=lambda pair: pair[1] != DEFAULT_TIER))
        return Input(column.key, column.heading, f"{name} must be {argument.allowed}.", rows.lookup(words, "{}"))
    kind = "a whole number" if column is columns.CARRIERS else "a number"
    return Input(column.key, column.heading, f"{name} must be {kind}, {argument.allowed}.", _READINGS.get(column, "{}"))


def values_used() -> dict[str, str]:
    """A size that cannot be read stays as it was typed, for RFR_CHECK to explain."""
    sides = f"[width_m],[height_m],IF([shape]={text(RECTANGLE)},[shape],{text(ELLIPSE)})"
    in_metres = f"RFR_SPAN([diameter_m],[diameter_m],{text(ELLIPSE)})"
    diameter = f'IF(OR([diameter_m]="",ISNUMBER([diameter_m])),[diameter_m],{in_metres})'
    area = 'IF(OR([area_m2]="",ISNUMBER([area_m2])),[area_m2],0.1/RFR_GROUND(1,[diameter],[area_m2]))'
    by_area = f'IF([area]="",{text(CIRCLE)},IF({_IS_ROUND},{text(CIRCLE)},{text(OTHER_OUTLINE)}))'
    by_size = f'IF({HAS_SIDES},{text(ELLIPSE)},IF([diameter]="","",{by_area}))'
    by_eirp = "10^(([eirp_dbw]-[gain])/10)"
    amplifier = 'IF([amplifier_w]="","",PRODUCT([amplifier_w],[loss_db],[carriers]))'
    gain = call(FUNCTIONS["RFR_GAIN"], ARGUMENTS)
    steps = {
        "outline": f'IF(OR([shape]="",[shape]={text(CIRCLE)}),{by_size},[shape])',
        "gain": f'IF([gain_dbi]<>"",[gain_dbi],IF([stated_efficiency]="","",{gain}))',
        "stated_w": f'IF([power_w]="",{amplifier},PRODUCT([power_w],[carriers]))',
        "eirp_w": f'IF([eirp_dbw]="","",IF({by_eirp}>{used.MARGIN:.12g}*N([stated_w]),{by_eirp},""))',
        "power": 'IF([eirp_w]="",IF([stated_w]="","",PRODUCT([stated_w],[duty])),PRODUCT([eirp_w],[duty]))',
    }
    return {key: f'IFERROR({formula},"")' for key, formula in steps.items()} | {
        "diameter": f"IFERROR(IF({HAS_SIDES},RFR_SPAN({sides}),{diameter}),[diameter_m])",
        "area": f"IFERROR(IF({HAS_SIDES},RFR_AREA({sides}),{area}),[area_m2])",
    }


def in_words() -> dict[str, str]:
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
    sides = f'IF(COUNT([width_m],[height_m])=2,{metres},IF({HAS_SIDES},[width_m]&" × "&[height_m]&" ",""))'
    area = f'IF([outline]={text(OTHER_OUTLINE)},"area ",[outline]&", ")&{number("[area]")}&" m²"'
    steps = {
        "power_source": f'IF([eirp_w]="",{stated},{number("[eirp_dbw]")}&" dBW EIRP less gain")',
        "power_origin": f'IF({is_plain},"",[power_source]&{carriers}&{duty})',
        "size": f'IF(OR({IS_POINT},[outline]={text(CIRCLE)}),"",{sides}&{area})',
    }
    return {key: if_sound(formula) for key, formula in steps.items()}


def if_sound(formula: str) -> str:
    return f'IF([sound],{formula},"")'
