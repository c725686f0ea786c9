"""Moving on to the next period, with the end of this roster as its history."""

from collections.abc import Mapping
from datetime import timedelta

from ganttry.engine import Proposal
from ganttry.engine.tables import Reader, Table, TableSpec
from ganttry.engine.words import counted

from ..days import Days
from ..period import weekdays
from ..plan import Roster, RosterPlan
from ..tables import COVER, DAYS_OFF, HISTORY, PINS, REQUESTS, SETTINGS, TABLES
from .edits import Editor

_LEAST_HISTORY = 28
"""Days. Shares even out over all of the history, and the other rules need only its end."""


def next_roster(editor: Editor, _: Mapping[str, str]) -> Proposal:
    plan, document = editor.plan, editor.study.document
    period, reader = plan.period, Reader(document, TABLES)
    settings = reader.settings(SETTINGS)
    row = settings.place("start").row
    if period.first is None or row is None:
        return Proposal(refusal='Give the plan a "start" in Settings first.')
    start, origin = period.cell(period.days), plan.clock.moment(0)
    if origin.utcoffset() and not settings["timezone"]:  # the start's own offset is the zone
        start = (origin + timedelta(period.days)).isoformat(" ", "minutes")
    kept = range(max(-plan.days_before, min(0, period.days - _LEAST_HISTORY)), period.days)
    rows = [
        (name, period.cell(day), line.get(day, ""))
        for name, worker in plan.workers.items()
        for line in [{**worker.history, **editor.roster.line(name)}]
        for day in kept
        if day in line or day == kept[0]
    ]
    tables = [SETTINGS.edited(document, {row: {"value": start}}), HISTORY.filled(rows)]
    for spec in (COVER, REQUESTS, DAYS_OFF, PINS):
        if document.get(spec.name):
            tables.append(_without_past(plan, reader, spec))
    summary = (
        f"The roster is emptied, and begins on {period.show(period.days)}. Its last "
        f"{counted(len(kept), 'day')} become History, and the other tables lose their past dates."
    )
    return Proposal(Roster(()), tables=tuple(tables), summary=summary)


def _without_past(plan: RosterPlan, reader: Reader, spec: TableSpec) -> Table:
    """A stretch of days off stays for a week more, since it may count towards that week's work."""
    days, changed = Days(reader, plan.period), {}
    for row in reader.rows(spec):
        if row["last day"]:
            if days.parse(row["last day"]) < plan.period.days - 6:
                changed[row.row] = ""
        elif named := row["day"]:
            later = [
                text for text in named if weekdays(text) or days.parse(text) >= plan.period.days
            ]
            if len(later) < len(named):
                changed[row.row] = "; ".join(later)
    table = spec.edited(reader.document, {at: {"day": text} for at, text in changed.items()})
    return table.with_rows(row for at, row in enumerate(table.rows) if changed.get(at, True))
