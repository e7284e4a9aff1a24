"""Last year's exhibit comes back: ours in either form, and a filer's Word file."""

import docx
import pytest
from pytest import approx

from tests.published import EXHIBIT, INPUTS, TEMPLATE
from tests.sites import EXAMPLE

from .lists import DISH, HEADER, values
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


@pytest.mark.parametrize(
    ("later_rows", "is_read"),
    [
        (["Environment,Limit (mW/cm²),Averaging time (min)", "Controlled,5,6", "Uncontrolled,1,30"], True),
        (["B,14.25,400,1.2,43"], False),
        (["Model,Carriers", "A,4"], False),
    ],
    ids=["limits", "one more antenna", "carriers"],
)
def test_a_table_with_an_antenna_to_a_row_ends_where_the_text_goes_on(cli, tmp_path, later_rows, is_read):
    document = docx.Document()
    for rows in ([HEADER, DISH], later_rows):
        document.add_paragraph("See this table.")
        table = document.add_table(0, 5)
        for row in rows:
            for cell, text in zip(table.add_row().cells, row.split(","), strict=False):
                cell.text = text
    document.save(path := tmp_path / "filed.docx")
    run = cli("summary", path, "--json")
    assert values(run, "power_w") == [2] if is_read else run.code == 2 and "table 2" in run.err


def test_a_pdf_gets_a_way_out(cli, tmp_path):
    (path := tmp_path / "filed.pdf").write_bytes(b"%PDF-1.7\n")
    run = cli("summary", path)
    assert (run.code, "save it as .docx" in run.err) == (2, True)
