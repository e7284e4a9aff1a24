"""Builds workbooks, and calls their LAMBDAs in IronCalc, which knows nothing of our Python."""

import io

import ironcalc
import xlsxwriter

from rfr_xl._functions.cell_values import ERROR_NUMBERS


def workbook(fill=lambda book, sheet: None):
    """The bytes of a workbook whose first sheet is Sheet1."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        fill(book, book.add_worksheet())
    return file.getvalue()


def load(path):
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    return model


class Skipped:
    """An argument left out between commas."""


class Sheet:
    """Each argument goes into cells of its own. One that is a list of rows becomes a range."""

    _ROWS, _COLUMNS = 25, 6

    def __init__(self, path):
        self.model = load(path)

    def call(self, name, *arguments):
        return self.call_all(name, [arguments])[0]

    def call_all(self, name, cases):
        self.model.range_clear_all(0, 1, 1, *self.model.get_sheet_dimensions(0)[1::2])
        for index, arguments in enumerate(cases):
            row = 1 + index * self._ROWS
            places = [self._place(row, (count + 1) * self._COLUMNS + 1, each) for count, each in enumerate(arguments)]
            self.model.set_user_input(0, row, 1, f"={name}({','.join(places)})")
        self.model.evaluate()
        return [self._outcome(1 + index * self._ROWS) for index in range(len(cases))]

    def formula(self, text):
        self.model.set_user_input(0, 1, 1, f"={text}")
        self.model.evaluate()
        return self._outcome(1)

    def _place(self, top, left, argument):
        if argument is Skipped:
            return ""
        rows = argument if isinstance(argument, list) else [[argument]]
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                if isinstance(cell, bool):
                    self.model.update_cell_with_bool(0, row, column, cell)
                elif cell in ERROR_NUMBERS:
                    self.model.set_user_input(0, row, column, f"={cell}")
                elif isinstance(cell, str):
                    self.model.update_cell_with_text(0, row, column, cell)
                elif cell is not None:
                    self.model.update_cell_with_number(0, row, column, cell)
        first, last = (f"{ironcalc.column_name_from_number(c)}{r}" for r, c in [(top, left), (row, column)])
        return f"{first}:{last}" if isinstance(argument, list) else first

    def _outcome(self, top):
        rows = []
        for row in range(top, top + self._ROWS):
            cells = [self.model.get_cell_value(0, row, column) for column in range(1, self._COLUMNS + 1)]
            if cells[0] is None:
                break
            rows.append([cell for cell in cells if cell is not None])
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
