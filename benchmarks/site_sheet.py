"""What the Site sheet costs: python benchmarks/site_sheet.py

The calls that one edit of a full Site makes in Calc, and the time that the empty sheet adds to writing a workbook.
"""

import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the tests' remote control

from rfr_xl._hosts import calc as host
from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.reference import REFERENCE
from rfr_xl._study.site.columns import SHEET
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._workbook import build
from rfr_xl._workbook.contents import contents_of
from tests.hosts.calc.program import Calc, counting_calls
from tests.sites import ANTENNA_ROW, PLACE_ROW
from tests.studies import HEADER_ROW

ROUNDS = 5
FULL = Study(
    [Antenna(f"Dish {number}", 14.25, 20 + number, 1.2, 43) for number in range(12)],
    layout=Layout(
        tuple(Placement(f"Dish {number}", 5 * number, 0, 2, 150, 210, 10) for number in range(12)),
        tuple(Place(f"Post {number}", 3 * number, -30, 0) for number in range(20)),
    ),
)
EDITS = {
    "a place's east": f"Site!C{PLACE_ROW}",
    "an antenna's east": f"Site!C{ANTENNA_ROW}",
    "a power on Antennas": f"Antennas!D{HEADER_ROW + 1}",
}


def edits(folder: Path) -> None:
    host.install(profile := folder / "profile")
    calls = counting_calls(profile, folder)
    (path := folder / "site.xlsx").write_bytes(build.build(contents_of(FULL)))
    print("One edit, with 12 dishes and 20 places")
    with Calc(profile) as calc:
        calc.open(path)
        calc.recalculate()
        for name, address in EDITS.items():
            counts, times_s = [], []
            for number in range(ROUNDS):
                before, start_s = calls(), time.perf_counter()
                calc.type(address, str(7 + number))
                calc.refresh()
                times_s.append(time.perf_counter() - start_s)
                counts.append(calls() - before)
            print(f"  {name:20} {max(counts):4} calls, {min(times_s):.2f} s")


def writing_s(sheets: dict[str, object]) -> float:
    contents = contents_of(REFERENCE)
    del contents.cells[SHEET]
    with patch.object(build, "SHEETS", sheets):
        start_s = time.process_time()
        build.build(contents)
        return time.process_time() - start_s


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        edits(Path(folder))
    others = {name: module for name, module in build.SHEETS.items() if name != SHEET}
    rounds = [(writing_s(dict(build.SHEETS)), writing_s(others)) for _ in range(ROUNDS)]
    with_s, without_s = map(min, zip(*rounds, strict=True))
    print(f"Writing the template takes {with_s:.2f} s of processor time, and {without_s:.2f} s without the empty sheet")


if __name__ == "__main__":
    main()
