"""Time and peak memory of `rfr-xl exhibit`, on Linux: python benchmarks/exhibit.py [--beside PYTHON]"""

import argparse
import tempfile
from pathlib import Path

from fleets import compare, measure, series, write_list

COMMAND = "exhibit {}.csv -o out.docx --figures . --force"
FEW, MANY = 5, 50


def print_size(folder: Path, whose: str) -> None:
    print(f"{whose} document of {MANY} antennas: {(folder / 'out.docx').stat().st_size / 1e6:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", metavar="PYTHON", help=f"compare {MANY} antennas with that Python's rfr-xl")
    other_python = parser.parse_args().beside
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if other_python:
            write_list(folder, MANY)
            compare(folder, COMMAND.format(MANY), str(Path(other_python).absolute()))
            print_size(folder, "the other's")  # which ran last
            measure(folder, COMMAND.format(MANY))
        else:
            series(folder, COMMAND, (FEW, MANY))
        print_size(folder, "this one's")


if __name__ == "__main__":
    main()
