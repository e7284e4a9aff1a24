"""What marks a workbook as a study. Workbooks on users' disks depend on all of it."""

from .table import EFFICIENCY_ROW, FIGURE_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row

VERSION = 1
SHEET = "Antennas"
# Defined names, which follow their cells when rows and columns move. RFR_ is kept for functions.
VERSION_NAME, TABLE_NAME = "study_format", "study_antennas"
STANDARD_NAME, APPLICANT_NAME, SITE_NAME = "study_standard", "study_applicant", "study_site"
CONTACT_NAME = "study_contact"
UNREAD_NAME = "study_unread"  # what was unread in the list that the workbook was made from
NOTES = "Import notes"  # heads the warnings about a list's rows
SPACER = "·"  # heads the thin column after the inputs
NOT_USED = "(not used)"  # ends the heading of a user's column that would else pass for an input

RESULT, CHECK, WHERE = "Result", "Input check", "Where exceeded"
CHECK_INPUTS = "Check inputs"  # the verdict's third state


def heading(row: Row, tier: str = "") -> str:
    return f"{row.heading}{f', {tier}' if tier else ''} ({row.unit.replace('Meters', 'm').replace('Watts', 'W')})"


# The columns that the sheet computes, with the row and tier of each figure.
FIGURES = {heading(row): (row, "") for row in (EFFICIENCY_ROW, *FIGURE_ROWS)} | {
    heading(row, tier): (row, tier) for tier in TIERS for row in TIER_ROWS
}
OWN_LIMIT = heading(LIMIT_ROW, "its tier")
COMPUTED = (RESULT, CHECK, WHERE, OWN_LIMIT, *FIGURES)
COMPUTED_1 = COMPUTED
