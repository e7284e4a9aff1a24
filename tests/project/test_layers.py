import ast
import re

from tests.published import ROOT

LAYERS = [
    ["_core"],
    ["_functions", "_xlsx"],
    ["_engine"],
    ["_study"],
    ["_reader"],
    ["_workbook", "_exhibit", "_hosts"],
    ["_cli"],
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imported_layers(path):
    depth = len(path.relative_to(ROOT / "rfr_xl").parts)
    nodes = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom))
    return {(node.module or "").partition(".")[0] for node in nodes if node.level == depth} & LEVEL.keys()


def test_imports_point_down():
    edges = {
        (name, to) for name in LEVEL for path in (ROOT / "rfr_xl" / name).rglob("*.py") for to in imported_layers(path)
    }
    assert ("_functions", "_core") in edges
    assert {(name, to) for name, to in edges if name != to and LEVEL[to] >= LEVEL[name]} == set()


def imports_of(layer):
    return {to for path in (ROOT / "rfr_xl" / layer).rglob("*.py") for to in imported_layers(path)} - {layer}


def test_every_package_has_a_layer_and_a_folder_of_tests():
    assert {path.parent.name for path in (ROOT / "rfr_xl").glob("*/__init__.py")} == set(LEVEL)
    assert not list((ROOT / "tests").glob("test_*.py"))


def test_the_xlsx_library_knows_no_radio():
    assert imports_of("_xlsx") == set()


def test_the_study_touches_no_file():
    assert imports_of("_study") == {"_core", "_functions"}
    for path in (ROOT / "rfr_xl" / "_study").glob("*.py"):
        assert not re.search(r"\b(pathlib|_files|zipfile)\b|\bopen\(", path.read_text("utf-8")), path
