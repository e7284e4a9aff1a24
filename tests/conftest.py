from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from rfr_xl._cli.app import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The run under Wine takes minutes. Started last, it would leave the other processors idle."""
    items.sort(key=lambda item: item.path.name != "test_wine.py")


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs `rfr-xl` with the given arguments, in this process. A crash also exits with 2, so it fails the test."""
    monkeypatch.setenv("COLUMNS", "140")

    def run(*arguments, may_crash=False):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        result = Run(stop.value.code, *capsys.readouterr())
        assert may_crash or "Traceback" not in result.err, result.err
        return result

    return run
