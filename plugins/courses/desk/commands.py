"""The menu: pins, changes of room, and a teacher or a room that drops out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ganttry.engine import Command, FilledForm, Proposal
from ganttry.engine.tables import CellType, Column, Reader, Table
from ganttry.engine.words import counted

from ..plan import Lecture
from ..reading import slot_of
from ..tables import PINS, TABLES, UNAVAILABILITY
from .edits import Editor
from .sheets import Subject

_GROUP = "Lectures"
_ROOM = Column("room", CellType.CHOICE, required=True)
_DAY = Column("day", help="Such as Mon; Wed-Fri. Blank for every day.")
_PERIOD = Column("period", help="Blank for the whole day.")


def commands(editor: Editor, lectures: Sequence[Lecture]) -> Iterator[Command]:
    plan = editor.plan
    if lectures:
        yield Command("Pin", partial(_pin, editor, lectures, True), _GROUP, shortcut="P")
        yield Command("Pin the time only", partial(_pin, editor, lectures, False), _GROUP)
        yield Command("Unpin", partial(_unpin, editor, lectures), _GROUP, shortcut="U")
    if len(lectures) == 1:
        room = replace(_ROOM, choices=plan.courses[lectures[0].course].rooms)
        change = partial(_change_room, editor, lectures[0])
        yield Command("Change the room…", change, _GROUP, [(room, lectures[0].room)])
    if editor.study.schedule is not None:
        yield from _disruptions(editor, lectures[0] if lectures else None)


def _disruptions(editor: Editor, lecture: Lecture | None) -> Iterator[Command]:
    plan = editor.plan
    day = plan.week.cells(lecture.slot if lecture else 0)[0]
    teachers = plan.courses[lecture.course].teachers if lecture else ()
    for title, sort, names, likely in (
        ("A teacher is away…", "teacher", sorted(plan.teachers), teachers),
        ("A room is closed…", "room", list(plan.rooms), [lecture.room] if lecture else []),
    ):
        if names:
            who = Column(sort, CellType.CHOICE, choices=tuple(names))
            fields = [(who, (likely or names)[0]), (_DAY, day), (_PERIOD, "")]
            yield Command(title, partial(_drop_out, editor), "Disruptions", fields, confirm=True)


def _pin(
    editor: Editor, lectures: Sequence[Lecture], with_room: bool, _: Mapping[str, str]
) -> Proposal:
    document = editor.study.document.with_tables(_pins_without(editor, lectures))
    rows = []
    for lecture in {(each.course, each.slot): each for each in lectures}.values():
        day, period = editor.plan.week.cells(lecture.slot)
        room = lecture.room if with_room else ""
        rows.append({"course": lecture.course, "room": room, "day": day, "period": period})
    summary = f"{counted(len(rows), 'lecture')} pinned."
    return Proposal(tables=(PINS.appended(document, *rows),), summary=summary)


def _unpin(editor: Editor, lectures: Sequence[Lecture], _: Mapping[str, str]) -> Proposal:
    summary = f"{counted(sum(map(editor.plan.is_pinned, lectures)), 'lecture')} unpinned."
    return Proposal(tables=(_pins_without(editor, lectures),), summary=summary)


def _pins_without(editor: Editor, lectures: Sequence[Lecture]) -> Table:
    document, freed = editor.study.document, {(each.course, each.slot) for each in lectures}
    rows = Reader(document, TABLES).rows(PINS)
    dropped = {row.row for row in rows if (row["course"], slot_of(row, editor.plan.week)) in freed}
    table = PINS.table(document)
    return table.with_rows(row for at, row in enumerate(table.rows) if at not in dropped)


def _change_room(editor: Editor, lecture: Lecture, fields: Mapping[str, str]) -> Proposal:
    room = FilledForm(editor.study, fields).one_of(_ROOM, editor.plan.rooms, "a room")
    return editor.move(lecture, Subject(editor.plan, room), lecture.slot, (), repair=True)


def _drop_out(editor: Editor, fields: Mapping[str, str]) -> Proposal:
    tables = (UNAVAILABILITY.appended(editor.study.document, fields),)
    return replace(Editor(editor.study.edited(*tables), editor.timetable).repair(), tables=tables)
