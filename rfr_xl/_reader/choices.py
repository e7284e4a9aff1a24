"""The user's last word on how to read a file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from .._errors import UserError
from .._functions.cell_values import quoted
from .._text import printable
from .grid import tidy

IGNORE = "ignore"
_UNSAFE_IN_A_SHELL = re.compile(r'["`$\\%!“”„]')


def _key(heading: str) -> str:
    """Without what a shell would act on, so that the line that we suggest is safe to type."""
    return " ".join(_UNSAFE_IN_A_SHELL.sub(" ", printable(tidy(heading))).split())


@dataclass
class Choices:
    """`meanings` holds what the user says that each heading means. `used` collects the headings that were met."""

    sheet: str | None = None
    meanings: dict[str, str] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    @classmethod
    def from_options(cls, sheet: str | None, columns: Iterable[str] | None) -> "Choices":
        meanings: dict[str, str] = {}
        for option in columns or ():
            heading, _, meaning = option.rpartition("=")
            key, meaning = _key(heading).lower(), meaning.strip()
            if not key or not meaning:
                raise UserError(f'--column {quoted(option)} must be HEADING=MEANING, such as "PA=amplifier".')
            if meanings.setdefault(key, meaning) != meaning:
                raise UserError(f"--column gives {quoted(heading)} two meanings.")
        return cls(sheet, meanings)

    def meaning(self, heading: str) -> str | None:
        if not self.meanings or (key := _key(heading).lower()) not in self.meanings:
            return None
        self.used.add(key)
        return self.meanings[key]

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


def column_option(heading: str, meaning: str = IGNORE) -> str:
    """The words to add to the command."""
    return f'--column "{_key(heading)}={meaning}"'


def sheet_option(sheet: str) -> str:
    return f'--sheet "{_key(sheet)}"'
