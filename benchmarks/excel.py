"""Times calls from the add-in to Python, through xlwings' DLL and COM.

On Windows, run `python benchmarks/excel.py`; on Linux, `.ci/wine benchmarks/excel.py`. The calls are those that the
add-in's VBA makes in the tests' model of Excel. They are timed on their own, so Excel's and VBA's time is left out.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pytest

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the tests' model of Excel

from rfr_xl._hosts import excel as host
from rfr_xl._hosts.excel import addin
from rfr_xl._workbook.contents import HEADER_ROW, PLACES
from tests.hosts.excel.simulator import Dll, Excel, extend_model
from tests.published import TEMPLATE

ROUNDS = 50


def calls_of_an_edit(excel):
    """The power of the template's first antenna is changed."""
    book = excel.load(TEMPLATE, bound=lambda *_: True)
    sheet = book.sheet_named("Antennas")
    book.calculator.calculate_all()
    excel.calls.clear()
    sheet.vba_get("Cells", [HEADER_ROW + 1, PLACES["Power (W)"]]).vba_set("Value", 10)
    book.calculator.calculate_all()
    return list(excel.calls)


def report(title, dll, calls):
    times_ms = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for name, arguments in calls:
            dll.server().call_udf("rfr_xl.udfs", name, arguments)  # the add-in too asks the DLL each time
        times_ms.append(1000 * (time.perf_counter() - start))
    print(f"{title}: median {median(times_ms):.1f} ms, best {min(times_ms):.1f} ms of {ROUNDS}")


def main():
    if sys.platform != "win32":
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        host.install(Path(folder))
        extend_model(patch)
        excel = Excel(Path(folder, addin.NAME), dll := Dll())
        start = time.perf_counter()
        density = excel.run("RFR_NEARFIELD", 14.25, 3.03, 0.6, 38.1)
        print(f"The first call, which starts Python: {time.perf_counter() - start:.1f} s")
        assert density == pytest.approx(3.4524, rel=1e-4)
        report("One call", dll, list(excel.calls))
        calls = calls_of_an_edit(excel)
        report(f"One edit's {len(calls)} calls", dll, calls)
        dll.unload()


if __name__ == "__main__":
    main()
