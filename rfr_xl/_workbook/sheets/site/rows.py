"""The working columns beside the Site sheet's tables, as the templates of `guarded_rows`. They read and check each row
as `_study.site_validity` does, and call no function.
"""

from collections.abc import Mapping

from ...._functions.arguments import Number, Word
from ...._functions.library import DEFAULT_TIER
from ...._functions.sheet_only import ERROR, OK
from ...._study import format
from ...._study.columns import MODEL, Column
from ...._study.model import POINT
from ...._study.site import columns as site_columns
from ...._study.site import validity as site_validity
from ...._study.site.columns import PLACEMENTS, heading
from ...._study.used import Fault
from ...contents import Contents
from ...sheet import text_literal as text
from ..antennas import column_range
from ..guarded_rows import GuardedRows, Input
from .frame import Frame

FIRST_COLUMN = 14
_EMPTY = text("Empty")
_LAST_HEADINGS = {"finding": "Checks in words", "intact": "Row, if intact", "used": "Row, if sound"}


def of_antennas(key: str, contents: Contents) -> str:
    """A computed column of Antennas."""
    return column_range(format.COMPUTED_BY_KEY[key], contents)


class SiteRows:
    """`headings` and `templates` hold the working columns by key. "used" is the row's number if its inputs are sound
    and its formulas whole.
    """

    def __init__(self, frame: Frame, shown: Mapping[str, int], contents: Contents) -> None:
        """`shown` holds the places of the computed columns that the user sees."""
        self.frame = frame
        is_placements = frame.table is PLACEMENTS
        lookups = _lookups(contents) if is_placements else {}
        own_checks = _placement_checks(contents) if is_placements else _place_checks()
        check_keys = [f"check_{number}" for number in range(1, len(own_checks) + 3)]
        self.headings = (
            {"row": "Row, if in place"}
            | {column.key: column.title + site_columns.AS_READ for column in frame.table.columns}
            | {key: title for key, (title, _) in lookups.items()}
            | {key: key.capitalize().replace("_", " ") for key in check_keys}
            | _LAST_HEADINGS
        )
        places = dict(shown) | {key: place for place, key in enumerate(self.headings, FIRST_COLUMN)}
        self.guarded = GuardedRows(frame.area, places, checked="row")
        self.guarded.inputs += map(self._input, frame.table.columns)
        steps = {key: template for key, (_, template) in lookups.items()} | self._checks(check_keys, own_checks)
        is_sound = f"AND([intact]=ROW(),_xlfn.ISFORMULA([intact]),[finding]={text(OK)})"
        self.templates = (
            {key: self.guarded.in_its_row(template) for key, template in steps.items()}
            | self.guarded.own_formulas()
            | {"used": f'IFERROR(IF({is_sound},ROW(),""),"")'}
        )

    def whole(self, key: str) -> str:
        return self.frame.whole(self.guarded.places[key])

    def _input(self, column: Column) -> Input:
        argument, name = column.argument, column.title.lower()
        if isinstance(argument, Number):
            within = f"AND(ISNUMBER({{}}),{{}}>={argument.range.low},{{}}<={argument.range.high})"
            complaint = f"{name} must be a plain number, {argument.allowed}."
            return Input(column.key, heading(column), complaint, f"IF({within},{{}},NA())")
        if isinstance(argument, Word):
            # A wildcard finds the first word, so the stricter tier comes first.
            words = dict(sorted(argument.words.items(), key=lambda pair: pair[1] != DEFAULT_TIER))
            complaint = f"{name} must be {argument.allowed}."
            return Input(column.key, heading(column), complaint, self.guarded.lookup(words, "{}"))
        return Input(column.key, heading(column), f"{name} is an error.", "TRIM({})")

    def _checks(self, keys: list[str], own_checks: list[str]) -> dict[str, str]:
        """Each passes on what the one before has found."""
        rows = self.guarded
        lost = f'"{ERROR}the heading "&{rows.lost_heading}&" is changed or doubled."'
        misplaced = _error("an input is in the column for numbers.")
        layout = f'IF({rows.lost_heading}<>"",{lost},IF({rows.guard_is_free},"",{misplaced}))'
        found = {keys[0]: f"IF({rows.is_empty},{_EMPTY},{layout})"}
        deleted = _error("a column was deleted. Undo that.")
        entries = f'IF({rows.lacks_a_column},{deleted},IF({rows.entries_are_read},"","{ERROR}"&{rows.complaint}))'
        for earlier, key, own in zip(keys[:-1], keys[1:], [entries, *own_checks], strict=True):
            found[key] = f'IF([{earlier}]<>"",[{earlier}],{own})'
        last = f"[{keys[-1]}]"
        return found | {"finding": f'IF({last}={_EMPTY},"",IF({last}="",{text(OK)},{last}))'}


def _error(reason: str) -> str:
    return text(ERROR + reason)


def _first(*cases: tuple[str, Fault]) -> str:
    formula = '""'
    for condition, fault in reversed(cases):
        formula = f"IF({condition},{_error(f'{fault.reason}.')},{formula})"
    return formula


def _blanks(*columns: Column) -> str:
    return _first(*((f'[{each.key}]=""', Fault(each, f"{each.title.lower()} is blank")) for each in columns))


def _lookups(contents: Contents) -> dict[str, tuple[str, str]]:
    """Each with its heading. MATCH and COUNTIF would take a model's * or ? for a wildcard."""
    models = of_antennas(MODEL.key, contents)
    is_it = f"(TRIM({models})=[model])"
    position = f"SUMPRODUCT({is_it}*ROW({models}))-ROW(INDEX({models},1))+1"
    return {
        "namesakes": ("Rows of Antennas with this model", f'IF([model]="",0,SUMPRODUCT(1*{is_it}))'),
        "antenna": ("Its place in their columns", f'IF([namesakes]=1,{position},"")'),
    }


def _placement_checks(contents: Contents) -> list[str]:
    is_point = f"INDEX({of_antennas('outline', contents)},[antenna])={text(POINT)}"
    lowest, highest = "[lowest_elevation_deg]", "[highest_elevation_deg]"
    return [
        _first(("[namesakes]=0", site_validity.UNKNOWN_MODEL), ("[namesakes]>1", site_validity.REPEATED_MODEL)),
        _blanks(site_columns.EAST, site_columns.NORTH, site_columns.CENTRE_HEIGHT),
        _first(("COUNT([azimuth_from_deg],[azimuth_to_deg])=1", site_validity.ONE_AZIMUTH)),
        _first(
            (f'AND({lowest}="",NOT({is_point}))', site_validity.NO_ELEVATION),
            (f"AND(COUNT({lowest},{highest})=2,{lowest}>{highest})", site_validity.FALLING_ELEVATIONS),
        ),
    ]


def _place_checks() -> list[str]:
    return [
        _first(('[name]=""', site_validity.NO_NAME)),
        _blanks(site_columns.EAST, site_columns.NORTH, site_columns.FLOOR_HEIGHT),
    ]
