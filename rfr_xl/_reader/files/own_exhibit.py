"""Takes the inputs out of an exhibit that we wrote, whose other text and tables all follow from them."""

import re
from collections.abc import Iterator

from ..._core.limits import STANDARDS
from ..._functions.cell_values import cell_text
from ..._study import columns
from ..._study.model import POINT
from ..._xlsx.book import Value
from .grid import Grid

ONLY_INPUTS = "only this exhibit's tables of inputs and its mitigations are read, and not its text or its site."

_CAPTION = re.compile(
    r"Table \d+\. Inputs (?:for .*|and results for (?P<model>.*), a (?P<mounting>\w+) antenna\.(?P<rest>.*))"
)
_SECTION = re.compile(r"Antennas? \d.*?: .*")
_HEADERS = (["Input", "Value"], ["Quantity", "Value"])
_MITIGATION = "The applicant states this mitigation:"
_AFTER_MITIGATION = re.compile(
    r"(Where a limit is|Input warning|Mitigation|The applicant (has|confirms)|Figure \d|Table \d)"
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
        at
        for at, (_, cells) in enumerate(rows[:-1])
        if _CAPTION.fullmatch(cells[0]) and rows[at + 1][1][:2] in _HEADERS
    ]
    if not captions:
        return None
    sections = [0, *(at for at, (_, cells) in enumerate(rows) if _SECTION.fullmatch(cells[0])), len(rows)]
    inputs = Grid({})
    for at in captions:
        start, end = max(each for each in sections if each <= at), min(each for each in sections if each > at)
        section = [cells[0] for _, cells in rows[start:end]]
        number = max(inputs.rows, default=0) + 2
        for row, cells in _table(rows[at:end], section):
            inputs.rows[number], inputs.row_names[number] = cells, grid.row_name(row)
            number += 1
    return inputs


def _table(rows: list[tuple[int, list[str]]], section: list[str]) -> Iterator[tuple[int, list[Value]]]:
    """`rows` start at the caption, and `section` holds the first cell of each row about this antenna."""
    (caption_row, (caption, *_)), (_, header), *body = rows
    count = header.count("Value")
    words = {columns.MITIGATION: "\n".join(_mitigation(section))}
    if (old := _CAPTION.fullmatch(caption)) and old["model"]:
        tier = next(filter(None, map(_TIER.match, section)), None)
        words |= {columns.MOUNTING: old["mounting"], columns.TIER: tier[1] if tier else ""}
        words[columns.SHAPE] = POINT if "Point source" in old["rest"] else ""
        yield caption_row, [columns.MODEL.title, old["model"]]
    for row, cells in body:
        if len(cells) < 2 or cells[0] == "Exposure Limit" or cells[:2] in _HEADERS:
            break
        if size := _SIZE.fullmatch(cells[0]):
            sides = {columns.WIDTH: size[1], columns.HEIGHT: size[2], columns.SHAPE: size[3]}
            words |= sides if size[1] else {columns.DIAMETER: cells[1], columns.AREA: size[4]}
        elif not cells[0].startswith("Antenna Gain (From"):
            label = re.sub(r"^(Flange power) \(.*", r"\1", cells[0])
            yield row, [label, *cells[1 : count + 2]]
    yield from ((caption_row, [column.heading, *[text] * count]) for column, text in words.items() if text)


def _mitigation(section: list[str]) -> Iterator[str]:
    for line in section[section.index(_MITIGATION) + 1 :] if _MITIGATION in section else ():
        if _AFTER_MITIGATION.match(line):
            return
        yield line
