"""Last year's exhibit comes back: ours in either form, and a filer's Word file."""

import docx
import pytest
from pytest import approx

from tests.published import EXHIBIT, INPUTS, TEMPLATE
from tests.sites import EXAMPLE

from .lists import DISH, DOWN, HEADER, values
from .test_unread import old_exhibit

pytestmark = pytest.mark.slow

KEYS = ("model", *INPUTS, "shape", "feed_diameter_m", "result")


@pytest.mark.parametrize("form", [[], ["--brief"]])
@pytest.mark.parametrize("study", [TEMPLATE, EXAMPLE], ids=lambda path: path.stem)
def test_our_own_exhibit(cli, tmp_path, study, form):
    path = tmp_path / "exhibit.docx"
    assert cli("exhibit", study, "-o", path, *form).code == 0
    original, again = (values(cli("summary", each, "--json"), *KEYS) for each in (study, path))
    assert again == [tuple(approx(each, rel=1e-3) if type(each) is float else each for each in row) for row in original]


def test_a_filers_word_file(cli, tmp_path):
    document, table = docx.Document(), None
    for cells in (line.split("\t") for line in old_exhibit(EXHIBIT).splitlines()):
        if len(cells) == 1:
            document.add_paragraph(cells[0])
            table = None
            continue
        table = table or document.add_table(0, 4)
        for cell, text in zip(table.add_row().cells, cells, strict=False):
            cell.text = text
    document.save(path := tmp_path / "filed.docx")
    found = values(cli("summary", path, "--json"), *INPUTS)
    assert found == [approx(tuple(float(row[key]) for key in INPUTS)) for row in EXHIBIT]


LIMITS = "Environment,Limit (mW/cm²),Averaging time (min)\nControlled,5,6\nUncontrolled,1,30"
RESULTS = "Region,Distance (m),Power density (mW/cm²)\nFar field,41,0.19\nMain reflector surface,-,0.707"


def word_file(folder, *tables):
    """Each table is given as CSV."""
    document = docx.Document()
    for text in tables:
        document.add_paragraph()
        table = document.add_table(0, 5)
        for line in text.splitlines():
            for cell, words in zip(table.add_row().cells, line.split(","), strict=False):
                cell.text = words
    document.save(path := folder / "filed.docx")
    return path


@pytest.mark.parametrize("inputs", [f"{HEADER}\n{DISH}", DOWN], ids=["to a row", "down the page"])
def test_a_filers_results_and_limits_are_no_part_of_its_inputs(cli, tmp_path, inputs):
    run = cli("summary", word_file(tmp_path, inputs, RESULTS, LIMITS), "--json")
    assert values(run, "power_w", "tier") == [(2, "general")]


@pytest.mark.parametrize(
    "later",
    [
        "B,14.25,400,1.2,43",
        "Model,Carriers\nA,4",
        "B,14.0-14.5,400,4' 0\",43 @ 14.25",
        "B,same,400,same,same",
        "Continued\nA,,400,,",
    ],
)
def test_a_later_table_that_may_raise_the_exposure_stops(cli, tmp_path, later):
    run = cli("summary", word_file(tmp_path, f"{HEADER}\n{DISH}", later))
    assert (run.code, "table 2" in run.err) == (2, True)


def test_a_pdf_gets_a_way_out(cli, tmp_path):
    (path := tmp_path / "filed.pdf").write_bytes(b"%PDF-1.7\n")
    run = cli("summary", path)
    assert (run.code, "save it as .docx" in run.err) == (2, True)
