"""Calc's end of the pipes to the helper process.

A copy of this file runs in LibreOffice's own Python, which may be as old as 3.8 and has no rfr_xl.
"""

from __future__ import annotations

import contextlib
import json
import math
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

SETTINGS = "helper.json"
# Sets a reply apart from whatever else an interpreter prints as it starts.
REPLY_MARK = b"rfr-xl:"
# The errors that Calc has, with its code for each. They travel as their text.
ERROR_CODES = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}

_BYTES_PER_EXTRA_S = 100_000
_WATCH_EVERY_S = 0.25
# Once a new helper has failed, calls fail at once until they pause: a sheet must not wait once for each of its cells.
_PAUSE_S = 1
_LONGEST_REST_S = 30


class HelperError(Exception):
    """The helper gave no answer."""


class _Helper:
    """One process. A thread ends it when a reply is overdue, as Windows cannot wait on a pipe with a time limit."""

    def __init__(self, folder: Path) -> None:
        settings = json.loads((folder / SETTINGS).read_bytes())
        self._timeout_s = float(settings["timeout_s"])
        self._deadline = math.inf
        self.hung = False
        self._process = subprocess.Popen(
            settings["command"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=folder,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._watch, daemon=True).start()

    def ask(self, request: bytes) -> Any:
        assert self._process.stdin and self._process.stdout
        self._deadline = time.monotonic() + self._timeout_s + len(request) / _BYTES_PER_EXTRA_S
        self._process.stdin.write(request)
        self._process.stdin.flush()
        for line in self._process.stdout:
            _, mark, reply = line.partition(REPLY_MARK)
            if mark and reply.endswith(b"\n"):  # half of a number is a number too
                self._deadline = math.inf
                return json.loads(reply)
        raise EOFError

    def close(self) -> None:
        end(self._process)
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()

    def _watch(self) -> None:
        while self._process.poll() is None:
            if time.monotonic() > self._deadline:
                self.hung = True
                end(self._process)
            time.sleep(_WATCH_EVERY_S)


def end(process: subprocess.Popen[bytes]) -> None:
    """Ends a process that was started in a new session, and its children, which may hold its pipes open."""
    if process.poll() is None:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                process.kill()
            else:
                os.killpg(process.pid, signal.SIGKILL)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(1)


@contextlib.contextmanager
def _on_one_processor() -> Iterator[None]:
    """Holds this thread, and any process that it starts, to one processor, where the system allows it.

    Calc and the helper take turns, and waking a second processor for each turn costs more than the call itself.
    """
    allowed = None
    with contextlib.suppress(AttributeError, OSError):
        allowed = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, [allowed[os.getpid() % len(allowed)]])
    try:
        yield
    finally:
        if allowed:
            with contextlib.suppress(OSError):
                os.sched_setaffinity(0, allowed)


class Link:
    """Starts the helper on first use, and again after a failure. `folder` holds the settings."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._helper: _Helper | None = None
        self._failed_at = self._refused_at = -math.inf

    def call(self, name: str, arguments: list[Any]) -> Any:
        now = time.monotonic()
        if now < self._refused_at + _PAUSE_S and now < self._failed_at + _LONGEST_REST_S:
            self._refused_at = now
            raise HelperError
        request = json.dumps([name, arguments]).encode() + b"\n"
        if running := self._helper:
            try:
                return self._ask(request)
            except HelperError:
                if running.hung:
                    raise
        try:
            return self._ask(request)
        except HelperError:
            self._failed_at = self._refused_at = time.monotonic()
            raise

    def close(self) -> None:
        if self._helper:
            self._helper.close()
            self._helper = None

    def _ask(self, request: bytes) -> Any:
        try:
            with _on_one_processor():
                self._helper = self._helper or _Helper(self._folder)
                return self._helper.ask(request)
        except Exception as error:
            self.close()  # a late reply would be taken for the next call's
            raise HelperError from error
