"""IFERROR would hide the error of a formula that the engine cannot evaluate. So such a formula reports itself."""

from collections.abc import Collection

from .._xlsx.addresses import address

REFUSE, ONE = "RFRXL_REFUSE", "RFRXL_ONE"


class Unsupported(Exception):
    """A formula does something that the engine cannot. The message says what."""


class Refusals:
    def __init__(self) -> None:
        self._numbers: dict[tuple[str, str], int] = {}
        self._reported: set[tuple[int, int, int]] = set()

    def arguments(self, sheet: str, problem: str) -> str:
        """The arguments with which any cell of that sheet reports that problem."""
        number = self._numbers.setdefault((sheet, problem), len(self._numbers))
        return f"{number},ROW(),COLUMN()"

    def call(self, sheet: str, problem: str) -> str:
        return f"{REFUSE}({self.arguments(sheet, problem)})"

    def report(self, number: float, row: float, column: float) -> None:
        self._reported.add((int(number), int(row), int(column)))

    def unless_single(self, number: float, row: float, column: float, value: object) -> object:
        """ONE, which reports an array."""
        if isinstance(value, list):
            self.report(number, row, column)
        return value

    def problems(self, sheets: Collection[str]) -> list[str]:
        """What the cells of those sheets have reported."""
        reasons = list(self._numbers)
        reported = ((*reasons[number], row, column) for number, row, column in sorted(self._reported))
        return [f"{address(row, column, sheet)} {why}" for sheet, why, row, column in reported if sheet in sheets]
