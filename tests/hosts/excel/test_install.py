"""install, uninstall and doctor on a simulated Windows, with spaces and accents in every path."""

import io
import locale
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from rfr_xl import __version__
from rfr_xl._hosts import excel as host
from rfr_xl._hosts.excel import addin, diagnosis
from rfr_xl._hosts.excel.environment import current_settings, template

from .windows import XLWINGS, Computer


@pytest.fixture
def windows(computer, monkeypatch):
    with computer.logged_in():
        yield computer
        monkeypatch.undo()  # undone later, a test's own patches would bring Windows back for every test after it


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and not path.is_symlink()}


def install_older(computer, **settings):
    computer.addin.parent.mkdir(parents=True, exist_ok=True)
    computer.addin.write_bytes(addin.build(current_settings()._replace(**settings), computer.home))


def hold(monkeypatch, held):
    """Windows refuses to replace or delete a file that Excel has open."""

    def refusing(operation):
        def attempt(*paths, **options):
            if held in map(Path, paths):
                raise PermissionError(13, "Access is denied")
            return operation(*paths, **options)

        return attempt

    for name in ("replace", "unlink"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))


def test_install_adds_one_file_and_uninstall_removes_it(cli, windows):
    windows.addin.parent.mkdir(parents=True)
    for neighbour in ("PERSONAL.XLSB", "xlwings.xlam"):
        windows.addin.with_name(neighbour).write_text("the user's")
    before = files(windows.home)
    assert not host.is_installed(None)

    run = cli("install", "excel")
    assert (run.code, run.out.splitlines()[0]) == (0, f"Installed {windows.addin}.")
    assert files(windows.home).keys() - before.keys() == {windows.addin}
    assert len(list(windows.addin.parent.iterdir())) == 3
    assert host.is_installed(None)

    assert cli("uninstall", "excel") == (0, f"Removed {windows.addin}.\n", "")
    assert files(windows.home) == before
    assert cli("uninstall", "excel") == (0, f"Nothing to remove: {windows.addin} is not there.\n", "")


def test_two_builds_are_identical(cli, windows):
    for folder in ("one", "twö too"):
        assert cli("install", "excel", "--to", windows.home / folder).code == 0
    assert len({(windows.home / folder / "rfr_xl.xlam").read_bytes() for folder in ("one", "twö too")}) == 1


def test_installing_again_upgrades(cli, windows):
    install_older(windows, rfr_xl_version="0.0.1", interpreter_win="C:\\old\\python.exe")
    assert cli("install", "excel").code == 0
    found = addin.settings_in(windows.addin.read_bytes())
    assert (found.rfr_xl_version, found.interpreter_win) == (__version__, str(windows.python))


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_a_file_that_excel_holds_stays_whole(cli, windows, monkeypatch, command):
    install_older(windows, rfr_xl_version="0.0.1")
    before = files(windows.home)
    hold(monkeypatch, windows.addin)
    run = cli(command, "excel")
    assert run.code == 2
    assert str(windows.addin) in run.err
    assert "Close every Excel window" in run.err
    assert files(windows.home) == before
    assert list(windows.addin.parent.iterdir()) == [windows.addin]


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_someone_elses_add_in_of_that_name_is_left_alone(cli, tmp_path, command):
    (path := tmp_path / "rfr_xl.xlam").write_bytes(template().read_bytes())
    run = cli(command, "excel", "--to", tmp_path)
    assert (run.code, "was not written by rfr-xl" in run.err) == (2, True)
    assert path.read_bytes() == template().read_bytes()


@pytest.mark.parametrize("platform", ["linux", "darwin", "win32"])
def test_with_to_nothing_is_written_elsewhere(cli, windows, monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(tempfile, "tempdir", str(windows.home / "no such folder"))
    monkeypatch.chdir(windows.documents)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(windows.home))
    before = set(windows.home.rglob("*"))
    assert cli("install", "excel", "--to", "é b").code == 0
    assert set(windows.home.rglob("*")) - before == {windows.documents / "é b", windows.documents / "é b/rfr_xl.xlam"}
    assert cli("uninstall", "excel", "--to", "é b").code == 0
    assert not list((windows.documents / "é b").iterdir())


@pytest.mark.parametrize("platform", ["linux", "darwin"])
@pytest.mark.parametrize("command", ["install", "uninstall", "doctor"])
def test_elsewhere_it_says_what_to_use_instead(cli, windows, monkeypatch, platform, command):
    monkeypatch.setattr(sys, "platform", platform)
    run = cli(command, "excel")
    assert run.code == 2
    assert "rfr-xl portable" in run.out + run.err
    assert "rfr-xl install calc" in run.out + run.err
    assert not host.is_installed(None)
    assert not list(windows.appdata.iterdir())


def test_places_that_cannot_be_used(cli, windows, monkeypatch):
    run = cli("install", "excel", "--to", windows.dlls[0])
    assert (run.code, "is a file" in run.err) == (2, True)
    windows.addin.mkdir(parents=True)
    run = cli("install", "excel")
    assert (run.code, "is a folder" in run.err) == (2, True)
    monkeypatch.delenv("APPDATA")
    run = cli("install", "excel")
    assert (run.code, "--to" in run.err) == (2, True)


def test_install_says_when_the_add_in_cannot_work(cli, windows):
    windows.dlls[1].unlink()
    assert "cannot calculate yet" in cli("install", "excel").out


def test_install_and_doctor_do_not_import_xlwings(tmp_path):
    """Its exit handler kills Excel processes that have no window."""
    program = (
        "import sys, pathlib, rfr_xl._hosts.excel as host; to = pathlib.Path(sys.argv[1]);"
        "host.install(to); print(host.doctor(to)[-1].ok, 'xlwings' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path], text=True) == "True False\n"


def test_doctor_passes_a_sound_installation(cli, windows):
    cli("install", "excel")
    run = cli("doctor", "excel")
    assert run.code == 0
    assert [line.split(":")[0] for line in run.out.splitlines()[1:]] == [
        f"  ok    {subject}" for subject in ("Python", "xlwings DLL", "Add-in", "Settings", "Calculation")
    ]
    assert "RFR_NEARFIELD(14.25, 3.03, 0.6, 38.1) = 3.4524" in run.out
    assert not (windows.environment / "exit handler ran").exists()


def edit_code(computer):
    with ExcelFile(computer.addin) as book:
        book.set_module("RfrRuntime", book.get_module("RfrRuntime").replace("Value2", "Value"))
        book.save()


FAULTS = {
    "absent": (lambda pc: pc.addin.unlink(), "Add-in", "is not there"),
    "damaged": (lambda pc: pc.addin.write_bytes(pc.addin.read_bytes()[:999]), "Add-in", "is damaged"),
    "older": (lambda pc: install_older(pc, rfr_xl_version="0.0.1"), "Add-in", "version 0.0.1"),
    "older xlwings": (lambda pc: install_older(pc, xlwings_version="0.37.1"), "Add-in", "xlwings 0.37.1"),
    "edited": (edit_code, "Add-in", "its VBA is not"),
    "another Python": (lambda pc: install_older(pc, interpreter_win="D:\\py.exe"), "Settings", "is D:\\py.exe"),
    "other arguments": (lambda pc: install_older(pc, arguments="-c pass"), "Settings", "ARGUMENTS is -c pass"),
    "moved DLL": (lambda pc: [dll.rename(pc.python.with_name(dll.name)) for dll in pc.dlls], "Settings", "DLL_FOLDER"),
}


@pytest.mark.parametrize(("fault", "subject", "detail"), FAULTS.values(), ids=list(FAULTS))
def test_doctor_finds_a_fault_in_the_add_in_and_its_cure_works(cli, windows, fault, subject, detail):
    def failures():
        return [each for each in diagnosis.installed(windows.addin, "rfr-xl install excel") if not each.ok]

    cli("install", "excel")
    fault(windows)
    (failure,) = failures()
    assert (failure.subject, detail in failure.detail) == (subject, True)
    assert cli(*failure.cure.split("`")[1].split()[1:]).code == 0
    assert not failures()


def test_doctor_fails_with_the_cure_for_that_folder(cli, windows):
    run = cli("doctor", "excel", "--to", windows.documents)
    assert run.code == 2
    assert f'Run `rfr-xl install excel --to "{windows.documents}"`.' in run.out


def test_doctor_finds_a_dll_of_another_version(windows):
    for dll in windows.dlls:
        dll.rename(dll.with_name(dll.name.replace(XLWINGS, "0.30.0")))
    failure = diagnosis.dll()
    assert f"xlwings64-{XLWINGS}.dll" in failure.detail
    assert "only xlwings32-0.30.0.dll, xlwings64-0.30.0.dll" in failure.detail
    assert f"xlwings=={XLWINGS}" in failure.cure


@pytest.mark.parametrize(
    ("folder", "detail"),
    [("AppData/Local/Microsoft/WindowsApps", "Microsoft Store"), ("Łódź", "cannot pass"), ("a$(b)", "cannot pass")],
)
def test_doctor_finds_a_python_that_excel_cannot_start(tmp_path, monkeypatch, folder, detail):
    sound, unsound = Computer(tmp_path), Computer(tmp_path, folder)
    monkeypatch.setattr(locale, "getencoding", lambda: "cp1252")
    with sound.logged_in():
        assert diagnosis.interpreter().ok
    with unsound.logged_in():
        assert detail in diagnosis.interpreter().detail
        assert "environment of its own" in diagnosis.interpreter().cure


@pytest.mark.parametrize(
    ("start", "detail"),
    [
        ("import sys; sys.modules['win32event'] = None", "win32event"),
        ("import rfr_xl._core.dish as dish; dish.nearfield = lambda *_: 1.0", "gave 1.0, not 3.4524"),
        ("import os; os._exit(3)", "code 3"),
    ],
)
def test_doctor_finds_a_python_that_cannot_calculate(windows, start, detail):
    (windows.site / "with_a_fault.pth").write_text(start)
    failure = diagnosis.calculation()
    assert (failure.ok, detail in failure.detail) == (False, True)


def test_doctor_finds_a_python_that_hangs_or_is_gone(windows, monkeypatch):
    monkeypatch.setattr(diagnosis, "_PATIENCE_S", 0.01)
    assert "no answer" in diagnosis.calculation().detail
    windows.python.unlink()
    assert "did not start" in diagnosis.calculation().detail


def test_doctor_finds_damage_in_any_part(cli, windows):
    cli("install", "excel")
    sound = windows.addin.read_bytes()
    for part in zipfile.ZipFile(io.BytesIO(sound)).infolist():
        place = part.header_offset + 100  # past its header
        windows.addin.write_bytes(sound[:place] + b"damage" + sound[place + 6 :])
        assert diagnosis.installed(windows.addin, "")[0].detail.endswith("is damaged"), part.filename
