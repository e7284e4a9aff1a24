"""Messages and progress on the terminal. Users' text is shown as text: no markup, and no control characters."""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.text import Text

from .._progress import Report
from .._text import printable

BAD_INPUT, EXCEEDED = 2, 1


def prepare_streams() -> None:
    """Windows would write redirected output in a code page that lacks most of the world's letters."""
    in_utf_8 = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if in_utf_8 else None, errors="backslashreplace")


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(lines: Iterable[str], style: str = "", *, stderr: bool = False) -> None:
    if text := "\n".join(map(printable, lines)):
        console(stderr=stderr).print(Text(text, style), soft_wrap=True)


def warn(lines: Iterable[str]) -> None:
    say(lines, "yellow", stderr=True)


@contextmanager
def progress() -> Iterator[Report]:
    """Nothing is shown unless the error stream is a terminal."""
    columns = SpinnerColumn("line"), TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total or 1)
