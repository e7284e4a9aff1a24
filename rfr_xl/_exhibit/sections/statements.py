"""What the exhibit asserts of one antenna. Each sentence follows from the figures, or quotes the user."""

import math
from collections.abc import Iterator
from decimal import ROUND_DOWN

from ..._study.categories import NAMES
from ..._study.model import CIRCLE, RECTANGLE
from ..._study.table import shown
from ..findings import Finding, Verdict
from ..flags import INPUT_WARNING, MITIGATION_REQUIRED
from ..prose import Statement, capitalised, listed, zone_words


def exposure(finding: Finding) -> Iterator[Statement]:
    """Where each limit is exceeded."""
    for warning in finding.assessment.warnings:
        yield Statement(capitalised(warning), INPUT_WARNING)
    text = _against(finding.name, finding, finding.own)
    if not finding.public.zones:
        text += " In those regions the antenna, taken alone, complies with that limit."
    yield Statement(text)
    if finding.own.tier != "general":
        public = _against("The antenna", finding, finding.public)
        yield Statement(f"The occupational limit does not apply to members of the public. {public}")
    if finding.omits_feed:
        yield Statement(_at_feed(finding))


def mitigation(finding: Finding) -> Iterator[Statement]:
    """The applicant's own words, or their lack."""
    if finding.needs_mitigation:
        yield Statement(
            "No measure is stated for the places where the general population limit is exceeded, so compliance is "
            "not shown.",
            MITIGATION_REQUIRED,
        )
    elif finding.mitigation:
        is_needed = bool(finding.public.zones)
        yield Statement("The applicant states this mitigation:" if is_needed else "The applicant also states:")
        yield from (Statement(line, quoted=True) for line in finding.mitigation)
        if is_needed:
            yield Statement(
                "Where a limit is exceeded, compliance depends on this mitigation. "
                "The calculations take no credit for it and do not test it."
            )


def _at_feed(finding: Finding) -> str:
    text = "The feed region was not evaluated, because no feed diameter was given."
    if finding.shape == CIRCLE:
        text += " The same power passes through a smaller area there, so the density is higher than at the reflector"
    else:
        text += " A flat panel has no such region." if finding.shape == RECTANGLE else ""
        text += " If a feed stands in front of the aperture, the density there is higher than at the aperture"
    may_rise = finding.assessment.category not in (None, max(NAMES))
    text += ", and its category may be higher." if may_rise else "."
    aperture, public = finding.aperture, finding.public
    if aperture and finding.shape == CIRCLE and not public.zones:
        # The feed's density is the surface's, times the ratio of their areas.
        least_m = aperture.diameter_m * math.sqrt(aperture.regions.surface_mw_cm2 / public.limit_mw_cm2)
        text += f" A feed under {shown(least_m, 2, ROUND_DOWN)} m across would be above the {public.title.lower()}."
    return text


def _against(subject: str, finding: Finding, verdict: Verdict) -> str:
    limit = f"the {verdict.title.lower()} of {verdict.limit} mW/cm²"
    if not finding.aperture:
        return (
            f"{subject} exceeds {limit} in the beam out to {verdict.safe_distance}, a distance that is taken to hold "
            "in every direction. Beyond it the density is within that limit."
        )
    if not verdict.zones:
        regions = listed([zone_words(zone, finding.shape) for zone in verdict.safe_zones])
        peak = verdict.peak.zone
        return (
            f"{subject} is within {limit} in every region evaluated: {regions}. "
            f"The highest density among them is {verdict.highest(peak)}, {zone_words(peak, finding.shape)}."
        )
    places = listed([_place(verdict, zone, finding.shape) for zone in verdict.zones])
    if "beam" not in verdict.zones:
        return (
            f"{subject} exceeds {limit} {places}, and in no other region evaluated. "
            f"The beam is within that limit at every distance: its highest density is {verdict.highest('beam')}."
        )
    text = f"{subject} exceeds {limit} {places}. Beyond {verdict.safe_distance} the beam is within that limit."
    if "beside" in verdict.zones:
        text += " The method gives no distance to the side of the beam at which the limit is met."
    return text


def _place(verdict: Verdict, zone: str, shape: str) -> str:
    words = zone_words(zone, shape)
    if zone == "beam":
        antenna = "dish" if shape == CIRCLE else "antenna"
        return f"{words} out to {verdict.safe_distance} from the {antenna} (up to {verdict.highest(zone)})"
    if zone == "beside":
        offset = "one diameter" if shape == CIRCLE else "one largest dimension"
        return f"{words} ({verdict.highest(zone)} {offset} from its axis)"
    return f"{words} ({verdict.highest(zone)})"
