"""A study workbook: its settings, its antennas, and what else it holds."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..._errors import UserError, concerning
from ..._functions.cell_values import CellError, quoted
from ..._study import columns, format
from ..._xlsx.addresses import Area
from ..._xlsx.book import Value
from ..cells import as_text
from ..choices import Choices
from ..files.grid import Grid
from ..files.workbook_file import Workbook
from ..lists.doubts import is_dish, numbers_among
from ..lists.finder import holds_a_list
from ..lists.list_file import several_sheets

_TEXTS = (format.APPLICANT_NAME, format.SITE_NAME, format.CONTACT_NAME)
# The template's sheets other than Antennas, known by their titles whatever they are called now.
_TITLE = re.compile(
    r"Radiation hazard study: (?!antennas).*|Calculator: .*|The RFR functions|About this study|Was in|Site\b.*:.*"
)
_TITLE_ROWS = 3


class Settings(NamedTuple):
    """What About holds. `standard` is as typed; `has_standard` is false if its cell was deleted."""

    version: int
    standard: Value
    has_standard: bool
    applicant: str
    site: str
    contact: str
    unread: list[str]


def settings_of(workbook: Workbook) -> Settings:
    names = (format.VERSION_NAME, format.STANDARD_NAME, *_TEXTS, format.UNREAD_NAME)
    areas = {name: workbook.areas[name] for name in names if name in workbook.areas}

    def cells(name: str) -> list[Value]:
        return workbook.column_of(areas[name]) if name in areas else [None]

    def texts(name: str) -> list[str]:
        try:
            return [as_text(cell) for cell in cells(name)]
        except CellError as error:
            raise UserError(f"sheet About: the {name.removeprefix('study_')} {error.reason}.") from None

    version = _known_version(cells(format.VERSION_NAME)[0])
    applicant, site, contact = (texts(name)[0] for name in _TEXTS)
    unread = [text for text in texts(format.UNREAD_NAME) if text]
    standard = cells(format.STANDARD_NAME)[0]
    return Settings(version, standard, format.STANDARD_NAME in areas, applicant, site, contact, unread)


def _known_version(version: Value) -> int:
    if not isinstance(version, float) or version < 1:
        raise UserError("the format version on the About sheet was changed or deleted. Undo that, or use a backup.")
    if version > format.VERSION:
        raise UserError(f"this study has format {version:g}, from a newer rfr-xl. Upgrade rfr-xl to read it.")
    return int(version)


def table_area(workbook: Workbook) -> Area:
    """Where the antennas are. If the name for them is lost, only the sheet is known."""
    if area := workbook.areas.get(format.TABLE_NAME):
        return area
    copies = [name for name in _own_sheets(workbook) if is_antennas_sheet(workbook.head(name))]
    named = [name for name in workbook.sheets if name.strip().lower() == format.SHEET.lower()]
    lists = named or copies or [name for name in _own_sheets(workbook) if holds_a_list(workbook.head(name), Choices())]
    if not lists:
        raise UserError(f"the study's sheet {format.SHEET} was deleted. Use a backup.")
    return Area(0, 0, 0, 0, lists[0])


def is_antennas_sheet(grid: Grid) -> bool:
    """Whether a row has most of the usual headings, to the letter."""
    usual = {column.heading for column in columns.USUAL}
    return any(len(usual.intersection(cells)) >= len(usual) - 1 for cells in grid.rows.values())


def _own_sheets(workbook: Workbook) -> Iterator[str]:
    """Antennas, and the sheets that are not the template's."""
    named = {area.sheet for name, area in workbook.areas.items() if name != format.TABLE_NAME}
    for name in workbook.sheets:
        if name not in named:
            top = workbook.head(name, _TITLE_ROWS).rows.values()
            if not any(_TITLE.fullmatch(str(cell)) for cells in top for cell in cells):
                yield name


def other_sheets(workbook: Workbook, sheet: str, version: int, choices: Choices, *, carried: bool) -> list[str]:
    """What is unread. Stops at other antennas, unless the user chose the sheet or every sheet is `carried` along."""
    unread, rivals = [], []
    for name in _own_sheets(workbook):
        if name == sheet or not (grid := workbook.head(name)).rows:
            continue
        with concerning(f"sheet {name}"):
            is_copy = is_antennas_sheet(grid)
            is_list = (
                is_copy
                or holds_a_list(grid, Choices())
                or any(is_dish(numbers_among(row)) for row in grid.rows.values())
            )
        unread.append(f"sheet {quoted(name)} is not read{', though it holds antennas' if is_list else ''}.")
        if is_copy or (is_list and version > 1):
            rivals.append(name)
    if rivals and choices.sheet is None and not carried:
        raise UserError(several_sheets([sheet, *rivals]))
    return unread
