"""What `--out` writes: the plan, a chart, a report or calendars."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

import typer

from ganttry import engine
from ganttry.engine import InputError, Problem, Study, TradeOff
from ganttry.engine._files.protected import refuse_if_protected
from ganttry.engine._files.saving import writer_for, writer_of
from ganttry.engine._formats import saving_suffixes
from ganttry.engine._plugins.registry import installed
from ganttry.engine._scenarios import left_out
from ganttry.engine.charts import Listing

from ..printing.printout import CALENDAR, DRAWN, PAPERS, TRADE_OFF, WORKBOOK, Printout
from ..printing.saving import save_printout
from ..system.display import missing_libraries
from .arguments import command_line
from .report import print_problems

Paper = Annotated[
    str | None,
    typer.Option(
        help="a4, a3, letter, tabloid or one-sheet. Default: a4, or one sheet for a picture."
    ),
]
_MOST_LISTED = 30


@dataclass(frozen=True)
class Output:
    """Raises InputError as soon as it can tell that it could not be written."""

    plan: Path
    path: Path | None
    view: str | None = None
    report: str | None = None
    paper: str | None = None
    days: int | None = None
    warnings: list[Problem] = field(default_factory=list, init=False)
    """From writing, such as where a dated copy is. They have been printed."""

    def __post_init__(self) -> None:
        self._check_flags()
        if self.path is None:
            return
        refuse_if_protected(self.path)
        if not self._is_printout:
            _check_plan_format(self.path)
        elif self._suffix in DRAWN:
            _prepare_to_draw()

    def check(self, study: Study, *, may_trade_off: bool = False) -> None:
        """Whether the plan has what was asked for. It need not have a schedule yet."""
        if self._is_printout:
            self._printout(study, (), [TRADE_OFF] * may_trade_off)
        elif self.path:
            writer_of(study, self.path)

    def write(self, study: Study, trade_offs: Sequence[TradeOff] = ()) -> str:
        """Gives a line that says what was written."""
        assert self.path
        if not self._is_printout:
            for warning in engine.save(study, self.path):
                self._warn(warning)
            is_result_only = self._suffix == ".csv" and study.schedule is not None
            saved = f"Saved the {'schedule alone' if is_result_only else 'plan'} as {self.path}"
            return f"{saved}\n{left_out(study.document, self._suffix)}".strip()
        if study.schedule is None:
            self.check(study, may_trade_off=True)
            command = command_line(("ganttry", "solve", str(self.plan), "--out", str(self.path)))
            raise InputError(f"{self.plan.name} has no schedule to show. Try: {command}")
        printout = self._printout(study, trade_offs, [TRADE_OFF] * bool(trade_offs))
        files = save_printout(printout, self.path, warn=self._warn)
        more = f" and {len(files) - 1} more beside it" * bool(files[1:])
        return f"Saved {printout.name} as {files[0]}{more}" if files else "Nobody has a calendar."

    def write_report(self, study: Study, listing: Listing) -> str:
        """Of a listing that is none of the desk's own."""
        assert self.path
        name, title = listing.pages[0], self.plan.resolve().stem
        printout = Printout(study, title, name, True, self._paper, given=listing)
        return f"Saved {name} as {save_printout(printout, self.path, warn=self._warn)[0]}"

    @property
    def _paper(self) -> str | None:
        usual = "A4" if self._suffix == ".pdf" else None
        return usual if self.paper is None else PAPERS[_choose("--paper", self.paper, PAPERS)]

    def _warn(self, text: str) -> None:
        self.warnings.append(Problem(text, warning=True))
        print_problems(self.warnings[-1:])

    @property
    def _suffix(self) -> str:
        return self.path.suffix.lower() if self.path else ""

    @property
    def _given(self) -> list[str]:
        flags = {"--view": self.view, "--report": self.report, "--paper": self.paper}
        flags["--days"] = None if self.days is None else str(self.days)
        return [flag for flag, value in flags.items() if value is not None]

    @property
    def _is_printout(self) -> bool:
        """A plugin's format comes first, if it writes such files and no flag says otherwise."""
        is_taken = any(self._suffix in saving_suffixes(format_) for format_ in installed().formats)
        return bool(self._given) or (self._suffix in (*DRAWN, CALENDAR) and not is_taken)

    def _check_flags(self) -> None:
        if self.view is not None and self.report is not None:
            raise InputError("Give either --view or --report, not both.")
        if self.days is not None and self.report is None:
            raise InputError("--days needs --report with a dispatch list.")
        is_workbook = self._suffix == WORKBOOK and self.report is not None
        if self._given and not (self._suffix in DRAWN or is_workbook):
            also = "" if self.view is not None else ", or a report in an .xlsx file"
            raise InputError(f"{self._given[0]} needs --out with a .pdf, .png or .svg file{also}.")
        if self.paper is not None:
            _choose("--paper", self.paper, PAPERS)

    def _printout(self, study: Study, trade_offs: Sequence[TradeOff], more: list[str]) -> Printout:
        if self._suffix == CALENDAR:
            study.desk.calendars()
            name = "the calendars"
        elif self.report is not None:
            name = _choose("--report", self.report, study.desk.reports())
        elif views := [*study.desk.views(), *more]:
            name = views[0] if self.view is None else _choose("--view", self.view, views)
        else:
            raise InputError("This plan has no chart.")
        title, is_report = self.plan.resolve().stem, self.report is not None
        return Printout(
            study,
            title,
            name,
            is_report,
            self._paper,
            days=self.days,
            trade_offs=trade_offs,
            source=self.plan,
        )


def _check_plan_format(path: Path) -> None:
    try:
        writer_for(path)
    except InputError as error:
        more = "A chart goes into .pdf, .png or .svg, and calendars into .ics."
        raise InputError(f"{error} {more}") from error


def _prepare_to_draw() -> None:
    if missing := missing_libraries(for_window=False):
        raise InputError(f"The pages cannot be drawn. {missing}")
    from ..printing.composing import prepare_to_draw

    prepare_to_draw()


def _choose(flag: str, given: str, choices: Iterable[str]) -> str:
    """By its name, whatever the case and punctuation, or by a part that no other has."""
    names, wanted = list(choices), _slug(given)
    for found in (
        [name for name in names if name == given],
        [name for name in names if _slug(name) == wanted],
        [name for name in names if wanted[1:] and wanted.removesuffix("s") in _slug(name)],
    ):
        if len(found) == 1:
            return found[0]
    listed = ", ".join(map(_slug, names[:_MOST_LISTED])) or "nothing: this kind of plan has none"
    more = f" and {len(names) - _MOST_LISTED} more" if names[_MOST_LISTED:] else ""
    raise InputError(f'{flag} "{given}": choose from {listed}{more}.')


def _slug(name: str) -> str:
    return "-".join(re.findall(r"\w+", name.casefold()))
