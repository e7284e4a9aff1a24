"""Excel names a file in OneDrive or SharePoint by its web address. This finds the folder that Windows keeps in step."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from . import registry

_REGISTRY_KEY = rf"{registry.USER}\Software\SyncEngines\Providers\OneDrive"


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
    keys = registry.subkeys(_REGISTRY_KEY)
    return [{name: str(value) for name, value in registry.values(key).items()} for key in keys]
