import sys

import pytest

from rfr_xl._hosts import excel as host

from .simulator import Dll, Excel, extend_model

# Elsewhere, test_wine.py runs these.
collect_ignore = [] if sys.platform == "win32" else ["windows"]


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The add-in for this Python, which tests leave as it is."""
    folder = tmp_path_factory.mktemp("Zoë's add-ins")
    host.install(folder)
    return folder / "rfr_xl.xlam"


@pytest.fixture(scope="session")
def dll():
    """Shared, so that Python starts once."""
    yield (dll := Dll())
    dll.unload()


@pytest.fixture
def excel(installed, dll, monkeypatch):
    extend_model(monkeypatch)
    return Excel(installed, dll)
