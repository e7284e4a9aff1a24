"""Where the entries of a study's Site sheet stand in its rebuilt workbook."""

from collections.abc import Sequence

from .._reader.grid_table import Table
from .._reader.studies.site_tables import SiteSheet
from .._workbook.contents import Entry
from .._workbook.sheets.site.frame import Frame, frames_for
from .._workbook.sheets.site.layout import SHOWN_COLUMNS
from .._xlsx.addresses import Position


class SiteMove:
    """Where the entries of an old Site sheet stand in the new one.

    `sheet` is the one that holds entries, or empty text. `places` maps its input cells, and `values` holds at its new
    place the value of each. `results` maps the cells that show the places' results.
    """

    def __init__(self, sheets: Sequence[SiteSheet] = ()) -> None:
        site = next((each for each in sheets if each.is_filled), None)
        self.sheet = site.name if site else ""
        self.frames = frames_for(*(len(table.lines) for table in site or ()))
        self.places: dict[Position, Position] = {}
        self.results: dict[Position, Position] = {}
        self.values: dict[Position, Entry] = {}
        for table, frame in zip(site or (), self.frames, strict=False):
            self._add(table, frame)

    def _add(self, table: Table, frame: Frame) -> None:
        for new_row, row in enumerate(_rows(table, frame.rows), frame.header_row + 1):
            for place, heading in enumerate(table.headings, 1):
                if heading in SHOWN_COLUMNS:
                    self.results[row, place] = new_row, SHOWN_COLUMNS[str(heading)]
            for column, field in table.fields.items():
                old, new = (row, field.at + 1), (new_row, frame.place(column))
                self.places[old] = new
                self.values[new] = Entry(table.grid.get(*old))


def _rows(table: Table, room: int) -> Sequence[int]:
    """The new row of each entry. Empty rows between the entries stay, if there is room for them."""
    first = table.header.line + 1
    with_gaps = range(first, max(table.lines, default=0) + 1)
    return with_gaps if len(with_gaps) <= room else list(table.lines)
