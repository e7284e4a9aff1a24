"""A defined name, and the form in which a file stores its formula."""

import re
from typing import NamedTuple

# Functions newer than Excel 2007 are stored with a prefix.
_NEWER = {"HSTACK", "LAMBDA", "LET", "MAP", "REDUCE", "SEQUENCE", "SWITCH", "UNICHAR", "VSTACK"}
_TOKEN = re.compile(r'"[^"]*"|\[(?P<optional>\w+)\]|(?P<variable>[a-z]\w*)|(?P<function>\w+)')


class Name(NamedTuple):
    """A defined name of the workbook.

    `formula` is as Excel shows it, with variables in lower case and functions in upper case.
    """

    name: str
    formula: str
    comment: str

    @property
    def stored(self) -> str:
        return _TOKEN.sub(_prefixed, self.formula)


def _prefixed(token: re.Match[str]) -> str:
    if token["optional"]:
        return f"_xlop.{token['optional']}"
    if token["variable"]:
        return f"_xlpm.{token[0]}"
    return f"_xlfn.{token[0]}" if token[0] in _NEWER else token[0]
