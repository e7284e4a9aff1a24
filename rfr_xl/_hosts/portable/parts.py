"""A workbook's parts while they are being changed. A part that nothing changes keeps its bytes."""

import posixpath
from itertools import count

from ..._engine.our_calls import map_arguments
from ..._xlsx.package import Element, Package, relationships_part, serialised, sibling_tag

_CONTENT_TYPES = "[Content_Types].xml"
_FORMULA_TAGS = ("f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula", "totalsRowFormula")


class Draft:
    def __init__(self, package: Package) -> None:
        self.package = package
        self._trees: dict[str, Element] = {}
        self._replaced: dict[str, bytes | None] = {}

    def edit(self, part: str) -> Element:
        """The part's tree, whose changes will be saved."""
        if part not in self._trees:
            self._trees[part] = self.package.xml(part)
        return self._trees[part]

    def view(self, part: str) -> Element:
        """The part's tree as it stands. Changes to it count only after `keep`."""
        return self._trees[part] if part in self._trees else self.package.xml(part)

    def keep(self, part: str, tree: Element) -> None:
        self._trees[part] = tree

    def replace(self, part: str, content: bytes) -> None:
        self._replaced[part] = content

    def add(self, stem: str, kind: str, content_type: str, tree: Element) -> None:
        """Adds a part beside the workbook's own, which then refers to it."""
        book = self.package.workbook_part
        folder = posixpath.dirname(book)
        names = (f"{stem}{number or ''}.xml" for number in count())
        name = next(each for each in names if posixpath.join(folder, each) not in self.package.names)
        part = posixpath.join(folder, name)
        self._trees[part] = tree

        related = self.edit(relationships_part(book))
        keys = (f"rId{number}" for number in count(1))
        key = next(each for each in keys if each not in self.package.relationships(book))
        # Strict workbooks have types of their own.
        types = (each.get("Type", "") for each in related)
        family = next(posixpath.dirname(each) for each in types if each.endswith("/worksheet"))
        entry = {"Id": key, "Type": f"{family}/{kind}", "Target": name}
        related.append(related.makeelement(sibling_tag(related, "Relationship"), entry))

        listed = self.edit(_CONTENT_TYPES)
        entry = {"PartName": f"/{part}", "ContentType": content_type}
        listed.append(listed.makeelement(sibling_tag(listed, "Override"), entry))

    def remove(self, relationship_id: str) -> None:
        """Removes a part that the workbook refers to, and every entry that lists it."""
        book = self.package.workbook_part
        part = self.package.relationships(book)[relationship_id].target
        self._replaced |= dict.fromkeys([part, relationships_part(part)])
        entries = (relationships_part(book), "Id", relationship_id), (_CONTENT_TYPES, "PartName", f"/{part}")
        for listing, key, value in entries:
            root = self.edit(listing)
            root[:] = [entry for entry in root if entry.get(key) != value]

    def formula_parts(self) -> list[str]:
        """The parts that can hold a formula: the workbook, sheets, tables, charts, drawings and controls."""
        folders = ("worksheets", "chartsheets", "tables", "charts", "drawings", "ctrlProps")
        found = (
            part
            for part in self.package.names
            if part.endswith(".xml") and posixpath.basename(posixpath.dirname(part)) in folders
        )
        return list(dict.fromkeys([self.package.workbook_part, *self.package.sheets.values(), *found]))

    def saved(self) -> bytes:
        return self.package.patched({part: serialised(tree) for part, tree in self._trees.items()} | self._replaced)


def formula_elements(tree: Element) -> list[Element]:
    """Of cells, names, conditional formats, validation, table columns and charts."""
    return [element for element in tree.iter(*(f"{{*}}{tag}" for tag in _FORMULA_TAGS)) if element.text]


def arguments_in(formula: str) -> list[str]:
    """The text of each argument of each of our calls."""
    found: list[str] = []

    def note(_name: str, _index: int, argument: str) -> str:
        found.append(argument)
        return argument

    map_arguments(formula, note)
    return found
