import re
from functools import partial
from io import BytesIO

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from rfr_xl._exhibit.drawings import curve, views
from rfr_xl._exhibit.drawings.canvas import render
from rfr_xl._exhibit.drawings.pictures import all_file_names, draw_all
from rfr_xl._exhibit.findings import findings_of
from rfr_xl._progress import silent
from rfr_xl._study.model import Antenna, Study

from .reading import OTHER, OVAL, PANEL, V110, YAGI

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error")]  # such as a missing glyph

V60 = Antenna("V60", 14.25, 3.03, 0.6, 38.1)
CHART, SIDE_VIEW = (curve.draw_curve, curve.HEIGHT_IN), (views.draw_side_view, views.SIDE_VIEW_HEIGHT_IN)


def finding_of(antenna):
    return findings_of(Study([antenna]))[0]


def drawn(picture, antenna):
    draw, height_in = picture
    figures = []
    render(lambda figure: (draw(figure, finding_of(antenna)), figures.append(figure)), height_in)
    return figures[0]


def texts(artist):
    return [each.get_text() for each in artist.findobj(Text) if each.get_text()]


def panels(antenna):
    """The side view's artists, as one for each tier: the general population's is the lower."""
    figure = drawn(SIDE_VIEW, antenna)
    by_height = {}
    for artist in (*figure.artists, *figure.texts):
        if artist.get_transform() is not figure.transSubfigure and artist.get_transform() is not figure.transFigure:
            by_height.setdefault(artist.get_window_extent().y0 > 0.47 * figure.bbox.height, []).append(artist)
    return by_height[False], by_height[True]


def words(panel):
    return {each.get_text() for each in panel if isinstance(each, Text)}


def hatched(panel):
    return [each for each in panel if isinstance(each, Patch) and each.get_hatch()]


def test_the_chart_shows_the_published_curve_and_both_limits():
    figure = drawn(CHART, V60)
    lines = {line.get_label(): line for line in figure.axes[0].lines}
    distances_m, densities = lines["Density on the axis"].get_data()
    assert np.interp([1, 6, 20], distances_m, densities) == pytest.approx([3.4524, 2.4598, 0.3892], rel=1e-3)
    occupational = lines["Occupational limit, 5 mW/cm²: beam is within it"]
    general = lines["General population limit, 1 mW/cm²: beam exceeds it to 12.5 m"]
    assert (occupational.get_ydata()[0], general.get_ydata()[0]) == (5, 1)
    assert "Reflector: 4.287 mW/cm²" in lines


def test_the_side_view_hatches_only_what_is_exceeded():
    general, occupational = panels(V60)
    assert not hatched(occupational)
    assert {"Reflector:\nwithin limit", "Feed:\nnot evaluated"} <= words(occupational)
    assert len(hatched(general)) == 1
    # The main lobe, 100λ/D = 3.51° wide, is 0.764 m from the axis at 12.477 m.
    assert {"12.5 m", "0.8 m\nfrom the\naxis", "0.6 m from the axis, as far as 10.2 m"} <= words(general)
    assert {"Reflector:\nEXCEEDED", "Underneath:\nEXCEEDED"} <= words(general)


def test_the_side_view_shows_an_excess_at_the_feed_alone():
    _, occupational = panels(V60._replace(feed_diameter_m=0.05))
    assert len(hatched(occupational)) == 1
    assert {"Feed:\nEXCEEDED", "Reflector:\nwithin limit"} <= words(occupational)


def test_the_side_view_reaches_to_the_far_field_when_the_side_is_exceeded():
    general, occupational = panels(V110._replace(power_w=500))
    assert "31.5 m all round" in words(general)
    assert "1.1 m all round" in words(occupational)


@pytest.mark.parametrize(
    "antenna",
    [
        V110._replace(model="W" * 500, power_w=1e6),
        V110._replace(power_w=1e-9),
        Antenna("big", 14.25, 750, 9, 60.5),
        Antenna("biggest", 100, 1e6, 100, 98),
        Antenna("smallest", 0.1, 1, 0.05, -28),
        PANEL._replace(power_w=12345.6789),
        YAGI,
        YAGI._replace(model="faint", power_w=1e-9),
        YAGI._replace(model="fierce", power_w=1e6, gain_dbi=60),
    ],
    ids=lambda antenna: antenna.model[:8],
)
@pytest.mark.parametrize("picture", [CHART, SIDE_VIEW], ids=["chart", "side view"])
def test_extreme_antennas_keep_their_words_inside_the_picture(picture, antenna):
    figure = drawn(picture, antenna)
    for artist in (*figure.texts, *figure.legends, *(text for axes in figure.axes for text in axes.texts)):
        box = artist.get_window_extent()
        assert 0 <= box.x0 <= box.x1 <= figure.bbox.x1, artist


@pytest.mark.parametrize("antenna", [PANEL, OVAL, OTHER], ids=lambda antenna: antenna.model)
def test_another_outline_is_not_drawn_or_called_a_reflector(antenna):
    said = " ".join(texts(drawn(CHART, antenna)) + texts(drawn(SIDE_VIEW, antenna)))
    assert "Aperture:\nEXCEEDED" in said
    assert not re.search("(?i)reflector|dish|feed", said)

    def has_bowl_or_feed(antenna):
        lines = [each for each in panels(antenna)[0] if isinstance(each, Line2D)]
        return any(each.get_linewidth() == 3 or each.get_marker() == "s" for each in lines)

    assert has_bowl_or_feed(V60)
    assert not has_bowl_or_feed(antenna)


def test_an_excess_at_the_feed_of_an_ellipse_leaves_its_face_clear():
    general, occupational = panels(OVAL._replace(power_w=2, feed_diameter_m=0.05))
    assert {"Feed:\nEXCEEDED", "Aperture:\nwithin limit"} <= words(occupational)
    assert (len(hatched(occupational)), len(hatched(general))) == (1, 1)


def test_a_point_antenna_has_a_straight_line_and_a_circle_for_each_limit():
    figure = drawn(CHART, YAGI)
    distances_m, densities = figure.axes[0].lines[0].get_data()
    # 2.56 × 30 W × 10^1.89 / 4π is 474.41 W/m² at 1 m. The limits are 437/150 and 437/30 W/m².
    assert densities * distances_m**2 == pytest.approx([47.441] * len(densities), rel=1e-4)
    general, occupational = panels(YAGI)
    assert "12.8 m\nin every direction" in words(general)
    assert "5.8 m\nin every direction" in words(occupational)
    outer, inner = (hatched(panel)[0].get_window_extent() for panel in (general, occupational))
    assert outer.width / inner.width == pytest.approx(5**0.5, rel=0.01)
    assert outer.width == pytest.approx(outer.height, rel=0.01)
    assert not re.search("(?i)field|transition|reflector|aperture", " ".join([*texts(figure), *words(general)]))
    assert list(draw_all([finding_of(YAGI)], silent)) == all_file_names([finding_of(YAGI)])
    assert "regions.png" not in all_file_names([finding_of(YAGI)])


def test_the_pictures_have_no_colour():
    for png in draw_all([finding_of(V110)], silent).values():
        pixels = imread(BytesIO(png))
        assert np.ptp(pixels[..., :3], axis=2).max() == 0
        assert (pixels[..., 0].min(), pixels[..., 0].max()) == (0, 1)


@pytest.mark.parametrize(
    ("name", "title"),
    [(r"$\nothing$ é \$", r"Antenna 1: $\nothing$ é \$"), ("天线 1", "Antenna 1"), ("צלחת", "Antenna 1")],
)
def test_a_name_is_drawn_as_typed_or_not_at_all(name, title):
    assert drawn(CHART, V110._replace(model=name)).texts[0].get_text() == title


def test_a_users_matplotlib_settings_change_nothing():
    draw = partial(render, partial(curve.draw_curve, finding=finding_of(V110)), curve.HEIGHT_IN)
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "red", "savefig.bbox": "tight"}):
        styled = draw()
    assert styled == draw()


def test_file_names_are_plain_and_unique():
    models = ["Télé 1.2 m", "a/b", "A\\B", "../x", "CON", "天线", "天线", "", "x" * 500]
    names = all_file_names(
        findings_of(Study([V110._replace(model=model, power_w=1 + at) for at, model in enumerate(models)]))
    )
    assert names[:3] == ["regions.png", "01-tele-1-2-m-density.png", "01-tele-1-2-m-side-view.png"]
    assert len(set(names)) == 1 + 2 * len(models)
    assert all(re.fullmatch(r"[a-z0-9-]{1,60}\.png", name) for name in names)
