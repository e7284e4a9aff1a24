"""Writes requirements.txt, the exact packages that install.cmd installs: python scripts/lock.py

It takes the newest that pyproject.toml allows, and checks that each comes ready-made for every Python that the
installer accepts. It needs the package index, and runs on any system.
"""

import json
import subprocess
import sys
import tempfile
import tomllib

from install import LOCK, NEWEST_PYTHON, OLDEST_PYTHON, SOURCE

HEADER = "# What install.cmd installs on Windows. Written by `python scripts/lock.py`; do not edit.\n"
# pip judges markers by the system that it runs on, so the packages that only Windows needs are named.
WINDOWS_ONLY = ["pywin32", "colorama"]
# The first that trusts the certificates of a company's proxy.
PIP = "pip>=24.2"


def wanted() -> list[str]:
    project = tomllib.loads((SOURCE / "pyproject.toml").read_text("utf-8"))
    return [*project["project"]["dependencies"], *project["build-system"]["requires"], *WINDOWS_ONLY, PIP]


def resolved(requirements: list[str], minor_version: int) -> list[str]:
    """A `name==version` for each package that those requirements need on 64-bit Windows."""
    windows = ["--platform", "win_amd64", "--python-version", f"3.{minor_version}", "--only-binary", ":all:"]
    with tempfile.TemporaryDirectory() as unused:
        dry_run = ["--dry-run", "--ignore-installed", "--target", unused, "--quiet", "--report", "-"]
        report = subprocess.check_output([sys.executable, "-m", "pip", "install", *dry_run, *windows, *requirements])
    packages = [each["metadata"] for each in json.loads(report)["install"]]
    return sorted(f"{each['name'].lower().replace('_', '-')}=={each['version']}" for each in packages)


def main() -> None:
    pins = resolved(wanted(), OLDEST_PYTHON[1])
    for minor_version in range(OLDEST_PYTHON[1] + 1, NEWEST_PYTHON[1] + 1):
        pins = resolved(pins, minor_version)
    LOCK.write_text(HEADER + "\n".join(pins) + "\n", "utf-8", newline="\n")


if __name__ == "__main__":
    main()
