"""Where a list's antennas stand and aim, as rows for the Site sheet."""

import re
from collections.abc import Iterator

from ..._functions.arguments import Number
from ..._functions.cell_values import CellError, cell_text, quoted
from ..._study.columns import Column
from ..._study.site.columns import CENTRE_HEIGHT, LATITUDE, LONGITUDE
from ..._study.site.entries import PlacementEntry
from ..cells import ascii_text, means_nothing, number_in
from .model import Reading, Record
from .related_rows import antenna_key
from .values import unit_for
from .vocabulary import QUANTITY, SATELLITE

MOST_PLACEMENTS = 50  # the rows that the Site sheet has
_MOST_NAMED = 20
_HEMISPHERE = re.compile(r"[\W_](?:deg\w*\W*)?([NSEW])(?:orth|outh|ast|est)?\W*$", re.IGNORECASE)
_SLOT = re.compile(r"([0-9]+(?:\.[0-9]+)?\s*°?\s*[EW])(?:ast|est|\.?L)?\b", re.IGNORECASE)


def placements_of(reading: Reading) -> Iterator[PlacementEntry]:
    """A row for each copy of each antenna, if the list gives positions or satellites. Names copies with none."""
    keys = {table: antenna_key(table) for table in reading.tables if {LATITUDE, SATELLITE, QUANTITY} & table.columns}
    antennas: dict[object, Record] = {}  # each band has a record, and they share one place
    for record in (record for record in reading.records if record.table in keys):
        where = (
            record.table.cell(record.line, record.table.index_of(each)) for each in (LATITUDE, LONGITUDE, SATELLITE)
        )
        antennas.setdefault((keys[record.table](record.line), *where), record)
    remarks: list[str] = []
    room = MOST_PLACEMENTS
    for record in antennas.values():
        table, entry = record.table, _entry(record, remarks)
        copies = max(round(number_in(table.cell(record.line, table.index_of(QUANTITY))) or 1), 1)
        rows = min(copies, room) if {LATITUDE, SATELLITE} & table.columns else 0
        yield from [entry, *[entry._replace(latitude_deg=None, longitude_deg=None)] * (rows - 1)][:rows]
        room -= rows
        unplaced = copies - bool(rows and entry.latitude_deg is not None)
        if unplaced and (copies > 1 or LATITUDE in table.columns):
            which = quoted(record.antennas[0].name) + (f", {unplaced} of its {copies} copies" if copies > 1 else "")
            remarks.append(f"{table.place(record.line)}: Site has no position for {which}.")
    for table in keys:
        if (index := table.index_of(CENTRE_HEIGHT)) is not None and "cent" not in table.heading(index).lower():
            reading.unread.append(f"{table.field_name(index)} is taken as the centre's height. It may be the top's.")
    reading.unread += remarks[:_MOST_NAMED]
    if len(remarks) > _MOST_NAMED:
        reading.unread.append(f"Site lacks {len(remarks) - _MOST_NAMED:,} more, and has room for {MOST_PLACEMENTS}.")


def _entry(record: Record, remarks: list[str]) -> PlacementEntry:
    found: dict[Column, list[float]] = {column: [] for column in (LATITUDE, LONGITUDE, CENTRE_HEIGHT, SATELLITE)}
    for index, meaning in record.table.meanings.items():
        if meaning.column in found and not means_nothing(record.table.cell(record.line, index)):
            try:
                found[meaning.column] += _read(record, index)
            except CellError as error:
                remarks.append(f"{record.table.cell_name(record.line, index)} {error.reason}, so Site lacks it.")
    latitude_deg, longitude_deg, height_m = (min(found[each], default=None) for each in list(found)[:3])
    satellites_deg = sorted(set(found[SATELLITE]))
    return PlacementEntry(
        record.antennas[0].model,
        centre_height_m=height_m,
        satellite_from_deg=satellites_deg[0] if satellites_deg else None,
        satellite_to_deg=satellites_deg[-1] if len(satellites_deg) > 1 else None,
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
    )


def _read(record: Record, index: int) -> list[float]:
    """A cell's angles or height. A heading such as "Longitude (°W)" gives a bare number its hemisphere."""
    table, column = record.table, record.table.meanings[index].column
    cell = table.cell(record.line, index)
    argument = LONGITUDE.argument if column is SATELLITE else column.argument
    assert isinstance(argument, Number)
    if column is CENTRE_HEIGHT:
        unit = unit_for(table, record.line, index)
        return [(argument.read(cell, unit) if unit else argument.read(cell)) or 0]
    text, hemisphere = ascii_text(cell), _HEMISPHERE.search(table.heading(index))
    if hemisphere and re.fullmatch(r"[0-9.,/\s]+", text):
        text = "/".join(f"{each} {hemisphere[1].upper()}" for each in text.split("/"))
    texts = (_SLOT.findall(text) if column is SATELLITE else []) or [text]
    if column is SATELLITE and texts == [text] and not (_SLOT.search(text) or text.startswith(("-", "−", "+"))):
        raise CellError("", f"is {quoted(cell_text(cell))}, which names no longitude east or west")
    return [argument.read(each, mark="," if re.fullmatch(r"[^.]*\d,\d[^.]*", each) else ".") or 0 for each in texts]
