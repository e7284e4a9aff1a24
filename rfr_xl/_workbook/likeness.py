"""What tells our cells from the user's, wherever they have moved and whichever program has saved them."""

import re
from functools import lru_cache

from .._engine.our_calls import bare
from .._xlsx.book import Cell
from .._xlsx.formulas import function_name, tokens

_NUMBER = re.compile(r"(?<![\w$.])[0-9]+(?:\.[0-9]+)?(?:E[-+]?[0-9]+)?(?![\w(])")
_CONSTANT = re.compile(r"\b(TRUE|FALSE)\(\)")
_OPERAND = re.compile(r"""[^"].*[^(]|[\w:]""", re.DOTALL)


@lru_cache(4096)
def plain_tokens(formula: str) -> tuple[str, ...]:
    """In one spelling. Calc saves TRUE as TRUE(), and each program writes 1E-09 in its own way."""
    formula = _CONSTANT.sub(r"\1", bare(formula))
    formula = _NUMBER.sub(lambda number: f"{float(number[0]):.15G}", formula)
    return tuple(f"{function_name(each)}(" if each.endswith("(") else each for each in tokens(formula) if each.strip())


def outline(formula: str) -> tuple[str, ...]:
    """Its functions, operators and texts, without any reference, name or digit."""
    return tuple(re.sub("[0-9]+", "", each) for each in plain_tokens(formula) if not _OPERAND.fullmatch(each))


def likeness(cell: Cell) -> object:
    return outline(cell.formula.stored) if cell.formula else cell.value
