"""The cells of a sheet that stand outside its tables."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ..._functions.cell_values import is_blank, quoted
from ..._xlsx.addresses import Position, letters
from ..._xlsx.book import Value
from ..cells import number_in, shown
from ..choices import rows_name, skip_option
from .doubts import Known, doubt_about, is_dish, is_shuffled_dish
from .headings import is_harmless, is_not_sent, matters

_REACH = 8  # columns, within which a text is the label of a number to its right


class Outside:
    """The cells of a sheet that no table reads. `labels` holds the heading of those that have one.

    `bystanders` are numbers in the user's own columns, which may make an antenna together with these cells.
    """

    def __init__(self) -> None:
        self.cells: dict[Position, Value] = {}
        self.labels: dict[Position, str] = {}
        self.bystanders: dict[Position, float] = {}
        self._listed: set[Position] = set()

    def add(self, position: Position, cell: Value, label: str = "", *, is_listed: bool = True) -> None:
        """A cell need not be listed if its whole column is."""
        if not is_blank(cell):
            self.cells[position] = cell
            if is_listed:
                self._listed.add(position)
            if label:
                self.labels[position] = label

    def add_row(self, row: int, cells: list[Value]) -> None:
        for column, cell in enumerate(cells, 1):
            self.add((row, column), cell)

    def doubts(self, known: Known) -> Iterator[tuple[list[int], str]]:
        """Each doubt, with the rows that it is about."""
        numbers = {at: number for at, cell in sorted(self.cells.items()) if (number := number_in(cell)) is not None}
        labels = self._labels(numbers)
        blocks = self._blocks(numbers, labels)
        for rows in _neighbours(blocks):
            yield rows, f"{rows_name(rows)}: numbers outside the table may be an antenna"
        for (row, column), cell in sorted(self.cells.items()):
            if row in blocks:
                continue
            place, label = f"row {row}, column {letters(column)}", labels.get((row, column), "")
            if (row, column) in numbers and (row, column) not in self.labels and matters(label):
                yield [row], f"{place}: {quoted(label)} is outside the table, and may bear on the exposure"
            elif isinstance(cell, str) and (doubt := doubt_about(cell, known, label or self._left_of(row, column))):
                yield [row], f"{place}: {quoted(shown(cell))} {doubt}"

    def _left_of(self, row: int, column: int) -> str:
        before = (self.cells.get((row, each)) for each in range(column - 1, max(column - _REACH, 0), -1))
        cell = next((each for each in before if each is not None), None)
        return shown(cell) if isinstance(cell, str) and number_in(cell) is None else ""

    def _labels(self, numbers: dict[Position, float]) -> dict[Position, str]:
        """A number's label is the text over its column, or else the text to its left."""
        labels = dict(self.labels)
        above: dict[Position, str] = {}
        for row, column in numbers:
            over = self.cells.get((row - 1, column))
            above[row, column] = above.get((row - 1, column), shown(over))
            left = self._left_of(row, column)
            candidates = [text for text in (left, above[row, column]) if text]
            if candidates and (row, column) not in labels:
                is_excused = any(map(is_harmless, candidates))
                labels[row, column] = max(candidates, key=is_harmless if is_excused else matters)
        return labels

    def _blocks(self, numbers: dict[Position, float], labels: dict[Position, str]) -> set[int]:
        """The rows of numbers that nothing explains, and of those that make a dish."""
        rows: set[int] = set()
        every = self.bystanders | numbers
        for axis, least in ((0, 2), (1, 3)):
            for _, group in groupby(sorted(every, key=lambda at: (at[axis], at)), key=lambda at: at[axis]):
                line = [at for at in group if axis == 0 or not is_not_sent(labels.get(at, ""))]
                outside = [at for at in line if at in numbers]
                loose = [at for at in outside if at not in labels]
                values = [every[at] for at in line]
                is_explained = len({labels[at] for at in outside if at in labels}) > 2
                is_shuffled = not is_explained and any(map(is_shuffled_dish, (values, [every[at] for at in outside])))
                if is_shuffled or (is_dish(values) and (axis == 0 or len(line) < 8)):
                    rows.update(row for row, _ in outside)
                elif len(loose) >= least and not is_count([numbers[at] for at in loose]):
                    rows.update(row for row, _ in loose)
        return rows

    def listed(self) -> Iterator[str]:
        first: dict[int, Value] = {}
        for (row, column), cell in sorted(self.cells.items()):
            if (row, column) in self._listed:
                first.setdefault(row, cell)
        for rows in _neighbours(first):
            start = quoted(shown(first[rows[0]]), 60)
            yield f"{rows_name(rows)}, {start}, {'is' if len(rows) == 1 else 'are'} not read."


def is_count(numbers: list[float]) -> bool:
    """Whether they only number the lines."""
    return bool(numbers) and numbers[0] in (0, 1) and all(each == numbers[0] + at for at, each in enumerate(numbers))


def _neighbours(rows: Iterable[int]) -> Iterator[list[int]]:
    for _, group in groupby(enumerate(sorted(rows)), key=lambda each: each[1] - each[0]):
        yield [row for _, row in group]


def with_cure(rows: list[int], doubt: str) -> str:
    return f"{doubt}. Put it in the table or its headings, or if it does not count, add {skip_option(rows)}"
