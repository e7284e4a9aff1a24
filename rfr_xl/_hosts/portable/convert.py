"""Turns a workbook into a copy that calculates with no add-in."""

from collections.abc import Mapping
from typing import NamedTuple

from ..._engine.our_calls import PREFIX
from ..._errors import UserError
from ..._progress import Report, silent
from ..._xlsx.addresses import Area, address
from ..._xlsx.book import Book
from ..._xlsx.formulas import tokens
from ..._xlsx.package import Element, damage_reported, sibling_tag
from .definitions import definitions
from .forecast import with_results
from .links import unlink
from .parts import Draft, arguments_in

# The children of a workbook's root, in the order that Excel insists on, as far as we add to them.
_ORDER = ("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")


class Copy(NamedTuple):
    """Each warning is a line about something that behaves differently in the copy."""

    data: bytes
    warnings: list[str]


def make_portable(data: bytes, report: Report = silent) -> Copy:
    """The same workbook gives the same bytes, and so does its copy."""
    report("Adding the functions", 0, 0)
    book = Book(data)
    draft = Draft(book.package)
    with damage_reported():
        warnings = unlink(draft) + _pass_ranges_whole(book, draft)
        root = draft.edit(book.package.workbook_part)
        _define(_child(root, "definedNames"))
        _child(root, "calcPr").set("fullCalcOnLoad", "1")
        data, differences = with_results(draft.saved(), report)
    return Copy(data, warnings + differences)


def _child(root: Element, name: str) -> Element:
    if (child := root.find(f"{{*}}{name}")) is None:
        *_, before = root.iterchildren(*(f"{{*}}{tag}" for tag in _ORDER[: _ORDER.index(name)]))
        before.addnext(child := root.makeelement(sibling_tag(root, name)))
    return child


def _define(names: Element) -> None:
    """Replaces the names of any earlier portable copy, those on single sheets too, as they would hide the new ones."""
    ours = {each.name for each in definitions()}
    for element in names.findall("*"):
        name, formula = element.get("name", ""), (element.text or "").strip()
        is_lambda = formula.upper().removeprefix("_XLFN.").startswith("LAMBDA(")
        if name.upper() in ours and not is_lambda and formula not in ("", "#NAME?", "#REF!"):
            raise UserError(f"the workbook has a name of its own called {name}. Rename it in Excel's Name Manager.")
        if name.upper() in ours or (is_lambda and name.upper().startswith(f"_{PREFIX}")):
            names.remove(element)
    for each in definitions():
        names.append(element := names.makeelement(sibling_tag(names, "definedName"), name=each.name))
        element.set("comment", each.comment)
        element.text = each.stored


def _pass_ranges_whole(book: Book, draft: Draft) -> list[str]:
    """An ordinary formula may hand a LAMBDA only the cell of a range that lies in its own row: one source of a total.

    So it becomes an array formula of one cell, unless that could change its meaning. Then it gets a warning.
    """
    warnings, changed = [], False
    for sheet, part in book.package.sheets.items():
        tree = draft.view(part)
        for cell in list(book.cells(tree.iterfind("{*}sheetData/*"))):
            formula = cell.formula
            if not formula or formula.area or PREFIX not in formula.stored.upper():
                continue
            if not (ranges := sum(word == ":" or _is_range(word, book.names) for word in tokens(formula.stored))):
                continue
            direct = sum(_is_range(argument, book.names) for argument in arguments_in(formula.stored))
            if direct == ranges:
                (element,) = cell.element.iterchildren("{*}f")
                element.attrib.clear()
                element.attrib.update({"t": "array", "ref": address(*cell.position)})
                element.text = formula.at(cell.position)
                draft.keep(part, tree)
                changed = True
            elif direct:
                warnings.append(
                    f"{address(*cell.position, sheet)} passes a range to an RFR_ function in an ordinary formula, "
                    "which may take just one of its cells. Enter it again with Ctrl+Shift+Enter."
                )
    if changed:  # the order of calculation marks each array formula; Excel rebuilds it
        for key, relationship in book.package.relationships(book.package.workbook_part).items():
            if relationship.kind == "calcChain":
                draft.remove(key)
    return warnings


def _is_range(text: str, names: Mapping[str, str]) -> bool:
    text = names.get(text.strip().lower(), text).strip()
    if len(tokens(text)) == 1 and text.endswith("]"):  # part of a table
        return "#This Row" not in text
    return ":" in text and Area.parse(text) is not None
