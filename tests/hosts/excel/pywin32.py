"""Stands in for pywin32 in a simulated Windows Python, so that xlwings' own Windows code runs, its COM server included.

COM becomes pickles on the standard streams. Only that Python calls `install`, as it starts.
"""

import ctypes
import datetime
import importlib.machinery
import os
import pickle
import sys
import traceback
import types
from pathlib import Path
from unittest.mock import MagicMock

MISSING = -2147352572
RANGE_IID = "{00020846-0000-0000-C000-000000000046}"
MODULES = """win32api win32con win32gui win32process win32event win32timezone pywintypes pythoncom win32com
win32com.client win32com.server win32com.server.util win32com.server.policy win32com.server.dispatcher"""


def com_error(number):
    """A cell's error as COM delivers it: facility 10, and the number that CVErr takes."""
    return 0x800A0000 + number - 2**32


def install():
    for name in MODULES.split():
        parent, _, child = name.rpartition(".")
        sys.modules[name] = types.ModuleType(name)
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])

    def give(module, **members):
        vars(sys.modules[module]).update(members)

    def kind(base=object):
        return type("Kind", (base,), {})

    def same(thing, *_, **__):
        return thing

    nothing, server = MagicMock(), _Server()
    give("pywintypes", TimeType=datetime.datetime, com_error=kind(Exception), IID=str)
    give("win32api", GetCurrentThreadId=nothing)
    give("win32event", MsgWaitForMultipleObjects=lambda *_: 0, INFINITE=0, QS_ALLEVENTS=0, WAIT_OBJECT_0=0)
    give("win32process", GetWindowThreadProcessId=lambda _: (1, 1))
    give("win32timezone", TimeZoneInfo=types.SimpleNamespace(utc=lambda: datetime.UTC))
    give("win32com.client", Dispatch=same, DispatchEx=same, CDispatch=kind(), DispatchBaseClass=kind())
    give("win32com.server.util", wrap=same)
    give("win32com.server.policy", DefaultPolicy=kind())
    give("pythoncom", __file__="pythoncom", IID_IDispatch=0, TypeIIDs={0: kind()})
    give("pythoncom", CLSCTX_LOCAL_SERVER=0, REGCLS_MULTIPLEUSE=0, REGCLS_SUSPENDED=0)
    give("pythoncom", CoInitialize=nothing, CoUninitialize=nothing, MakePyFactory=nothing, EnableQuitMessage=nothing)
    give("pythoncom", CoRevokeClassObject=nothing, CoResumeClassObjects=nothing)
    give("pythoncom", CoRegisterClassObject=server.register, PumpWaitingMessages=server.answer)
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = nothing
    sys.meta_path.insert(0, _Finder)


class _Finder:
    """Lets the program import xlwings when it chooses to, and then does what xlwings does only on Windows."""

    @staticmethod
    def find_spec(name, path, target=None):
        if name != "xlwings":
            return None
        spec = importlib.machinery.PathFinder.find_spec(name)
        load = spec.loader.exec_module
        spec.loader.exec_module = lambda xlwings: (load(xlwings), _as_on_windows(xlwings))
        return spec


def _as_on_windows(xlwings):
    from xlwings import _xlwindows, com_server, udfs

    # xlwings' exit handler kills Excel processes. Here it only leaves a mark.
    _xlwindows.Apps.cleanup = Path(sys.prefix, "exit handler ran").touch
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    xlwings.serve, xlwings.import_udfs, xlwings.has_pywin32 = com_server.serve, udfs.import_udfs, True


class _Server:
    def register(self, clsid, *_):
        self.replies = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self.xlpython = sys.modules["win32com.server.policy"].DefaultPolicy()._CreateInstance_(clsid, None)
        self.reply(clsid)

    def reply(self, *answer):
        pickle.dump(answer, self.replies)
        self.replies.flush()

    def answer(self):
        try:
            method, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return True
        try:
            result = getattr(self.xlpython, method)(*arguments)
            self.reply(True, getattr(result, "obj", result))
        except Exception:
            self.reply(False, traceback.format_exc())
        return False


class ComRange:
    """A Range object in an argument, which is what xlwings' own wrappers pass. Only its Value and size are true."""

    _others = MagicMock()
    _others._oleobj_.GetTypeInfo().GetTypeAttr().iid = RANGE_IID

    def __init__(self, value):
        rows = value if isinstance(value, tuple) else ((value,),)
        self.Value = value
        self.Rows, self.Columns = types.SimpleNamespace(Count=len(rows)), types.SimpleNamespace(Count=len(rows[0]))

    def __getattr__(self, name):
        return getattr(self._others, name)


def import_functions(module):
    """Presses xlwings' Import Functions button. Gives the VBA that it imports, and the help that it registers."""
    import xlwings

    book, texts = MagicMock(), []
    book.Name, book.Application.Version = "Book1.xlsm", "16.0"
    book.VBProject.VBComponents.Import = lambda name: texts.append(Path(name).read_text())
    xlwings.import_udfs(module, book)
    return texts[0], {each.args[0].partition("!")[2]: each.kwargs for each in book.Application.MacroOptions.mock_calls}
