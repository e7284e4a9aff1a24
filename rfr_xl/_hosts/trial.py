"""Runs a program once for the doctor, who must answer even if that program never does."""

import subprocess
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryFile


def run(
    command: Sequence[str], timeout_s: float, request: bytes = b"", folder: Path | None = None
) -> subprocess.CompletedProcess[bytes]:
    """Through files: on Windows, a pipe that the program's own child holds open is awaited beyond any time limit."""
    with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
        stdin.write(request)
        stdin.seek(0)
        done = subprocess.run(command, stdin=stdin, stdout=stdout, stderr=stderr, cwd=folder, timeout=timeout_s)
        stdout.seek(0)
        stderr.seek(0)
        return subprocess.CompletedProcess(command, done.returncode, stdout.read(), stderr.read())
