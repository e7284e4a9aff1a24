"""The programs in which the functions run: Excel, LibreOffice Calc, and any spreadsheet that knows LAMBDA."""

from typing import NamedTuple

# Where this environment variable names a file, a command writes an error's cure there as JSON, and not in words.
CURE_FILE_VARIABLE = "RFR_XL_CURE_FILE"


class Finding(NamedTuple):
    """One line of `rfr-xl doctor`. A failure comes with its cure."""

    subject: str
    detail: str
    cure: str = ""

    @property
    def ok(self) -> bool:
        return not self.cure
