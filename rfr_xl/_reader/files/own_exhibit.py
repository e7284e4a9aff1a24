"""Takes the inputs out of an exhibit that we wrote, whose other text and tables all follow from them."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..._core.limits import STANDARDS
from ..._functions.cell_values import cell_text
from ..._study import columns, table
from ..._study.model import MOVING, POINT
from ..._study.steps.descriptions import NO_APERTURE
from ..._xlsx.book import Value
from .grid import MOST_ANTENNAS, Grid

ONLY_INPUTS = "only this exhibit's tables of inputs and its mitigations are read, and not its text or its site."

_CAPTION = re.compile(
    r"Table \d+\. Inputs and results for (?P<model>.*), a (?P<mounting>fixed|moving) antenna\.(?P<rest>.*)"
)
_ITS_TIER = re.compile(r" Its tier is (\w+)\.")
_STANDS_FOR = re.compile(r" It stands for (\d+) antennas: (.*)\.")
_SECTION = re.compile(r"Antennas? \d.*?: .*")
_HEADER = ["Quantity", "Value"]
_FIRST_RESULTS = (table.WAVELENGTH_LABEL, table.LIMIT_ROW.label)  # up to version 0.2, the rows above that are compared
_MITIGATION = ("The applicant states this mitigation:", "The applicant also states:")
_AFTER_MITIGATION = re.compile(
    r"(Where a limit is|Input warning|Mitigation|The applicant (has|confirms)"
    r"|Figure \d|Table \d|Statement of compliance)"
)
# Exhibits up to version 0.2 give the tier in their text, and a size that is not round in its label.
_TIER = re.compile(r"\w+ Limits? \((occupational|general population) tier\)")
_SIZE = re.compile(r"Largest Dimension \((?:(\S+) × (\S+) m (\w+),|area) (\S+) m²\)")


def standard_of(grid: Grid) -> str | None:
    """The standard that an exhibit names under its title."""
    lines = {cell_text(cells[0]) for cells in grid.rows.values()}
    return next((name for name, each in STANDARDS.items() if f"Limits: {each.title}" in lines), None)


def inputs_of(grid: Grid) -> Grid | None:
    """A grid of nothing but each antenna's inputs, down the page. None if this is no exhibit of ours."""
    rows = [(row, list(map(cell_text, cells))) for row, cells in grid.rows.items() if type(cells[0]) is str]
    captions = [
        at for at, (_, cells) in enumerate(rows[:-1]) if _CAPTION.fullmatch(cells[0]) and rows[at + 1][1][:2] == _HEADER
    ]
    if not captions:
        return None
    sections = [0, *(at for at, (_, cells) in enumerate(rows) if _SECTION.fullmatch(cells[0])), len(rows)]
    inputs = Grid({})
    for at in captions:
        start, end = max(each for each in sections if each <= at), min(each for each in sections if each > at)
        section = [cells[0] for _, cells in rows[start:end]]
        for model in _models(rows[at][1][0]):
            for number, (row, cells) in enumerate(
                _table(model, rows[at:end], section), max(inputs.rows, default=0) + 2
            ):
                inputs.rows[number], inputs.row_names[number] = cells, grid.row_name(row)
    return inputs


def _models(caption: str) -> list[str]:
    """The name of each antenna that a table stands for."""
    if not (alike := _STANDS_FOR.search(caption)):
        return [match["model"]] if (match := _CAPTION.fullmatch(caption)) else []
    names, count = alike[2].split("; "), min(int(alike[1]), MOST_ANTENNAS)
    return (names + names[-1:] * count)[:count]


def _table(model: str, rows: list[tuple[int, list[str]]], section: list[str]) -> Iterator[tuple[int, list[Value]]]:
    """The inputs in one antenna's table.

    `rows` start at the caption, and `section` holds the first cell of each row about this antenna.
    """
    (caption_row, (caption, *_)), (_, header), *body = rows
    count = header.count("Value")  # one for each edge of a band
    tier = _ITS_TIER.search(caption) or next(filter(None, map(_TIER.match, section)), None)
    words = {
        columns.MITIGATION: "\n".join(_mitigation(section)),
        columns.MOUNTING: MOVING if f"a {MOVING} antenna." in caption else "",
        columns.TIER: tier[1] if tier else "",
        columns.SHAPE: POINT if NO_APERTURE in caption else "",
    }
    yield caption_row, [columns.MODEL.title, *[model] * count]
    for row, cells in body:
        if len(cells) < 2 or cells[0] in _FIRST_RESULTS or cells[:2] == _HEADER:
            break
        if size := _SIZE.fullmatch(cells[0]):
            sides = {columns.WIDTH: size[1], columns.HEIGHT: size[2], columns.SHAPE: size[3]}
            words |= sides if size[1] else {columns.DIAMETER: cells[1], columns.AREA: size[4]}
        elif not cells[0].lower().startswith("antenna gain (from"):
            label = re.sub(r"^(Flange power) \(.*", r"\1", cells[0])
            yield row, [label, *cells[1 : count + 2]]
    for column, text in words.items():
        if text:
            yield caption_row, [column.heading, *[text] * count]


def _mitigation(section: list[str]) -> Iterator[str]:
    start = next((at + 1 for at, line in enumerate(section) if line in _MITIGATION), len(section))
    return takewhile(lambda line: not _AFTER_MITIGATION.match(line), section[start:])
