"""Where the Site sheet's two tables stand, and the user's entries in them."""

from typing import NamedTuple

from ...._errors import UserError
from ...._study.columns import Column
from ...._study.site.columns import PLACEMENTS, PLACES, SiteTable
from ...._xlsx.addresses import Area

_FIRST_HEADER_ROW = 9
_ROWS_BETWEEN = 9  # from a closing bar to the next header: room for the helper cells of `guarded_rows`
_LEAST_ROOM = {PLACEMENTS: 12, PLACES: 20}
_MOST_PAIRS = 10_000  # of an antenna and a place, each with its row of working


class Frame(NamedTuple):
    """A table with room for so many `rows`. Column 1 numbers them, and a dark bar closes them."""

    table: SiteTable
    header_row: int
    rows: int

    @property
    def bar_row(self) -> int:
        return self.header_row + self.rows + 1

    @property
    def area(self) -> Area:
        """From the header to the bar, with a column that is no input on each side."""
        return Area(self.header_row, 1, self.bar_row, len(self.table.columns) + 2)

    def place(self, column: Column) -> int:
        return self.table.columns.index(column) + 2

    def body(self, place: int) -> Area:
        return Area(self.header_row + 1, place, self.bar_row - 1, place)

    def whole(self, place: int) -> str:
        """A column from the header to the bar, so that it takes in any row inserted between them."""
        return Area(self.header_row, place, self.bar_row, place).absolute


class Frames(NamedTuple):
    placements: Frame
    places: Frame


def frames_for(placements: int = 0, places: int = 0) -> Frames:
    """With room for at least that many."""
    upper = Frame(PLACEMENTS, _FIRST_HEADER_ROW, max(placements, _LEAST_ROOM[PLACEMENTS]))
    lower = Frame(PLACES, upper.bar_row + _ROWS_BETWEEN, max(places, _LEAST_ROOM[PLACES]))
    if upper.rows * lower.rows > _MOST_PAIRS:
        raise UserError(
            f"{placements:,} antennas in place and {places:,} places are too many for the Site sheet's formulas. "
            "rfr-xl summary reads them as they are."
        )
    return Frames(upper, lower)
