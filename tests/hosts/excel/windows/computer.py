"""A user's folders, with spaces and accents, and a virtual environment that a test may break."""

import shutil
import sys
import sysconfig
import venv
from pathlib import Path

from rfr_xl._hosts.excel.environment import current_settings, dll_names

DLL_FOLDER = Path(current_settings().dll_folder)


class Computer:
    """Its environment borrows this Python's packages, so it is quick to make."""

    def __init__(self, root, environment="rfr xl & co"):
        self.home = root / "Zoë O'Müller"
        self.appdata = self.home / "Roaming"
        self.addin = self.appdata / "Microsoft" / "Excel" / "XLSTART" / "rfr_xl.xlam"
        self.documents = self.home / "Mes études"
        self.environment = self.home / environment
        self.python = self.environment / "Scripts" / "python.exe"
        self.site = self.environment / "Lib" / "site-packages"
        for folder in (self.appdata, self.documents):
            folder.mkdir(parents=True, exist_ok=True)
        venv.create(self.environment)
        (self.site / "packages.pth").write_text(f"import site; site.addsitedir({sysconfig.get_path('purelib')!a})")
        self.dlls = [Path(shutil.copy(DLL_FOLDER / name, self.environment)) for name in dll_names()]

    def log_in(self, patch):
        """This process takes itself for that environment's Python."""
        patch.setattr(sys, "executable", str(self.python))
        patch.setenv("APPDATA", str(self.appdata))
        patch.chdir(self.documents)
