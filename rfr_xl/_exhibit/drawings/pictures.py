"""The exhibit's pictures, by file name."""

import re
import unicodedata
from functools import partial

from ..._progress import Report
from ..findings import Finding
from ..scope import scope_of
from . import curve, views
from .canvas import render

REGIONS = "regions.png"


def file_names(finding: Finding) -> tuple[str, str]:
    """Of the chart and the side view. The number keeps them unique, and plain letters keep them valid anywhere."""
    letters = unicodedata.normalize("NFKD", finding.name).encode("ascii", "ignore").decode().lower()
    stem = "-".join([f"{finding.number:02}", *re.findall("[a-z0-9]+", letters[:40])])
    return f"{stem}-density.png", f"{stem}-side-view.png"


def all_file_names(findings: list[Finding]) -> list[str]:
    names = [name for finding in findings for name in file_names(finding)]
    return [REGIONS, *names] if scope_of(findings).has_apertures else names


def draw_all(findings: list[Finding], report: Report) -> dict[str, bytes]:
    pictures = {}
    scope = scope_of(findings)
    if scope.has_apertures:
        pictures[REGIONS] = render(partial(views.draw_regions, scope=scope), views.REGIONS_HEIGHT_IN)
    for done, finding in enumerate(findings):
        report(f"Drawing antenna {finding.number} of {len(findings)}", done, len(findings))
        chart, side_view = file_names(finding)
        pictures[chart] = render(partial(curve.draw_curve, finding=finding), curve.HEIGHT_IN)
        pictures[side_view] = render(partial(views.draw_side_view, finding=finding), views.SIDE_VIEW_HEIGHT_IN)
    return pictures
