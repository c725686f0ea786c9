"""Commands for what happens to a railway: a late train, a closed section, an extra train."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count

from ganttry.engine import Command, FilledForm, Focus, Proposal, Study
from ganttry.engine.tables import CellType, Column, Reader, Table

from ..plan import Train
from ..tables import CLOSURES, STOPS, TABLES, TRAINS
from .charts import section_at
from .editor import Editor
from .pins import leg_at, pins_without, rows_of
from .words import hour

_GROUP = "Disruptions"
_NAME, _TIME, _CHOICE = CellType.NAME, CellType.TIME, CellType.CHOICE
_STATION = Column("station", _CHOICE, "Where it is held.", required=True)
_DELAY = Column("delay", CellType.DURATION, "How much later it can leave there.", required=True)
_SECTION = Column("section", _CHOICE, required=True)
_START, _END = Column("start", _TIME, required=True), Column("end", _TIME, required=True)
_REASON = Column("reason", help="Such as track work.")
_TRAIN = Column("train", _NAME, "A new name or number.", required=True)
_FROM, _TO = (Column(end, _CHOICE, required=True) for end in ("from", "to"))
_CLASS = Column("class", _NAME, "It takes the run times of its class.", refers=("class",))
_EARLIEST = Column("earliest", _TIME, "It does not leave before this.", required=True)
_DUE = Column("due", _TIME, "When it should arrive. May be blank.")
_LIKE = Column(
    "stops like", _NAME, "A train whose stops it makes. May be blank.", refers=("train",)
)


def disruption_commands(editor: Editor, focus: Focus, trains: list[Train]) -> Iterator[Command]:
    plan, clock, time = editor.plan, editor.plan.clock, focus.time or 0
    if len(trains) == 1:
        origins = trains[0].stations[:-1]
        where = replace(_STATION, choices=origins), origins[leg_at(editor, trains[0], focus)]
        fields = [where, (_DELAY, "10 min" if clock.dated else "1")]
        delay = partial(_delay, editor, trains[0])
        yield Command("Delay this train…", delay, _GROUP, fields, confirm=True, shortcut="D")
    if not plan.sections:
        return
    sections = list(plan.sections.values())
    nearby = (section for section in sections if focus.row in section.ends)
    section = section_at(plan, focus.row) or next(nearby, sections[0])
    length = 3600 // clock.tick if clock.dated else section.run_time
    which = replace(_SECTION, choices=tuple(map(str, sections))), str(section)
    fields = [which, (_START, clock.cell(time)), (_END, clock.cell(time + length)), (_REASON, "")]
    yield Command("Close this section…", partial(_close, editor), _GROUP, fields, confirm=True)
    fields = _new_train_fields(editor, trains[-1] if trains else None, time)
    add = partial(_add_train, editor)
    yield Command("Find a path for one more train…", add, _GROUP, fields, confirm=True)


def _new_train_fields(editor: Editor, like: Train | None, time: int) -> list[tuple[Column, str]]:
    plan, stations = editor.plan, tuple(editor.plan.stations)
    way = like.stations if like else stations
    return [
        (_TRAIN, next(name for n in count(1) if (name := f"Extra {n}") not in plan.trains)),
        (replace(_FROM, choices=stations), way[0]),
        (replace(_TO, choices=stations), way[-1]),
        (_CLASS, like.category if like else ""),
        (_LIKE, like.name if like and like.stops else ""),
        (_EARLIEST, plan.clock.cell(time)),
        (_DUE, ""),
    ]


def _delay(editor: Editor, train: Train, typed: Mapping[str, str]) -> Proposal:
    """The departure's earliest time is raised in the tables, so that a later solve keeps to it."""
    form, document, name = editor.form(typed), editor.study.document, train.name
    station = form.one_of(_STATION, train.stations[:-1], f"a station that {name} leaves")
    if not (delay := form.value(_DELAY)):
        raise form.fault(_DELAY, "it must be more than nothing")
    at = train.stations.index(station)
    earliest = {"earliest": editor.plan.clock.cell(editor.times[name][at] + delay)}
    if at == 0:
        row = Reader(document, TABLES).named(TRAINS)[name].row
        tables = [TRAINS.edited(document, {row: earliest})]
    elif rows := rows_of(editor, STOPS, [(name, at)]):
        tables = [STOPS.edited(document, {rows[0]: earliest})]
    else:
        tables = [STOPS.appended(document, {"train": name, "station": station, **earliest})]
    freed = [(name, on) for on in range(at, len(train.legs)) if train.legs[on].pinned is not None]
    if freed:
        tables.append(pins_without(editor, freed))
    proposal = _repaired(editor, tables)
    note = f" The pins of {name} from {station} on are removed." if freed else ""
    return replace(proposal, summary=proposal.summary + note)


def _close(editor: Editor, typed: Mapping[str, str]) -> Proposal:
    form, cell = editor.form(typed), editor.plan.clock.cell
    sections = {str(section): ends for ends, section in editor.plan.sections.items()}
    here, there = sections[form.one_of(_SECTION, sections, "a section")]
    start, end = form.value(_START), form.value(_END)
    if end <= start:
        raise form.fault(_END, "it must be after the start")
    row = {"from": here, "to": there, "start": cell(start), "end": cell(end)}
    row["reason"] = form.value(_REASON) or ""
    return _repaired(editor, [CLOSURES.appended(editor.study.document, row)])


def _repaired(editor: Editor, tables: list[Table]) -> Proposal:
    """No train is sent earlier, as nobody knew of the trouble then. If there is no repair, the
    trouble can still be put on record."""
    after = editor.study.edited(*tables)
    proposal = Editor(after).repair(earlier=False)
    if proposal.refusal:
        proposal = replace(proposal, schedule=after.schedule, summary="The conflicts would stay.")
    elif after.valid:
        proposal = Proposal(summary="No train has to move.")
    return replace(proposal, tables=tuple(tables))


def _add_train(editor: Editor, typed: Mapping[str, str]) -> Proposal:
    name, after, tables = _with_new_train(editor, editor.form(typed))
    plan, extended = after.plan, Editor(after)
    if name in plan.stranded:
        return Proposal(refusal="No sections join {} and {}.".format(*plan.stranded[name]))
    if (times := extended.fewest_moves.between(name)) is None:
        why = after.obstacles[0].text if after.obstacles else f"No path was found for {name}."
        return Proposal(refusal=why)
    train = plan.trains[name]
    arrival = hour(plan.clock, times[-1] + train.legs[-1].run_time)
    summary = (
        f"{name} can leave {train.stations[0]} at {plan.clock.show(times[0])} and reach "
        f"{train.stations[-1]} at {arrival}. No other train moves."
    )
    return replace(extended.proposal({name: times}, tidy=False), tables=tables, summary=summary)


def _with_new_train(editor: Editor, form: FilledForm) -> tuple[str, Study, tuple[Table, ...]]:
    plan, document, name = editor.plan, editor.study.document, form.value(_TRAIN)
    if name.casefold() in {other.casefold() for other in (*plan.trains, *plan.stranded)}:
        raise form.fault(_TRAIN, f'there is a train "{name}" already')
    row = {end.name: form.one_of(end, plan.stations, "a station") for end in (_FROM, _TO)}
    if row["from"] == row["to"]:
        raise form.fault(_TO, "it must be another station than the first")
    for field in (_EARLIEST, _DUE):
        row[field.name] = "" if (time := form.value(field)) is None else plan.clock.cell(time)
    like = plan.trains.get(form.one_of(_LIKE, plan.trains, "a train"))
    trains = TRAINS.appended(document, {"train": name, "class": form.value(_CLASS) or "", **row})
    after = editor.study.edited(trains)
    way = after.plan.trains[name].stations[1:-1] if name in after.plan.trains else ()
    rows = [
        {"train": name, "station": leg.origin, "dwell": plan.clock.show_duration(leg.dwell)}
        for leg in (like.legs if like else ())
        if like and leg.origin in like.stops and leg.origin in way
    ]
    if not rows:
        return name, after, (trains,)
    tables = trains, STOPS.appended(document, *rows)
    return name, editor.study.edited(*tables), tables
