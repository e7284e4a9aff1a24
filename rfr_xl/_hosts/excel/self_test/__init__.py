"""RFR > Self-test. vba/RfrSelfTest.cls asks for one step at a time; this logs it, judges it, and gives the verdict."""

import platform
import tempfile
import time
import traceback
from pathlib import Path

from ...._errors import UserError
from .. import office
from ..environment import current_settings
from ..replies import Row, message_box, served
from .script import Step, script

REPORT = "report.txt"
_ARGUMENT_COUNT = 3  # the VBA reads this many
_MOST_LOGGED = 20  # of one step's problems


class _Run:
    """One press of the button. Each line reaches the report at once, so after a crash the last one names the step."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="rfr-xl self-test "))
        self.failures: dict[str, str] = {}  # each failed step's first problem, by its title
        self.skipped: list[str] = []
        self.count = 0
        settings = current_settings()
        self.log(f"Self-test of rfr-xl {settings.rfr_xl_version}, {time.strftime('%Y-%m-%d %H:%M')}")
        self.log(f"xlwings {settings.xlwings_version}, Python {platform.python_version()}, {platform.platform()}")
        self.log(*(line for finding in office.findings() for line in finding.lines()), "")
        self._script = script(self.folder, self.skipped)
        self._step = next(self._script)
        self._began_s = 0.0

    def log(self, *lines: str) -> None:
        with (self.folder / REPORT).open("a", encoding="utf-8-sig") as report:
            report.writelines(f"{line}\n" for line in lines)

    def begin_step(self) -> Row:
        step = self._step
        self.count += 1
        self.log(f"{self.count}. {step.title}")
        self._began_s = time.perf_counter()
        padding = [""] * (_ARGUMENT_COUNT - len(step.arguments))
        return [step.action, step.title, str(self.folder), str(step.copy or ""), *step.arguments, *padding]

    def advance(self, answer: object, excel_error: str) -> Row:
        """Judges the step that Excel has just performed, and begins the next."""
        step = self._step
        excel_s = time.perf_counter() - self._began_s
        problems = [excel_error] if excel_error else _problems(step, answer)
        python_s = time.perf_counter() - self._began_s - excel_s
        said = f", answer: {answer}" if answer != "" else ""
        self.log(f"    {'FAILED' if problems else 'ok'} (Excel {excel_s:.1f} s, Python {python_s:.1f} s){said}")
        self.log(*(f"    {problem}" for problem in problems[:_MOST_LOGGED]))
        if len(problems) > _MOST_LOGGED:
            self.log(f"    and {len(problems) - _MOST_LOGGED} more")
        if problems:
            self.failures[step.title] = problems[0]
        if problems and step.is_essential:
            self.skipped.append("the later steps, which depend on that one")
            return ["finish"]
        try:
            self._step = self._script.send(answer)
        except StopIteration:
            return ["finish"]
        return self.begin_step()

    def verdict(self) -> str:
        if self.failures:
            title, problem = next(iter(self.failures.items()))
            others = f"\nSteps that failed after it: {len(self.failures) - 1}." if len(self.failures) > 1 else ""
            verdict = f"The self-test FAILED at the step: {title}\n{problem}{others}\n\nDo not rely on the add-in."
        else:
            verdict = f"The self-test PASSED all {self.count} steps. This Excel calculates what rfr-xl does."
        return "\n".join([verdict, *(f"Not tried: {each}." for each in self.skipped)])


_run: _Run | None = None


@served
def start() -> Row:
    global _run
    _run = _Run()
    return _run.begin_step()


@served
def advance(answer: object, excel_error: str) -> Row:
    return _current_run().advance(answer, excel_error)


@served
def verdict() -> Row:
    run = _current_run()
    run.log("", words := run.verdict())
    advice = (
        f"Please zip the folder that opens next, and send it to rfr-xl's maintainers. It holds {REPORT} and the test's "
        f"own files, which may show your user name.\n{run.folder}"
    )
    return message_box(words, [run.folder], warning=bool(run.failures), advice=advice)


def _current_run() -> _Run:
    if _run is None:  # the add-in replaces a Python that has died, without a word
        raise UserError(f"Python stopped during that step. Please send that folder, with its {REPORT}, to us.")
    return _run


def _problems(step: Step, answer: object) -> list[str]:
    try:
        return step.judge(answer)
    except UserError as error:
        return str(error).split("\n")
    except Exception as error:  # nobody has yet seen what Excel saves, and the later steps should still run
        return [f"rfr-xl could not judge this step: {error!r}", *traceback.format_exc().splitlines()[-_MOST_LOGGED:]]
