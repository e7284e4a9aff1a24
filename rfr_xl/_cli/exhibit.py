"""The command that writes the exhibit."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from .._errors import UserError
from .._files import write_file
from .options import Columns, Output, Sheet, SkipRows, Standard, ensure_copy
from .terminal import progress, say, warn


def exhibit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study workbook or an antenna list.")],
    output: Output,
    figures: Annotated[Path | None, typer.Option(metavar="DIR", help="Also save the pictures here, as PNG.")] = None,
    applicant: Annotated[str | None, typer.Option(help="The applicant, in place of the About sheet's.")] = None,
    site: Annotated[str | None, typer.Option(help="The site, in place of the About sheet's.")] = None,
    standard: Standard = None,
    sheet: Sheet = None,
    column: Columns = None,
    skip_rows: SkipRows = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the document and pictures if they exist.")] = False,
) -> None:
    """Write the radiation-hazard exhibit, a Word document to review and file."""
    ensure_copy(file, output, force=force, suffixes=(".docx",))
    with progress() as report:
        from .._exhibit.document import build
        from .._exhibit.drawings.pictures import all_file_names
        from .._exhibit.findings import findings_of
        from .._exhibit.flags import why_withheld
        from .._exhibit.site.plan import FILE_NAMES
        from .._reader.choices import Choices
        from .._upgrade.audit import read_audited

        study = read_audited(file, standard, report, Choices.from_options(sheet, column, skip_rows))
        if not study.antennas:
            raise UserError(f"{file} holds no antennas. Fill in a row of the Antennas sheet, save, and try again.")
        study = replace(
            study,
            applicant=study.applicant if applicant is None else applicant,
            site=study.site if site is None else site,
        )
        findings = findings_of(study)
        if figures is not None:
            plans = () if study.layout.is_empty else FILE_NAMES
            _ensure_room(figures, [*all_file_names(findings), *plans], file, force=force)
        document, pictures, flags = build(study, report)
    if figures is not None:
        figures.mkdir(parents=True, exist_ok=True)
    write_file(output, document, force=force)
    say([f"Wrote {output}: {len(findings)} antenna{'s' * (len(findings) > 1)}, {study.standard} limits."])
    warn(flag.line for flag in flags)
    if flags:
        warn([f"The first page of {output} lists these points. Remove it before filing."])
    if reason := why_withheld(flags):
        warn([f"The statement of compliance is withheld {reason}."])
    if figures is not None:
        for name, png in pictures.items():
            write_file(figures / name, png, force=force)
        say([f"Wrote {len(pictures)} pictures in {figures}."])


def _ensure_room(folder: Path, names: list[str], file: Path, *, force: bool) -> None:
    if folder.is_dir():
        for name in names:
            ensure_copy(file, folder / name, force=force)
    elif folder.exists():
        raise UserError(f"{folder} is a file. Give --figures a folder's name.")
