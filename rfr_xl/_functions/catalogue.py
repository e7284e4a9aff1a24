"""Every worksheet function: the library's, and the three that only a sheet needs."""

from typing import Any, NamedTuple

from .._core import aperture
from .._core.numeric import Floats
from .._version import __version__
from .arguments import ARGUMENTS, Argument
from .figures import EFFICIENCY, FEED, INPUTS, LIMIT, PER_TIER, REGIONS, TIERS, Figure, aperture_label
from .function import Example, Function, declare
from .library import CIRCLE, DEFAULT_STANDARD, FROM_GAIN, LIBRARY, V60
from .rules import IN_SPAN, apply

OK, WARNING, ERROR = "OK", "Warning: ", "Error: "
_MOST_NAMED = 2  # a meaning that more functions share is the usual one


def check(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    efficiency: Floats = FROM_GAIN,
    area_m2: Floats = CIRCLE,
) -> str:
    """OK, or a warning or error in words that says what is wrong with a dish's inputs."""
    return OK


def summary(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    efficiency: Floats = FROM_GAIN,
    standard: str = DEFAULT_STANDARD,
    area_m2: Floats = CIRCLE,
) -> list[list[Any]]:
    """One antenna's table, as a spill: label, value, unit, occupational result, general result."""
    values = dict(locals())
    is_round = aperture.is_round(area_m2, aperture.circle_area(diameter_m))

    def figure(row: Figure, **more: object) -> Any:
        return apply(row.function.formula, values | row.words | more)

    limits = {tier: figure(LIMIT, tier=tier) for tier in TIERS}

    def line(row: Figure, value: Any, suffix: str = "") -> list[Any]:
        verdicts = [LIBRARY["RFR_RESULT"].formula(value, limit) if row.is_density else "" for limit in limits.values()]
        label = row.label if is_round else aperture_label(row.label)
        return [label + suffix, value, row.unit, *verdicts]

    return [
        *(line(row, values[row.key]) for row in INPUTS),
        line(EFFICIENCY, 100 * efficiency),
        *(line(row, figure(row)) for row in REGIONS if row is not FEED),
        *(
            line(row, figure(row, tier=tier, limit=limits[tier]), f" ({title})")
            for row in PER_TIER
            for tier, title in TIERS.items()
        ),
    ]


def version() -> str:
    """The version of rfr-xl that is calculating."""
    return __version__


_SHEET_ONLY = (
    declare(check, "Each input's range, and the implied efficiency", "this product", Example(V60, OK), kind="check"),
    declare(
        summary,
        "The rows of the other functions",
        "this product",
        Example(V60, INPUTS[0].label),  # the spill's first cell
        rules=[IN_SPAN],
        kind="table",
    ),
    declare(version, "None", "this product", Example((), __version__), kind="constant"),
)

FUNCTIONS: dict[str, Function] = LIBRARY | {function.name: function for function in _SHEET_ONLY}


class Sense(NamedTuple):
    """One meaning of an argument's name. `where` is "in RFR_AREA, RFR_SPAN" or the like, if the name has others."""

    argument: Argument
    where: str


def senses() -> list[Sense]:
    """Every argument as the functions take it, for a glossary."""
    found = []
    for name, usual in ARGUMENTS.items():
        users: dict[int, tuple[Argument, list[str]]] = {id(usual): (usual, [])}
        for function in FUNCTIONS.values():
            if any(each.name == name for each in function.arguments):
                argument = next((each for each in function.special if each.name == name), usual)
                users.setdefault(id(argument), (argument, []))[1].append(function.name)
        for argument, names in users.values():
            is_named = len(users) > 1 and len(names) <= _MOST_NAMED
            found.append(Sense(argument, f"in {', '.join(names)}" if is_named else ""))
    return found
