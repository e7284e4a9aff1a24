"""The comments and text boxes on a worksheet."""

from collections.abc import Iterator

from .book import rich_text
from .package import Element, Package


def comments(package: Package, sheet: str) -> Iterator[tuple[str, str]]:
    """Each comment's cell and text."""
    for comment in attached_elements(package, sheet, "comments", "{*}commentList/*"):
        yield comment.get("ref", ""), "".join(map(rich_text, comment.iterfind("{*}text")))


def text_boxes(package: Package, sheet: str) -> Iterator[str]:
    """The text of each box that has any."""
    for box in attached_elements(package, sheet, "drawing", ".//{*}txBody"):
        if text := "\n".join(map(rich_text, box.iterfind("{*}p"))).strip():
            yield text


def attached_elements(package: Package, sheet: str, kind: str, path: str) -> list[Element]:
    """The elements at that path in the sheet's part of that kind, if it has one."""
    part = package.part_of_kind(package.sheets[sheet], kind)
    return package.xml(part).findall(path) if part else []
