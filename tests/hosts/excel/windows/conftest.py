import pytest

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
