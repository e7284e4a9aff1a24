"""What the buttons of the RFR tab ask of Python. Installed add-ins call these functions by name.

Each gives a row, whose first item is a problem that ends the work, or "". The work itself is an `rfr-xl` command in a
process of its own, so it cannot harm the process that serves the cells.
"""

import functools
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import NamedTuple, TypeAlias

from ..._errors import UserError
from . import ribbon, usual_folder
from .onedrive import local_path
from .plain_words import plain

Row: TypeAlias = list[str | bool]

_MOST_CHARACTERS = 900  # VBA's message box shows about 1,000
_ROOM_PREFIX = "rfr-xl-"
_KINDS = {".xlsx": "Excel workbook", ".xlsm": "Excel workbook with macros", ".docx": "Word document", ".pdf": "PDF"}


class _Question(NamedTuple):
    """Asked when the command stops with a message that matches `cue`. The answer becomes the option's value."""

    cue: str
    option: str
    words: str


_WHICH_SHEET = _Question(
    r'--sheet "|there is no sheet', "--sheet", "To import one sheet and leave the others unread, type its name."
)
_WHOM_TO_CALL = _Question(r'--contact "', "--contact", "For these signs, type whom to call: a name and a phone number.")


class _Product(NamedTuple):
    """`command` comes before the source's path, and `flag` before the output's. An empty suffix means the source's."""

    noun: str
    suffix: str
    command: tuple[str, ...]
    flag: tuple[str, ...] = ("-o",)
    question: _Question | None = None


_PRODUCTS = {
    ribbon.NEW.id: _Product("study", ".xlsx", ("new", "--blank"), ()),
    ribbon.IMPORT.id: _Product("study", ".xlsx", ("new", "--from"), (), _WHICH_SHEET),
    ribbon.EXHIBIT.id: _Product("exhibit", ".docx", ("exhibit",)),
    ribbon.SIGNS.id: _Product("signs", ".pdf", ("signs",), question=_WHOM_TO_CALL),
    ribbon.PORTABLE.id: _Product("portable copy", "", ("portable",)),
}


def _served(function: Callable[..., Row]) -> Callable[..., Row]:
    @functools.wraps(function)
    def request(*arguments: object) -> Row:
        try:
            # xlwings hands over empty text as None.
            return ["", *function(*("" if each is None else each for each in arguments))]
        except (UserError, OSError) as error:
            return [str(error), ""]

    request.__annotations__ = function.__annotations__ = {}  # xlwings would take type hints for converters
    if xlwings := sys.modules.get("xlwings"):
        xlwings.func(request)
    return request


@_served
def propose(button_id: str, source: str, default_folder: str) -> Row:
    """The name, the filter and the title of the dialog that asks where to save."""
    product = _PRODUCTS[button_id]
    suffix = _suffix(product, source)
    name = f"{PureWindowsPath(source).stem} {product.noun}".strip() + suffix
    path = local_path(source)
    folder = path.parent if path and path.is_absolute() else local_path(default_folder)
    return [str((folder or Path.home()) / name), f"{_KINDS[suffix]},*{suffix}", f"Save the {product.noun} as"]


@_served
def locate(button_id: str, source: str, chosen: str) -> Row:
    """The file to write, and whether it exists. Excel's dialog does not warn of that."""
    path = _on_this_computer(chosen)
    suffix = _suffix(_PRODUCTS[button_id], source)
    if path.suffix.lower() != suffix:
        path = path.with_name(path.name + suffix)
    return [str(path), path.exists()]


@_served
def make_room(source: str) -> Row:
    """Where Excel is to save its copy of the workbook on screen. Excel refuses some names that a file may have."""
    folder = Path(tempfile.mkdtemp(prefix=_ROOM_PREFIX))
    return [str(folder / f"copy{PureWindowsPath(_file_name(source)).suffix}")]


@_served
def produce(button_id: str, source: str, snapshot: str, target: str, may_replace: bool, answer: str) -> Row:
    """Works on the snapshot if there is one, and then deletes it. `answer` is to the question of the last attempt."""
    product, output = _PRODUCTS[button_id], Path(target)
    before = _stamp(output)
    options = ["--force"] if may_replace else []
    if answer and product.question:
        options.append(f"{product.question.option}={answer}")
    try:
        sources: list[Path] = []
        if snapshot:
            sources = [Path(snapshot).rename(Path(snapshot).with_name(_file_name(source)))]
        elif source:
            sources = [_on_this_computer(source)]
        run = _rfr_xl(*product.command, *sources, *product.flag, output, *options)
    finally:
        if snapshot and Path(snapshot).parent.name.startswith(_ROOM_PREFIX):
            shutil.rmtree(Path(snapshot).parent, ignore_errors=True)

    warned = plain(run.stderr)
    for path in sources:
        warned = warned.replace(str(path), path.name)
    if run.returncode:
        question = product.question
        asked = question.words if question and re.search(question.cue, run.stderr) else ""
        return _outcome(f"The {product.noun} could not be made.\n\n{warned}", [], warning=True, question=asked)
    said = run.stdout.splitlines()
    if product.command[0] == "new":
        said = said[-1:]  # the others are the antennas' results, which the workbook will show
    written = [output] if _stamp(output) != before else []
    return _outcome("\n".join([*said, "", warned]), written, warning=bool(warned))


@_served
def check(addin_folder: str) -> Row:
    elsewhere = [] if Path(addin_folder) == usual_folder() else ["--to", addin_folder]
    run = _rfr_xl("doctor", "excel", *elsewhere)
    verdict = "The installation has a fault." if run.returncode else "The installation is sound."
    findings = re.sub(r"(?m)^ +", "", run.stdout.partition("\n")[2])
    return _outcome(f"{verdict}\n\n{findings}{run.stderr}", [], warning=bool(run.returncode))


def _file_name(source: str) -> str:
    """A workbook that was never saved has no suffix, and its copy is an .xlsx."""
    path = PureWindowsPath(source)
    return path.name if path.suffix else f"{path.name}.xlsx"


def _suffix(product: _Product, source: str) -> str:
    return product.suffix or (".xlsm" if source.lower().endswith(".xlsm") else ".xlsx")


def _on_this_computer(name: str) -> Path:
    if path := local_path(name):
        return path
    raise UserError(f"{name} is on the web. Choose a folder that File Explorer shows, such as your OneDrive folder.")


def _stamp(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


def _rfr_xl(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, "-I", "-X", "utf8", "-m", "rfr_xl", *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _outcome(message: str, files: list[Path], *, warning: bool, question: str = "") -> Row:
    """A message that is too long for its box opens as a text file too, so that no warning goes unseen."""
    message = message.strip()
    if len(message) > _MOST_CHARACTERS:
        with tempfile.NamedTemporaryFile(
            "w", encoding="utf-8-sig", prefix=_ROOM_PREFIX, suffix=".txt", delete=False
        ) as file:
            file.write(message + "\n")
        files = [*files, Path(file.name)]
        message = f"{message[:_MOST_CHARACTERS]}...\n\nThe whole message opens when you press OK."
    return [message, warning, question, *map(str, files)]
