"""Makes a study workbook from a list, from an older study or from nothing, and adds places to it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from .._errors import concerning
from .._functions.call import sentence
from .._progress import Report
from .._reader.files.grid import ensure_within_limit
from .._reader.files.kml_file import read_places
from .._reader.studies.source import Source
from .._study.model import Study
from .._study.site.columns import SiteError
from .._study.site.layout import layout_of
from .._workbook.build import MOST_ROWS, build
from .._workbook.contents import Contents, contents_of
from .._workbook.sheets.tables import MOST_TABLES
from .._xlsx.book import Book
from .audit import audit
from .looks import keep_looks_of_list
from .rebuild import Rebuild


class NewStudy(NamedTuple):
    data: bytes
    notices: list[str]


def from_study(study: Study, places: Path | None, report: Report) -> NewStudy:
    contents = contents_of(study)
    notices = list(_finish(contents, study, places))
    return NewStudy(build(contents, report), notices)


def from_source(source: Source, path: Path, places: Path | None, report: Report) -> NewStudy:
    """Makes a study workbook from a list or an older study. `path` is the file that the source was read from."""
    with concerning(path):
        ensure_within_limit(len(source.study.antennas), MOST_ROWS)
    if source.book:
        return _from_old_study(source, source.book, path, places, report)
    contents = contents_of(source.study)
    keep_looks_of_list(contents, source)
    notices = [*source.study.notices, *_finish(contents, source.study, places)]
    with concerning(path):
        return NewStudy(build(contents, report), notices)


def _from_old_study(source: Source, book: Book, path: Path, places: Path | None, report: Report) -> NewStudy:
    """Rebuilds a study. That takes everything along and mends the sheet, so the reader's notices no longer hold."""
    with concerning(path):
        rebuild = Rebuild(source, book)
    to_do = list(_finish(rebuild.contents, source.study, places))
    with concerning(path):
        data = rebuild.workbook(report)
    mended = [f"{finding} That is mended in the new workbook." for finding in audit(source)]
    notices = [f"{path}: {notice}" for notice in (*mended, *rebuild.notices)]
    return NewStudy(data, [*notices, *to_do])


def _finish(contents: Contents, study: Study, places: Path | None) -> Iterator[str]:
    """Adds the places of a Google Earth file, and yields what the user has yet to do."""
    entries = study.site_entries
    if places:
        added, notices = read_places(places, [place.name for place in entries.places])
        contents.add_places(added)
        entries = entries._replace(places=(*entries.places, *added))
        yield from notices
    try:
        layout_of(replace(study, site_entries=entries))
    except SiteError as error:
        yield f"The Site sheet gives no verdicts until it is filled in. First: {sentence(str(error))}"
    if len(study.antennas) > MOST_TABLES:
        yield f"The Tables sheet covers the first {MOST_TABLES} antennas. The Antennas sheet has them all."
