"""This Python as the add-in will use it, found without importing xlwings (see `server.main`)."""

import hashlib
import sys
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple

from ..._version import __version__

# -I keeps the current folder, PYTHONPATH and the like off the import path.
SERVER = ("-I", "-m", f"{__package__}.server")
# The function whose first example shows that Python can calculate.
SAMPLE = "RFR_NEARFIELD"


class Settings(NamedTuple):
    """The rows of the add-in's sheet, where the keys are in upper case."""

    rfr_xl_version: str
    xlwings_version: str
    interpreter_win: str
    arguments: str
    dll_folder: str
    ribbon_key: str
    error_log: str


def on_windows() -> bool:
    return sys.platform == "win32"


def template() -> Path:
    return Path(str(distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")))


def dll_names() -> list[str]:
    """The names of xlwings' DLLs, for 32-bit and for 64-bit Excel."""
    return [f"xlwings{bits}-{distribution('xlwings').version}.dll" for bits in (32, 64)]


def dll_folders() -> list[Path]:
    """Where xlwings' DLLs go: beside a plain Python, or one folder above a virtual environment's."""
    return list(Path(sys.executable).parents)[:2]


def current_settings() -> Settings:
    folders = dll_folders()
    folder = next((each for each in folders if any((each / name).is_file() for name in dll_names())), folders[-1])
    # Not resolved: a virtual environment's interpreter may be a link to one that has none of its packages.
    interpreter = sys.executable
    arguments = " ".join([*SERVER, "$(CLSID)"])  # the DLL puts a new class id there
    xlwings_version = distribution("xlwings").version
    return Settings(__version__, xlwings_version, interpreter, arguments, str(folder), _ribbon_key(), str(error_log()))


def error_log() -> Path:
    """Where the server writes why it stopped. It has no window, and may not know the user's folders."""
    return Path(sys.prefix, "rfr-xl-error.log")


def _ribbon_key() -> str:
    """The same at each build in this environment, and unknown to the author of any workbook."""
    found = Path(sys.executable).lstat()
    return hashlib.sha256(f"{found.st_dev} {found.st_ino} {found.st_mtime_ns}".encode()).hexdigest()[:32]
