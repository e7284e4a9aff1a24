"""The exhibit's opening sections: its purpose, the regions, the limits and the formulas."""

import re

from .._core.limits import STANDARDS, W_M2_PER_MW_CM2, Standard
from .._functions.library import LIBRARY
from .._study.table import EFFICIENCY_ROW, FIGURE_ROWS, LIMIT_ROW, SAFE_DISTANCE_ROW, TIER_ROWS, TIERS, ZONES, shown
from .findings import Finding
from .word import Column, Span, Word

_REGIONS = {
    "beam": "Along the axis, in three parts. In the near field the beam is about as wide as the dish, and its density "
    "is taken to stay at its peak. In the transition region, from Rnf to Rff, the density falls inversely with "
    "distance. In the far field it falls inversely with the square of distance.",
    "beside": "One dish diameter or more from the axis, short of the far field. Closer to the axis, the density is "
    "taken to be that on the axis.",
    "reflector": "The surface of the main reflector.",
    "feed": "The feed or subreflector, and the space between it and the main reflector. It is evaluated only where "
    "its diameter is given.",
    "ground": "The space between the reflector's edge and the ground or deck.",
}
_SYMBOLS = (
    ("f", "Transmit frequency, in GHz", "λ", "Wavelength, in m"),
    ("P", "Power at the antenna flange, in W", "η", "Aperture efficiency"),
    ("D", "Diameter of the reflector, in m", "A", "Area of the aperture, πD² / 4, in m²"),
    ("G", "Gain on the axis, as a ratio", "a", "Area of the feed or subreflector, in m²"),
    ("θ", "Angle from the axis", "G(θ)", "Gain at that angle, as a ratio"),
    ("S", "Power density", "Snf", "Highest power density in the near field"),
    ("R", "Distance from the dish, in m", "Rnf, Rff", "End of the near field, start of the far field"),
)


def purpose(word: Word, standard: str, count: int) -> None:
    word.heading("Purpose and rules")
    antennas = "one earth station antenna" if count == 1 else f"{count} earth station antennas"
    word.paragraph(
        f"This exhibit estimates the radio-frequency power density around {antennas} and compares it with the limits "
        f"on human exposure in {STANDARDS[standard].title}. The estimates follow the method for aperture antennas in "
        "Bulletin 65, edition 97-01, of the FCC's Office of Engineering and Technology (OET 65)."
    )
    others = ", which an applicant must account for under 47 CFR 25.115(p)," if standard == "FCC" else ""
    word.paragraph(
        "The figures are calculated, not measured. Each antenna is taken alone, transmitting continuously at the "
        f"flange power in its table. Other sources at the site{others} are not included."
    )


def regions(word: Word, diagram: bytes) -> None:
    word.heading("Regions evaluated")
    word.paragraph("The method divides the space around a dish into regions, and gives the power density in each.")
    word.picture(diagram, "The regions around a dish, seen from the side. Not to scale.")
    word.paragraph(
        "The regions move with the dish: wherever the beam meets the ground or a structure, the beam's figures apply. "
        "The space directly behind the reflector is not evaluated."
    )
    rows = [(words.capitalize(), _with_subscripts(_REGIONS[zone])) for zone, words in ZONES.items()]
    word.table("The regions, as this exhibit names them.", [Column("Region", 1), Column("Extent", 4.5)], rows)


def limits(word: Word, standard: str, findings: list[Finding]) -> None:
    word.heading("Exposure limits")
    word.paragraph(
        "There are two tiers. The occupational (controlled) limit is only for people who are informed of their "
        "exposure, trained, and able to control it. The general population (uncontrolled) limit is for everyone else. "
        f"A density equal to a limit is within it. {_tiers_in_use(findings)} The results show both tiers."
    )
    applied = STANDARDS[standard]
    frequencies: dict[tuple[str, str, str], list[str]] = {}
    for tier, title in TIERS.items():
        for frequency_ghz, each in sorted({each.dish["frequency_ghz"]: each for each in findings}.items()):
            limit = LIMIT_ROW.show(each.against(tier).limit_mw_cm2)
            frequencies.setdefault((title, _band(applied, tier, frequency_ghz), limit), []).append(shown(frequency_ghz))
    word.table(
        f"The limits of {applied.title}, at the frequencies used.",
        [
            Column("Tier", 1.2),
            Column("Band (GHz)", 1.2),
            Column("Transmit frequency (GHz)", 2.5),
            Column(f"{LIMIT_ROW.heading} ({LIMIT_ROW.unit})", 1.1, numeric=True),
        ],
        [(title, band, ", ".join(used), limit) for (title, band, limit), used in frequencies.items()],
        whole=False,
    )


def _tiers_in_use(findings: list[Finding]) -> str:
    titles = {each.own.title.lower() for each in findings}
    if len(titles) > 1:
        return "The overview gives the tier that each antenna is judged against."
    subject = "The antenna" if len(findings) == 1 else "Every antenna here"
    return f"{subject} is judged against the {titles.pop()}."


def _band(standard: Standard, tier: str, frequency_ghz: float) -> str:
    """At an edge, the band whose limit applies: the lower."""
    bands = standard.tiers[tier]
    lows_ghz = [standard.span_ghz.low, *(band.upper_ghz for band in bands)]
    low_ghz, band = min(
        ((low, band) for low, band in zip(lows_ghz, bands, strict=False) if low <= frequency_ghz <= band.upper_ghz),
        key=lambda pair: pair[1].at(frequency_ghz),
    )
    return f"{shown(low_ghz)} to {shown(band.upper_ghz)}"


def formulas(word: Word) -> None:
    word.heading("Formulas and symbols")
    word.paragraph(
        f"The formulas give densities in W/m². The results are in mW/cm²; 1 mW/cm² is {W_M2_PER_MW_CM2} W/m². Verdicts "
        "compare unrounded values. Safe distances are rounded up, and highest powers down.",
        keep_with_next=True,
    )
    quantities = {
        "Wavelength": LIBRARY["RFR_WAVELENGTH"],
        f"{EFFICIENCY_ROW.label}, unless stated": EFFICIENCY_ROW.function,
        **{row.label: row.function for row in FIGURE_ROWS},
        "Power Density on Axis, for the charts": LIBRARY["RFR_ONAXIS"],
        "Power Density off Axis, for the side views": LIBRARY["RFR_OFFAXIS"],
        SAFE_DISTANCE_ROW.label: SAFE_DISTANCE_ROW.function,
        TIER_ROWS[-1].label.partition(",")[0]: TIER_ROWS[-1].function,
    }
    word.table(
        "Formulas.",
        [Column("Quantity", 2.5), Column("Formula", 2.2), Column("Source", 1.8)],
        [(label, _with_subscripts(each.equation), _with_subscripts(each.source)) for label, each in quantities.items()],
    )
    word.paragraph(
        "G(θ) follows the sidelobe envelope of 47 CFR 25.209(a); across the main lobe, and short of the envelope's "
        "first angle, it is G. The safe distance concerns the beam alone, and is 0 if the beam never exceeds the "
        "limit. The highest powers concern the reflector or the beam, not the feed.",
        "Table Note",
    )
    word.table(
        "Symbols.",
        [Column("Symbol", 1), Column("Meaning", 4)] * 2,
        [[_with_subscripts(text) for text in row] for row in _SYMBOLS],
    )


def _with_subscripts(text: str) -> list[Span]:
    parts = re.split(r"(?<=[RS])(nf|ff)", text)
    return [Span(part, subscript=bool(index % 2)) for index, part in enumerate(parts)]
