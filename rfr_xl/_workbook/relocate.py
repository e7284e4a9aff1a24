"""Where a study's cells stand in its rebuilt workbook, and its formulas rewritten to match."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from .._engine.our_calls import bare
from .._study import site_columns
from .._xlsx.addresses import Area, Position, letters
from .._xlsx.formulas import defined_name, is_external, tokens
from .site_move import SiteMove

_CORNER = re.compile(r"(\$?)[A-Z]+(\$?)[0-9]+$")


@dataclass
class Relocation:
    """`rows` and `columns` map the antenna table's. `own_sheets` stay as they are; other cells have no new place."""

    table_sheet: str
    new_table_sheet: str
    rows: dict[int, int]
    columns: dict[int, int]
    own_sheets: Collection[str]
    lost_names: set[str]
    site: SiteMove = field(default_factory=SiteMove)

    def place(self, sheet: str, row: int, column: int) -> Position | None:
        if sheet in self.own_sheets:
            return row, column
        if sheet == self.site.sheet:
            return self.site.places.get((row, column))
        if sheet == self.table_sheet and row in self.rows and column in self.columns:
            return self.rows[row], self.columns[column]
        return None

    def formula(self, sheet: str, formula: str) -> str | None:
        """None if a reference cannot follow: a wrong cell would give a plausible number."""
        pieces: list[str] = []
        for token in tokens(bare(formula)):
            if pieces and (token == ":" or (pieces[-1].endswith(":") and not token.endswith("("))):
                pieces[-1] += token
            else:
                pieces.append(token)
        moved = [self._piece(sheet, piece) for piece in pieces]
        return None if None in moved else "".join(map(str, moved))

    def _piece(self, sheet: str, piece: str) -> str | None:
        if piece.startswith('"'):
            return piece
        if not (area := Area.parse(piece)):
            # A reference built from text or by counting cells cannot be followed.
            opaque = is_external(piece) or re.search(r"[\[:]|^(INDIRECT|OFFSET)\(", piece, re.IGNORECASE)
            return None if opaque or defined_name(piece) in self.lost_names else piece
        if (home := area.sheet or sheet) in self.own_sheets:
            return piece
        first, last = self.place(home, area.top, area.left), self.place(home, area.bottom, area.right)
        if not first or not last:
            return None
        if home == self.site.sheet:
            follows = area.sheet in ("", site_columns.SHEET) and self.site.keeps_together(area)
        else:
            columns = [self.columns.get(each) for each in range(area.left, area.right + 1)]
            follows = home == self.new_table_sheet and columns == list(range(first[1], last[1] + 1))
        if not follows:
            return None
        corners = zip(piece.split(":"), (first, last), strict=False)
        return ":".join(_CORNER.sub(rf"\g<1>{letters(column)}\g<2>{row}", text) for text, (row, column) in corners)
