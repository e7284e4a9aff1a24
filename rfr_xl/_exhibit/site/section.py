"""The section's text and tables."""

from ..._core import duties, heights, point, pointing, surroundings
from ..._study.categories import NAMES
from ..._study.descriptions import worked_out
from ..._study.site.results import SHARED_DUTY, PlaceResult, percent
from ..._study.site.sources import Source
from ..._study.table import NOT_APPLICABLE, TIERS, shown
from ..findings import metres
from ..prose import highlighted, state
from ..word import Column, Span, Text, Word
from .conclusions import outcome
from .survey import Survey

HEADING = "The site"
_PERSON = f"{shown(heights.PERSON_M)} m"
_SHARE = f"{100 * SHARED_DUTY:g} %"


def site_section(word: Word, survey: Survey, plans: list[bytes]) -> None:
    word.heading(HEADING, new_page=True)
    state(word, [outcome(survey)])
    whole, *closer = plans
    word.picture(whole, f"Plan of the site, to scale. {_zones(survey)}")
    for plan in closer:
        word.picture(plan, "Part of the same plan, on a larger scale.")
    _assumptions(word, survey)
    if survey.places:
        _places(word, survey)
    _antennas(word, survey)


def _assumptions(word: Word, survey: Survey) -> None:
    text = (
        "Every antenna is taken to transmit at once, and to aim its worst for each spot within the azimuths and "
        "elevations listed below. Nothing shields, and the ground is level. From each antenna, a spot gets the highest "
        f"density from its floor to {_PERSON} above it. Each density is divided by the limit at its own frequency, and "
        "the fractions are added."
    )
    if any(source.assessment.regions for source in survey.sources.values()):
        text += (
            " Within one diameter of an aperture's center, on any side, the density is that of its surface. Farther "
            "out it is the off-axis density, without reflections. The figures for the feed and near the ground are "
            "not added."
        )
    if not all(source.assessment.regions for source in survey.sources.values()):
        text += f" A point source has its full gain all round, and {point.GROUND_REFLECTION} times that for reflection."
    word.paragraph([Span("Assumptions. ", bold=True), Span(text)])


def _zones(survey: Survey) -> str:
    if survey.views[0].zones.max() == 1:
        return "A person standing on the ground is within the general population limit; a raised place may differ."
    text = (
        "The zones are for a person standing on the ground; a raised place may differ. They err outward, and a "
        "symbol may hide a small one."
    )
    if survey.standard == duties.STANDARD:
        text += " Unshaded ground is in Category One."
    return text


def _places(word: Word, survey: Survey) -> None:
    is_fcc = survey.standard == duties.STANDARD
    word.heading("Places that people can reach", 2)
    text = (
        "The last column gives the largest source, and where a limit is exceeded, each that gives more than "
        f"{_SHARE} of its own limit."
    )
    if is_fcc:
        text += " Under 47 CFR 1.1307(b)(5), those share the duty to cure the excess."
    word.paragraph(text, keep_with_next=True)
    columns = [
        Column("Tag", 0.38),
        Column("Place", 1.15),
        Column("East, north (m)", 0.7),
        Column("Floor (m)", 0.45, numeric=True),
        Column("Tier", 0.87),
        Column("% of limit", 0.55, numeric=True),
        Column("Result", 0.85),
    ]
    if is_fcc:
        columns.append(Column("Category", 0.65))
    columns.append(Column("Sources (% of limit)", 1.55))
    rows = [_place_row(tag, result) for tag, result in survey.places.items()]
    word.table("Each place, from all antennas together. Percentages are rounded up.", columns, rows, whole=False)


def _place_row(tag: str, result: PlaceResult) -> list[Text]:
    place = result.place
    shares = result.responsible or result.shares[:1]
    return [
        tag,
        place.name,
        _position(place.east_m, place.north_m),
        _number(place.floor_height_m),
        TIERS[place.tier],
        percent(result.fraction_of_limit),
        [highlighted(result.result)] if result.exceeds else result.result,
        *([NAMES[result.category]] if result.category else []),
        "; ".join(f"{share.source.name} ({percent(share.fraction_of_limit)})" for share in shares),
    ]


def _antennas(word: Word, survey: Survey) -> None:
    word.heading("Antennas in place", 2)
    word.paragraph(
        "Azimuths run clockwise from north. The clearance is the distance in front of an antenna, at its lowest "
        f"elevation, beyond which a person {_PERSON} tall on the ground is a diameter or more below the beam's axis. "
        "It is not a safe distance: the plan shows where a limit could be exceeded.",
        keep_with_next=True,
    )
    columns = [
        Column("Tag", 0.5),
        Column("Antenna", 1.6),
        Column("East, north (m)", 0.85),
        Column("Center height (m)", 0.7, numeric=True),
        Column("Azimuth (°)", 0.85),
        Column("Elevation (°)", 0.85),
        Column("Clearance in front", 1.15, numeric=True),
    ]
    rows = [_antenna_row(tag, source) for tag, source in survey.sources.items()]
    word.table("Where each antenna stands and can aim.", columns, rows, whole=False)


def _antenna_row(tag: str, source: Source) -> list[Text]:
    spot, aim = source.placement, source.aim
    is_all_round = pointing.sweep(aim.azimuth_from_deg, aim.azimuth_to_deg) == 360
    return [
        tag,
        source.name,
        _position(spot.east_m, spot.north_m),
        _number(spot.centre_height_m),
        "All round" if is_all_round else _span(aim.azimuth_from_deg, aim.azimuth_to_deg),
        _span(aim.lowest_elevation_deg, aim.highest_elevation_deg) if source.assessment.regions else "Any",
        _clearance(source),
    ]


def _clearance(source: Source) -> str:
    diameter_m, lowest_deg = source.assessment.used.diameter_m, source.aim.lowest_elevation_deg
    if diameter_m is None:
        return NOT_APPLICABLE
    if lowest_deg <= 0:
        return "Beam does not rise"
    height_m = source.placement.centre_height_m
    return metres(float(surroundings.clearance(diameter_m, lowest_deg, heights.PERSON_M, height_m)))


def _number(value: float) -> str:
    return worked_out(value).replace("-", "−")


def _position(east_m: float, north_m: float) -> str:
    return f"{_number(east_m)}, {_number(north_m)}"


def _span(first_deg: float, last_deg: float) -> str:
    return _number(first_deg) if first_deg == last_deg else f"{_number(first_deg)} to {_number(last_deg)}"
