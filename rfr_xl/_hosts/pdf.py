"""Turns a Word document into PDF, through Word or LibreOffice."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from .._errors import UserError
from .calc import office
from .excel import registry

_NO_PROGRAM = (
    "PDF needs Microsoft Word or LibreOffice, and neither was found. Write a .docx file, and convert it elsewhere."
)
_FAILED = "{} could not make the PDF. Write a .docx file, open it, and save it as PDF."
_WORD_TIMEOUT_S = 120
# DispatchEx starts a Word of its own, so the user's open documents are not touched. 17 is wdFormatPDF.
_WORD_SCRIPT = """
import sys, win32com.client
word = win32com.client.DispatchEx("Word.Application")
try:
    word.DisplayAlerts = 0
    word.Documents.Open(sys.argv[1], False, True, False).ExportAsFixedFormat(sys.argv[2], 17)
finally:
    word.Quit(0)
"""

Program = Callable[[Path, Path], None]


def converter() -> Callable[[bytes], bytes]:
    """A function from a .docx file's bytes to the PDF's. Raises UserError if there is no program for it."""
    programs: dict[str, Program] = {}
    if registry.values(r"HKEY_CLASSES_ROOT\Word.Application\CLSID"):
        programs["Word"] = _by_word
    if soffice := office.program():
        programs["LibreOffice Writer"] = partial(_by_libreoffice, soffice)
    if not programs:
        raise UserError(_NO_PROGRAM)
    return partial(_convert, programs)


def _convert(programs: dict[str, Program], docx: bytes) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, target = Path(folder, "exhibit.docx"), Path(folder, "exhibit.pdf")
        source.write_bytes(docx)
        for program in programs.values():
            program(source, target)
            if target.exists() and target.stat().st_size:
                return target.read_bytes()
    raise UserError(_FAILED.format(" and ".join(programs)))


def _by_word(source: Path, target: Path) -> None:
    """Converts through Word, in a process of its own, since a Word that shows a dialog never answers."""
    command = [sys.executable, "-I", "-c", _WORD_SCRIPT, str(source), str(target)]
    with suppress(subprocess.TimeoutExpired):
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_WORD_TIMEOUT_S)


def _by_libreoffice(soffice: Path, source: Path, target: Path) -> None:
    """Converts through LibreOffice, with a profile of its own, so that it works while the user has it open."""
    office.run(soffice, source.with_name("profile"), "--convert-to", "pdf", "--outdir", str(target.parent), str(source))
