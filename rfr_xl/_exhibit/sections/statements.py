"""What the exhibit asserts of one antenna. Each sentence follows from the figures, or quotes the user."""

import math
from collections.abc import Iterator
from decimal import ROUND_DOWN

from ..._core import dish
from ..._study import mitigation as measures
from ..._study.model import CIRCLE
from ..._study.table import TIERS, shown
from ..._study.zones import CATEGORY_NAMES, length
from ..._text import capitalised
from ..findings import Finding
from ..flags import INPUT_WARNING, mitigation_flag_kind
from ..prose import Statement, limit_name, listed, quotation, region_words

STATES_MITIGATION, ALSO_STATES = "The applicant states this mitigation:", "The applicant also states:"


def exposure(finding: Finding) -> Iterator[Statement]:
    """Where each limit is exceeded."""
    yield from _warnings(finding)
    tier = finding.antenna.tier
    subject = finding.name if finding.quantity == 1 else f"Each of these {finding.quantity} antennas"
    text = _against(subject, finding, tier)
    if not finding.exceeds_public_limit:
        text += " In those regions the antenna, taken alone, complies with that limit."
    yield Statement(text)
    if tier != "general":
        public = _against("The antenna", finding, "general")
        yield Statement(f"The occupational limit does not apply to members of the public. {public}")
    yield from (Statement(note) for each in TIERS if (note := _margin_note(finding, each)))
    if finding.omits_feed:
        yield Statement(_at_feed(finding))


def mitigation(finding: Finding, *, is_needed: bool) -> Iterator[Statement]:
    """The applicant's own words, or their lack."""
    is_stated = not measures.is_missing(finding.antenna)
    if is_stated:
        yield Statement(STATES_MITIGATION if is_needed else ALSO_STATES)
        yield from quotation(finding.antenna.mitigation)
    if is_needed and finding.is_confirmed:
        yield Statement(
            "The applicant confirms that these measures are in place, or will be before transmitting. Where a limit is "
            "exceeded, compliance depends on them. The calculations take no credit for them and do not test them."
        )
    elif is_needed:
        lack = "The applicant has not confirmed these measures" if is_stated else "No measure is stated"
        text = f"{lack} for where the general population limit is exceeded, so compliance is not shown."
        yield Statement(text, mitigation_flag_kind(finding))


def _warnings(finding: Finding) -> Iterator[Statement]:
    yield from (Statement(capitalised(warning), INPUT_WARNING) for warning in finding.open_warnings)
    if finding.warnings and finding.reason_for_accepting:
        warnings = " ".join(map(capitalised, finding.warnings))
        yield Statement(f"Note on the inputs. {warnings} The applicant holds them to be in order, for this reason:")
        yield from quotation(finding.reason_for_accepting)


def _against(subject: str, finding: Finding, tier: str) -> str:
    limit, zone = f"the {limit_name(tier)} of {finding.limit(tier)}", finding.zone_for(tier)
    if finding.is_point and zone:
        return f"{subject} exceeds {limit} {zone.where}. Beyond that distance the density is within the limit."
    row, density = finding.highest(tier)
    highest = f"{density} mW/cm², {region_words(row.zone, finding.shape)}"
    if not zone:
        evaluated = dict.fromkeys(region_words(each.zone, finding.shape) for each in finding.verdicts(tier)[0].rows)
        regions = listed(list(evaluated))
        return f"{subject} is within {limit} in every region evaluated: {regions}. The highest density is {highest}."
    text = (
        f"{subject} exceeds {limit} {zone.where}, and in no other region evaluated. The highest density is {highest}."
    )
    if "beam" not in zone.regions:
        text += (
            f" The beam is within that limit at every distance, with at most {finding.highest(tier, 'beam')[1]} mW/cm²."
        )
    return text


def _margin_note(finding: Finding, tier: str) -> str:
    """The note for a near field that is within a limit, while the true peak of a focused dish may not be."""
    zone = finding.zone_for(tier)
    bounds_m = []
    for edge in finding.edges:
        limit_mw_cm2 = edge.tiers[tier].limit_mw_cm2
        if edge.regions and dish.has_little_margin(edge.regions.nearfield_mw_cm2, limit_mw_cm2):
            bounds_m.append(float(dish.bounding_distance(edge.used.power_w, edge.used.gain_dbi, limit_mw_cm2)))
    if not bounds_m or (zone and zone.beam and zone.beam.length_m >= max(bounds_m)):
        return ""
    return (
        f"The near field is within the {limit_name(tier)} with little margin: a narrow peak on the axis can be about "
        f"{dish.FOCUSED_PEAK} times its figure. "
        f"Beyond {length(max(bounds_m))}, no such peak exceeds that limit (derived)."
    )


def _at_feed(finding: Finding) -> str:
    text = "The feed region was not evaluated, because no feed diameter was given."
    if finding.shape == CIRCLE:
        text += " The same power passes through a smaller area there, so the density is higher than at the reflector"
    else:
        text += " If a feed stands in front of the aperture, the density there is higher than at the aperture"
    may_rise = finding.category not in (None, max(CATEGORY_NAMES))
    text += ", and its category may be higher." if may_rise else "."
    edge = min(finding.edges, key=lambda each: each.tiers["general"].limit_mw_cm2)
    if edge.regions and edge.used.diameter_m and finding.shape == CIRCLE and not finding.exceeds_public_limit:
        # The feed's density is the surface's, times the ratio of their areas.
        least_m = edge.used.diameter_m * math.sqrt(edge.regions.surface_mw_cm2 / edge.tiers["general"].limit_mw_cm2)
        text += f" A feed under {shown(least_m, 2, ROUND_DOWN)} m across would be above the {limit_name('general')}."
    return text
