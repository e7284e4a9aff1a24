"""A worksheet function's declaration, and its evaluation on numbers."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar

import numpy as np

from .._core import aperture, dish
from .arguments import ARGUMENTS, Argument, Number
from .cell_values import CellError
from .rules import POSSIBLE_AREA, POSSIBLE_DISH, Rule, apply

PREFIX = "RFR_"  # of every worksheet function

P = ParamSpec("P")
R = TypeVar("R")
Values = dict[str, Any]  # by argument name, for a formula to pick from
Kind = Literal["each", "check", "total", "table", "constant", "cells"]
Choice = Callable[[Any, Any], Any]  # between an optional argument's value and its default


def _unless_omitted(value: object, default: object) -> object:
    return default if value is None else value


@dataclass(frozen=True, repr=False)
class Derived:
    """An optional argument's default, worked out from the other values."""

    description: str
    formula: Callable[..., object]

    def __repr__(self) -> str:
        return f"<{self.description}>"


@dataclass(frozen=True)
class Cells:
    """An argument that takes a range whole. The formula gets its rows, and reads the cells itself."""

    name: str
    meaning: str
    optional: bool = False
    allowed = "a range"

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    @property
    def help(self) -> str:
        return self.meaning

    def read(self, cell: object) -> Any:
        return cell


class Example(NamedTuple):
    """A call with a known result.

    `expected` is as published or derived by hand, to the digits shown. A tuple is a row, or a tuple of rows.
    """

    arguments: tuple[object, ...]
    expected: str


@dataclass(frozen=True)
class Function:
    """A worksheet function.

    `kind` says what ranges do: "each" and "check" give a result per cell, "total" sums them, "cells" takes them whole,
    and "table" and "constant" take none. `special` holds the arguments that differ from the usual ones of their names.
    """

    name: str
    help: str
    arguments: tuple[Argument | Cells, ...]
    defaults: dict[str, object]
    formula: Callable[..., Any]
    equation: str
    source: str
    examples: tuple[Example, ...]
    rules: tuple[Rule, ...]
    kind: Kind
    special: tuple[Argument, ...]

    @property
    def usage(self) -> str:
        names = (f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments)
        return f"{self.name}({', '.join(names)})"

    def call_text(self, example: Example) -> str:
        """The example as it is typed into a cell, after the =."""
        return f"{self.name}({','.join(map(_typed, example.arguments))})"

    def complete(self, given: Values, choose: Choice = _unless_omitted) -> Values:
        """The values in range, with the defaults, the area that counts, and the efficiency that the gain implies."""
        values = dict(given)
        takes_area = "area_m2" in self.defaults
        if takes_area or POSSIBLE_DISH in self.rules:
            circle_m2 = aperture.circle_area(values["diameter_m"])
            stated_m2 = choose(values.get("area_m2"), circle_m2) if takes_area else circle_m2
            values["circle_m2"] = circle_m2
            values["stated_area_m2"] = stated_m2
            if stated_m2 is circle_m2:  # saves three passes over a long array
                values["share_of_circle"] = 1.0
                values["area_m2"] = circle_m2
            else:
                values["share_of_circle"] = stated_m2 / circle_m2
                values["area_m2"] = aperture.counted_area(values["share_of_circle"], circle_m2)
            if "gain_dbi" in values:
                values["implied_efficiency"] = apply(dish.efficiency, values)
        for name, default in self.defaults.items():
            if name != "area_m2":
                fallback = apply(default.formula, values) if isinstance(default, Derived) else default
                values[name] = choose(values.get(name), fallback)
        return values


def _typed(value: object) -> str:
    if isinstance(value, tuple) and isinstance(value[0], tuple):
        return f"{{{';'.join(_typed(row)[1:-1] for row in value)}}}"
    if isinstance(value, tuple):
        return f"{{{','.join(map(_typed, value))}}}"
    return f'"{value}"' if isinstance(value, str) else str(value)


def declare(
    formula: Callable[..., Any],
    equation: str,
    source: str,
    *examples: Example,
    rules: Sequence[Rule] = (),
    kind: Kind = "each",
    special: Sequence[Argument] = (),
) -> Function:
    """The declaration of a formula: its name, parameters, defaults and docstring become the worksheet function's."""
    known = ARGUMENTS | {argument.name: argument for argument in special}
    declared = inspect.signature(formula).parameters
    defaults = {name: each.default for name, each in declared.items() if each.default is not each.empty}
    arguments = tuple(_optional(known[name], defaults[name]) if name in defaults else known[name] for name in declared)
    if "area_m2" in declared:
        rules = (POSSIBLE_AREA, POSSIBLE_DISH, *rules) if "gain_dbi" in declared else (POSSIBLE_AREA, *rules)
    name, help_text = _name_and_help(formula)
    return Function(
        name, help_text, arguments, defaults, formula, equation, source, examples, tuple(rules), kind, tuple(special)
    )


def declare_on_cells(
    formula: Callable[..., Any], arguments: Sequence[Argument | Cells], equation: str, *examples: Example
) -> Function:
    """The declaration of a function that takes ranges whole. An omitted range reaches it as one blank cell."""
    name, help_text = _name_and_help(formula)
    return Function(name, help_text, tuple(arguments), {}, formula, equation, "this product", examples, (), "cells", ())


def _name_and_help(formula: Callable[..., Any]) -> tuple[str, str]:
    return f"{PREFIX}{formula.__name__.upper()}", " ".join((formula.__doc__ or "").split())


def _optional(argument: Argument, default: object) -> Argument:
    shown = default.description if isinstance(default, Derived) else default
    return replace(argument, optional=True, meaning=f"{argument.meaning} If omitted: {shown}.")


def checked(function: Function, formula: Callable[P, R]) -> Callable[P, R]:
    """The formula as the Python library offers it: floats or arrays in, and a ValueError for any bad value."""
    signature = inspect.signature(formula)

    @functools.wraps(formula)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        bound = signature.bind(*args, **kwargs).arguments
        given = {argument.name: _accept(argument, bound.get(argument.name)) for argument in function.arguments}
        shape = _shape(given)
        with np.errstate(all="ignore"):
            values = function.complete(given)
            for rule in function.rules:
                _enforce(rule, values, shape)
            outcome = np.asarray(apply(formula, values))
        if outcome.dtype.kind == "f" and not np.isfinite(outcome).all():
            raise ValueError(f"{', '.join(given)}: these values give no finite result")
        if function.kind == "each" and outcome.shape != shape:
            outcome = np.broadcast_to(outcome, shape).copy()
        returned: R = outcome if outcome.ndim else outcome.item()  # type: ignore[assignment]
        return returned

    details = "".join(f"\n    {argument.name}: {argument.help}" for argument in function.arguments)
    call.__doc__ = f"{function.help}\n\n{function.equation} ({function.source})\n\nArguments:{details}"
    return call


def _accept(argument: Argument | Cells, value: object) -> object:
    if argument.optional and (value is None or isinstance(value, Derived)):
        return None
    if not isinstance(argument, Number):
        try:
            return argument.read(value)
        except CellError as error:
            raise ValueError(f"{argument.name} {error.reason}") from None
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "fiu" or np.ma.is_masked(value):
        raise ValueError(f"{argument.name} must be a number or an array of numbers")
    numbers = numbers.astype(np.float64, copy=False)
    # Two reductions cost less than comparing each element, and NaN spreads through both.
    for extreme in (numbers.min(), numbers.max()) if numbers.size else ():
        if not argument.range.holds(extreme):
            raise ValueError(f"{argument.name} {argument.refusal(extreme)}")
    return numbers[()]


def _shape(given: Values) -> tuple[int, ...]:
    shapes = {name: np.shape(value) for name, value in given.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(f"the shapes do not fit: {listed}") from None


def _enforce(rule: Rule, values: Values, shape: tuple[int, ...]) -> None:
    holds = apply(rule.holds, values)
    if not np.all(holds):
        first = np.argmin(np.broadcast_to(holds, shape))
        culprit = {name: np.broadcast_to(value, shape).flat[first] for name, value in values.items()}
        raise ValueError(f"{rule.argument} {apply(rule.explain, culprit)}")
