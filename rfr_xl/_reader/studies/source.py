"""A study, with the place in the user's file that it was read from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from ..._study.model import Study
from ..._xlsx.addresses import Position
from ..._xlsx.book import Book
from ..files.grid import Lines
from ..grid_table import Table
from .site_tables import SiteSheet


class Source(NamedTuple):
    """A study, and where in its file it was found.

    `lines` holds each antenna's line of the table, and `book` the workbook if it is a study's .xlsx.

    `sheet_standard` is what a study's About sheet names, which the caller may have replaced. For a list, `own_cells`
    says where each of the antennas' extras stands, by the antenna's index and the extra's heading, and `list_book`
    is the list's .xlsx file.
    """

    study: Study
    table: Table
    lines: Lines
    book: Book | None
    sites: Sequence[SiteSheet] = ()
    sheet_standard: str = ""
    own_cells: Mapping[tuple[int, str], Position] = MappingProxyType({})
    list_book: Book | None = None

    def noting(self, path: Path, unread: Iterable[str] = (), notices: Iterable[str] = ()) -> "Source":
        """Adds remarks on the file. What is unread reaches other people, so it names the file without its folder."""
        study = self.study
        all_unread = dict.fromkeys([*study.unread, *(f"{path.name}: {line}" for line in unread)])
        all_notices = [*study.notices, *(f"{path}: {line}" for line in notices)]
        return self._replace(study=replace(study, unread=tuple(all_unread), notices=tuple(all_notices)))
