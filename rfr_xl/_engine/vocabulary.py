"""Which functions, names and references the engine can take."""

from collections.abc import Collection

from .._catalogue.functions import FUNCTIONS
from .._xlsx.formulas import defined_name, is_external, tokens
from .backend import knows
from .our_calls import is_ours

SINGLE = "_xlfn.SINGLE("

_NEED_THE_PROGRAM = {"CELL", "INFO", "FORMULATEXT"}
_SKIP_HIDDEN_ROWS = {"SUBTOTAL", "AGGREGATE"}


class Vocabulary:
    """Checks each function and name of a workbook against what the engine knows.

    `words` are the tokens met so far. `lost_names` are in lower case.
    """

    def __init__(self, lost_names: Collection[str], *, has_hidden_rows: bool) -> None:
        self.words: set[str] = set()
        self._lost_names = set(lost_names)
        self._has_hidden_rows = has_hidden_rows
        self._reasons: dict[str, str] = {}

    def lose(self, names: Collection[str]) -> None:
        self._lost_names.update(names)
        self.words.clear()

    def problem(self, formula: str) -> str:
        """Why the engine cannot take that formula, or ""."""
        words = set(tokens(formula))
        for word in words - self.words:
            if reason := self._reason(word):
                self._reasons[word] = reason
        self.words |= words
        return min((self._reasons[word] for word in words & self._reasons.keys()), default="")

    def _reason(self, word: str) -> str:
        if is_external(word):
            return "refers to another workbook"
        if not word.startswith('"') and (name := defined_name(word)) in self._lost_names:
            return f"uses the name {name}, which the engine cannot evaluate"
        if len(word) == 1 or not word.endswith("(") or word.startswith(("_xlpm.", SINGLE)):
            return ""
        function = word[:-1].removeprefix("_xlfn.")
        if function.upper() in _SKIP_HIDDEN_ROWS and self._has_hidden_rows:
            return f"uses {function} in a workbook with hidden rows"
        is_known = function.upper() in FUNCTIONS if is_ours(word) else knows(word[:-1])
        if not is_known or function.upper() in _NEED_THE_PROGRAM:
            return f"uses {function}, unknown to the engine"
        return ""
