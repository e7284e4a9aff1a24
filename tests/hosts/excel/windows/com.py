"""xlwings' real DLL and real COM, called as VBA calls them, with the VBA interpreter's values as VARIANTs."""

import ctypes
from ctypes import POINTER, byref, c_int32, c_uint32, c_void_p, c_wchar_p
from decimal import Decimal

from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue
from pyopenvba.interpreter._values import error

ole = ctypes.OleDLL("oleaut32")
_allocate = ctypes.WinDLL("oleaut32")
_allocate.SysAllocStringLen.restype = _allocate.SafeArrayCreate.restype = c_void_p
ctypes.windll.kernel32.LoadLibraryA.restype = c_void_p

VT_EMPTY, VT_I4, VT_R8, VT_CY, VT_DATE, VT_BSTR, VT_DISPATCH, VT_ERROR, VT_BOOL, VT_VARIANT = 0, 3, *range(5, 13)
VT_ARRAY_OF_VARIANT = 0x2000 | VT_VARIANT
CELL_ERRORS, PARAMETER_NOT_FOUND, EXCEPTION = 0x800A0000, 0x80020004, -2147352567
METHOD_OR_PROPERTY, LET_GO = 3, -1
GET_IDS_OF_NAMES, INVOKE = 5, 6  # places in IDispatch's table
NO_INTERFACE = (ctypes.c_byte * 16)()


class _Content(ctypes.Union):
    _fields_ = [("real", ctypes.c_double), ("whole", ctypes.c_int64), ("pointer", c_void_p), ("size", c_void_p * 2)]


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = [("kind", ctypes.c_uint16), ("reserved", ctypes.c_uint16 * 3), ("content", _Content)]


class _Parameters(ctypes.Structure):
    _fields_ = [("values", POINTER(Variant)), ("names", c_void_p), ("count", c_uint32), ("named", c_uint32)]


class _ExceptionInfo(ctypes.Structure):
    _fields_ = [
        ("code", c_uint32),
        ("source", c_wchar_p),
        ("description", c_wchar_p),
        ("help_file", c_wchar_p),
        ("help_context", c_uint32),
        ("reserved", c_void_p * 2),
        ("number", c_int32),
    ]


def _longs(numbers):
    return (c_int32 * len(numbers))(*numbers)


def _indexes(bounds):
    """In the order of a VBAArray's items, in which the first index runs fastest."""
    rows = range(bounds[0][0], bounds[0][1] + 1)
    if len(bounds) == 1:
        return [_longs([row]) for row in rows]
    return [_longs([row, column]) for column in range(bounds[1][0], bounds[1][1] + 1) for row in rows]


def to_variant(value):
    if isinstance(value, VBAArray):
        extents = _longs([number for low, high in value.bounds for number in (high - low + 1, low)])
        array = c_void_p(_allocate.SafeArrayCreate(VT_VARIANT, value.dimensions, extents))
        for index, item in zip(_indexes(value.bounds), value.items, strict=True):
            element = to_variant(item)
            ole.SafeArrayPutElement(array, index, byref(element))
            ole.VariantClear(byref(element))
        return Variant(VT_ARRAY_OF_VARIANT, pointer=array)
    if value is EMPTY:
        return Variant(VT_EMPTY)
    if value is MISSING:
        return Variant(VT_ERROR, whole=PARAMETER_NOT_FOUND)
    if isinstance(value, VBAErrorValue):
        return Variant(VT_ERROR, whole=CELL_ERRORS + value.number)
    if isinstance(value, VBADate):
        return Variant(VT_DATE, real=value.serial)
    if isinstance(value, bool):
        return Variant(VT_BOOL, whole=-value)
    if isinstance(value, int):
        return Variant(VT_I4, whole=value)
    if isinstance(value, Decimal):
        return Variant(VT_CY, whole=round(value * 10_000))
    if isinstance(value, float):
        return Variant(VT_R8, real=value)
    return Variant(VT_BSTR, pointer=_allocate.SysAllocStringLen(value, len(value.encode("utf-16-le")) // 2))


def from_variant(variant):
    """Only what the add-in's VBA is written to receive."""
    if variant.kind == VT_R8:
        return variant.real
    if variant.kind == VT_BSTR:
        return ctypes.wstring_at(variant.pointer) if variant.pointer else ""
    if variant.kind == VT_BOOL:
        return bool(variant.whole & 0xFFFF)
    assert variant.kind == VT_ARRAY_OF_VARIANT, f"a VARIANT of type {variant.kind:#x}"
    array, bounds, items = c_void_p(variant.pointer), [], []
    for dimension in range(1, _allocate.SafeArrayGetDim(array) + 1):
        low, high = c_int32(), c_int32()
        ole.SafeArrayGetLBound(array, dimension, byref(low))
        ole.SafeArrayGetUBound(array, dimension, byref(high))
        bounds.append((low.value, high.value))
    for index in _indexes(bounds):
        element = Variant()
        ole.SafeArrayGetElement(array, index, byref(element))
        items.append(from_variant(element))
        ole.VariantClear(byref(element))
    return VBAArray(bounds, items=items)


class Server:
    """xlwings' COM object, bound late."""

    def __init__(self, pointer):
        self.pointer = c_void_p(pointer)

    def _method(self, place, *arguments):
        table = ctypes.cast(self.pointer, POINTER(POINTER(c_void_p))).contents
        function = ctypes.WINFUNCTYPE(c_int32, *[c_void_p] * (1 + len(arguments)))(table[place])
        return function(self.pointer, *arguments)

    def invoke(self, name, *arguments):
        """Takes VARIANTs, which it frees, and gives one. A failure is a VBA error."""
        member, result, info = c_int32(), Variant(), _ExceptionInfo()
        values = (Variant * len(arguments))(*reversed(arguments))
        parameters = _Parameters(values, None, len(arguments), 0)
        status = self._method(GET_IDS_OF_NAMES, NO_INTERFACE, byref(c_wchar_p(name)), 1, 0, byref(member))
        if not status:
            call = member.value, NO_INTERFACE, 0, METHOD_OR_PROPERTY, byref(parameters)
            status = self._method(INVOKE, *call, byref(result), byref(info), None)
        for each in values:
            ole.VariantClear(byref(each))
        if status == EXCEPTION:
            raise error(info.number, info.description)
        if status:
            raise error(status, "Automation error")
        return result

    def call_udf(self, module, name, arguments):
        result = self.invoke("CallUDF", *map(to_variant, (module, name, arguments)))
        answer = from_variant(result)
        ole.VariantClear(byref(result))
        return answer

    def evaluate(self, expression):
        """The text of an expression's value in that Python, where `os` and `sys` are known."""
        code = f"(lambda os, sys: {expression})(__import__('os'), __import__('sys'))"
        return from_variant(self.invoke("Str", self.invoke("Eval", to_variant(code))))


class Dll:
    """VBA passes a Declare its text in the system's code page."""

    def __init__(self):
        ctypes.windll.ole32.CoInitialize(None)
        self.library, self.commands = None, []

    def load(self, path):
        if handle := ctypes.windll.kernel32.LoadLibraryA(path.encode("mbcs", "replace")):
            self.library = ctypes.WinDLL(path, handle=handle)
        return bool(handle)

    def activate(self, command, mode):
        """The server; or the DLL's reason for having none, which is empty when it was told to let go."""
        if command not in self.commands:
            self.commands.append(command)
        answer = Variant()
        if self.library.XLPyDLLActivateAuto(byref(answer), command.encode("mbcs", "replace"), mode):
            return from_variant(answer)
        return Server(answer.pointer) if answer.kind == VT_DISPATCH else ""

    def server(self):
        return self.activate(self.commands[-1], 1)

    def unload(self):
        """Ends its processes, as the end of Excel does."""
        for command in self.commands:
            self.activate(command, LET_GO)
        if self.library:
            ctypes.windll.kernel32.FreeLibrary(c_void_p(self.library._handle))
        self.library, self.commands = None, []
