"""Times 10,000 near-field densities in Calc: as plain formulas, as single RFR_ calls, and as one array call.

Run `python benchmarks/calc.py`.
"""

import math
import sys
import tempfile
from pathlib import Path
from statistics import fmean

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the tests' remote control

from rfr_xl._hosts import calc as host
from tests.books import book
from tests.hosts.calc.program import Calc

CELLS = 10_000
ROUNDS = 4
LEAST_S_PER_ROUND = 2
RESULTS = f"E1:E{CELLS}"
PLAIN = "=16*(10^(D{0}/10)*(0.3/A{0}/PI()/C{0})^2)*B{0}/(PI()*C{0}^2)/10"
SINGLE = "=RFR_NEARFIELD(A{0},B{0},C{0},D{0})"
ARRAY = f"=RFR_NEARFIELD(A1:A{CELLS},B1:B{CELLS},C1:C{CELLS},D1:D{CELLS})"
CASES = {PLAIN: "plain formulas", SINGLE: "single calls", ARRAY: "one array call"}


def workbook(formula):
    def fill(_, sheet):
        for row in range(CELLS):
            sheet.write_row(row, 0, [14.25, 1.5 + row / 1000, 0.6, 38.1])
        if formula is ARRAY:
            sheet.write_array_formula(RESULTS, formula)

    return book({} if formula is ARRAY else {f"E{row}": formula.format(row) for row in range(1, CELLS + 1)}, more=fill)


def measure(calc, path):
    """The mean time of a full recalculation, and its results.

    The best of many short runs would catch quiet moments that one long run cannot.
    """
    calc.open(path)
    times_s = []
    while sum(times_s) < LEAST_S_PER_ROUND:
        times_s.append(calc.recalculate())
    results = [value for (value,) in calc.rows(RESULTS)]
    calc.close()
    return fmean(times_s), results


def main():
    best_s, results = dict.fromkeys(CASES, math.inf), {}
    with tempfile.TemporaryDirectory() as folder:
        host.install(profile := Path(folder, "profile"))
        paths = {formula: Path(folder, f"{name}.xlsx") for formula, name in CASES.items()}
        for formula, path in paths.items():
            path.write_bytes(workbook(formula))
        with Calc(profile) as calc:
            for formula in [*CASES] * ROUNDS:  # in turns, so that a busy moment does not fall on one of the three
                seconds, results[formula] = measure(calc, paths[formula])
                assert all(map(math.isclose, results[formula], results[PLAIN])), formula
                best_s[formula] = min(best_s[formula], seconds)
    for formula, name in CASES.items():
        print(f"{name:15} {best_s[formula]:7.3f} s {best_s[formula] / best_s[PLAIN]:6.1f} times plain")


if __name__ == "__main__":
    main()
