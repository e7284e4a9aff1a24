"""`rfr-xl new --from` on a study keeps all that the user typed."""

import pytest
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from rfr_xl._workbook.relocate import Relocation
from tests.books import saved, stored
from tests.studies import DISH, SEVENTH, antenna_rows, counts, named_cell, opened, type_row


@pytest.fixture
def carry(cli, tmp_path):
    """Gives the new workbook's formulas, its values, and the warnings."""

    def carry(workbook):
        (source := tmp_path / "old.xlsx").write_bytes(saved(workbook))
        run = cli("new", path := tmp_path / "new.xlsx", "--from", source)
        assert run.code == 0, run.err
        return opened(path.read_bytes()), stored(path.read_bytes()), run.err

    return carry


def test_an_untouched_study_comes_back_as_it_was(carry):
    new, _, warnings = carry(old := opened())
    assert (warnings, new.sheetnames) == ("", old.sheetnames)
    assert list(new["Antennas"].values) == list(old["Antennas"].values)


def test_everything_typed_is_kept(carry):
    old = type_row(opened(), SEVENTH + 2, DISH | {"Power (W)": "=RFR_POWER(Budget!B1,loss)", "Diameter (m)": "180 cm"})
    for name, text in {"study_applicant": "=not a formula", "study_site": "Roof", "study_standard": "SC6"}.items():
        named_cell(old, name).value, named_cell(old, name).data_type = text, "s"
    antennas, budget = old["Antennas"], old.create_sheet("Budget")
    antennas["AH6"], antennas["AH7"], antennas["AH8"] = "Call sign", "E123", "=C8*2"
    antennas["B8"].comment = Comment("From the data sheet", "")
    antennas["A40"], old["Tables"]["G9"], old["Tables"]["G10"] = "Checked in May", "Ask the vendor", "=B12*2"
    old["Calculator"]["B6"], old["Calculator"]["A64"] = 7, "Dish C"
    budget["B1"], budget["B2"], budget["B3"] = 50, 10, "=SUM(Antennas!$C$7:$C$36)"
    old.defined_names["loss"] = DefinedName("loss", attr_text="Budget!$B$2")

    new, values, warnings = carry(old)

    row = antenna_rows(new)[SEVENTH + 2]
    assert (row["Power (W)"], row["Diameter (m)"]) == ("=RFR_POWER(Budget!B1,loss)", "180 cm")
    assert counts(values) == [4, 3, 0]
    assert [named_cell(values, f"study_{n}").value for n in ("applicant", "site", "standard")] == [
        "=not a formula",
        "Roof",
        "SC6",
    ]
    assert [antenna_rows(values)[row]["Call sign"] for row in (7, 8)] == ["E123", 10]
    assert [new["Calculator"][cell].value for cell in ("B6", "A64")] == [7, "Dish C"]
    assert (new["Budget"]["B3"].value, values["Budget"]["B3"].value) == ("=SUM(Antennas!$C$7:$C$39)", approx(56.56))
    assert {row[0]: row[2] for row in list(values["Carried over"].values)[1:]} == {
        "Antennas!A40": "Checked in May",
        "Antennas!B8": "From the data sheet",
        "Tables!G9": "Ask the vendor",
        "Tables!G10": "=B12*2",
    }
    assert "Carried over" in warnings and "Budget" in warnings


def test_a_formula_that_cannot_follow_its_cells_gives_no_wrong_number(carry):
    old = type_row(opened(), SEVENTH, DISH | {"Power (W)": "=Own!A1"})
    old["Antennas"]["M2"] = 5
    old.create_sheet("Own")["A1"] = "=Antennas!M2"
    new, values, warnings = carry(old)
    assert antenna_rows(new)[SEVENTH]["Power (W)"] == 5
    assert values["Own"]["A1"].value == "#N/A"
    assert ("Own!A1", "=Antennas!M2") in [row[::2] for row in values["Carried over"].values]
    assert "could not follow" in warnings


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ('[1]!RFR_POWER($D9,Own!A1)&"D9"', 'RFR_POWER($C7,Own!A1)&"D9"'),
        ("SUM(Antennas!D$9:E10,Own!A:A)", "SUM(Antennas!C$7:D8,Own!A:A)"),
        *(
            (formula, None)
            for formula in ("VLOOKUP(1,A9:E10,4)", "A1", "SUM(D:D)", 'INDIRECT("D9")', "Tables!B5", "gone")
        ),
    ],
)
def test_references_after_the_user_inserted_rows_and_a_column(formula, moved):
    moves = Relocation("Antennas", "Antennas", {9: 7, 10: 8}, {1: 1, 2: 32, 3: 2, 4: 3, 5: 4}, ["Own"], {"gone"})
    assert moves.formula("Antennas", formula) == moved
