"""What follows from a site's results: the flags, and the sentences of the overview and the conclusion."""

from collections.abc import Iterator

from ..._core import duties
from ..._study.categories import NAMES
from ..._study.site.results import PlaceResult, percent
from ..._study.table import TIERS
from ..._text import printable
from ..flags import MITIGATION_REQUIRED, Flag
from ..prose import Statement, capitalised, listed, names
from .survey import Survey

PLACE_EXCEEDED = "Limit exceeded at a place"
NOT_PLACED = "Not on the site"
NO_PLACES = "No places"


def _place_name(tag: str, result: PlaceResult) -> str:
    return f"{tag} ({printable(result.place.name)})"


def _places(results: dict[str, PlaceResult]) -> str:
    return listed([_place_name(tag, result) for tag, result in results.items()])


def site_flags(survey: Survey) -> Iterator[Flag]:
    for tag, result in survey.places.items():
        if result.exceeds:
            text = (
                f"gets {percent(result.fraction_of_limit)} % of the {TIERS[result.place.tier].lower()} limit. "
                "Lower the power, narrow the aim or move an antenna, or close the place off."
            )
            yield Flag(PLACE_EXCEEDED, text, f"place {_place_name(tag, result)}", withholds=True)
    for finding in survey.leading:
        if not finding.mitigation and not finding.needs_mitigation:  # the latter has a flag of its own
            text = (
                "is within the general population limit alone, but is the largest source where the site's antennas "
                "together exceed it. Describe the measures there in its Mitigation cell."
            )
            yield Flag(MITIGATION_REQUIRED, text, names([finding]), finding.antenna.place, withholds=True)
    for finding in survey.unplaced:
        text = "is counted at no place. If it transmits at this site, add it to the Site sheet."
        yield Flag(NOT_PLACED, text, names([finding]), finding.antenna.place)
    if not survey.places:
        yield Flag(NO_PLACES, "The Site sheet places antennas, but lists no place that people can reach.")


def outcome(survey: Survey) -> Statement:
    """In a paragraph, with what it leaves out."""
    sentences = [*_at_places(survey), *_kept_from_public(survey)]
    if survey.unplaced:
        verb = "is" if len(survey.unplaced) == 1 else "are"
        sentences.append(capitalised(f"{names(survey.unplaced)} {verb} not on the site plan, and not counted."))
    return Statement(" ".join(sentences))


def _at_places(survey: Survey) -> Iterator[str]:
    together = "With the antennas on the site plan transmitting together,"
    if not survey.places:
        yield "No place on the site was evaluated."
    elif exceeded := {tag: result for tag, result in survey.places.items() if result.exceeds}:
        yield f"{together} the limit is exceeded at {_places(exceeded)}."
    else:
        tag, highest = max(survey.places.items(), key=lambda each: each[1].fraction_of_limit)
        yield f"{together} every place listed is within the limit of its tier."
        yield f"The highest is {_place_name(tag, highest)}, at {percent(highest.fraction_of_limit)} %."


def _kept_from_public(survey: Survey) -> Iterator[str]:
    where = [f"at {_places(survey.closed)}"] if survey.closed else []
    if survey.highest_zone > 1:
        where.append("on the ground that the plan shades")
    if not where:
        return
    yield f"The general population limit may be exceeded {', and '.join(where)}: the public must be kept out."
    if survey.standard == duties.STANDARD:
        highest = NAMES[max(survey.highest_zone, 2)]
        yield f"The highest category there is {highest}, and 47 CFR 1.1307(b)(4) requires signs and access control."
    if unmitigated := [each for each in survey.leading if not each.mitigation]:
        yield f"Compliance there is not shown: no measure is stated for {names(unmitigated)}."
    else:
        yield "Compliance there depends on the mitigation that the applicant states."
