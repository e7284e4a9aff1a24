"""Every function through xlwings' own Windows code: CallUDF, its converters and its wrapper generator."""

import datetime
from decimal import Decimal

import pytest
from pyopenvba.interpreter import MISSING as SKIPPED
from pyvbaanalysis import DiagnosticSeverity, analyze_module

from rfr_xl import __version__
from rfr_xl._functions.catalogue import FUNCTIONS
from tests.published import EXHIBIT, figures_from, like, printed

from .pywin32 import MISSING, ComRange, com_error
from .simulator import ComServer, cells, rows_of
from .windows import Server

WITH_ARGUMENTS = [function for function in FUNCTIONS.values() if function.arguments]
every_function = pytest.mark.parametrize("function", WITH_ARGUMENTS, ids=lambda function: function.name)
DATE = datetime.datetime(1900, 1, 14, 6, tzinfo=datetime.UTC)  # 14.25


@pytest.fixture(scope="module")
def server(installed):
    """Started as xlwings' own add-in starts it."""
    command = f'"{installed.python}" -c "import xlwings; xlwings.serve(\'$(CLSID)\')"'
    yield (server := Server(command, installed.documents))
    server.stop()


@pytest.fixture(params=["values", "ranges"])
def call(request, server):
    """Our wrappers pass values, and xlwings' own pass Range objects."""

    def call(name, *arguments):
        if request.param == "ranges":
            arguments = [each if each == MISSING else ComRange(each) for each in arguments]
        return server.invoke("CallUDF", "rfr_xl.udfs", name, tuple(arguments))

    return call


def as_cells(arguments):
    """Excel has only floats, and a row is a tuple of one tuple."""
    return [
        (tuple(map(float, each)),) if isinstance(each, tuple) else each if isinstance(each, str) else float(each)
        for each in arguments
    ]


def first(answer):
    return first(answer[0]) if isinstance(answer, list) else answer


def assert_refused(function, answer, error):
    assert answer.startswith("Error: ") if function.kind == "check" else answer == error


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=list(FUNCTIONS))
def test_examples_with_optional_arguments_left_out_omitted_or_blank(call, function):
    for example in function.examples:
        given = as_cells(example.arguments)
        absent = len(function.arguments) - len(given)
        for rest in ([], [MISSING] * absent, [None] * absent, [""] * absent):
            answer = first(call(function.name, *given, *rest))
            assert type(answer) in (float, str)
            assert like(answer, example.expected) == example.expected


@every_function
def test_a_bad_cell_in_any_required_argument(call, function):
    given = as_cells(function.examples[0].arguments)
    bad = [
        (None, "#N/A"),
        (MISSING, "#N/A"),
        (com_error(2007), "#DIV/0!"),
        (com_error(2023), "#REF!"),
        (com_error(2045), "#SPILL!"),
        (com_error(2050), "#CALC!"),
        (DATE, "#VALUE!"),
        (True, "#VALUE!"),
        ("dish", "#VALUE!"),
    ]
    for index, argument in enumerate(function.arguments):
        for cell, error in bad if not argument.optional else ():
            # A sum needs as many limits as densities.
            others = [0.5, 1.0] if function.kind == "total" else given
            assert_refused(function, call(function.name, *others[:index], cell, *others[index + 1 :]), error)


@every_function
def test_an_error_in_an_optional_argument_is_not_taken_for_a_blank(call, function):
    given = as_cells(function.examples[0].arguments)
    given += [MISSING] * (len(function.arguments) - len(given))
    for index, argument in enumerate(function.arguments):
        if argument.optional:
            assert_refused(function, call(function.name, *given[:index], com_error(2042), *given[index + 1 :]), "#N/A")
        else:
            assert given[index] != MISSING


@every_function
def test_currency(call, function):
    example = function.examples[0]
    given = [Decimal(str(each)) if type(each) is float else each for each in as_cells(example.arguments)]
    if function.kind == "total":
        given = [(tuple(Decimal(str(each)) for each in row),) for (row,) in given]
    assert like(first(call(function.name, *given)), example.expected) == example.expected


@every_function
def test_rows_and_columns_keep_their_shape(call, function):
    example = function.examples[0]
    head, *rest = as_cells(example.arguments)
    if function.kind == "total":
        assert call(function.name, ((0.5,), (None,), (0.3,)), ((1.0,), (None,), (0.6,))) == pytest.approx(1)
    elif function.kind == "table":
        assert call(function.name, ((head, head),), *rest) == "#VALUE!"
    else:
        row = call(function.name, ((head, com_error(2045), head),), *rest)
        assert [like(row[index], example.expected) for index in (0, 2)] == [example.expected] * 2
        assert_refused(function, row[1], "#SPILL!")
        assert call(function.name, ((head,), (com_error(2045),), (head,)), *rest) == [[each] for each in row]


def test_a_row_against_a_column_gives_a_grid(call):
    # 4P/A is 1.6P/πD² in mW/cm².
    grid = call("RFR_SURFACE", ((1.0, 2.0, None),), ((1.0,), (2.0,)))
    assert grid == [
        [pytest.approx(0.509296), pytest.approx(1.018592), "#N/A"],
        [pytest.approx(0.127324), pytest.approx(0.254648), "#N/A"],
    ]


def test_a_skipped_argument_takes_its_default(call):
    assert call("RFR_POWER", 100.0, MISSING, 0.5) == 50
    assert call("RFR_POWER", 100.0, MISSING, MISSING, 3.0) == 300


@pytest.fixture(scope="module")
def imported(server):
    return server.evaluate("tests.hosts.excel.pywin32", "import_functions('rfr_xl.udfs')")


def test_import_functions_registers_every_function_with_its_help(imported):
    source, helps = imported
    assert helps.keys() == FUNCTIONS.keys()
    for name, function in FUNCTIONS.items():
        assert helps[name]["Description"] == function.help
        assert (helps[name]["ArgumentDescriptions"] or []) == [each.help for each in function.arguments]
    assert "Function RFR_POWER(amplifier_w, Optional loss_db, Optional duty, Optional carriers)" in source
    assert not [each for each in analyze_module(source) if each.severity is DiagnosticSeverity.ERROR]


def test_imported_wrappers_give_the_reference_exhibit(imported, server, excel):
    # Without its constant, the module takes the branch that does not need Application.Caller.
    source = "\n".join(line for line in imported[0].splitlines() if not line.startswith(("Attribute", "#Const")))
    excel.vba.add_module(source, name="xlwings_udfs")
    excel.globals["xlpy"] = ComServer(server, [])
    book = excel.new()

    def call(name, *arguments):
        ranges = [cells(book, f"A{row}") for row in range(1, len(arguments) + 1)]
        for cell, value in zip(ranges, arguments, strict=True):
            cell.vba_set("Value", value)
        return rows_of(excel.vba.run(f"xlwings_udfs.{name}", ranges))

    for case in EXHIBIT:
        assert figures_from(call, case) == printed(case)
    assert call("RFR_VERSION") == __version__
    assert excel.vba.run("xlwings_udfs.RFR_POWER", [100.0, SKIPPED, 0.5]) == 50
    assert call("RFR_SURFACE", -1.0, 1.0) == "#NUM!"  # as text: xlwings' own wrappers cannot give a real error
