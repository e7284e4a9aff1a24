"""Puts formulas' results into a sheet's XML."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import groupby

from .addresses import Area, Position, address
from .book import ErrorValue, Value, lettered, numbered
from .package import Element, sibling_tag

_NEEDS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def with_values(sheet: Element, values: Mapping[Position, Value], areas: Mapping[Position, Area]) -> Element:
    (data,) = sheet.iterchildren("{*}sheetData")
    new = {position: 0.0 if value is None else value for position, value in values.items()}
    stale: set[Position] = set()
    for number, row in numbered(data):
        for column, cell in lettered(row):
            position = number, column
            if position in areas:
                (formula,) = cell.iterchildren("{*}f")
                stale.update((Area.parse(formula.get("ref", "")) or areas[position]).positions())
                formula.set("ref", areas[position].text)
            if position in new or position in stale:
                _store(cell, new.pop(position, None))
    if new:
        _grow(sheet, data, new)
    return sheet


def _grow(sheet: Element, data: Element, new: Mapping[Position, Value]) -> None:
    """Adds the cells that a longer spill now reaches."""
    rows = _addressed(numbered(data), str)
    for number, positions in groupby(sorted(new), lambda position: position[0]):
        row = rows[number] if number in rows else _insert(data, rows, number, "row", str(number))
        row.attrib.pop("spans", "")
        cells = _addressed(lettered(row), partial(address, number))
        for position in positions:
            cell = _insert(row, cells, position[1], "c", address(*position))
            if style := _inherited_style(sheet, row, position[1]):
                cell.set("s", style)
            _store(cell, new[position])
    for dimension in sheet.iterchildren("{*}dimension"):
        if used := Area.parse(dimension.get("ref", "")):
            bottom, right = (max(each) for each in zip(used[2:4], *new, strict=True))
            dimension.set("ref", used._replace(bottom=bottom, right=right).text)


def _addressed(elements: Iterable[tuple[int, Element]], name: Callable[[int], str]) -> dict[int, Element]:
    found = dict(elements)
    for number, element in found.items():
        element.set("r", name(number))
    return found


def _insert(parent: Element, children: dict[int, Element], number: int, tag: str, name: str) -> Element:
    element = parent.makeelement(sibling_tag(parent, tag), r=name)
    parent.insert(sum(each < number for each in children), element)
    children[number] = element
    return element


def _inherited_style(sheet: Element, row: Element, column: int) -> str | None:
    """An empty cell shows its row's or column's format, which a cell of its own must name."""
    if row.get("customFormat") in ("1", "true"):
        return row.get("s")
    columns = sheet.iterfind("{*}cols/*")
    return next(
        (each.get("style") for each in columns if int(each.attrib["min"]) <= column <= int(each.attrib["max"])), None
    )


def _store(cell: Element, value: Value) -> None:
    for old in list(cell.iterchildren("{*}v", "{*}is")):
        cell.remove(old)
    cell.attrib.pop("vm", "")  # the details of an old error
    if isinstance(value, str):
        cell.set("t", "e" if isinstance(value, ErrorValue) else "str")
        text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    elif isinstance(value, bool):
        cell.set("t", "b")
        text = str(int(value))
    else:
        if cell.get("t") != "n":
            cell.attrib.pop("t", "")
        text = repr(value).removesuffix(".0")
    if value is not None:
        stored = cell.makeelement(sibling_tag(cell, "v"))
        stored.text = text
        if text != text.strip():
            stored.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        cell.insert(sum(1 for _ in cell.iterchildren("{*}f")), stored)
