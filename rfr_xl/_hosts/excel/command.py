"""Runs an `rfr-xl` command for the ribbon, in its own process, so that it cannot harm the one that serves the cells."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..._errors import Action, Cure
from .. import CURE_FILE_VARIABLE


class Outcome(NamedTuple):
    """What a command printed. `problems` holds its warnings, or why it failed; `cure` is then what mends that."""

    failed: bool
    output: str
    problems: str
    cure: Cure | None


def run(*arguments: str | Path) -> Outcome:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        cure_file = Path(folder, "cure.json")
        process = subprocess.run(
            [sys.executable, "-I", "-X", "utf8", "-m", "rfr_xl", *arguments],
            env=os.environ | {CURE_FILE_VARIABLE: str(cure_file)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return Outcome(process.returncode != 0, process.stdout, process.stderr, _cure_in(cure_file))


def _cure_in(file: Path) -> Cure | None:
    if not file.exists():
        return None
    action, choices = json.loads(file.read_bytes())
    return Cure(Action(action), tuple(choices))
