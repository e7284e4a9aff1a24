"""Which sheets a sheet's formulas may read. It goes by their text, and errs toward too many."""

import re
from collections.abc import Iterable

from .package import Package
from .sheet_text import SheetText, xml_text

_FORMULA_TEXT = re.compile(rb"<f\b[^>]*>([^<]+)")
_SHEET_NAME_OR_LITERAL = re.compile(r"""('[^']*')|"[^"]*\"""")
_MAY_READ_ANY_SHEET = ("indirect(", "[")  # the second starts a reference into a table


def sheets_read_by(package: Package, sheets: Iterable[str]) -> set[str]:
    """Those sheets, and each that they may depend on, directly or through other sheets and defined names."""
    defined = package.workbook.iterfind("{*}definedNames/*")
    names = [(each.get("name", "").lower(), (each.text or "").lower()) for each in defined]
    found = set(sheets)
    pending = [_formulas_of(package, sheet) for sheet in found]
    while pending:
        text = pending.pop()
        if any(sign in text for sign in _MAY_READ_ANY_SHEET):
            return set(package.sheets)
        pending += [formula for name, formula in names if name in text]
        names = [(name, formula) for name, formula in names if name not in text]
        for sheet in [each for each in package.sheets if each not in found and _is_named_in(text, each)]:
            found.add(sheet)
            pending.append(_formulas_of(package, sheet))
    return found


def _formulas_of(package: Package, sheet: str) -> str:
    """All of them as one text, in lower case, without their string literals."""
    rows = SheetText(package, package.sheets[sheet]).rows
    text = xml_text(b" ".join(_FORMULA_TEXT.findall(rows))).lower()
    return _SHEET_NAME_OR_LITERAL.sub(r"\1", text)


def _is_named_in(text: str, sheet: str) -> bool:
    name = sheet.lower().replace("'", "''")
    return f"{name}!" in text or f"{name}'!" in text
