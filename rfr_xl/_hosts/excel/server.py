"""The Python process behind the add-in. Installed add-ins start it by this module's name.

With a COM class id as its argument it serves Excel. With none it prints one sample result, for `rfr-xl doctor`.
"""

import os
import sys
import traceback

from .environment import SAMPLE


def _run(arguments: list[str]) -> None:
    # Excel's current folder is often a workbook's, and libraries look there for settings and programs.
    os.chdir(sys.prefix)
    # xlwings loads these if it can, which would only delay the first cell.
    sys.modules.update(dict.fromkeys(["matplotlib", "pandas"]))  # type: ignore[arg-type]
    import xlwings

    from ... import udfs
    from ..._catalogue.functions import FUNCTIONS

    # A broken installation ends here, which the add-in sees at once, and not in every call.
    cells = FUNCTIONS[SAMPLE].examples[0].arguments
    if sys.platform == "win32" or xlwings.has_pywin32:
        from xlwings.com_server import XLPython

        sample = XLPython().CallUDF(udfs.__name__, SAMPLE, cells)  # type: ignore[no-untyped-call]
    else:
        sample = getattr(udfs, SAMPLE)(*cells)
    if arguments:
        xlwings.serve(*arguments)
    else:
        print(sample, flush=True)


def main() -> None:
    # On a normal exit xlwings kills every Excel that it finds no window for, saved or not.
    try:
        _run(sys.argv[1:])
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    main()
