"""The command that prints a study."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from .._errors import UserError
from .options import Columns, OffAxis, Sheet, SkipRows, Standard
from .terminal import EXCEEDED, progress, warn


def summary(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A study workbook, or a list in any workbook or text file.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, unrounded.")] = False,
    fail_on_exceed: Annotated[
        bool,
        typer.Option("--fail-on-exceed", help="Exit with 1 if an antenna or a place exceeds the limit of its tier."),
    ] = False,
    standard: Standard = None,
    off_axis: OffAxis = None,
    sheet: Sheet = None,
    column: Columns = None,
    skip_rows: SkipRows = None,
) -> None:
    """Print each antenna's table, and each place on the Site sheet, computed afresh from the inputs."""
    from .._reader.choices import Choices
    from .._study.as_json import json_lines
    from .._study.results import assess
    from .._study.site.results import assess_site
    from .._upgrade.audit import read_audited
    from . import report, site_report

    with progress() as step:
        study = read_audited(file, standard, step, Choices.from_options(sheet, column, skip_rows), off_axis=off_axis)
        step("Calculating", 0, 0)
        assessments = assess(study)
        site = assess_site(study, assessments)
    if fail_on_exceed and not assessments:
        raise UserError(f"{file}: the study has no antennas, so nothing was checked.")
    if as_json:
        sys.stdout.writelines(f"{line}\n" for line in json_lines(assessments, site, study))
    else:
        report.show(report.tables(assessments, study.standard))
        report.show(site_report.places(site))
    warn([*study.notices, *study.unread, *report.warnings(assessments), *site_report.warnings(site)])
    is_exceeded = any(each.exposure.zones for each in assessments) or any(each.exceeds for each in site.places)
    if fail_on_exceed and is_exceeded:
        raise typer.Exit(EXCEEDED)
