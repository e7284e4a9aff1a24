"""LibreOffice Calc. A formula calls a Basic module, that calls `bridge`, and `link` pipes the call to `helper`."""

import shutil
from pathlib import Path

from ..._errors import UserError
from ..._files import write_file
from .. import Finding
from . import basic, diagnosis, office
from .layout import Layout, settings


def install(to: Path | None) -> list[str]:
    layout = Layout(office.profile(to))
    if not (soffice := office.program()):
        raise UserError(f"LibreOffice was not found. {diagnosis.NO_OFFICE.cure}")
    _ensure_closed(layout)
    if layout.module.exists() and not layout.has_module():
        raise UserError(f"{layout.module} is a macro module of your own. Rename it in LibreOffice, and try again.")
    office.set_up(soffice, layout.profile)
    # The index comes last: LibreOffice must never find a module listed that is not whole.
    files = layout.python_files() | {
        layout.settings: settings(),
        layout.module: basic.module(),
        layout.index: basic.index_with(layout.index, listed=True),
    }
    for path, data in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, data, force=True)
    for finding in diagnosis.findings(layout):
        if not finding.ok:
            raise UserError(f"Installed, but not working. {finding.subject}: {finding.detail}.\n{finding.cure}")
    return [
        f"Installed the RFR_ functions in {layout.profile}, and Calc calculated a test sheet with them.",
        "Calc does not recalculate a workbook as it opens. Press Ctrl+Shift+F9 after opening one.",
    ]


def uninstall(to: Path | None) -> list[str]:
    layout = Layout(office.profile(to))
    if not is_installed(to):
        return [f"The RFR_ functions are not installed in {layout.profile}."]
    _ensure_closed(layout)
    if layout.has_module() or not layout.module.exists():
        if layout.index.exists():
            write_file(layout.index, basic.index_with(layout.index, listed=False), force=True)
        layout.module.unlink(missing_ok=True)
    if layout.folder.exists():
        shutil.rmtree(layout.folder)
    return [f"Removed the RFR_ functions from {layout.profile}."]


def is_installed(to: Path | None) -> bool:
    layout = Layout(office.profile(to))
    return layout.has_module() or layout.settings.is_file()


def doctor(to: Path | None) -> list[Finding]:
    return list(diagnosis.findings(Layout(office.profile(to))))


def _ensure_closed(layout: Layout) -> None:
    """LibreOffice reads its macros as it starts, and may write them back as it quits."""
    if office.is_running(layout.profile):
        raise UserError(
            "LibreOffice is running. Close all its windows and its Quickstarter, and try again.\n"
            f"If it is not running, delete {layout.profile / office.LOCK}."
        )
