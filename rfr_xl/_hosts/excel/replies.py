"""How Python answers the add-in's buttons: with a row, whose first item is a problem that ends the work, or ""."""

import functools
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from ..._errors import UserError

Row: TypeAlias = list[Any]

TEMPORARY_PREFIX = "rfr-xl-"
_MOST_CHARACTERS = 900  # VBA's message box shows about 1,000


def served(function: Callable[..., Row]) -> Callable[..., Row]:
    """Lets the VBA call a function through xlwings, and turns an error that the user can mend into the problem."""

    @functools.wraps(function)
    def request(*arguments: object) -> Row:
        try:
            # xlwings hands over empty text as None.
            return ["", *function(*("" if each is None else each for each in arguments))]
        except (UserError, OSError) as error:
            return [str(error), ""]

    request.__annotations__ = function.__annotations__ = {}  # xlwings would take type hints for converters
    if xlwings := sys.modules.get("xlwings"):
        xlwings.func(request)
    return request


def message_box(message: str, files: list[Path], *, warning: bool, advice: str = "", question: str = "") -> Row:
    """The row for RfrRibbon.Present, which shows the message and opens the files. A long one opens as a file too."""
    message = message.strip()
    room = _MOST_CHARACTERS - len(advice)
    if len(message) > room:
        with tempfile.NamedTemporaryFile(
            "w", encoding="utf-8-sig", prefix=TEMPORARY_PREFIX, suffix=".txt", delete=False
        ) as file:
            file.write(message + "\n")
        files = [*files, Path(file.name)]
        message = f"{message[:room]}...\n\nThe whole message opens when you press OK."
    return [f"{message}\n\n{advice}".strip(), warning, question, *map(str, files)]
