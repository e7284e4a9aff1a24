"""Times 10,000 RFR_NEARFIELD cells of the portable edition in IronCalc, beside the same work written out in the cells.

Run `python benchmarks/portable.py`.
"""

import io
import math
import sys
import tempfile
import time
from pathlib import Path

import ironcalc
import xlsxwriter

from rfr_xl._hosts.portable.convert import make_portable

CELLS = 10_000
REPEATS = 9
RESULT_COLUMN = 7

# Columns A to F hold frequency, power, diameter, gain, a stated efficiency and an area. @ stands for the row's number.
CALL = "RFR_NEARFIELD(A@,B@,C@,D@,E@,F@)"
ROUND_CALL = "RFR_NEARFIELD(A@,B@,C@,D@,E@)"


def _optional(cell: str, allowed: str, formula: str) -> str:
    return f'IF(ISNUMBER({cell}),IF({allowed},{formula},#NUM!),IF(TRIM({cell})="",{formula},#VALUE!))'


def written_out(takes_area: bool) -> str:
    """The same ranges, errors and formula, as an engineer would type them."""
    if takes_area:
        circle = "PI()*C@^2/4"
        area = f"IF(ISNUMBER(F@),MIN(F@,{circle}),{circle})"
        implied = f"10^(D@/10)*(0.3/A@)^2/(4*PI()*{area})"
        density = f"4*IF(ISNUMBER(E@),E@,{implied})*B@/{area}/10"
    else:
        implied = "10^(D@/10)/(PI()*C@*A@/0.3)^2"
        density = f"16*IF(ISNUMBER(E@),E@,{implied})*B@/(PI()*C@^2)/10"
    formula = f"IF(AND({implied}>=0.1,{implied}<=1),{density},#NUM!)"
    if takes_area:
        formula = _optional("F@", f"AND(F@>=0.04*{circle},F@<=1.01*{circle})", formula)
    formula = _optional("E@", "AND(E@>=0.1,E@<=1)", formula)
    ranges = {"A@": (">=0.1", 300), "B@": (">0", 1000000), "C@": (">=0.05", 100), "D@": (">=-40", 110)}
    for cell, (low, high) in reversed(ranges.items()):
        in_range = f"IF(AND({cell}{low},{cell}<={high}),{formula},#NUM!)"
        formula = f'IF(ISNUMBER({cell}),{in_range},IF(TRIM({cell})="",#N/A,#VALUE!))'
    return formula


def workbook(formula: str) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for row in range(CELLS):
            optional = [0.75 if row % 2 else None, 0.25 if row % 4 > 1 else None]
            sheet.write_row(row, 0, [14.25, 1 + row / 1000, 0.6, 38.1, *optional])
            sheet.write_formula(row, RESULT_COLUMN - 1, formula.replace("@", str(row + 1)))
    return file.getvalue()


def compare(title: str, call: str, formula: str) -> None:
    """Prints both times, and their ratio."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {"LAMBDA": Path(folder, "lambda.xlsx"), "written out": Path(folder, "plain.xlsx")}
        paths["LAMBDA"].write_bytes(make_portable(workbook(call)).data)
        paths["written out"].write_bytes(workbook(formula))
        load_s, calculate_s, results = dict.fromkeys(paths, math.inf), dict.fromkeys(paths, math.inf), {}
        for _ in range(REPEATS):
            for name, path in paths.items():
                start = time.process_time()
                model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
                loaded = time.process_time()
                model.evaluate()
                calculate_s[name] = min(calculate_s[name], time.process_time() - loaded)
                load_s[name] = min(load_s[name], loaded - start)
                results[name] = [model.get_cell_value(0, row + 1, RESULT_COLUMN) for row in range(CELLS)]
                del model

    if not all(math.isclose(*pair, rel_tol=1e-9) for pair in zip(*results.values(), strict=True)):
        sys.exit("The two workbooks disagree.")
    print(title)
    for name in paths:
        print(f"{name:>12}: calculate {calculate_s[name]:.3f} s, load {load_s[name]:.3f} s")
    times = calculate_s["LAMBDA"] / calculate_s["written out"]
    print(f"The LAMBDA takes {times:.2f} times as long to calculate.")


def main() -> None:
    print(f"{CELLS:,} cells in IronCalc, processor time, best of {REPEATS}")
    compare("Beside the same work", CALL, written_out(takes_area=True))
    compare("Beside a formula that takes round dishes only", ROUND_CALL, written_out(takes_area=False))


if __name__ == "__main__":
    main()
