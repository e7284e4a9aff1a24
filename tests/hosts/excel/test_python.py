"""How the add-in starts Python, and what cells show when it cannot."""

import datetime
import re
from pathlib import Path

import pytest
import xlsxwriter

from rfr_xl import __version__
from rfr_xl._hosts import excel as host

from .simulator import NULL, cells, modules_of, shown

NOON = datetime.datetime(2026, 1, 1, 12)


@pytest.fixture
def computer(computer):
    with computer.logged_in():
        host.install(None)
    return computer


def test_no_workbook_or_folder_has_a_say_and_one_python_serves_all(computer, start_excel):
    mark = computer.documents / "foreign code ran"
    for name in ("xlwings", "numpy", "rfr_xl", "sitecustomize", "study0"):
        (computer.documents / f"{name}.py").write_text(f"open({str(mark)!r}, 'w')")
    settings = {"INTERPRETER_WIN": "other.exe", "ARGUMENTS": "study0.py", "PYTHONPATH": str(computer.documents)}
    for folder in (computer.documents, computer.home / ".rfr_xl"):
        folder.mkdir(exist_ok=True)
        (folder / "rfr_xl.conf").write_text("".join(f'"{key}","{value}"\n' for key, value in settings.items()))

    excel = start_excel(computer)
    for number in range(2):
        with xlsxwriter.Workbook(path := computer.documents / f"study{number}.xlsx") as file:
            sheet = file.add_worksheet("rfr_xl.conf")
            sheet.write_column("A1", settings)
            sheet.write_column("B1", settings.values())
            sheet.write_formula("C1", "=RFR_VERSION()")
            file.add_worksheet("udfs.py")
        assert shown(excel.open(path), "C1") == __version__

    assert not mark.exists()
    assert excel.dll.starts == 1
    (server,) = excel.dll.servers.values()
    assert server.evaluate("sys", "executable") == str(computer.python)
    assert Path(server.evaluate("os", "getcwd()")) == computer.environment
    assert not [each for each in server.evaluate("sys", "path") if each in ("", ".") or "études" in each]
    # xlwings' exit handler would kill Excel processes.
    server.stop()
    assert not (computer.environment / "exit handler ran").exists()


def test_a_formula_can_reach_nothing_that_runs_code(installed):
    """Formulas reach standard modules only."""
    modules = modules_of(installed.addin)
    code = {name: re.sub(r"(?m)^\s*'.*", "", source) for name, source in modules.items()}
    for name, source in code.items():
        assert not re.search(r"ActiveWorkbook|ActiveSheet|CurDir|Environ|Shell|CreateObject|MsgBox|RunPython", source)
        assert ("Declare " in source) == (name == "XLPy.cls")
        if name.endswith(".bas"):
            assert set(re.findall(r"XLPy\.(.*?),", source)) <= {'CallUDF("rfr_xl.udfs"'}


BREAKAGES = {
    "no interpreter": lambda computer: computer.python,
    "no DLL": lambda computer: computer.dlls[1],
    "no packages": lambda computer: computer.site / "packages.pth",
}


@pytest.mark.parametrize("needed", BREAKAGES.values(), ids=list(BREAKAGES))
def test_without_python_cells_get_a_real_error_after_one_attempt(computer, start_excel, needed):
    moved = needed(computer).rename(computer.home / "moved")
    excel = start_excel(computer)
    excel.vba.freeze(NOON)
    book = excel.new()
    cells(book, "A1:A200").vba_set("Formula", "=RFR_SURFACE(3.03,0.6)")
    assert shown(book, "A1:A200") == [[NULL]] * 200
    assert excel.run("RFR_CHECK", 14.25, 3.03, 0.6, 38.1) == NULL
    assert excel.run("RFR_RESULT", 1.0, 5.0) == NULL
    assert excel.dll.starts == (0 if needed is BREAKAGES["no DLL"] else 1)

    moved.rename(needed(computer))
    excel.vba.freeze(NOON + datetime.timedelta(seconds=29))
    assert excel.run("RFR_VERSION") == NULL
    excel.vba.freeze(NOON + datetime.timedelta(seconds=31))
    assert excel.run("RFR_VERSION") == __version__


def test_a_python_that_has_ended_is_started_again(computer, start_excel):
    excel = start_excel(computer)
    assert excel.run("RFR_VERSION") == __version__
    excel.dll.unload()
    assert excel.run("RFR_VERSION") == __version__
    assert excel.dll.starts == 2


def test_an_exception_in_python_spoils_only_its_own_cell(excel):
    assert excel.run("RfrCall", "RFR_OF_A_LATER_VERSION", excel.vba.call_intrinsic("array", [], {})) == NULL
    assert excel.run("RFR_VERSION") == __version__
