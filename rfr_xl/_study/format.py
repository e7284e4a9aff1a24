"""What marks a workbook as a study: its version, names and headings. Workbooks on users' disks depend on all of it."""

from . import columns
from .columns import NOT_USED as NOT_USED
from .table import CHECK_INPUTS as CHECK_INPUTS
from .table import FIGURE_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row

VERSION = 3
SHEET = "Antennas"
# Defined names, which follow their cells when rows and columns move. RFR_ is kept for functions.
VERSION_NAME, TABLE_NAME, UNREAD_NAME = "study_format", "study_antennas", "study_unread"
INPUTS_NAME = "antennas_inputs"  # from the header to the closing bar, and from NUMBER to SPACER
SHEET_CHECK_NAME = "antennas_sheet_check"  # OK, or an error that voids every row

MANIFEST_SHEET, MANIFEST_NAME = "Manifest", "study_manifest"  # the name covers its list of Antennas' headings

NUMBER, SPACER = columns.ROW_NUMBER, "·"  # the columns on each side of the inputs
NOTES = columns.NOTES.heading
RESULT, CHECK = "Result", "Input check"


def heading(row: Row, tier: str = "") -> str:
    """The heading of a figure's column, such as "Safe distance, general (m)"."""
    unit = row.unit.replace("Meters", "m").replace("Watts", "W")
    return f"{row.heading}, {tier} ({unit})" if tier else f"{row.heading} ({unit})"


def figure_key(row: Row, tier: str = "") -> str:
    """A figure's key in COMPUTED_BY_KEY, such as "general.safe_distance_m"."""
    return f"{tier}.{row.key}" if tier else row.key


OWN_LIMIT = heading(LIMIT_ROW, "its tier")
# Each figure's row of the table and its tier, by heading.
FIGURES = {heading(row): (row, "") for row in FIGURE_ROWS}
FIGURES |= {heading(row, tier): (row, tier) for tier in TIERS for row in TIER_ROWS}

# The computed columns in their groups, each heading under its key. Where RFR_ANTENNA has the key, it means the same.
_SURFACE, _NEAR_FIELD = FIGURE_ROWS[:2]
ANSWER = {
    "result": RESULT,
    "power_w": "Power used (W)",
    "power_origin": "How the power was reached",
    _SURFACE.key: heading(_SURFACE),
    _NEAR_FIELD.key: heading(_NEAR_FIELD),
    LIMIT_ROW.key: OWN_LIMIT,
    "check": CHECK,
    "where": "Where exceeded",
    "category": "Highest FCC category",
}
VALUES_USED = {
    "frequency_ghz": "Frequency used (GHz)",
    "diameter_m": "Diameter used (m)",
    "gain_dbi": "Gain used (dBi)",
    "efficiency": "Efficiency used",
    "area_m2": "Area used (m²)",
    "feed_diameter_m": "Feed diameter used (m)",
    "size": "Outline (if not round)",
}
OTHER_FIGURES = {figure_key(*figure): text for text, figure in FIGURES.items() if text not in ANSWER.values()}
GUARDS = {"in_place": "Row in place", "sound": "Row sound", "intact": "Row intact"}
COMPUTED_BY_KEY = ANSWER | VALUES_USED | OTHER_FIGURES | GUARDS
COMPUTED = (NUMBER, SPACER, *COMPUTED_BY_KEY.values())
