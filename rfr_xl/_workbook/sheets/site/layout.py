"""The Site sheet: where each antenna stands, the places that people can reach, and each place's verdict."""

from ...._study.site.columns import SHEET, heading
from ... import styles
from ...sheet import Sheet
from .frame import Frame


def write(sheet: Sheet) -> None:
    sheet.begin("Site: all antennas together", (1, 22, *[10] * 11), landscape=True)
    for frame in sheet.contents.site:
        _write_table(sheet, frame)


def _write_table(sheet: Sheet, frame: Frame) -> None:
    typed = sheet.contents.cells.get(SHEET, {})
    sheet.put(frame.header_row - 2, 1, frame.table.title, styles.SECTION)
    for column in frame.table.columns:
        place = frame.place(column)
        sheet.put(frame.header_row, place, heading(column), styles.HEADER)
        for position in frame.body(place).positions():
            sheet.entry(*position, typed.get(position), styles.INPUT if column.argument else styles.TEXT_INPUT)
    sheet.define(frame.table.name, frame.area)
