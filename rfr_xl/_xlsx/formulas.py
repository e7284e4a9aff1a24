"""The text of formulas, as workbooks store it (with no leading =)."""

import re
from collections.abc import Callable

_TEXT = r'"(?:[^"]|"")*"'
_PIECE = r"'(?:[^']|'')*'|\[(?:[^\[\]]|\[[^\]]*\])*\]|[\w.$!#?\\]"
_TOKEN = re.compile(rf"{_TEXT}|(?:{_PIECE})+\(?|.", re.DOTALL)
_QUOTED = re.compile("\"[^\"]*\"|'[^']*'")
_OTHER_WORKBOOK = re.compile(r"""(?!")[^\[]*\[[^\]]+\][^\]]*!""")


def tokens(formula: str) -> list[str]:
    """Pieces that join to the formula again. A text, a name and a reference's corner are one piece each, and a
    function's name comes with its opening bracket.
    """
    return _TOKEN.findall(formula)


def without_texts(formula: str) -> str:
    """Also without the quoted names of sheets, which may hold a quote."""
    return _QUOTED.sub("", formula)


def is_external(token: str) -> bool:
    """Whether the token refers to another workbook, as `[1]Sheet1!A1` does."""
    return bool(_OTHER_WORKBOOK.match(token))


def map_calls(formula: str, change: Callable[[str, list[str]], str]) -> str:
    """The formula with each call, innermost first, replaced by `change(its opening token, its arguments' texts)`."""
    open_brackets: list[tuple[str, list[str]]] = [("", [""])]
    for token in tokens(formula):
        opener, arguments = open_brackets[-1]
        if token == "{" or token.endswith("("):
            open_brackets.append((token, [""]))
        elif token == "," and opener:
            arguments.append("")
        elif token in (")", "}") and opener:
            open_brackets.pop()
            is_call = len(opener) > 1 and ",".join(arguments).strip()
            open_brackets[-1][1][-1] += change(opener, arguments) if is_call else opener + ",".join(arguments) + token
        else:
            arguments[-1] += token
    return "".join(opener + ",".join(arguments) for opener, arguments in open_brackets)


def split_call(formula: str) -> tuple[str, list[str]]:
    """The opening token and the arguments of a formula that is one call; else "" and no arguments."""
    calls = []

    def note(opener: str, arguments: list[str]) -> str:
        calls.append((opener, arguments))
        return f"{opener}{','.join(arguments)})"

    map_calls(formula, note)
    opener, arguments = calls[-1] if calls else ("", [])
    return (opener, arguments) if f"{opener}{','.join(arguments)})" == formula.strip() else ("", [])


def moved(formula: str, origin: str, destination: str) -> str:
    """The formula as it reads when copied from one address to another."""
    from openpyxl.formula.translate import Translator  # slow to import, and seldom needed

    return str(Translator(f"={formula}", origin).translate_formula(destination))[1:]


def defined_name(word: str) -> str:
    """The name that a token would be, without its sheet."""
    return word.rpartition("!")[2].rstrip("(").lower()
