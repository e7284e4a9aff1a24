import pytest

from .lists import written


@pytest.fixture
def summary(cli, tmp_path):
    """Runs `summary --json` on a list that is given as text or as a workbook."""
    return lambda content, *options: cli("summary", written(tmp_path, content), "--json", *options)
