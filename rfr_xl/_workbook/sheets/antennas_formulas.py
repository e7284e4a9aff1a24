"""The formulas of one row of Antennas, put together from the templates of its three parts."""

from ..._study import format
from ..._xlsx.addresses import Area
from ..contents import HEADER_ROW, INPUTS, PLACES
from . import row_checks, row_figures, row_values
from .guarded_rows import GuardedRows


class Formulas:
    """`by_key` holds each computed column's formula, with `guarded_rows.ROW` for the row's number."""

    def __init__(self) -> None:
        header = Area(HEADER_ROW, PLACES[format.NUMBER], HEADER_ROW, PLACES[format.SPACER])
        places = {key: PLACES[heading] for key, heading in format.COMPUTED_BY_KEY.items()}
        self.rows = rows = GuardedRows(header, places, checked="power")
        rows.inputs += [row_values.as_input(rows, column) for column in INPUTS]
        steps = row_values.values_used() | row_values.in_words()
        steps |= row_checks.checks(rows) | row_checks.findings(rows)
        steps |= row_figures.figures() | row_figures.comparisons()
        templates = {key: rows.in_its_row(template) for key, template in steps.items()}
        templates |= rows.own_formulas() | row_figures.last_words()
        self.by_key = {key: rows.resolved(templates[key]) for key in places}
