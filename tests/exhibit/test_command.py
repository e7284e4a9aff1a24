import shutil
from dataclasses import replace

import openpyxl
import pytest

from rfr_xl._study.site.model import Place
from rfr_xl._study.site.teleport import TELEPORT
from rfr_xl._workbook.build import build
from rfr_xl._workbook.contents import contents_of
from tests.published import EXHIBIT, TEMPLATE

from .reading import Read

pytestmark = pytest.mark.slow

HEADER = "Model,Frequency (GHz),Power (W),Diameter (m),Gain (dBi),Tier,Mitigation,Mitigation confirmed"
PASSING = "V60,14.25,3.03,0.6,38.1,occupational,Fenced.,yes"
PICTURES = ["01-v60-density.png", "01-v60-side-view.png", "regions.png"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def exhibit(cli, folder):
    def run(*options, rows=(PASSING,), header=HEADER):
        (folder / "list.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return cli("exhibit", "list.csv", "-o", "out.docx", *options)

    return run


def contents(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_template_gives_the_reference_exhibit(cli, folder):
    assert cli("exhibit", TEMPLATE, "--output", "out.docx", "--confirm-mitigation") == (
        0,
        "Wrote out.docx: 6 antennas, FCC limits.\n",
        "",
    )
    read = Read((folder / "out.docx").read_bytes())
    assert [row[3] for row in read.rows("Overview")[1:]] == [case["surface_mw_cm2"] for case in EXHIBIT]
    assert read.text().count("A permanent radome") == 3


def test_the_about_sheet_is_used_unless_an_option_replaces_it(cli, folder):
    book = openpyxl.load_workbook(TEMPLATE)
    for name, text in {"applicant": "Sheet applicant", "site": "Sheet site", "standard": "SC6"}.items():
        sheet, cell = next(book.defined_names[f"study_{name}"].destinations)
        book[sheet][cell.replace("$", "")] = text
    book.save("study.xlsx")
    cli("exhibit", "study.xlsx", "-o", "a.docx")
    cli("exhibit", "study.xlsx", "-o", "b.docx", "--applicant", "Société <A>", "--site", "", "--standard", "icnirp")
    first, second = (Read((folder / name).read_bytes()).text("") for name in ("a.docx", "b.docx"))
    assert "Applicant: Sheet applicant\nSite: Sheet site\nLimits: Health Canada" in first
    assert "Applicant: Société <A>\nLimits: ICNIRP" in second


def test_the_terminal_warns_of_missing_mitigation_unusual_inputs_and_unread_columns(exhibit, folder):
    rows = [f"{PASSING},x", "[red]V110,14.25,12.35,1.05,41.7,occupational,,,x", "Low,14.25,0.1,1.05,38,,,,x"]
    run = exhibit(rows=rows, header=f"{HEADER},Colour")
    assert run.code == 0
    assert "Mitigation required: antenna 2 ([red]V110), list.csv, row 3: exceeds the general population" in run.err
    assert "Input warning: antenna 3 (Low), list.csv, row 4: efficiency 0.257 is outside" in run.err
    assert "Colour" in run.err
    assert "Colour" in Read((folder / "out.docx").read_bytes()).text("Remove this page before filing")
    assert "The first page of out.docx lists these points." in run.err
    assert "The statement of compliance is withheld" in run.err
    assert "V60" not in run.err
    assert contents(folder) == ["list.csv", "out.docx"]


@pytest.mark.parametrize(
    ("options", "rows", "message"),
    [
        ([], [PASSING, "Bad,14.25,3,60,38.1,,"], "row 3"),
        ([], [], "list.csv"),
        (["--standard", "ETSI"], [PASSING], "ETSI"),
        (["-o", "out.odt"], [PASSING], "must end in .docx"),
        (["-o", "nowhere/out.docx"], [PASSING], "does not exist"),
        (["-o", "list.csv", "--force"], [PASSING], "is the input file"),
        (["--figures", "list.csv", "--force"], [PASSING], "is a file"),
    ],
)
def test_bad_input_stops_the_command_and_writes_nothing(exhibit, folder, options, rows, message):
    run = exhibit("--figures", "pictures", *options, rows=rows)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert contents(folder) == ["list.csv"]


def test_a_workbook_with_no_antennas_is_refused(cli, folder):
    assert cli("new", "blank.xlsx", "--blank").code == 0
    run = cli("exhibit", "blank.xlsx", "-o", "out.docx")
    assert run.code == 2
    assert "blank.xlsx holds no antennas" in run.err
    assert contents(folder) == ["blank.xlsx"]


@pytest.mark.parametrize("link", ["out.docx", "regions.png"])
def test_the_input_is_not_replaced_under_another_name(cli, folder, link):
    shutil.copy(TEMPLATE, "study.xlsx")
    (folder / link).hardlink_to(folder / "study.xlsx")
    run = cli("exhibit", "study.xlsx", "-o", "out.docx", "--figures", ".", "--force")
    assert run.code == 2
    assert f"{link} is the input file" in run.err


def test_figures_are_the_documents_pictures(exhibit, folder):
    assert "Wrote 3 pictures" in exhibit("--figures", "new/pictures").out
    assert contents(folder / "new/pictures") == PICTURES
    embedded = Read((folder / "out.docx").read_bytes()).document.part.package.image_parts
    assert {part.blob for part in embedded} == {(folder / "new/pictures" / name).read_bytes() for name in PICTURES}


@pytest.mark.parametrize("name", ["out.docx", PICTURES[1]])
def test_nothing_is_replaced_without_force(exhibit, folder, name):
    (folder / name).write_text("mine")
    run = exhibit("--figures", ".")
    assert run.code == 2
    assert f"{name} already exists" in run.err
    assert (contents(folder), (folder / name).read_text()) == (sorted(["list.csv", name]), "mine")
    assert exhibit("--figures", ".", "--force").code == 0
    assert (folder / name).stat().st_size > 10_000


def test_a_workbooks_site_reaches_the_terminal_the_document_and_the_figures(cli, folder):
    layout = TELEPORT.layout._replace(placements=TELEPORT.layout.placements[:1], places=(Place("Crane", 0, -20, 22),))
    study = replace(TELEPORT, antennas=TELEPORT.antennas[:1], layout=layout)
    (folder / "site.xlsx").write_bytes(build(contents_of(study)))
    (folder / "figures").mkdir()
    (folder / "figures" / "site-plan-3.png").write_text("of an earlier run")
    run = cli("exhibit", "site.xlsx", "-o", "out.docx", "--figures", "figures", "--force")
    assert run.code == 0
    assert "place P1 (Crane): gets 609.4 % of the general population limit" in run.err and "withheld" in run.err
    assert "nothing to sign" in Read((folder / "out.docx").read_bytes()).text("Statement of compliance")
    assert [name for name in contents(folder / "figures") if "site" in name] == ["site-plan.png", "site.kml"]


@pytest.mark.parametrize(("mitigation", "is_flagged"), [("Rooftop", True), ("Fenced.", False)])
def test_summary_gives_the_category_and_the_flag_beside_a_verdict_that_stays(cli, folder, mitigation, is_flagged):
    (folder / "list.csv").write_text(f"{HEADER}\n{PASSING.replace('Fenced.,yes', mitigation)}", encoding="utf-8")
    out = cli("summary", "list.csv").out
    assert "1.1307(b)(4): Two" in out and "Result: Within Limits" in out
    assert ("Mitigation required" in out) == is_flagged
