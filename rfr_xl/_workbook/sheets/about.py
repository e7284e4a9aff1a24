"""The About sheet: the study's settings, how to use the workbook, and what the method leaves out."""

import textwrap

from ..._core.limits import EXCEEDING, WITHIN
from ..._functions.arguments import STANDARD
from ..._study import format
from ..._xlsx.addresses import Area
from .. import styles
from ..contents import Entry
from ..sheet import Sheet
from ..styles import BOLD, BOX, LEFT, WRAP, Style
from .tables import standard_title

_WIDTHS = 22, 92
_USE = {
    "1. Functions": "The formulas need the RFR functions. For Excel on Windows, double-click install.cmd in rfr-xl's "
    "folder; for Calc, run rfr-xl install calc. A portable copy carries them itself, and needs Excel 365 or 2024: "
    "older versions and Calc cannot calculate it.",
    "2. Antennas": "Type one antenna per row. Result is the verdict for its tier, over all regions.",
    "3. Tables": "The table for each antenna, against both tiers, ready to print.",
    "4. Calculator": "One antenna in depth: a chart, off-axis densities, clearances, other sources at the site.",
    "5. Site": "Optional: where the antennas stand, and each place that people can reach, from all of them together.",
    "6. Exhibit": "Exhibit on the RFR tab, or rfr-xl exhibit, writes the Word document. For an antenna that exceeds "
    "the general population limit, say under Mitigation what keeps people safe.",
}
_KEY: dict[str, tuple[str, Style]] = {
    "Input": ("Type here. No sheet is protected: add your own columns and sheets.", styles.INPUT | LEFT),
    WITHIN: ("The density is at or below the limit, before rounding.", styles.PASS),
    EXCEEDING: ("The density is above the limit.", styles.FAIL),
    format.CHECK_INPUTS: (
        "No verdict: an input is missing or impossible, a formula was typed over, or the functions are missing.",
        styles.DOUBT,
    ),
}
_LIMITS = {
    "Estimates": "The formulas are those of FCC OET Bulletin 65, edition 97-01, for circular dishes; those for "
    "other outlines are derived. They are estimates, not upper bounds: a narrow peak on the axis "
    "can be higher.",
    "Left out": "Reflections (but for the ground's, from a point source), radome loss, and transmitters not on Site. "
    "The feed region is evaluated only if its diameter is given; on a real dish it nearly always exceeds the limit.",
    "Tiers": "The occupational tier is only for people who are informed, trained and able to control their exposure. "
    "Everyone else takes the general population tier.",
    "Rounding": "Safe distances are rounded up, and highest powers down. The wavelength is 0.3 / f, as in FCC filings.",
    "Other standards": "The ICNIRP and SC6 limits come from secondary sources. Check them before filing.",
}


def write(sheet: Sheet) -> None:
    sheet.begin("About this study", _WIDTHS, landscape=False)
    row = 1

    def section(title: str) -> None:
        nonlocal row
        row += 1
        sheet.put(row, 1, title, styles.SECTION)
        sheet.height(row, 28)

    def line(label: str, text: str = "", style: Style = BOLD) -> Area:
        nonlocal row
        row += 1
        sheet.put(row, 1, label, BOX | style)
        sheet.put(row, 2, text, BOX | WRAP)
        sheet.height(row, 13.5 * max(len(textwrap.wrap(text, _WIDTHS[1] + 5)), 1) + 5)
        return Area(row, 2, row, 2)

    section("The study")
    sheet.inputs(format.APPLICANT_NAME, line("Applicant"), [], styles.TEXT_INPUT)
    sheet.inputs(format.SITE_NAME, line("Site"), [], styles.TEXT_INPUT)
    sheet.inputs(format.STANDARD_NAME, chosen := line("Standard"), [], styles.INPUT | LEFT)
    sheet.validate(chosen, STANDARD)
    sheet.formula(*line("Limits from")[:2], standard_title(), BOX)
    sheet.inputs(format.CONTACT_NAME, line("Contact, for signs"), [], styles.TEXT_INPUT)
    if unread := sheet.contents.inputs.get(format.UNREAD_NAME):
        section("Not read from the list: check each line, then clear it")
        texts = [str(unread.get((index, 0), Entry()).value or "") for index in range(max(unread)[0] + 1)]
        cells = [line("Not read", text, styles.DOUBT) for text in texts]
        sheet.inputs(format.UNREAD_NAME, cells[0]._replace(bottom=cells[-1].bottom), [], styles.TEXT_INPUT)
    section("How to use it")
    for label, text in _USE.items():
        line(label, text)
    section("Colour key")
    for label, (text, style) in _KEY.items():
        line(label, text, style)
    section("Limits of the method")
    for label, text in _LIMITS.items():
        line(label, text)
    section("This file")
    sheet.formula(
        *line("Calculated by")[:2], 'IFERROR("rfr-xl "&RFR_VERSION(),"The RFR functions are not installed.")', BOX
    )
    sheet.define(format.VERSION_NAME, version := line("Format version"))
    sheet.put(*version[:2], format.VERSION, BOX | LEFT)
