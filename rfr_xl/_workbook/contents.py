"""All that is the user's in a study workbook."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._study import format
from .._study.columns import FORMAT_1 as COLUMNS
from .._study.model import Study
from .._xlsx.addresses import Position
from .._xlsx.book import Value

SPARE_ROWS = 24
HEADER_ROW = 6
# The Antennas sheet's columns by heading. The user's own follow them.
PLACES = {text: column for column, text in enumerate((*(each.heading for each in COLUMNS), *format.COMPUTED), 1)}


class Entry(NamedTuple):
    """A typed value or formula. An array formula has a `shape`."""

    value: Value = None
    formula: str = ""
    number_format: str = ""
    shape: tuple[int, int] | None = None
    spills: bool = False


@dataclass
class Contents:
    """`cells` holds each sheet's entries where they will stand, and `inputs` each named input's, from its corner."""

    rows: int
    cells: dict[str, dict[Position, Entry]]
    inputs: dict[str, dict[Position, Entry]]
    names: dict[str, str] = field(default_factory=dict)

    @property
    def last_row(self) -> int:
        return HEADER_ROW + self.rows

    @property
    def rows_in_use(self) -> int:
        typed = (row for row, column in self.cells[format.SHEET] if column <= len(COLUMNS))
        return max(typed, default=HEADER_ROW) - HEADER_ROW


def contents_of(study: Study) -> Contents:
    cells = {
        (row, PLACES[column.heading]): Entry(value)
        for row, antenna in enumerate(study.antennas, HEADER_ROW + 1)
        for column in COLUMNS
        if (value := getattr(antenna, column.key)) not in (None, "")
    }
    settings = {
        format.STANDARD_NAME: study.standard,
        format.APPLICANT_NAME: study.applicant,
        format.SITE_NAME: study.site,
    }
    inputs = {name: {(0, 0): Entry(text or None)} for name, text in settings.items()}
    return Contents(len(study.antennas) + SPARE_ROWS, {format.SHEET: cells}, inputs)
