"""LibreOffice itself: where the program and its profile are, whether it is running, and running it without a window."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ..._errors import UserError
from .link import end

CONFIGURATION = "registrymodifications.xcu"
LOCK = ".lock"
_PROFILE_OPTION = "-env:UserInstallation="
_TIMEOUT_S = 60


def program() -> Path | None:
    """Only on Linux does LibreOffice put itself on the PATH."""
    usual = {
        "win32": [Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "LibreOffice/program/soffice.exe")],
        "darwin": [root / "Applications/LibreOffice.app/Contents/MacOS/soffice" for root in (Path("/"), Path.home())],
        "linux": sorted(Path("/opt").glob("libreoffice*/program/soffice"), reverse=True),
    }
    found = filter(None, map(shutil.which, ["soffice", "libreoffice", *map(str, usual.get(sys.platform, []))]))
    return next(map(Path, found), None)


def profile(to: Path | None) -> Path:
    """The folder that holds `user`. LibreOffice's own help calls `user` the profile, so that will do too."""
    if to:
        to = to.resolve()
        if to.is_file():
            raise UserError(f"{to} is a file. Give the folder of LibreOffice's profile.")
        return to.parent if to.name == "user" and (to / CONFIGURATION).is_file() else to
    usual = {
        "win32": Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming", "LibreOffice"),
        "darwin": Path.home() / "Library/Application Support/LibreOffice",
    }
    elsewhere = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice")
    return (usual.get(sys.platform, elsewhere) / "4").resolve()


def is_running(folder: Path) -> bool:
    """A crash leaves the lock behind. Only on Linux, and for this computer's lock, can the processes prove it stale."""
    try:
        lock = (folder / LOCK).read_text("utf-8", "replace")
    except (FileNotFoundError, NotADirectoryError):
        return False
    hosts = [line.removeprefix("Host=").split(".")[0] for line in lock.splitlines() if line.startswith("Host=")]
    if sys.platform != "linux" or hosts != [socket.gethostname().split(".")[0]]:
        return True
    return any(_may_use(process, folder) for process in Path("/proc").glob("[0-9]*"))


def _may_use(process: Path, folder: Path) -> bool:
    try:
        command, *options = os.fsdecode((process / "cmdline").read_bytes()).split("\0")
    except OSError:
        return False
    named = [urlsplit(each.removeprefix(_PROFILE_OPTION)) for each in options if each.startswith(_PROFILE_OPTION)]
    elsewhere = any(url.scheme == "file" and Path(unquote(url.path)).resolve() != folder for url in named)
    return Path(command).name == "soffice.bin" and not elsewhere


def environment() -> dict[str, str]:
    """A Linux distribution's LibreOffice takes its Python's library from the first python3 on the PATH."""
    inherited = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONHOME")}
    return inherited | {"PATH": ":".join(["/usr/bin", *os.get_exec_path()])} if sys.platform == "linux" else inherited


def run(soffice: Path, folder: Path, *options: str) -> None:
    command = [str(soffice), _PROFILE_OPTION + folder.as_uri(), "--headless", "--norestore", *options]
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment(), start_new_session=True
    )
    try:
        process.wait(_TIMEOUT_S)
    except subprocess.TimeoutExpired:
        raise UserError(f"{soffice} did not finish in {_TIMEOUT_S} s. Check that LibreOffice starts.") from None
    finally:
        end(process)


def set_up(soffice: Path, folder: Path) -> None:
    """Gets a profile's first start over with, as that start writes over the Standard macro library."""
    if is_set_up(folder):
        return
    folder.mkdir(parents=True, exist_ok=True)
    macros = folder / "user" / "basic"
    with tempfile.TemporaryDirectory() as kept:
        if macros.is_dir():
            shutil.copytree(macros, kept, dirs_exist_ok=True)
        try:
            run(soffice, folder, "--terminate_after_init")
        finally:
            if any(Path(kept).iterdir()):
                shutil.copytree(kept, macros, dirs_exist_ok=True)
    if not is_set_up(folder):
        raise UserError(f"LibreOffice could not set up a profile in {folder}. Start it once, close it, and try again.")


def is_set_up(folder: Path) -> bool:
    configuration = folder / "user" / CONFIGURATION
    return configuration.is_file() and b"ooSetupInstCompleted" in configuration.read_bytes()
