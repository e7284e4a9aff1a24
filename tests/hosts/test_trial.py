"""The doctor's trial of a program that leaves a child behind, as a launcher or a virus scanner may."""

import subprocess
import sys

import pytest

from rfr_xl._hosts import trial

# It lingers until the test is over. If anything waits for it, it gives up and says so.
CHILD = """
import pathlib, time
for _ in range(300):
    if pathlib.Path("over").exists():
        break
    time.sleep(0.1)
else:
    pathlib.Path("gave up").touch()
"""
LEAVE_A_CHILD = f"""
import subprocess, sys, time
subprocess.Popen([sys.executable, "-c", {CHILD!r}], stdout=sys.stdout, stderr=sys.stderr)
"""


@pytest.fixture
def folder(tmp_path):
    yield tmp_path
    (tmp_path / "over").touch()


def test_the_answer_does_not_wait_for_the_child(folder):
    program = LEAVE_A_CHILD + "print(input().upper(), end=''); sys.stderr.write('why'); sys.exit(3)"
    done = trial.run([sys.executable, "-c", program], 60, b"asked\n", folder)
    assert (done.returncode, done.stdout, done.stderr) == (3, b"ASKED", b"why")
    assert not (folder / "gave up").exists()


def test_the_time_limit_does_not_wait_for_the_child(folder):
    with pytest.raises(subprocess.TimeoutExpired):
        trial.run([sys.executable, "-c", LEAVE_A_CHILD + "time.sleep(60)"], 3, folder=folder)
    assert not (folder / "gave up").exists()
