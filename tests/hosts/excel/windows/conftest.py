import winreg

import pytest

from rfr_xl._hosts.excel import office

from ..simulator import Dll, Excel, extend_model
from .computer import Computer


@pytest.fixture
def computer(tmp_path, monkeypatch):
    computer = Computer(tmp_path)
    computer.log_in(monkeypatch)
    return computer


@pytest.fixture
def start_excel(monkeypatch):
    """Starts Excel with that add-in, and a Python of its own."""
    extend_model(monkeypatch)
    dlls = []

    def start(addin):
        dlls.append(Dll())
        return Excel(addin, dlls[-1])

    yield start
    for dll in dlls:
        dll.unload()


@pytest.fixture
def with_excel():
    """Has the registry say that Excel is installed, unless it does."""
    path = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    if office.program().ok:
        yield
        return
    winreg.SetValue(winreg.HKEY_CURRENT_USER, path, winreg.REG_SZ, r"C:\Office\EXCEL.EXE")
    yield
    winreg.DeleteKey(winreg.HKEY_CURRENT_USER, path)
