"""install, uninstall and doctor, as far as they work on any system. windows/ has the rest."""

import io
import subprocess
import sys
import tempfile
import zipfile

import pytest

from rfr_xl._hosts import excel as host
from rfr_xl._hosts.excel import diagnosis
from rfr_xl._hosts.excel.environment import template


def test_two_builds_are_identical(cli, tmp_path):
    for folder in ("one", "twö too"):
        assert cli("install", "excel", "--to", tmp_path / folder).code == 0
    assert len({(tmp_path / folder / "rfr_xl.xlam").read_bytes() for folder in ("one", "twö too")}) == 1


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_someone_elses_add_in_of_that_name_is_left_alone(cli, tmp_path, command):
    (path := tmp_path / "rfr_xl.xlam").write_bytes(template().read_bytes())
    run = cli(command, "excel", "--to", tmp_path)
    assert (run.code, "was not written by rfr-xl" in run.err) == (2, True)
    assert path.read_bytes() == template().read_bytes()


def test_with_to_nothing_is_written_elsewhere(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "no such folder"))
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE", "APPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert cli("install", "excel", "--to", "é b").code == 0
    assert set(tmp_path.rglob("*")) == {tmp_path / "é b", tmp_path / "é b/rfr_xl.xlam"}
    assert cli("uninstall", "excel", "--to", "é b").code == 0
    assert not list((tmp_path / "é b").iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="this is Windows")
@pytest.mark.parametrize("command", ["install", "uninstall", "doctor"])
def test_elsewhere_it_says_what_to_use_instead(cli, tmp_path, monkeypatch, command):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    run = cli(command, "excel")
    assert run.code == 2
    assert "rfr-xl portable" in run.out + run.err
    assert "rfr-xl install calc" in run.out + run.err
    assert not host.is_installed(None)
    assert not list(tmp_path.iterdir())


def test_install_and_doctor_do_not_import_xlwings(tmp_path):
    """Its exit handler kills Excel processes that have no window."""
    program = (
        "import sys, pathlib, rfr_xl._hosts.excel as host; to = pathlib.Path(sys.argv[1]);"
        "host.install(to); print(host.doctor(to)[-1].ok, 'xlwings' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path], text=True) == "True False\n"


def test_doctor_finds_damage_in_any_part(installed, tmp_path):
    sound, path = installed.read_bytes(), tmp_path / installed.name
    for part in zipfile.ZipFile(io.BytesIO(sound)).infolist():
        place = part.header_offset + 100  # past its header
        path.write_bytes(sound[:place] + b"damage" + sound[place + 6 :])
        assert diagnosis.installed(path, "")[0].detail.endswith("is damaged"), part.filename
