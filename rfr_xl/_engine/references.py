"""What formualizer cannot tell about a reference: whether its cell holds a formula or a date, and that it is broken."""

import re
from collections.abc import Mapping

from .._xlsx.addresses import Area
from .._xlsx.formulas import map_calls, split_call
from .backend import HOLDS, HOLDS_ARRAY
from .guards import Unsupported, function_name

FORMULA, DATE = "formula", "date"

_MOST_CELLS = 2**20
_MAY_APPLY = re.compile(r"ISFORMULA\(|#REF!", re.IGNORECASE)
_BROKEN = re.compile(r'[^("{]*#REF![^("{]*')
_COUNT_A_BROKEN_REFERENCE = {"ROWS", "COLUMNS", "COUNTBLANK", "ISFORMULA"}


class References:
    def __init__(self, names: Mapping[str, str], sheets: list[str]) -> None:
        """`names` are the defined names, in lower case, with their formulas."""
        self._names = names
        self._sheets = [name.lower() for name in sheets]

    def may_apply(self, formula: str) -> bool:
        return bool(_MAY_APPLY.search(formula))

    def resolved(self, formula: str, sheet: str) -> str:
        def resolve(opener: str, arguments: list[str]) -> str:
            name = function_name(opener)
            if name in _COUNT_A_BROKEN_REFERENCE and _BROKEN.fullmatch(self._meaning(arguments[0])):
                return "#REF!"
            if name == "ISFORMULA":
                if not (question := self.question(FORMULA, arguments[0], sheet)):
                    raise Unsupported("gives ISFORMULA a computed range")
                return question
            return f"{opener}{','.join(arguments)})"

        return map_calls(formula, resolve)

    def question(self, kind: str, reference: str, sheet: str) -> str | None:
        """A formula for whether the cells hold that kind. `reference` is a range, or INDEX of one."""
        area, picks = self.target(reference, sheet)
        if not area or area.sheet not in self._sheets:
            return None
        place = f'"{kind}",{self._sheets.index(area.sheet)},{area.top},{area.left},{area.bottom},{area.right}'
        if picks:
            return f"{HOLDS}({place},{','.join(picks)})"
        height, width = area.shape
        if height * width > _MOST_CELLS:
            return None
        return f"{HOLDS if area.shape == (1, 1) else HOLDS_ARRAY}({place})"

    def target(self, reference: str, sheet: str) -> tuple[Area | None, list[str]]:
        """The range, with its sheet in lower case; and the numbers by which INDEX picks from it."""
        opener, arguments = split_call(reference)
        picks = []
        if function_name(opener) == "INDEX" and len(arguments) in (2, 3):
            reference = arguments[0]
            picks = [each.strip() or "0" for each in arguments[1:]]
        area = Area.parse(self._meaning(reference))
        return area and area._replace(sheet=(area.sheet or sheet).lower()), picks

    def _meaning(self, text: str) -> str:
        return self._names.get(text.strip().lower(), text)
