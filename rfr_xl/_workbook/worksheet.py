"""XlsxWriter's worksheet, with a short way for our many formulas, which need no preparing.

They are not written as shared formulas, whose stored texts Calc discards: without the functions it would show errors.
"""

from typing import Any, NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter.worksheet

from .._xlsx.addresses import letters


class Formula(NamedTuple):
    """XlsxWriter's charts know a cell by the name of its class, and read its `value`."""

    formula: str
    format: Any
    value: int = 0


class Worksheet(xlsxwriter.worksheet.Worksheet):  # type: ignore[misc]
    def put_formula(self, row: int, column: int, formula: str, cell_format: Any) -> None:
        """Rows and columns count from 1."""
        self._check_dimensions(row - 1, column - 1)
        self.table[row - 1][column - 1] = Formula(formula, cell_format)

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if type(cell) is Formula:
            style = cell.format._get_xf_index()
            self.fh.write(f'<c r="{letters(column + 1)}{row + 1}" s="{style}"><f>{escape(cell.formula)}</f></c>')
        else:
            super()._write_cell(row, column, cell)

    def _calculate_spans(self) -> None:
        """They are optional, and take a pass over every cell."""
