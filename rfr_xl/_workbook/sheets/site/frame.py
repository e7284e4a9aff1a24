"""Where the Site sheet's two tables stand, and the user's entries in them."""

from typing import NamedTuple

from ...._study.columns import Column
from ...._study.model import Study
from ...._study.site.columns import PLACEMENTS, PLACES, SiteTable
from ...._xlsx.addresses import Area, Position

_FIRST_HEADER_ROW = 9
_ROWS_BETWEEN = 4  # from a closing bar to the next header
_LEAST_ROOM = {PLACEMENTS: 50, PLACES: 200}


class Frame(NamedTuple):
    """A table with room for so many `rows`, which a dark bar closes."""

    table: SiteTable
    header_row: int
    rows: int

    @property
    def bar_row(self) -> int:
        return self.header_row + self.rows + 1

    @property
    def area(self) -> Area:
        """From the header to the bar, with an empty column on each side of the inputs."""
        return Area(self.header_row, 1, self.bar_row, len(self.table.columns) + 2)

    def place(self, column: Column) -> int:
        return self.table.columns.index(column) + 2

    def body(self, place: int) -> Area:
        return Area(self.header_row + 1, place, self.bar_row - 1, place)


class Frames(NamedTuple):
    placements: Frame
    places: Frame


def frames_for(placements: int = 0, places: int = 0) -> Frames:
    """Both tables, with room for at least that many rows."""
    upper = Frame(PLACEMENTS, _FIRST_HEADER_ROW, max(placements, _LEAST_ROOM[PLACEMENTS]))
    lower = Frame(PLACES, upper.bar_row + _ROWS_BETWEEN, max(places, _LEAST_ROOM[PLACES]))
    return Frames(upper, lower)


def site_cells(study: Study) -> tuple[Frames, dict[Position, float | str]]:
    """The frames that hold a study's site, and each of its entries where it stands."""
    tables = (study.layout.placements, study.layout.places)
    frames = frames_for(*map(len, tables))
    cells = {
        (row, frame.place(column)): value
        for frame, entries in zip(frames, tables, strict=True)
        for row, entry in enumerate(entries, frame.header_row + 1)
        for column in frame.table.columns
        if (value := getattr(entry, column.key, None)) is not None
    }
    return frames, cells
