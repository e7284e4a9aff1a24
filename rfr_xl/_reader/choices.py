"""The user's last word on how to read a file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .._errors import UserError
from .._functions.arguments import Number
from .._functions.cell_values import quoted
from .._functions.units import Unit
from .._study.columns import COLUMNS, Column
from .._text import printable
from .cells import looks_like_a_unit, unit_of
from .files.grid import Grid, tidy
from .lists.headings import Heading, Trait, recognised, traits_in

IGNORE = "ignore"
_MEANINGS = f"{IGNORE}, or one of {', '.join(each.title.lower() for each in COLUMNS)}, with its unit if you wish"
_UNSAFE_IN_A_SHELL = re.compile(r'["`$\\%!“”„]')


def _key(heading: str) -> str:
    """With _ for what a shell would act on inside double quotes, so that the line that we suggest is safe to type."""
    return " ".join(_UNSAFE_IN_A_SHELL.sub("_", printable(" ".join(tidy(heading).split()))).split())


@dataclass
class Choices:
    """`meanings` holds what the user says that each heading means. `used` collects the headings that were met."""

    sheet: str | None = None
    meanings: dict[str, str] = field(default_factory=dict)
    skipped_rows: tuple[range, ...] = ()
    used: set[str] = field(default_factory=set)

    @classmethod
    def from_options(
        cls, sheet: str | None, columns: Iterable[str] | None, skip_rows: Iterable[str] | None = None
    ) -> "Choices":
        meanings: dict[str, str] = {}
        for option in columns or ():
            heading, _, meaning = option.rpartition("=")
            key, meaning = _key(heading).lower(), meaning.strip()
            if not key or not meaning:
                raise UserError(f'--column {quoted(option)} must be HEADING=MEANING, such as "PA=amplifier".')
            if meaning.lower() != IGNORE and not _understood(meaning):
                raise UserError(f"--column {quoted(option, 80)}: after the = comes {_MEANINGS}.")
            if meanings.setdefault(key, meaning) != meaning:
                raise UserError(f"--column gives {quoted(heading)} two meanings.")
        return cls(sheet, meanings, tuple(map(_rows, ",".join(skip_rows).split(","))) if skip_rows else ())

    def meaning(self, heading: str) -> str | None:
        if not self.meanings or (key := _key(heading).lower()) not in self.meanings:
            return None
        self.used.add(key)
        return self.meanings[key]

    def heading(self, text: str) -> Heading | None:
        """What a heading means: by the user's word, or else by ours."""
        meaning = self.meaning(text)
        if meaning is None:
            return recognised(tidy(text))
        if not (heading := _understood(meaning)):
            return None
        if not traits_in(meaning):  # a total is taken only on the user's word, since it lowers the power
            heading = heading._replace(traits=heading.traits | traits_in(text) & ~Trait.TOTAL)
        if not heading.unit and isinstance(heading.column.argument, Number):
            return heading._replace(unit=_own_unit(heading.column, text))
        return heading._replace(traits=heading.traits | Trait.CHOSEN)

    def skip_rows(self, grid: Grid) -> list[str]:
        """Takes those rows out of the grid, and says so."""
        skipped = [rows for rows in self.skipped_rows if any(row in rows for row in grid.rows)]
        grid.rows = (
            {row: cells for row, cells in grid.rows.items() if not any(row in rows for rows in skipped)}
            if skipped
            else grid.rows
        )
        return [f"{rows_name(rows)} {'is' if len(rows) == 1 else 'are'} not read, by --skip-rows." for rows in skipped]

    def ignores(self, heading: str) -> bool:
        return (self.meaning(heading) or "").lower() == IGNORE

    def ensure_all_used(self) -> None:
        if unused := [quoted(heading) for heading in self.meanings if heading not in self.used]:
            raise UserError(f"--column names {', '.join(unused)}, but the file has no such heading.")

    def sheet_among(self, names: list[str]) -> str | None:
        if self.sheet is None:
            return None
        for name in names:
            if _key(name).lower() == _key(self.sheet).lower() and (name == self.sheet or self.sheet not in names):
                return name
        raise UserError(f"there is no sheet {quoted(self.sheet)}. The sheets are {', '.join(map(quoted, names))}.")


def _understood(meaning: str) -> Heading | None:
    heading = recognised(meaning) or recognised(f"aperture {meaning}")
    return heading and heading._replace(traits=heading.traits & ~(Trait.STAND_IN | Trait.SIDE))


def _own_unit(column: Column, heading: str) -> Unit | None:
    """The unit in the user's heading. One that does not fit the meaning must not be passed over."""
    words = [*re.findall(r"[(\[]([^)\]]*)[)\]]", heading), *re.findall(r"[^\s_,()\[\]]+", heading)[1:]]
    found = {unit for word in words if word != "in" or "(in)" in heading if (unit := unit_of(column, word))}
    if len(found) > 1 or (not found and any(map(looks_like_a_unit, words))):
        option = column_option(heading, f"{column.title.lower()} in ITS UNIT")
        raise UserError(f"the unit of {quoted(heading)} is not clear. Name it after the meaning, as in {option}")
    return found.pop() if found else None


def _rows(text: str) -> range:
    match = re.fullmatch(r"\s*([0-9]{1,9})(?:\s*-\s*([0-9]{1,9}))?\s*", text)
    if not match or not (rows := range(int(match[1]), int(match[2] or match[1]) + 1)):
        raise UserError(f"--skip-rows takes row numbers such as 1,20-35, not {quoted(text)}.")
    return rows


def rows_name(rows: Sequence[int]) -> str:
    return f"row {rows[0]}" if len(rows) == 1 else f"rows {rows[0]} to {rows[-1]}"


def skip_option(rows: Sequence[int]) -> str:
    return f"--skip-rows {rows[0]}" if len(rows) == 1 else f"--skip-rows {rows[0]}-{rows[-1]}"


def column_option(heading: str, meaning: str = IGNORE) -> str:
    """The words to add to the command."""
    return f'--column "{_key(heading)}={meaning}"'


def sheet_option(sheet: str) -> str:
    return f'--sheet "{_key(sheet)}"'
