"""Works a running Calc as a user would. A script for the Python that can import uno: a line in, a line out."""

import json
import sys
import time
import traceback

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.document.MacroExecMode import USE_CONFIG

FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "ods": "calc8", "pdf": "calc_pdf_Export"}


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Remote:
    """An address is `A1` or `A1:B2` on the first sheet, or `Sheet!A1`, in the document that was opened last."""

    def __init__(self, pipe):
        resolver = uno.getComponentContext().ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        deadline = time.monotonic() + 90
        while True:
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
        self.desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.dispatcher = context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
        self.documents = []

    def _cells(self, address):
        sheet, _, cells = address.rpartition("!")
        return self.documents[-1].Sheets[sheet or 0][cells]

    def open(self, path=None):
        """Under the profile's own macro security, as from the File menu."""
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        options = properties(Hidden=True, MacroExecutionMode=USE_CONFIG)
        self.documents.append(self.desktop.loadComponentFromURL(url, "_blank", 0, options))

    def close(self):
        while self.documents:
            self.documents.pop().close(True)

    def quit(self):
        self.close()
        self.desktop.terminate()

    def type(self, address, text):
        self._cells(address).FormulaLocal = text

    def type_array(self, address, text):
        """As with Ctrl+Shift+Enter."""
        cells = self._cells(address)
        first = cells[0, 0]
        first.FormulaLocal = text
        cells.ArrayFormula = first.Formula

    def fill(self, address, rows):
        """Many cells at once. These formulas have semicolons between their arguments."""
        self._cells(address).FormulaArray = rows

    def insert(self, address):
        """A whole row and a whole column, before that cell."""
        cell = self._cells(address)
        sheet, at = cell.Spreadsheet, cell.CellAddress
        sheet.Rows.insertByIndex(at.Row, 1)
        sheet.Columns.insertByIndex(at.Column, 1)

    def move(self, address, corner):
        """Cut and paste, or drag: formulas follow the cells."""
        cells = self._cells(address)
        cells.Spreadsheet.moveRange(self._cells(corner).CellAddress, cells.RangeAddress)

    def copy(self, address, corner):
        cells = self._cells(address)
        cells.Spreadsheet.copyRange(self._cells(corner).CellAddress, cells.RangeAddress)

    def paste_values(self, address):
        """Over themselves, by way of the clipboard. A hidden window has no Paste Special, so a spare range helps."""
        cells = self._cells(address)
        sheet, at = cells.Spreadsheet, cells.RangeAddress
        spare = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow + 5000, at.EndColumn, at.EndRow + 5000)
        self.documents[-1].UndoManager.enterUndoContext("Paste values")
        sheet.copyRange(spare[0, 0].CellAddress, at)
        spare.DataArray = [["" if value is None else value for value in row] for row in cells.DataArray]
        sheet.copyRange(cells[0, 0].CellAddress, spare.RangeAddress)
        spare.clearContents(1023)
        self.documents[-1].UndoManager.leaveUndoContext()

    def merge(self, address):
        self._cells(address).merge(True)

    def clear(self, address):
        """As with the Delete key."""
        self._cells(address).clearContents(1 | 2 | 4 | 16)

    def insert_cells(self, address, mode):
        """`mode` is DOWN, RIGHT, ROWS or COLUMNS."""
        cells = self._cells(address)
        cells.Spreadsheet.insertCells(cells.RangeAddress, uno.Enum("com.sun.star.sheet.CellInsertMode", mode))

    def delete_cells(self, address, mode):
        """`mode` is UP, LEFT, ROWS or COLUMNS."""
        cells = self._cells(address)
        cells.Spreadsheet.removeRange(cells.RangeAddress, uno.Enum("com.sun.star.sheet.CellDeleteMode", mode))

    def press(self, address, command):
        """A toolbar's button, such as SortAscending, with those cells selected."""
        controller, cells = self.documents[-1].CurrentController, self._cells(address)
        controller.setActiveSheet(cells.Spreadsheet)
        controller.select(cells)
        self.dispatcher.executeDispatch(controller.Frame, f".uno:{command}", "", 0, ())

    def filter(self, address, field, text):
        """Shows the rows whose field, counted from 0, holds that text. None shows all."""
        cells = self._cells(address)
        descriptor = cells.createFilterDescriptor(True)
        descriptor.ContainsHeader = True
        rule = uno.createUnoStruct("com.sun.star.sheet.TableFilterField")
        rule.Field, rule.StringValue = field, text or ""
        rule.Operator = uno.Enum("com.sun.star.sheet.FilterOperator", "EQUAL")
        descriptor.FilterFields = [rule] if text else []
        cells.filter(descriptor)

    def copy_sheet(self, name, new_name):
        sheets = self.documents[-1].Sheets
        sheets.copyByName(name, new_name, sheets.Count)

    def rename_sheet(self, name, new_name):
        self.documents[-1].Sheets[name].Name = new_name

    def format(self, address, code):
        formats, locale = self.documents[-1].NumberFormats, uno.createUnoStruct("com.sun.star.lang.Locale")
        key = formats.queryKey(code, locale, False)
        self._cells(address).NumberFormat = formats.addNew(code, locale) if key < 0 else key

    def rows(self, address):
        """A real error is `{"error": its text}`, which no text can pass for."""
        cells = self._cells(address)
        return [
            [{"error": cells[y, x].String} if value is None else value for x, value in enumerate(row)]
            for y, row in enumerate(cells.DataArray)
        ]

    def contents(self, address):
        """The values, with None for an error, and the formulas."""
        cells = self._cells(address)
        return cells.DataArray, cells.FormulaArray

    def sheets(self):
        """Every sheet's rows, from A1."""
        found = {}
        for sheet in self.documents[-1].Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(False)
            found[sheet.Name] = self.rows(f"{sheet.Name}!A1:{cursor.AbsoluteName.rpartition('.')[2]}")
        return found

    def recalculate(self):
        """As with Ctrl+Shift+F9. Returns the seconds that it took."""
        start = time.perf_counter()
        self.documents[-1].calculateAll()
        return time.perf_counter() - start

    def refresh(self):
        """Calculates just what is out of date, which Calc otherwise leaves until it is in view."""
        self.documents[-1].calculate()

    def is_modified(self):
        return self.documents[-1].isModified()

    def save(self, path):
        options = properties(FilterName=FILTERS[path.rpartition(".")[2]])
        self.documents[-1].storeToURL(uno.systemPathToFileUrl(path), options)


if __name__ == "__main__":
    remote = Remote(sys.argv[1])
    for line in sys.stdin:
        name, arguments = json.loads(line)
        try:
            reply = {"result": getattr(remote, name)(*arguments)}
        except Exception:
            reply = {"failure": traceback.format_exc()}
        print(json.dumps(reply), flush=True)
