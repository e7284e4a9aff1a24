"""The manifest: a hidden sheet on which a study lists the cells that we wrote.

An upgrade and the audit compare a study with its own manifest, never with today's template. So rewording a message or
adding a function needs no new format.
"""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

from .._study import format
from .._xlsx.addresses import Area, Position
from .._xlsx.book import Book, Value

_TITLE = "Manifest: which cells of this study rfr-xl wrote. Leave it as it is."
_HEADINGS = (
    "Column of Antennas",
    "Formula of its first row",
    "Sheet",
    "Row",
    "Column",
    "Step",
    "Repeats",
    "Fingerprint",
)
_FIRST_ROW = 3
_MOST_REPEATS = 600  # more than Tables has tables. Antennas goes by its first row


class Run(NamedTuple):
    """Cells of ours with one fingerprint: `repeats` of them, every `step` rows down from the first."""

    row: int
    column: int
    step: int
    repeats: int
    fingerprint: str


class RowTemplate(NamedTuple):
    """The Antennas sheet's headings by column, and by heading the formulas of the row below them."""

    header_row: int
    headings: dict[int, str]
    formulas: dict[str, str]


class Manifest(NamedTuple):
    """The cells that we wrote in a study. `runs` holds each sheet's, under the name that we gave the sheet."""

    row: RowTemplate
    runs: dict[str, list[Run]]

    def cells(self, sheet: str) -> dict[Position, str]:
        """The fingerprint of each cell that we wrote on a sheet."""
        return {
            (run.row + run.step * repeat, run.column): run.fingerprint
            for run in self.runs.get(sheet, ())
            for repeat in range(min(run.repeats, _MOST_REPEATS))
        }


def write(workbook: Any, manifest: Manifest) -> None:
    sheet = workbook.add_worksheet(format.MANIFEST_SHEET)
    sheet.very_hidden()
    sheet.write_row(0, 0, [_TITLE, manifest.row.header_row])
    sheet.write_row(1, 0, _HEADINGS)
    for row, heading in enumerate(manifest.row.headings.values(), _FIRST_ROW - 1):
        sheet.write_string(row, 0, heading)
        sheet.write(row, 1, manifest.row.formulas.get(heading))
    lines = ((name, *run) for name, runs in manifest.runs.items() for run in runs)
    for row, line in enumerate(lines, _FIRST_ROW - 1):
        sheet.write_row(row, 2, line)
    headings = Area(_FIRST_ROW, 1, _FIRST_ROW + len(manifest.row.headings) - 1, 1, format.MANIFEST_SHEET)
    workbook.define_name(format.MANIFEST_NAME, f"={headings.absolute}")


def read(book: Book, sheet: str) -> Manifest | None:
    """Reads a study's manifest. None if it was damaged."""
    rows: dict[int, dict[int, Value]] = {}
    for cell in book.cells(sheet):
        rows.setdefault(cell.position[0], {})[cell.position[1]] = cell.value
    try:
        return _parsed(int(rows[1][2]), list(islice(rows.values(), _FIRST_ROW - 1, None)))  # type: ignore[arg-type]
    except (KeyError, TypeError, ValueError):
        return None


def _parsed(header_row: int, lines: Iterable[Mapping[int, Any]]) -> Manifest:
    manifest = Manifest(RowTemplate(header_row, {}, {}), {})
    for column, line in enumerate(lines, 1):
        if heading := line.get(1):
            manifest.row.headings[column] = heading
            manifest.row.formulas.update({heading: line[2]} if line.get(2) else {})
        row, left, step, repeats = (int(line[at]) for at in range(4, 8))
        manifest.runs.setdefault(line[3], []).append(Run(row, left, step, repeats, line[8]))
    return manifest
