"""A portable copy's Site sheet in IronCalc, whose LAMBDAs take ranges of different shapes there."""

import json
import random
from dataclasses import replace

from rfr_xl._hosts.portable.convert import make_portable
from rfr_xl._workbook.build import build
from rfr_xl._workbook.contents import contents_of
from tests.books import spoiled
from tests.sites import ANTENNA_ROW, VOIDED, agrees, places_expected, places_shown
from tests.study.search import random_study

from .stand_ins import for_ironcalc
from .test_template import Study


def test_the_copy_agrees_with_the_commands_and_follows_an_edit(cli, tmp_path):
    study = random_study(random.Random(0), antennas=4, places=12)  # with a dish, a panel and a point
    copy = make_portable(build(contents_of(study)))
    assert copy.warnings == []
    (path := tmp_path / "copy.xlsx").write_bytes(spoiled(copy.data))
    results = {each["name"]: each["result"] for each in json.loads(cli("summary", path, "--json").out)["places"]}
    path.write_bytes(for_ironcalc(path.read_bytes()))
    book = Study(path)

    def shown(typed=None):
        if typed is not None:
            book.model.set_user_input(book.sheets.index("Site"), ANTENNA_ROW, 3, typed)
            book.model.evaluate()
        return places_shown(book.rows("Site", 12))

    assert agrees(before := shown(), places_expected(study))
    assert results == {name: cells[1] for name, cells in before.items()}
    assert set(results.values()) == {"Within Limits", "Exceeding Limit"}

    first, *others = study.layout.placements
    moved = replace(study, layout=study.layout._replace(placements=(first._replace(east_m=5), *others)))
    assert agrees(after := shown("5"), places_expected(moved))
    assert after != before
    assert set(shown("5 ft").values()) == {VOIDED}
