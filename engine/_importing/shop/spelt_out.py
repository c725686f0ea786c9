"""Steps that an export packs into a cell, or spreads over two rows, as one row each."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator

from ...tables._cells import names_in
from ..findings import Findings, Row
from ..targets import MACHINE_AND_TIME, MACHINES_IN_TURN, TIMES_IN_TURN

PAIR = re.compile(r"[(\[]? ?'?([^(),:;\[\]']+?)'? ?[,:(\[] ?(\d+(?:\.\d+)?) ?[)\]]?")
"""A machine and a time: `(M1, 3)`, `M1(3)` or `M1: 3`."""
_OF_A_STEP = ("step", "name", "machine", "start", "lead time", "duration", "per piece", "setup")


def spelt_out(rows: list[Row], findings: Findings) -> list[Row]:
    used = set().union(*rows)
    if "event" in used:
        rows = list(_paired_events(rows, findings))
    if not used.isdisjoint((MACHINE_AND_TIME, MACHINES_IN_TURN, TIMES_IN_TURN)):
        rows = [step for row in rows for step in _unpacked(row, findings)]
    return _without_headings(rows)


def _unpacked(row: Row, findings: Findings) -> Iterator[Row]:
    if text := row.pop(MACHINE_AND_TIME, ""):
        if pair := PAIR.fullmatch(text):
            row |= {"machine": pair[1], "duration": _with_unit(pair[2], row, MACHINE_AND_TIME)}
        else:
            findings.error(f'{row.place()}: "{text}" is not a machine and a time, like M1 (3).')
    machines, times = (names_in(row.pop(name, "")) for name in (MACHINES_IN_TURN, TIMES_IN_TURN))
    if len(machines) != len(times):
        findings.error(f"{row.place()}: it lists {len(machines)} machines and {len(times)} times.")
    for machine, time in zip(machines, times, strict=False):
        yield row.made(
            {**row, "machine": machine, "duration": _with_unit(time, row, TIMES_IN_TURN)}
        )
    if not machines:
        yield row


def _with_unit(time: str, row: Row, target: str) -> str:
    each = row.reading.part.field(target)
    return f"{time} {each.unit}" if each and each.unit and " " not in time else time


def _paired_events(rows: list[Row], findings: Findings) -> Iterator[Row]:
    """In a log with a row for each event, an end belongs to the first such start that is open."""
    begun = defaultdict[tuple[str, ...], deque[Row]](deque)
    for row in rows:
        event = row.pop("event", "")
        if not event:
            yield row
            continue
        waiting = begun[tuple(row.get(name, "") for name in ("job", "step", "name"))]
        if event == "start":
            waiting.append(row)
            yield row
        elif waiting:
            waiting.popleft()["end"] = row.get("start", "")
        else:
            findings.error(f"{row.place()}: this ends a step that no row above has started.")
    for row in (row for waiting in begun.values() for row in waiting):
        findings.error(f"{row.place()}: this starts a step that no row below ends.")


def _without_headings(rows: list[Row]) -> list[Row]:
    """A row that only names the order over its steps gives its cells to the first of them."""
    kept: list[Row] = []
    for row in reversed(rows):
        is_alone = row.keys().isdisjoint(_OF_A_STEP)
        if is_alone and kept and all(row.get(key) == kept[-1].get(key) for key in ("job", "route")):
            kept[-1].update(row | kept[-1])
        else:
            kept.append(row)
    return kept[::-1]
