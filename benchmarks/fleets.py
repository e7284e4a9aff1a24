"""Time and peak memory of whole commands on long lists, on Linux: python benchmarks/fleets.py [--beside PYTHON]"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import rfr_xl

ROUNDS = 5


class Cost(NamedTuple):
    """`seconds` run from start to exit."""

    seconds: float
    processor_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.processor_seconds:.1f} s of processor time), {self.megabytes:,.0f} MB"

    def over(self, other: "Cost") -> str:
        seconds, processor_seconds, megabytes = (mine / theirs for mine, theirs in zip(self, other, strict=True))
        return f"{seconds:.2f} times the time ({processor_seconds:.2f}), {megabytes:.2f} times the memory"


def measure(folder: Path, command: str, python: str = sys.executable) -> Cost:
    start = time.perf_counter()
    arguments = [python, "-m", "rfr_xl", *command.split()]
    process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert not process.returncode, arguments
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def antenna_list(count: int) -> str:
    """Dishes that all differ, from within both limits to exceeding them in the beam."""
    lines = ["Model,Frequency (GHz),Power (W),Diameter (m),Gain (dBi),Tier,Mitigation"]
    for index in range(count):
        hundreds, rest = divmod(index, 100)
        frequency_ghz = (6.175, 14.25, 29.5)[index % 3]
        diameter_m = 0.6 + rest / 20 + hundreds / 10_000
        gain_dbi = rfr_xl.gain(frequency_ghz, diameter_m, 0.62)
        power_w = 2 * 3 ** (index % 5) + hundreds / 1000
        lines.append(f"Dish {index},{frequency_ghz},{power_w:g},{diameter_m:g},{gain_dbi:.1f},occupational,Fenced.")
    return "\n".join(lines)


def write_list(folder: Path, count: int) -> None:
    (folder / f"{count}.csv").write_text(antenna_list(count), encoding="utf-8")


def series(folder: Path, command: str, counts: tuple[int, ...]) -> None:
    before = None
    for count in counts:
        write_list(folder, count)
        cost = measure(folder, command.format(count))
        growth = f"; {cost.over(before)}" if before else ""
        print(f"{command.format(count)}: {cost}{growth}", flush=True)
        before = cost


def compare(folder: Path, command: str, other_python: str) -> None:
    """The two take turns, and the best of each figure counts."""
    rounds = [(measure(folder, command), measure(folder, command, other_python)) for _ in range(ROUNDS)]
    ours, theirs = (Cost(*map(min, *costs)) for costs in zip(*rounds, strict=True))
    print(f"{command}\nthe other: {theirs}\nthis one: {ours}; {ours.over(theirs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", metavar="PYTHON", help="only compare new --from with that Python's rfr-xl")
    other_python = parser.parse_args().beside
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if other_python:
            write_list(folder, 1_000)
            compare(folder, "new study.xlsx --from 1000.csv --force", str(Path(other_python).absolute()))
        else:
            series(folder, "summary {}.csv --json", (10_000, 100_000, 250_000))
            series(folder, "new {0}.xlsx --from {0}.csv", (1_000, 10_000))
            series(folder, "summary {}.xlsx --json", (1_000, 10_000))
            series(folder, "recalc {0}.xlsx -o {0}-fresh.xlsx", (1_000, 10_000))


if __name__ == "__main__":
    main()
