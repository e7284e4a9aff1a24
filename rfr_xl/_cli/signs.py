"""The command that writes the signs."""

import re
from pathlib import Path
from typing import Annotated

import typer

from .._errors import UserError
from .._files import write_file
from .options import Columns, Force, Output, Sheet, SkipRows, Standard, ensure_copy
from .terminal import progress, say, warn

_PLACEHOLDER = re.compile(r"^\W*$|\b(n\W?a|none|t\.?b\.?[acd]|to-?do|to be|unknown|pending|x+)\b|[\[<?]", re.IGNORECASE)
_WAY_TO_REACH = re.compile(r"@|(\d\D{0,2}){4}")


def signs(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study workbook or an antenna list.")],
    output: Output,
    contact: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Whom to call, and how, in place of the About sheet's contact.")
    ] = None,
    standard: Standard = None,
    sheet: Sheet = None,
    column: Columns = None,
    skip_rows: SkipRows = None,
    force: Force = False,
) -> None:
    """Write printable RF safety signs for fixed antennas, and labels for moving ones, as PDF."""
    ensure_copy(file, output, force=force, suffixes=(".pdf",))
    with progress() as report:
        from .._core import duties
        from .._reader.choices import Choices
        from .._signs.content import lacks_feed, signs_of
        from .._signs.pages import signs_pdf
        from .._study.results import assess
        from .._upgrade.audit import read_audited
        from .report import warnings

        study = read_audited(file, standard, report, Choices.from_options(sheet, column, skip_rows))
        if not study.antennas:
            raise UserError(f"{file} holds no antennas. Fill in a row of the Antennas sheet, save, and try again.")
        contact = study.contact if contact is None else contact
        if _PLACEHOLDER.search(contact) and not _WAY_TO_REACH.search(contact):
            raise UserError(
                'A sign must say whom to call. Add --contact "NAME, PHONE", or fill in Contact on the About sheet.'
            )
        assessments = assess(study)
        pages = signs_of(assessments, study.standard)
        pdf = signs_pdf(pages, contact, report)
    write_file(output, pdf, force=force)
    say([f"Wrote {output}: {len(pages)} page{'s' * (len(pages) > 1)}, {study.standard} limits."])
    say(f"{number:>4}  {sign.in_brief}" for number, sign in enumerate(pages, 1))
    warn([*study.notices, *study.unread, *warnings(assessments)])
    if any(map(lacks_feed, assessments)):
        warn(["A dish with no feed diameter may need a higher sign at its feed than is printed. Give the diameter."])
    if len(study.layout.placements) > 1:
        warn(["Each sign counts one antenna. Together they reach farther: post the signs by the exhibit's site plan."])
    if not _WAY_TO_REACH.search(contact):
        warn(["The contact has no phone number or e-mail address."])
    if study.standard != duties.STANDARD:
        warn(["Check the signs' words and colours against the rules of the site's country."])
