"""The command that writes a study workbook."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from .._errors import UserError, concerning
from .._files import ensure_writable, write_file
from .options import Columns, Force, Sheet, SkipRows, Standard, ensure_copy
from .terminal import progress, say, warn

_SUFFIXES = (".xlsx",)


def new(
    output: Annotated[Path, typer.Argument(metavar="OUT.xlsx")],
    source_file: Annotated[
        Path | None, typer.Option("--from", metavar="FILE", help="Take the antennas from a list or a study.")
    ] = None,
    blank: Annotated[bool, typer.Option("--blank", help="Start with no antennas.")] = False,
    standard: Standard = None,
    sheet: Sheet = None,
    column: Columns = None,
    skip_rows: SkipRows = None,
    force: Force = False,
) -> None:
    """Write a study workbook. Without --from or --blank it holds the six reference antennas."""
    from .._reader.choices import Choices
    from .._reader.files.grid import ensure_within_limit
    from .._reader.read import read_source
    from .._reader.studies.about import checked_overrides
    from .._study.reference import REFERENCE
    from .._study.results import assess
    from .._upgrade.audit import audit
    from .._upgrade.carry import Carrier
    from .._workbook.build import MOST_ROWS, build
    from .._workbook.contents import contents_of
    from .._workbook.sheets.tables import MOST_TABLES
    from . import report

    if source_file and blank:
        raise UserError("Give --from or --blank, not both.")
    with progress() as step:
        if source_file:
            ensure_copy(source_file, output, force=force, suffixes=_SUFFIXES)
            source = read_source(
                source_file, standard, step, Choices.from_options(sheet, column, skip_rows), upgrading=True
            )
            study, notices = source.study, list(source.study.notices)
            with concerning(source_file):
                ensure_within_limit(len(study.antennas), MOST_ROWS)
                carrier = source.book and Carrier(source, source.book)
                if carrier:  # nothing is ignored then
                    mended = [f"{finding} That is mended in {output}." for finding in audit(source)]
                    notices = [f"{source_file}: {notice}" for notice in [*mended, *carrier.notices]]
                data = build(carrier.contents if carrier else contents_of(study), step)
        else:
            ensure_writable(output, force=force, suffixes=_SUFFIXES)
            antennas = [] if blank else REFERENCE.antennas
            study, notices = (
                replace(REFERENCE, antennas=antennas, **checked_overrides(standard)),
                [],
            )
            data = build(contents_of(study), step)
    write_file(output, data, force=force)
    assessments = assess(study)
    report.show(report.one_line_each(assessments))
    if len(assessments) > MOST_TABLES:
        notices.append(f"The Tables sheet covers the first {MOST_TABLES} antennas. The Antennas sheet has them all.")
    warn([*notices, *study.unread, *report.warnings(assessments)])
    say([f"Wrote {output}."])
