"""The menu: pins, giving and taking shifts, and illness."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

from ganttry.engine import Command, FilledForm, Focus, Proposal, Study
from ganttry.engine.tables import CellType, Column, Reader, Table
from ganttry.engine.words import counted

from ..check import broken_rules
from ..days import Days
from ..plan import Duty, Post, RosterPlan
from ..tables import DAYS_OFF, PINS, SETTINGS, TABLES
from .edits import Editor, edited
from .mending import mended_anywhere, mended_near
from .next_roster import next_roster
from .stand_ins import stand_in

_GROUP = "Roster"
_WORKER = Column("worker", CellType.CHOICE, required=True)
_FIRST = Column("first day", help="The first day away.", required=True)
_LAST = Column("last day", help="The last day away.", required=True)


def commands(editor: Editor, focus: Focus, duties: list[Duty]) -> Iterator[Command]:
    plan = editor.plan
    if duties:
        yield Command("Pin", partial(_pin, editor, duties), _GROUP, shortcut="P")
        yield Command("Unpin", partial(_unpin, editor, duties), _GROUP, shortcut="U")
        yield Command("Take the shift away", partial(_take_away, editor, duties), _GROUP)
    name, day = (duties[0].worker, duties[0].day) if duties else (focus.row, focus.time)
    worker = plan.workers.get(name or "")
    if worker and day is not None and 0 <= day < plan.period.days and len(duties) <= 1:
        for shift in plan.shifts:
            if worker.takes(shift) and shift != editor.roster.line(worker.name).get(day):
                give = partial(_give, editor, Duty(worker.name, day, shift))
                yield Command(f"Give {shift}", give, _GROUP)
    if editor.study.schedule:
        who = replace(_WORKER, choices=tuple(plan.workers))
        when = plan.period.cell(day or 0)
        fields = [(who, worker.name if worker else who.choices[0]), (_FIRST, when), (_LAST, when)]
        ill = partial(_ill, editor)
        yield Command("A worker is ill…", ill, "Disruptions", fields, confirm=True)
        if plan.period.first:
            yield Command(
                "Begin the next roster…", partial(next_roster, editor), _GROUP, confirm=True
            )


def _give(editor: Editor, duty: Duty, _: Mapping[str, str]) -> Proposal:
    return editor.edit({duty.worker: {duty.day: duty.shift}})


def _take_away(editor: Editor, duties: list[Duty], _: Mapping[str, str]) -> Proposal:
    names = dict.fromkeys(duty.worker for duty in duties)
    return editor.edit({n: {d.day: None for d in duties if d.worker == n} for n in names})


def _pin(editor: Editor, duties: list[Duty], _: Mapping[str, str]) -> Proposal:
    document = editor.study.document.with_tables(_pins_without(editor, {d[:2] for d in duties}))
    cell = editor.plan.period.cell
    rows = ({"worker": worker, "day": cell(day), "shift": shift} for worker, day, shift in duties)
    summary = f"{counted(len(duties), 'shift')} pinned."
    return Proposal(tables=(PINS.appended(document, *rows),), summary=summary)


def _unpin(editor: Editor, duties: list[Duty], _: Mapping[str, str]) -> Proposal:
    pinned = {duty[:2] for duty in duties if duty.day in editor.plan.workers[duty.worker].pins}
    summary = f"{counted(len(pinned), 'shift')} unpinned."
    return Proposal(tables=(_pins_without(editor, pinned),), summary=summary)


def _pins_without(editor: Editor, freed: Collection[tuple[str, int]]) -> Table:
    """A row that pins other days as well keeps those."""
    reader, days = _reading(editor.study)
    kept = {}
    for row in reader.rows(PINS):
        listed = days.listed(row)
        if (rest := [day for day in listed if (row["worker"], day) not in freed]) != list(listed):
            kept[row.row] = {"day": "; ".join(map(editor.plan.period.cell, sorted(rest)))}
    table = PINS.edited(reader.document, kept)
    return table.with_rows(
        r for at, r in enumerate(table.rows) if at not in kept or kept[at]["day"]
    )


def _reading(study: Study) -> tuple[Reader, Days]:
    reader = Reader(study.document, TABLES)
    reader.settings(SETTINGS)
    return reader, Days(reader, study.plan.period)


def _ill(editor: Editor, fields: Mapping[str, str]) -> Proposal:
    """The shifts that are missed count as worked, and go to whoever can simply add them."""
    plan, form = editor.plan, FilledForm(editor.study, fields)
    name, away = form.one_of(_WORKER, plan.workers, "a worker"), _days_away(editor, form)
    line = editor.roster.line(name)
    rows = [
        {"worker": name, "day": plan.period.cell(day), "reason": "ill"}
        | ({"counts as": _length(plan, line[day])} if day in line else {})
        for day in away
    ]
    tables = [DAYS_OFF.appended(editor.study.document, *rows)]
    if pinned := [(name, day) for day in away if day in plan.workers[name].pins]:
        tables.append(_pins_without(editor, pinned))
    plan = editor.study.edited(*tables).plan
    editor = Editor(editor.study, plan, editor.roster)
    worker, off = plan.workers[name], dict.fromkeys(away)
    roster = editor.roster.with_lines({name: edited(line, off)})
    mended = mended_near(plan, roster, worker, off)
    if mended is None and (mended := mended_anywhere(plan, roster, worker)) is None:
        proposal = editor.proposal(roster)
        summary = f"{proposal.summary} {broken_rules(plan, worker, roster.line(name))[0]}"
        return replace(proposal, tables=tuple(tables), summary=f"{summary} No repair was found.")
    roster = roster.with_lines({name: mended})
    for day in sorted(line.keys() - mended.keys()):
        roster = stand_in(plan, roster, Post(day, line[day])) or roster
    return replace(editor.proposal(roster), tables=tuple(tables))


def _length(plan: RosterPlan, shift: str) -> str:
    return f"{plan.shifts[shift].length}{' min' if plan.clock.dated else ''}"


def _days_away(editor: Editor, form: FilledForm) -> range:
    _, days = _reading(editor.study)
    ends = []
    for field in (_FIRST, _LAST):
        try:
            ends.append(days.parse(text := form.value(field)))
        except ValueError as error:
            raise form.fault(field, f'"{text}" {error}') from error
    if not (away := range(max(0, ends[0]), min(editor.plan.period.days, ends[1] + 1))):
        raise form.fault(_LAST, "no day of the roster is between the first day and this one")
    return away
