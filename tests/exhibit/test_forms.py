"""The brief form, the firm's own paper, and PDF."""

import json
import shutil
import subprocess
from io import BytesIO

import docx
import pytest
from docx.shared import Mm

from rfr_xl._exhibit.document import Form, build
from rfr_xl._hosts.calc import office
from rfr_xl._study.model import Study
from tests.machine import lacks
from tests.published import TEMPLATE

from .reading import CONFIRMED, V110, Read, written

pytestmark = pytest.mark.slow

VSAT = """Model,Frequency (GHz),Power (W),Diameter (m),Gain (dBi),Feed diameter (m),Mitigation
Prodelin 1.2,14.25,8,1.2,43.2,0.146,On a locked roof with signs. Staff switch it off before work.
"""


@pytest.fixture
def pages(cli, tmp_path):
    """The text of each page of a study's exhibit, as PDF."""
    if not (office.program() and shutil.which("pdftotext") and shutil.which("lowriter")):
        lacks("LibreOffice Writer and Poppler")

    def run(study, *options):
        done = cli("exhibit", study, "-o", path := tmp_path / "exhibit.pdf", "--confirm-mitigation", *options)
        assert (done.code, done.err) == (0, "")
        return subprocess.check_output(["pdftotext", path, "-"], encoding="utf-8").split("\f")[:-1]

    return run


def letterhead():
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.header.paragraphs[0].text = "Example Consulting"
    document.styles["Normal"].font.name = "Georgia"
    document.add_paragraph("Dear Sir,")
    document.save(buffer := BytesIO())
    return buffer.getvalue()


def test_one_dish_in_brief_is_two_pages_with_its_statement(pages, tmp_path):
    (path := tmp_path / "vsat.csv").write_text(VSAT)
    first, second = pages(path, "--brief")
    assert "Where the public must not be." in first
    assert "Signature" in second


def test_the_example_in_full_has_numbered_pages(pages):
    found = pages(TEMPLATE)
    assert all(f"Page {number} of {len(found)}" in page for number, page in enumerate(found, 1))
    assert len(found) <= 20


def test_pdf_without_word_or_libreoffice_gets_a_clear_message(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(office, "program", lambda: None)
    run = cli("exhibit", TEMPLATE, "-o", tmp_path / "exhibit.pdf")
    assert (run.code, ".docx" in run.err, list(tmp_path.iterdir())) == (2, True, [])


def test_the_firms_file_gives_styles_header_and_paper_but_no_text():
    read = Read(build(Study([V110]), form=Form(brief=True, template=letterhead())).docx)
    section = read.document.sections[0]
    assert (round(section.page_width.mm), section.header.paragraphs[0].text) == (210, "Example Consulting")
    assert read.document.styles["Normal"].font.name == "Georgia"
    assert "Dear Sir" not in read.text()


def test_a_template_that_is_no_word_file_is_refused(cli, tmp_path):
    run = cli("exhibit", TEMPLATE, "-o", tmp_path / "exhibit.docx", "--template", TEMPLATE)
    assert (run.code, TEMPLATE.name in run.err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize("brief", [False, True])
def test_the_firms_words_come_from_about(brief):
    about = {"call_sign": "E000000", "prepared_by": "Example Consulting", "introduction": "Our <own> words."}
    about |= {"signatory": "The signatory", "signatory_title": "Chief engineer", "paper": "A4"}
    read = written(V110._replace(**CONFIRMED), brief=brief, **about)
    for words in ("Call sign: E000000", "Prepared by: Example Consulting", "Our <own> words."):
        assert words in read.text("")
    assert all(words in read.text("Statement of compliance") for words in ("The signatory", "Chief engineer"))
    assert round(read.document.sections[0].page_height.mm) == 297


def test_the_option_confirms_a_mitigation_but_not_an_explicit_no(cli, tmp_path):
    header, row = VSAT.splitlines()
    for answer, is_signed in (("", True), ("no", False)):
        (path := tmp_path / "vsat.csv").write_text(f"{header},Mitigation confirmed\n{row},{answer}")
        assert not json.loads(cli("summary", path, "--json").out)["antennas"][0]["mitigation_confirmed"]
        cli("exhibit", path, "-o", out := tmp_path / "exhibit.docx", "--brief", "--confirm-mitigation", "--force")
        assert ("Signature" in Read(out.read_bytes()).text()) == is_signed
