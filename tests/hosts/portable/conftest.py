import pytest

from rfr_xl._hosts.portable.convert import make_portable

from .sheet import Sheet, workbook
from .stand_ins import without_short_circuits


@pytest.fixture(scope="session")
def empty_copy(tmp_path_factory):
    path = tmp_path_factory.mktemp("portable") / "empty.xlsx"
    path.write_bytes(without_short_circuits(make_portable(workbook()).data))
    return path


@pytest.fixture
def sheet(empty_copy):
    return Sheet(empty_copy)
