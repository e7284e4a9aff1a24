"""A simulated Windows: a user's folders, a virtual environment laid out as there, and xlwings' DLL."""

import os
import pickle
import shlex
import subprocess
import sys
import sysconfig
import uuid
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.published import ROOT

XLWINGS = version("xlwings")
_PYTHON, _PACKAGES = Path(sys.executable).resolve(), sysconfig.get_path("purelib")
_SITE = sysconfig.get_path("purelib", "venv", {"base": "."})


class Computer:
    """Its python.exe really runs: it has this Python's packages, and the stand-in for pywin32."""

    def __init__(self, root, environment="rfr xl & co"):
        self.home = root / "Users" / "Zoë O'Müller"
        self.appdata = self.home / "AppData" / "Roaming"
        self.addin = self.appdata / "Microsoft" / "Excel" / "XLSTART" / "rfr_xl.xlam"
        self.documents = self.home / "Mes études"
        self.environment = self.home / environment
        self.python = self.environment / "Scripts" / "python.exe"
        self.site = self.environment / _SITE
        for folder in (self.appdata, self.documents, self.python.parent, self.site):
            folder.mkdir(parents=True, exist_ok=True)
        self.python.symlink_to(_PYTHON)
        (self.environment / "pyvenv.cfg").write_text(f"home = {_PYTHON.parent}\n")
        (self.site / "packages.pth").write_text(f"{ROOT}\n{_PACKAGES}\n")
        (self.site / "pywin32.pth").write_text("import tests.hosts.excel.pywin32 as stand_in; stand_in.install()\n")
        self.dlls = [self.environment / f"xlwings{bits}-{XLWINGS}.dll" for bits in (32, 64)]
        for dll in self.dlls:
            dll.touch()

    @contextmanager
    def logged_in(self):
        """This process takes itself for that computer's Python."""
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys, "platform", "win32")
            patch.setattr(sys, "executable", str(self.python))
            patch.setenv("APPDATA", str(self.appdata))
            yield self


class PythonError(Exception):
    pass


class Server:
    """A Python started by a command line, as the DLL starts it. Raises PythonError if it ends before it serves."""

    def __init__(self, command, folder):
        clsid = f"{{{uuid.uuid4()}}}"
        self.process = subprocess.Popen(
            shlex.split(command.replace("$(CLSID)", clsid)),
            cwd=folder,
            env=os.environ | {"PYTHONPATH": "."},  # as some users have it
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self._receive() == (clsid,)

    def _receive(self):
        try:
            return pickle.load(self.process.stdout)
        except EOFError:
            self.stop()
            raise PythonError("Python has ended") from None

    def invoke(self, method, *arguments):
        """Calls a method of xlwings' COM object."""
        pickle.dump((method, arguments), self.process.stdin)
        self.process.stdin.flush()
        worked, answer = self._receive()
        if not worked:
            raise PythonError(answer)
        return answer

    def evaluate(self, module, expression):
        return self.invoke("Eval", f"__import__('importlib').import_module('{module}').{expression}")

    def stop(self):
        if self.process.returncode is None:
            self.process.communicate(timeout=30)


class Dll:
    """As its source has it: one process for each command line, started again if it has ended."""

    def __init__(self, folder):
        self.folder = folder
        self.servers = {}
        self.starts = 0

    def activate(self, command):
        if command not in self.servers or self.servers[command].process.poll() is not None:
            self.starts += 1
            try:
                self.servers[command] = Server(command, self.folder)
            except (OSError, PythonError):
                return None
        return self.servers[command]

    def unload(self):
        for server in self.servers.values():
            server.stop()
