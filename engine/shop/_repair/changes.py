"""How an operation differs between two schedules, in words."""

from collections.abc import Sequence

from ..._desk import Change
from ...tables import Clock
from .._schedule import Piece, Schedule


def changes(clock: Clock, old: Schedule, new: Schedule) -> list[Change]:
    found = (change(clock, old.work.get(key, []), pieces) for key, pieces in new.work.items())
    return list(filter(None, found))


def change(clock: Clock, old: Sequence[Piece], new: Sequence[Piece]) -> Change | None:
    key, machine = new[0].key, new[0].machine
    if not old:
        where = f" on {machine}" if machine else ""
        return Change(key, f"{key}: placed at {clock.show(new[0].start)}{where}")
    shift, stretch = new[0].start - old[0].start, new[-1].end - old[-1].end
    parts = [f"from {old[0].machine} to {machine}"] if machine != old[0].machine else []
    was, now = old[-1].alternative, new[-1].alternative
    if not parts and was and now and was != now:
        parts.append(f"alternative {now} instead of {was}")
    if by := shift or stretch:
        words = f"{clock.show_duration(abs(by), days=True)} {'later' if by > 0 else 'earlier'}"
        parts.append(words if shift else f"ends {words}")
    if parts:
        return Change(key, f"{key}: {', '.join(parts)}")
    if _crew(old) != _crew(new):
        return Change(key, f"{key}: crew {_crew(new)} instead of {_crew(old)}", moved=False)
    return None


def _crew(pieces: Sequence[Piece]) -> str:
    return ", ".join(dict.fromkeys(worker for piece in pieces for worker, _ in sorted(piece.crew)))
