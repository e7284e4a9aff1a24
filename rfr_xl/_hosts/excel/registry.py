"""Reads Windows' registry, and never changes it. A key that is missing or forbidden reads as empty."""

import sys
from contextlib import suppress

USER, MACHINE = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"


def values(path: str) -> dict[str, object]:
    """A key's values by their names in lower case. The default value's name is empty."""
    return _read(path)[0]


def subkeys(path: str) -> list[str]:
    """The whole path of each key directly under that one."""
    return [f"{path}\\{name}" for name in _read(path)[1]]


def _read(path: str) -> tuple[dict[str, object], list[str]]:
    if sys.platform == "win32":
        import winreg

        hive, _, name = path.partition("\\")
        with suppress(OSError), winreg.OpenKey(getattr(winreg, hive), name) as key:
            key_count, value_count, _ = winreg.QueryInfoKey(key)
            entries = [winreg.EnumValue(key, index) for index in range(value_count)]
            names = [winreg.EnumKey(key, index) for index in range(key_count)]
            return {name.lower(): value for name, value, _ in entries}, names
    return {}, []
