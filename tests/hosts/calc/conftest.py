import shutil

import pytest

from rfr_xl._hosts import calc as host
from tests.machine import lacks

from .program import Calc, uno_python

collect_ignore = ["remote.py"]  # a script for another Python


@pytest.fixture(scope="session")
def libreoffice():
    if not uno_python():
        lacks("LibreOffice Calc and a Python that can import uno")


@pytest.fixture(scope="session")
def _installed(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    host.install(folder)
    return folder


@pytest.fixture
def profile(_installed, tmp_path):
    """A private profile with the functions installed."""
    return shutil.copytree(_installed, tmp_path / "profile é & 100%")


@pytest.fixture(scope="module")
def running(_installed, tmp_path_factory):
    with Calc(shutil.copytree(_installed, tmp_path_factory.mktemp("calc") / "profile")) as calc:
        yield calc


@pytest.fixture
def calc(running):
    """The module's Calc, with a new sheet open."""
    running.open()
    yield running
    running.close()
