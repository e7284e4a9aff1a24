"""Where a study's cells stand in its rebuilt workbook, and its formulas rewritten to match."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .._engine.our_calls import bare
from .._xlsx.addresses import Area, Position, address, letters
from .._xlsx.formulas import defined_name, is_external, tokens

_CORNER = re.compile(r"(\$?)[A-Z]+(\$?)[0-9]+$")
_OPAQUE = re.compile(r"[\[:]|^(INDIRECT|OFFSET|CELL)\(", re.IGNORECASE)
_AXES = {"ROW(": 0, "COLUMN(": 1}


class TableMove(NamedTuple):
    """Whole rows and columns move."""

    rows: Mapping[int, int]
    columns: Mapping[int, int]

    def place(self, row: int, column: int) -> Position | None:
        return (self.rows[row], self.columns[column]) if row in self.rows and column in self.columns else None

    def keeps_together(self, area: Area) -> bool:
        """Whether a reference to the area still means the same cells, once its corners have moved."""
        first = self.columns[area.left]
        return all(self.columns.get(area.left + step) == first + step for step in range(area.shape[1]))


class CellMove(NamedTuple):
    """Single cells move."""

    places: Mapping[Position, Position]

    def place(self, row: int, column: int) -> Position | None:
        return self.places.get((row, column))

    def keeps_together(self, area: Area) -> bool:
        top, left = self.places[area.top, area.left]
        down, across = top - area.top, left - area.left
        return all(self.place(row, column) == (row + down, column + across) for row, column in area.positions())


class _LostError(Exception):
    """A reference cannot follow."""


@dataclass
class Relocation:
    """`sheets` holds each sheet's new name. Of one in `moves`, only some cells have a new place. The rest stay put."""

    sheets: Mapping[str, str]
    moves: Mapping[str, TableMove | CellMove]
    lost_names: set[str] = field(default_factory=set)

    def place(self, sheet: str, row: int, column: int) -> Position | None:
        return self.moves[sheet].place(row, column) if sheet in self.moves else (row, column)

    def formula(self, formula: str, home: Area | None = None) -> str | None:
        """None if a reference cannot follow: a wrong cell would give a plausible number. `home` is its own cell."""
        sheet = home.sheet if home else ""
        try:
            pieces = _pieces(bare(formula))
            moved = [self._piece(sheet, piece) for piece in pieces]
            for index, piece in enumerate(pieces):
                if piece.upper() in _AXES:
                    end = pieces.index(")", index)
                    if shift := self._shift("".join(pieces[index + 1 : end]), home, _AXES[piece.upper()]):
                        moved[index], moved[end] = f"({piece}", f"){-shift:+})"
            return "".join(moved)
        except _LostError:
            return None

    def _shift(self, argument: str, home: Area | None, axis: int) -> int:
        """How far the cell of a ROW or COLUMN has moved, which must go on giving the number that it gave."""
        area = Area.parse(argument) if argument.strip() else home
        if not area or not (new := self.place(area.sheet or (home.sheet if home else ""), area.top, area.left)):
            raise _LostError
        return new[axis] - (area.top, area.left)[axis]

    def _piece(self, sheet: str, piece: str) -> str:
        if piece.startswith('"'):
            return piece
        if piece.endswith("!#REF!"):
            return "#REF!"
        if not (area := Area.parse(piece)):
            # A reference built from text or by counting cells cannot be followed, nor a spill's.
            is_spill = "!" in piece and piece.endswith("#")
            if is_external(piece) or _OPAQUE.search(piece) or is_spill or defined_name(piece) in self.lost_names:
                raise _LostError
            return piece
        home = area.sheet or sheet
        if home not in self.sheets:
            raise _LostError
        cells = piece.rpartition("!")[2]
        if home in self.moves:
            cells = _moved(cells, area, self.moves[home])
        return address(1, 1, self.sheets[home]).removesuffix("A1") + cells if area.sheet else cells


def _moved(cells: str, area: Area, move: TableMove | CellMove) -> str:
    first, last = move.place(area.top, area.left), move.place(area.bottom, area.right)
    if not (first and last and move.keeps_together(area) and _CORNER.search(cells)):
        raise _LostError
    corners = zip(cells.split(":"), (first, last), strict=False)
    return ":".join(_CORNER.sub(rf"\g<1>{letters(column)}\g<2>{row}", text) for text, (row, column) in corners)


def _pieces(formula: str) -> list[str]:
    """Tokens, with each range as one."""
    pieces: list[str] = []
    for token in tokens(formula):
        if pieces and (token == ":" or (pieces[-1].endswith(":") and not token.endswith("("))):
            pieces[-1] += token
        else:
            pieces.append(token)
    return pieces
