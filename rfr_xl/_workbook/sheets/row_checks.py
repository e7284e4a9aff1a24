"""A row of Antennas, second part: its errors and warnings. A bad row calls only the functions that find its fault."""

from ..._catalogue.functions import FUNCTIONS
from ..._functions.library import DEFAULT_TIER
from ..._functions.sheet_only import ERROR, OK, WARNING
from ..._study import used
from ..._study.mitigation import EXAMPLES_MITIGATION
from ..._study.model import CIRCLE, ELLIPSE, RECTANGLE
from ..._study.reference import OWNERS
from ..._study.table import LIMIT_ROW
from ..._study.validity import FEED_TOO_LARGE
from ..sheet import call
from ..sheet import text_literal as text
from . import verdicts
from .guarded_rows import GuardedRows
from .row_values import ARGUMENTS, HAS_SIDES, IS_POINT

NO_FUNCTIONS = f"{ERROR}the RFR functions are missing."
_EMPTY = text("Empty")


def checks(rows: GuardedRows) -> dict[str, str]:
    """Each passes on what the one before has found."""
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


def _fault_checks() -> dict[str, str]:
    """Gaps and contradictions, and then the antenna itself."""
    sizes = "[diameter_m]&[area_m2]&[width_m]&[height_m]&[stated_efficiency]&[feed_diameter_m]"
    gaps = _first_fault(
        ('[power_w]&[amplifier_w]&[eirp_dbw]=""', used.NO_POWER),
        (f'AND({IS_POINT},{sizes}<>"")', used.POINT_WITH_SIZE),
    )
    sides = _first_fault(('[diameter_m]&[area_m2]<>""', used.TWO_SIZES), ('[diameter]=""', used.BAD_SIDES))
    outline = _first_fault(
        (f'AND([shape]={text(CIRCLE)},[outline]<>[shape],[outline]<>"")', used.CIRCLE_WITH_SIDES),
        (f'AND([area]="",OR([shape]={text(ELLIPSE)},[shape]={text(RECTANGLE)}))', used.NO_SIDES),
    )
    # A power or gain that could not be worked out is the fault of another input, which must be the one that is named.
    given = {"power_w": 'IF([power]="",1,[power])', "gain_dbi": 'IF([stated_efficiency]="",[gain],N([gain]))'}
    dish = call(FUNCTIONS["RFR_CHECK"], ARGUMENTS | given | {"diameter_m": f"IF({IS_POINT},1,[diameter])"})
    sound_point = f"IF({IS_POINT},ISNUMBER(RFR_WAVELENGTH([frequency_ghz])+RFR_EIRP([power],[gain])))"
    return {
        "check_gaps": gaps,
        "check_sides": f'IF({HAS_SIDES},{sides},"")',
        "check_outline": outline,
        "check_antenna": f"IF({sound_point},{text(OK)},{dish})",
    }


def _last_checks() -> dict[str, str]:
    feed = "[feed_diameter_m]"
    too_large = f'IF({feed}<>"",OR({feed}>=[diameter],AND([area]<>"",PI()/4*{feed}^2>=[area])))'
    has_limit = f"ISNUMBER({call(LIMIT_ROW.function, ARGUMENTS | {'tier': text(DEFAULT_TIER)})})"
    no_limit = _error("the standard on About is unknown, or has no limit at this frequency.")
    return {
        "check_feed": (
            f"IF({verdicts.is_sound('[check_antenna]')},"
            f"IF({too_large},{_error(f'feed diameter {FEED_TOO_LARGE}')},[check_antenna]),[check_antenna])"
        ),
        "check_rest": f"IF({verdicts.is_sound('[check_feed]')},IF({has_limit},[check_feed],{no_limit}),[check_feed])",
        "sound": f"IFERROR({verdicts.is_sound('[check_rest]')},FALSE)",
    }


def findings(rows: GuardedRows) -> dict[str, str]:
    owners = {words: f"|{'|'.join(models).lower()}|" for words, models in OWNERS.items()}
    whose = rows.lookup(owners, "[mitigation]")
    amplifier = f"PRODUCT([amplifier_w],[loss_db])>{used.MARGIN:.12g}*[power_w]"
    of_power = [
        ("COUNT([eirp_w],[stated_w])=2", used.EIRP_SETS_POWER),
        (f"IF(COUNT([power_w],[amplifier_w])=2,{amplifier})", used.AMPLIFIER_IS_HIGHER),
    ]
    others = [
        (f'AND({HAS_SIDES},[shape]="")', used.ASSUMED_ELLIPSE),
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
