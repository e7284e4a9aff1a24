"""Excel names a file in OneDrive or SharePoint by its web address. This finds the folder that Windows keeps in step."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

_REGISTRY_KEY = r"Software\SyncEngines\Providers\OneDrive"


def local_path(name: str) -> Path | None:
    """The file need not exist. None for a web address whose folder is not on this computer."""
    if not name.lower().startswith(("https://", "http://")):
        return Path(name)
    longest_first = sorted(_synced_folders(), key=lambda pair: -len(pair[0]))
    for address, folder in longest_first:
        for spelling in (name, unquote(name)):
            if spelling.lower().startswith(address.lower()):
                path = folder / spelling[len(address) :]
                if path.parent.is_dir():
                    return path
    return None


def _synced_folders() -> Iterator[tuple[str, Path]]:
    """Each one's web address, ending in a slash, and its place on this computer."""
    for library in _libraries():
        address = library.get("urlnamespace", "").rstrip("/")
        folder = library.get("mountpoint")
        if address and folder:
            yield f"{address}/", Path(folder)
            if account := library.get("cid"):  # a personal OneDrive has it in its addresses
                yield f"{address}/{account}/", Path(folder)


def _libraries() -> list[dict[str, str]]:
    libraries: list[dict[str, str]] = []
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _REGISTRY_KEY) as root:
            for index in range(winreg.QueryInfoKey(root)[0]):
                with winreg.OpenKey(root, winreg.EnumKey(root, index)) as key:
                    values = [winreg.EnumValue(key, number) for number in range(winreg.QueryInfoKey(key)[1])]
                libraries.append({name.lower(): str(value) for name, value, _ in values})
    return libraries
