import pytest

from rfr_xl._hosts import excel as host

from .simulator import Excel, extend_model
from .windows import Computer, Dll


@pytest.fixture
def computer(tmp_path):
    return Computer(tmp_path)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A computer with the add-in, which tests leave as it is."""
    with Computer(tmp_path_factory.mktemp("computer")).logged_in() as computer:
        host.install(None)
    return computer


@pytest.fixture(scope="session")
def dll(installed):
    """Shared, so that Python starts once."""
    yield (dll := Dll(installed.documents))
    dll.unload()


@pytest.fixture
def start_excel(monkeypatch):
    """Starts Excel on a computer, in its documents folder, with a DLL of its own."""
    extend_model(monkeypatch)
    dlls = []

    def start(computer):
        dlls.append(Dll(computer.documents))
        return Excel(computer.addin, dlls[-1])

    yield start
    for dll in dlls:
        dll.unload()


@pytest.fixture
def excel(installed, dll, monkeypatch):
    extend_model(monkeypatch)
    return Excel(installed.addin, dll)
