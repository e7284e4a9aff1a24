"""What marks a workbook as a study. Workbooks on users' disks depend on all of it."""

from .columns import COLUMNS
from .table import EFFICIENCY_ROW, FIGURE_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row

VERSION = 2
SHEET = "Antennas"
# Defined names, which follow their cells when rows and columns move. RFR_ is kept for functions.
VERSION_NAME, TABLE_NAME = "study_format", "study_antennas"
STANDARD_NAME, APPLICANT_NAME, SITE_NAME = "study_standard", "study_applicant", "study_site"
CONTACT_NAME, UNREAD_NAME = "study_contact", "study_unread"

NUMBER, SPACER = "No.", "·"  # the columns on each side of the inputs
NOTES = "Import notes"  # the warnings about a list's row
NOT_USED = "(not used)"  # ends the heading of a user's column that would else pass for an input
RESULT, CHECK, WHERE, CATEGORY = "Result", "Input check", "Where exceeded", "Highest FCC category"
CHECK_INPUTS = "Check inputs"  # the verdict's third state


def heading(row: Row, tier: str = "") -> str:
    return f"{row.heading}{f', {tier}' if tier else ''} ({row.unit.replace('Meters', 'm').replace('Watts', 'W')})"


# The columns that the sheet computes, with the row and tier of each figure.
FIGURES = {heading(row): (row, "") for row in (EFFICIENCY_ROW, *FIGURE_ROWS)} | {
    heading(row, tier): (row, tier) for tier in TIERS for row in TIER_ROWS
}
OWN_LIMIT = heading(LIMIT_ROW, "its tier")
COMPUTED_1 = (RESULT, CHECK, WHERE, OWN_LIMIT, *FIGURES)

# Format 2's computed columns in order, each under the key by which the sheet's formulas are written.
VERDICTS = {"result": RESULT, "check": CHECK, "where": WHERE, "category": CATEGORY}
USED = {
    "power": "Power used (W)",
    "outline": "Shape used",
    "diameter": "Diameter used (m)",
    "area": "Area used (m²)",
    "gain": "Gain used (dBi)",
}
SHOWN = {"limit": OWN_LIMIT} | {row.key + tier: text for text, (row, tier) in FIGURES.items()}
AS_READ = {column.key: f"{column.title}, as read" for column in COLUMNS} | {
    "loss_db": "Share left after the loss",
    "notes": f"{NOTES}, as read",
}
WORKING = {
    "row": "Row, if in place",
    **AS_READ,
    "stated_w": "Watts from power or amplifier",
    "eirp_w": "Watts from EIRP, if higher",
    "check_layout": "Check 1: layout",
    "check_slips": "Check 2: power and gain",
    "check_entries": "Check 3: other entries",
    "check_gaps": "Check 4: gaps",
    "check_sides": "Check 5: sides",
    "check_outline": "Check 6: outline",
    "check_antenna": "Check 7: antenna",
    "check_feed": "Check 8: feed",
    "check_rest": "Check 9: limit",
    "sound": "Inputs are sound",
    "borrowed": "Has an example's words",
    "power_warnings": "Warnings on the power",
    "warnings": "All warnings",
    "finding": "Checks in words",
    "power_source": "Source in words",
    "power_origin": "Power in words",
    "size": "Size in words",
    "threshold": "Limit with its tolerance",
    "beam": "Highest in the beam",
    "highest": "Highest anywhere",
    "elsewhere": "Exceeded outside the beam",
    "intact": "Row, if intact",
}
COMPUTED_BY_KEY = VERDICTS | USED | SHOWN | WORKING
COMPUTED = (NUMBER, SPACER, *COMPUTED_BY_KEY.values())
