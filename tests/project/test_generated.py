import pytest

from scripts import generate


@pytest.mark.parametrize("name", generate.ALL)
def test_a_generated_file_is_fresh(name):
    assert not generate.is_stale(name), "run python scripts/generate.py"


def test_a_change_makes_a_file_stale(monkeypatch):
    monkeypatch.setattr(generate.validation_page, "text", lambda: "changed")
    assert generate.is_stale("docs/validation.md")
