"""What the exhibit asserts. Each sentence follows from the figures, or quotes the user."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._study.table import TIERS, ZONES
from .findings import Finding, Verdict

MITIGATION_REQUIRED = "Mitigation required"
INPUT_WARNING = "Input warning"


class Statement(NamedTuple):
    """A paragraph. `flag` goes before it, highlighted; `quoted` marks the user's own words."""

    text: str
    flag: str = ""
    quoted: bool = False


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def about(finding: Finding) -> Iterator[Statement]:
    """One antenna's compliance statement."""
    own = finding.own
    yield Statement(
        _exposure(finding.name, own) + ("" if own.zones else " In those regions the antenna complies with that limit.")
    )
    if finding.needs_mitigation:
        yield Statement(
            "No measure is stated for the places where the limit is exceeded, so compliance is not shown.",
            MITIGATION_REQUIRED,
        )
    elif finding.mitigation:
        yield Statement("The applicant states this mitigation:" if own.zones else "The applicant also states:")
        yield from (Statement(line, quoted=True) for line in finding.mitigation)
        if own.zones:
            yield Statement(
                "Where the limit is exceeded, compliance depends on this mitigation. "
                "The calculations take no credit for it and do not test it."
            )
    if own.tier != "general":
        yield Statement(
            "The occupational limit does not apply to members of the public. "
            + _exposure("The antenna", finding.against("general"))
        )
    if not finding.has_feed:
        yield Statement(
            "The feed region was not evaluated, because no feed diameter was given. "
            "The same power passes through a smaller area there, so the density is higher than at the reflector."
        )


def _exposure(subject: str, verdict: Verdict) -> str:
    limit = f"the {verdict.title.lower()} of {verdict.limit} mW/cm²"
    if not verdict.zones:
        regions = listed([ZONES[zone] for zone in verdict.safe_zones])
        peak = max(verdict.rows, key=lambda row: verdict.densities[row.key]).zone
        return (
            f"{subject} is within {limit} in every region evaluated: {regions}. "
            f"The highest density among them is {verdict.highest(peak)}, {ZONES[peak]}."
        )
    places = listed([_place(verdict, zone) for zone in verdict.zones])
    if "beam" not in verdict.zones:
        return (
            f"{subject} exceeds {limit} {places}, and in no other region evaluated. "
            f"The beam is within that limit at every distance: its highest density is {verdict.highest('beam')}."
        )
    text = f"{subject} exceeds {limit} {places}. Beyond {verdict.safe_distance} the beam is within that limit."
    if "beside" in verdict.zones:
        text += " The method gives no distance to the side of the beam at which the limit is met."
    return text


def _place(verdict: Verdict, zone: str) -> str:
    if zone == "beam":
        return f"{ZONES[zone]} out to {verdict.safe_distance} from the dish (up to {verdict.highest(zone)})"
    offset = " one diameter from its axis" if zone == "beside" else ""
    return f"{ZONES[zone]} ({verdict.highest(zone)}{offset})"


def in_brief(verdict: Verdict) -> str:
    """Where the limit is exceeded, without the densities."""
    reach = {"beam": f" out to {verdict.safe_distance}"}
    return listed([ZONES[zone] + reach.get(zone, "") for zone in verdict.zones])


def conclusion(findings: list[Finding]) -> Iterator[Statement]:
    if lacking := [each for each in findings if each.needs_mitigation]:
        yield Statement(
            f"This exhibit does not show compliance. No measure is stated for {_names(lacking)}.", MITIGATION_REQUIRED
        )
    for tier in TIERS:
        judged = [each for each in findings if each.own.tier == tier]
        if passing := [each for each in judged if not each.own.zones]:
            verb = "is" if len(passing) == 1 else "are"
            yield _sentence(
                f"{_names(passing)} {verb} within the {passing[0].own.title.lower()} in every region evaluated."
            )
        for (title, places, mitigated), alike in _by_excess(judged).items():
            outcome = "depends on the mitigation that the applicant states" if mitigated else "is not shown"
            yield _sentence(f"{_names(alike)} {_exceed(alike)} the {title} {places}. Compliance there {outcome}.")
    if public := [each for each in findings if each.own.tier != "general" and each.against("general").zones]:
        yield Statement(
            "A finding against the occupational limit does not extend to members of the public. Of the antennas judged "
            f"against it, {_names(public)} {_exceed(public)} the general population limit, "
            "in the places that each compliance statement gives."
        )
    if no_feed := [each for each in findings if not each.has_feed]:
        whose = "any antenna" if len(no_feed) == len(findings) > 1 else _names(no_feed)
        yield Statement(f"The feed region was not evaluated for {whose}, and these findings do not cover it.")
    if doubtful := [each for each in findings if each.assessment.warnings]:
        yield Statement(f"The findings for {_names(doubtful)} rest on unusual inputs.", INPUT_WARNING)


def _by_excess(findings: list[Finding]) -> dict[tuple[str, str, bool], list[Finding]]:
    groups: dict[tuple[str, str, bool], list[Finding]] = {}
    for each in findings:
        if (own := each.own).zones:
            groups.setdefault((own.title.lower(), in_brief(own), bool(each.mitigation)), []).append(each)
    return groups


def _names(findings: list[Finding]) -> str:
    noun = "antenna" if len(findings) == 1 else "antennas"
    return f"{noun} {listed([f'{each.number} ({each.name})' for each in findings])}"


def _exceed(findings: list[Finding]) -> str:
    return "exceeds" if len(findings) == 1 else "exceed"


def _sentence(text: str) -> Statement:
    return Statement(text[0].upper() + text[1:])
