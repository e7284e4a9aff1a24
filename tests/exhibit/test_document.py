import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from rfr_xl._exhibit.document import build, exhibit_docx
from rfr_xl._exhibit.example import EXAMPLE
from rfr_xl._study.model import Study
from tests.published import EXHIBIT, INPUTS, printed, tables_in

from .reading import V110, Read, written

ANTENNAS = [f"Antenna {number}: {case['model']}" for number, case in enumerate(EXHIBIT, 1)]


@pytest.fixture(scope="module")
def data():
    return exhibit_docx(EXAMPLE)


@pytest.fixture(scope="module")
def example(data):
    return Read(data)


def parts(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_the_outline(example):
    opening = ["", "Purpose and rules", "Overview", "Exposure limits", "Categories"]
    method = ["Regions evaluated", "Limits of the method", "Formulas and symbols"]
    assert list(example.sections) == [*opening, *method, *ANTENNAS, "Conclusion", "Statement of compliance"]
    assert re.search(r"Signature.*Date.*Name.*Title", example.text("Statement of compliance"), re.DOTALL)
    assert len(example.document.inline_shapes) == 1 + 2 * len(ANTENNAS)
    assert "Applicant: Example only, not a filing" in example.text("")


@pytest.mark.parametrize(("heading", "case"), list(zip(ANTENNAS, EXHIBIT, strict=True)), ids=ANTENNAS)
def test_the_reference_figures_are_as_filed(example, heading, case):
    rows = [[label.removesuffix(" (Calculated)"), *cells] for label, *cells in example.tables(heading)[-1][1:]]
    assert tables_in([["Dish Model", heading, "", ""], *rows])[heading] == printed(case)
    assert [row[1] for row in rows[:4]] == [case[name] for name in INPUTS]
    exceeds = case["surface_result"] == "Exceeding Limit"
    assert ("radome" in example.text(heading)) == exceeds
    assert ("complies" in example.text(heading)) == (float(case["surface_mw_cm2"]) <= 1)
    assert example.paragraphs(heading)[0].text.startswith(f"{case['surface_result']} (occupational tier).")
    overview = next(row for row in example.rows("Overview") if row[1] == case["model"])
    assert overview[2:4] == ["Occupational", case["surface_mw_cm2"]]
    assert overview[4].startswith(case["surface_result"])
    assert "Feed not evaluated" in overview[4]


def test_it_is_a_letter_page_with_real_styles_and_fields(example, data):
    section = example.document.sections[0]
    assert (section.page_width.inches, section.page_height.inches) == (8.5, 11)
    assert {table.style.name for table in example.document.tables} == {"Exhibit Table"}
    xml = {name: part.decode() for name, part in parts(data).items() if name.endswith(".xml")}
    assert re.findall("<w:instrText>(.*?)<", xml["word/footer1.xml"]) == ["PAGE", "NUMPAGES"]
    used = set(re.findall(r'<w:(?:pStyle|tblStyle|basedOn|next) w:val="(\w+)"', "".join(xml.values())))
    assert "Heading1" in used
    assert used <= set(re.findall(r'w:styleId="(\w+)"', xml["word/styles.xml"]))
    assert xml["word/document.xml"].count(" descr=") == len(example.document.inline_shapes)


def test_it_names_no_library_and_no_author(example, data):
    assert not [name for name, part in parts(data).items() if re.search(rb"(?i)python|matplotlib", part)]
    assert [name for name in parts(data) if name.startswith("docProps")] == ["docProps/core.xml"]
    properties = example.document.core_properties
    assert (properties.title, properties.author, properties.created) == ("Radiation Hazard Analysis", "", None)


def test_the_same_study_gives_the_same_parts():
    assert parts(exhibit_docx(Study([V110]))) == parts(exhibit_docx(Study([V110])))


def test_missing_mitigation_and_input_warnings_are_highlighted():
    read = written(V110._replace(stated_efficiency=0.8))
    assert read.highlighted("Antenna 1: V110") == ["Mitigation required", "Input warning", "Mitigation required"]
    assert read.highlighted("Conclusion") == ["Mitigation required", "Input warning"]
    assert "Efficiency is stated as 0.8; the gain implies 0.602." in read.text("Antenna 1: V110")
    assert "Efficiency (Stated) | 80.00" in read.text("Antenna 1: V110")
    assert "Mitigation required" in read.text("Overview")
    assert not re.search("complies|Applicant:|Site:", read.text())


def test_a_rounded_figure_that_seems_to_contradict_its_verdict_has_a_note():
    # At 1 GHz the general limit is 2/3. This near field is 0.666, which the sheet shows as 0.67.
    low = V110._replace(frequency_ghz=1, power_w=19.6153, diameter_m=3, gain_dbi=27.7, stated_efficiency=0.6)
    text = written(V110._replace(power_w=10.8242), low).text()
    assert "Reflector Surface | 5.000 | mW/cm² | Exceeding Limit* | Exceeding Limit\n" in text
    assert "is 5.0002 mW/cm² when shown to more decimals, which is above the occupational limit of 5 mW/cm²" in text
    assert "Near Field | 0.67 | mW/cm² | Within Limits | Within Limits*\n" in text
    assert (
        "is 0.666 mW/cm² when shown to more decimals, which is not above the general population limit of 0.667" in text
    )


@pytest.mark.parametrize(
    ("standard", "title", "rows"),
    [
        ("FCC", "47 CFR 1.1310", ["0.3 to 1.5 | 1 | 3.333", "0.3 to 1.5 | 1 | 0.667", "1.5 to 100 | 14.25 | 1.000"]),
        ("ICNIRP", "ICNIRP 2020", ["0.4 to 2 | 1 | 2.500", "0.4 to 2 | 1 | 0.500", "2 to 300 | 14.25 | 5.000"]),
        ("SC6", "Safety Code 6", ["0.1 to 6 | 1 | 2.041", "0.3 to 6 | 1 | 0.294", "6 to 150 | 14.25 | 1.000"]),
    ],
)
def test_only_the_chosen_standard_is_cited_for_the_limits(standard, title, rows):
    read = written(V110, V110._replace(frequency_ghz=1, diameter_m=3, gain_dbi=27.7), standard=standard)
    assert title in read.text("Purpose and rules")
    assert all(row in read.text("Exposure limits") for row in rows)
    assert ("1.1310" in read.text()) == ("25.115" in read.text()) == (standard == "FCC")


def test_users_text_stays_text():
    name = r"Télé <w:b/> & $\frac{ [red]{0} 天线 ^_ %s"
    read = written(
        V110._replace(model=name, mitigation="<b>Fences für</b> &amp;\r\n\r\n{ PAGE }\x00"),
        V110._replace(model="two\nlines\x07", power_w=1),
        V110._replace(model=""),
        applicant="Müller & Söhne <GmbH>" * 20,
        site="São Tomé\ud800",
    )
    quoted = [each.text for each in read.paragraphs(f"Antenna 1: {name}") if each.style.name == "Quote"]
    assert quoted == ["<b>Fences für</b> &amp;", r"{ PAGE }\x00"]
    assert {r"Antenna 2: two lines\x07", "Antenna 3: (no model)"} <= set(read.sections)
    assert f"antenna 1 ({name})" in read.text("Conclusion")
    assert f"Applicant: {'Müller & Söhne <GmbH>' * 20}\nSite: São Tomé\\ud800" in read.text("")


def test_progress_is_reported_for_each_antenna():
    steps = []
    build(Study([V110, V110._replace(power_w=1)]), lambda *step: steps.append(step))
    assert steps == [(f"{verb} antenna {done + 1} of 2", done, 2) for verb in ("Drawing", "Writing") for done in (0, 1)]
