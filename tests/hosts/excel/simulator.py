"""The built add-in's VBA, run by pyopenvba's interpreter against pyopenvba's model of Excel.

The model lacks a few members, events, and calls from a cell to VBA; they are added here. Binding follows what Excel is
reported to do at worst: a call in a file stays unresolved, under its stored value, until the formula is entered again.
"""

import datetime
import re
import warnings
from collections import Counter
from decimal import Decimal
from pathlib import Path

from pyopenvba._a1 import Area
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook, _arrays
from pyopenvba.apps.excel._calc import as_vba
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.formula._calc import nodes, values
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, VBAArray, VBADate, VBAErrorValue, VBAObject, method
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import error

from . import pywin32
from .windows import PythonError

with warnings.catch_warnings(action="ignore"):  # it uses pyparsing's old names
    from oletools.olevba import VBA_Parser

NULL, DIV0, VALUE, REF, NAME, NUM, NA, SPILL = map(VBAErrorValue, (2000, 2007, 2015, 2023, 2029, 2036, 2042, 2045))
AUTOMATIC, MANUAL = -4105, -4135

# The interpreter cannot call a DLL, so these take the place of the add-in's two Declare statements.
_DECLARED = """
Function LoadLibrary(ByVal fileName As String) As Long
    LoadLibrary = Windows_.Load(fileName)
End Function
Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
    Set result = Windows_.Activate(config, mode)
    If result Is Nothing Then result = "Python process exited": XLPyDLLActivateAuto = &H80004005
End Function
"""


def modules_of(path):
    """By file name, as oletools reads them."""
    parser = VBA_Parser(path.name, path.read_bytes())
    return {name: code for _, _, name, code in parser.extract_macros()}


def to_com(value):
    """A VBA value as pywin32 hands it to Python."""
    if isinstance(value, VBAArray):
        items = tuple(map(to_com, value.items))
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return items if value.dimensions == 1 else tuple(items[row::height] for row in range(height))
    if isinstance(value, Range):
        return pywin32.ComRange(to_com(value.Value()))
    if isinstance(value, VBAErrorValue):
        return pywin32.com_error(value.number)
    if isinstance(value, VBADate):
        return value.to_datetime().replace(tzinfo=datetime.UTC)
    if value is EMPTY or value is MISSING:
        return None if value is EMPTY else pywin32.MISSING
    return next(kind(value) for kind in (bool, int, float, Decimal, str) if isinstance(value, kind))


def to_vba(value):
    if not isinstance(value, list):
        assert type(value) in (float, str), f"COM cannot carry {value!r}"
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    items = [to_vba(each) for column in zip(*value, strict=True) for each in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


def rows_of(value):
    """A VBA array as the rows that Excel makes of it."""
    if not isinstance(value, VBAArray):
        return value
    height = 1 if value.dimensions == 1 else value.bounds[0][1] - value.bounds[0][0] + 1
    return [value.items[row::height] for row in range(height)]


class ComServer(VBAObject):
    def __init__(self, server, calls):
        self.server, self.calls = server, calls

    @method
    def CallUDF(self, module, name, arguments):
        self.calls.append((name, to_com(arguments)))
        try:
            return to_vba(self.server.invoke("CallUDF", module, name, to_com(arguments)))
        except PythonError as failure:
            raise error(-2147467259, str(failure)) from None


class _Windows(VBAObject):
    def __init__(self, excel, library):
        self.excel, self.library, self.loaded = excel, library, set()

    @method
    def Load(self, name):
        path = Path(name.replace("\\", "/"))
        assert path.is_absolute()
        if path.is_file():
            self.loaded.add(path.name)
        return int(path.is_file())

    @method
    def Activate(self, command, mode):
        assert self.library in self.loaded, "Windows would search the current folder for the DLL"
        assert mode == 1
        server = self.excel.dll.activate(command)
        return ComServer(server, self.excel.calls) if server else NOTHING


class _AutoCorrect(VBAObject):
    AutoFillFormulasInLists = AutoExpandListRange = True


def extend_model(patch):
    """Adds to pyopenvba's classes for as long as `patch`, a MonkeyPatch, lasts."""

    def add(owner, name, getter, *parameters, setter=None):
        spec = MemberSpec(name, "method" if parameters else "property", getter, setter, parameters=parameters)
        patch.setitem(owner._vba_members, name.lower(), spec)

    def attribute(owner, name, default):
        add(owner, name, lambda it: getattr(it, name, default), setter=lambda it, value: setattr(it, name, value))

    def on_time(application, when, macro):
        if application.excel.refuses_timers:
            raise error(1004)
        application.excel.timers.append(macro)

    def link_sources(book, kind):
        return VBAArray([(1, len(book.links))], items=list(book.links)) if getattr(book, "links", None) else EMPTY

    def change_link(book, old, new, kind):
        assert not book.application.display_alerts
        if any(sheet.ProtectContents() for sheet in book.sheets_):
            raise error(1004)
        book.links[book.links.index(old)] = new
        book.bound |= book.linked

    attribute(Workbook, "IsAddin", False)
    attribute(Workbook, "HasVBProject", False)
    attribute(Application, "EnableCancelKey", 1)
    attribute(_AutoCorrect, "AutoFillFormulasInLists", True)
    attribute(_AutoCorrect, "AutoExpandListRange", True)
    add(Application, "AutoCorrect", lambda application: application.excel.auto_correct)
    add(Application, "OnTime", on_time, "EarliestTime", "Procedure")
    add(Workbook, "LinkSources", link_sources, "Type")
    add(Workbook, "ChangeLink", change_link, "Name", "NewName", "Type")

    put_formula, put_array, call = Range._put_formula, _arrays.put, Context._call

    def bind(sheet, row, column):
        sheet.book.application.excel.entered.append((sheet.book, sheet.name, row, column))
        sheet.book.bound.add((sheet.name, row, column))

    def entering(cells, row, column, formula, **options):
        bind(cells.sheet, row, column)
        return put_formula(cells, row, column, formula, **options)

    def entering_array(cells, formula):
        bind(cells.sheet, cells.first.top, cells.first.left)
        return put_array(cells, formula)

    def calling(context, node):
        book = context.book.book
        book.saved = False  # as calculating may do in Excel
        excel = book.application.excel
        if node.name.startswith("_xludf."):
            return values.NAME
        if excel.functions.procedure(node.function) and (context.sheet, context.row, context.column) in book.bound:
            arguments = [_argument(context, book, each) for each in node.args]
            rows = rows_of(excel.vba.run(node.function, arguments))
            return values.Array([list(map(scalar, row)) for row in rows]) if isinstance(rows, list) else scalar(rows)
        return call(context, node)

    def counted(access):
        def step(cells, name, *arguments, **options):
            cells.sheet.book.application.excel.steps[name.lower()] += 1
            return access(cells, name, *arguments, **options)

        return step

    patch.setattr(Range, "_put_formula", entering)
    patch.setattr(_arrays, "put", entering_array)
    patch.setattr(Context, "_call", calling)
    patch.setattr(Range, "vba_get", counted(Range.vba_get))
    patch.setattr(Range, "vba_set", counted(Range.vba_set))


def _argument(context, book, node):
    """As Excel passes it to VBA: a reference as a Range, and anything else as its value."""
    if isinstance(node, nodes.Missing):
        return MISSING
    value = context.evaluate(node)
    if isinstance(value, values.Reference):
        areas = [Area(each.top, each.left, each.bottom, each.right, each.sheet) for each in value.areas]
        return Range(book.sheet_named(areas[0].sheet), areas)
    if not isinstance(value, values.Array):
        return as_vba(model_value(value))
    bounds = [(1, value.width)] if value.height == 1 else [(1, value.height), (1, value.width)]
    columns = zip(*value.rows, strict=True)
    return VBAArray(bounds, items=[as_vba(model_value(each)) for column in columns for each in column])


class Excel:
    """`calls` lists what went to Python, `entered` the cells given a formula, and `steps` counts uses of Range."""

    refuses_timers = False

    def __init__(self, addin, dll):
        self.dll, self.calls, self.entered, self.steps, self.timers = dll, [], [], Counter(), []
        self.auto_correct, self.listeners = _AutoCorrect(), []
        self.model = ExcelApplication()
        self.application, self.vba = self.model.application, self.model.interpreter
        self.application.excel = self
        self.addin = self.application._this_workbook = self.model.open_workbook(addin)
        self.addin.IsAddin = True
        # Excel keeps an add-in out of Workbooks.
        self.application.workbooks_.books.remove(self.addin)

        # The add-in handles every error in silence, which would hide a slip in its code.
        self.errors, capture = [], self.vba.err.capture
        self.vba.err.capture = lambda failure: (self.errors.append(str(failure)), capture(failure))

        self.globals, known = {}, self.vba.host.global_object
        self.vba.host.global_object = lambda name: self.globals.get(name) or known(name)
        self.vba.add_module(_DECLARED, name="Declared")
        for file_name, source in modules_of(addin).items():
            name, suffix = file_name.split(".")
            predeclared = "Attribute VB_PredeclaredId = True" in source
            kind = "standard" if suffix == "bas" else "document" if name in ("ThisWorkbook", "Sheet2") else "class"
            self.listeners += re.findall(r"WithEvents (\w+) As Application", source)
            readable = re.sub(r"(?m)^Attribute .*|WithEvents ", "", source)
            module = self.model.add_module(readable, name=name, kind=kind)
            if declares := {each.name: each.library for each in module.parsed.declares}:
                self.globals["windows_"] = _Windows(self, declares["XLPyDLLActivateAuto"])
                module.parsed.declares.clear()
            if kind == "class" and predeclared:
                self.globals[name.lower()] = self.vba.create(name)
        self.functions = self.vba.module("RfrFunctions")
        self.vba.run("ThisWorkbook.Workbook_Open")

    def new(self):
        book = self.model.add_workbook()
        book.bound = set()
        return book

    def load(self, path, *, bound=lambda sheet, row, column: False, links=()):
        """Reads the file and no more. With `links`, the calls are bound once the link is changed."""
        book = self.model.open_workbook(path)
        everywhere = {(sheet.name, *place) for sheet in book.sheets_ for place in sheet.cells_}
        book.bound = {place for place in everywhere if bound(*place)}
        book.links, book.linked = list(links), everywhere
        return book

    def raise_open(self, book):
        for name in self.listeners:
            if self.addin.vba_document.variables[name.lower()].get() is self.application:
                self.vba.run(f"ThisWorkbook.{name}_WorkbookOpen", [book])

    def idle(self, refusals=0):
        """`refusals` is the number of errors that the add-in is expected to meet."""
        while self.timers:
            self.vba.run(self.timers.pop(0).removeprefix(f"'{self.addin.name}'!"))
        assert not self.vba.dialogs
        assert len([each for each in self.errors if each.startswith("RfrBinding")]) == refusals, self.errors

    def open(self, path, refusals=0, **options):
        self.raise_open(book := self.load(path, **options))
        self.idle(refusals)
        return book

    def run(self, function, *arguments):
        """Calls a wrapper as Excel does."""
        answer = rows_of(self.vba.run(function, arguments))
        assert not self.vba.dialogs
        return answer


def cells(book, address, sheet=None):
    return (book.sheet_named(sheet) if sheet else book.sheets_[0]).vba_get("Range", [address])


def shown(book, address, sheet=None):
    return rows_of(cells(book, address, sheet).Value2())
