"""formualizer, with our functions registered."""

import mmap
import signal
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache, partial

import formualizer

from .._errors import UserError
from .._functions.call import call
from .._functions.function import Function
from .._xlsx.package import MOST_UNPACKED_BYTES
from .values import UNSUPPORTED, as_raw, as_value

_MOST_REMEMBERED = 1024
_UNHASHABLE = {list, dict}  # a range, and an error
_ENGINE_ERRORS = (formualizer.ExcelEvaluationError, formualizer.ParserError, OSError, RuntimeError, ValueError)


class Backend:
    """A workbook that is loaded into formualizer, ready to calculate.

    `workbook` is formualizer's. `helpers` exist only in that copy, and `tick` runs at each of our calls.
    """

    def __init__(
        self,
        data: bytes,
        functions: Mapping[str, Function],
        helpers: Mapping[str, Callable[..., object]],
        *,
        from_1904: bool,
        tick: Callable[[], None],
    ) -> None:
        config = formualizer.EvaluationConfig()
        config.enable_parallel = False  # our functions hold the interpreter's lock anyway
        config.date_system = "1904" if from_1904 else "1900"
        limits = dict.fromkeys(("max_input_bytes", "max_expanded_bytes", "max_part_bytes"), 2 * MOST_UNPACKED_BYTES)
        with _failure_reported():
            self.workbook = formualizer.Workbook.from_bytes(
                data, config=formualizer.WorkbookConfig(eval_config=config), load_limits=limits
            )
        self.workbook.set_temporal_egress("serial")
        self._failures: list[BaseException] = []
        ours: dict[str, Callable[..., object]] = {
            name: _callback(function, tick) for name, function in functions.items()
        }
        for name, callback in {**ours, **helpers}.items():
            self.workbook.register_function(name, partial(_watched, self._failures, callback))

    @property
    def lost_names(self) -> set[str]:
        """The defined names that it could not load, in lower case."""
        return {each["name"].lower() for each in self.workbook.name_import_diagnostics}

    def evaluate(self, cells: list[tuple[str, int, int]] | None = None) -> None:
        """Calculates those cells, or all.

        Raises what a callback raised, which formualizer turns into a mere #VALUE!.
        """
        with _failure_reported(), _interruption_noted(self._failures):
            if cells is None:
                self.workbook.evaluate_all()
            else:
                self.workbook.evaluate_cells(cells)
        if not self._failures:
            return
        failure = self._failures[0]
        if isinstance(failure, MemoryError | KeyboardInterrupt):
            raise failure
        raise _refusal(failure) from failure


def _watched(failures: list[BaseException], callback: Callable[..., object], *arguments: object) -> object:
    if not failures:
        try:
            return callback(*arguments)
        except BaseException as failure:
            failures.append(failure)
    return None


@contextmanager
def _interruption_noted(failures: list[BaseException]) -> Iterator[None]:
    """Ctrl+C would be raised on entering a callback, before any `try` of ours."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: failures.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def _failure_reported() -> Iterator[None]:
    try:
        yield
    except _ENGINE_ERRORS as error:
        raise _refusal(error) from error


def _refusal(failure: BaseException) -> UserError:
    return UserError(f"the engine cannot calculate this workbook: {failure}")


def _callback(function: Function, tick: Callable[[], None]) -> Callable[..., object]:
    """A long list asks for the same limit, or about the same dish, again and again."""
    remembered = lru_cache(_MOST_REMEMBERED, typed=True)(partial(_call, function))

    def callback(*arguments: Hashable) -> object:
        tick()
        if _UNHASHABLE.isdisjoint(map(type, arguments)):
            return remembered(*arguments)
        return _call(function, *arguments)

    return callback


def _call(function: Function, *arguments: object) -> object:
    result = call(function, [each if type(each) is float else _as_cells(each) for each in arguments])
    return [list(map(as_raw, row)) for row in result] if isinstance(result, list) else as_raw(result)


def _as_cells(raw: object) -> object:
    if isinstance(raw, list):
        return [[cell if cell is None or type(cell) is str else as_value(cell) for cell in row] for row in raw]
    return as_value(raw)


def ensure_memory(size_bytes: int) -> None:
    """formualizer ends the whole process when it gets no memory. So we ask first, and touch none of it."""
    try:
        mmap.mmap(-1, size_bytes).close()
    except OSError as error:
        raise MemoryError from error


@cache
def knows(function_name: str) -> bool:
    """Whether formualizer has that function. It publishes no list, so we ask it."""
    workbook = formualizer.Workbook()
    workbook.sheet("S").set_formula(1, 1, f"={function_name}()")
    try:
        return as_value(workbook.evaluate_cell("S", 1, 1)) not in ("#NAME?", UNSUPPORTED)
    except formualizer.ExcelEvaluationError:
        return False
