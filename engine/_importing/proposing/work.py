"""How long a step takes: its times, its start and end, or its lead time outside."""

from collections.abc import Callable
from itertools import pairwise

from ..recipe import Guess
from ..targets import WORK
from ..values import Sort
from ..words import SURE
from .draft import Draft, Profile
from .packed import take_events
from .times import take_length, take_moment, take_pace


def take_work(draft: Draft) -> None:
    def is_length(profile: Profile) -> bool:
        is_moment = profile.score("start", "end", "due", "release") >= SURE
        is_empty = profile.heading.best < SURE and not any(map(_is_positive, profile.values))
        return profile.is_length and not (is_moment or is_empty)

    for target in ("setup", "per piece", "min wait"):
        if not draft.has(target):
            take_length(draft, draft.named(target, fits=is_length), target)
    lead_time = draft.named("lead time", fits=is_length)
    draft.use(*filter(None, [lead_time]))
    if not draft.has("per piece"):
        take_length(
            draft,
            draft.named("duration", fits=lambda p: is_length(p) and bool(p.heading.per_piece)),
            "duration",
        )
    if not draft.has("duration"):
        is_alone = not draft.has("per piece")
        found = draft.named("duration", fits=lambda p: is_length(p) and (is_alone or _is_fixed(p)))
        take_length(draft, found, "duration")
    _take_start_and_end(draft)
    if not draft.has(*WORK):
        take_events(draft)
    if not draft.has(*WORK):
        _take_work_by_content(draft)
    draft.free += filter(None, [lead_time])
    options = [p for p in draft.free if p.is_length and (p.is_nameless or p.heading.unit == "d")]
    options = [p for p in options if draft.has("machine") and any(map(_is_positive, p.values))]
    outside = (p for p in (*filter(None, [lead_time]), *options) if _is_outside(draft, p))
    if draft.has("duration", "per piece"):
        take_length(draft, next(outside, None), "lead time")
        _doubt_other_times(draft, is_length)


def _doubt_other_times(draft: Draft, is_length: Callable[[Profile], bool]) -> None:
    """A time that is not read may be work that the plan would lack."""
    missing = [name for name in ("setup", "duration", "per piece") if not draft.has(name)]
    times = [p for p in draft.free if p.score("duration", "per piece") and is_length(p)]
    if missing and times:
        message = f"{draft.block.name}, {times[0].header}: this time is not read."
        readings = {name: {"target": name, "unit": times[0].heading.unit} for name in missing}
        guess = Guess("other time", message, {"not read": {}, **readings})
        draft.take(times[0], "", guesses=(guess,))


def _is_positive(text: str) -> bool:
    return bool(text.strip("0.,-"))


def _is_fixed(profile: Profile) -> bool:
    """Beside a time per piece, another time may well be its total."""
    return profile.header.casefold().startswith("duration") or profile.heading.per_piece is False


def _take_work_by_content(draft: Draft) -> None:
    if take_pace(draft):
        return
    key = draft.column("job", "route")
    varies = key is not None and not key.continued.is_unique
    options = draft.nameless(
        lambda p: p.is_length and not p.heading.is_code and not _is_row_number(p)
    )
    options = [p for p in options if not (key and varies and p.follows(key))] or options
    if len(options) == 1:
        take_length(draft, options[0], "duration")


def _is_row_number(profile: Profile) -> bool:
    numbers = profile.cells[:50]
    is_counted = all(a.isdecimal() and b == str(int(a) + 1) for a, b in pairwise(numbers))
    return len(numbers) > 3 and is_counted


def _take_start_and_end(draft: Draft) -> None:
    """They give the duration if nothing else does. Actual times in only some rows are progress."""

    def is_time(profile: Profile) -> bool:
        return profile.sort in (Sort.DATE, Sort.CLOCK, Sort.NUMBER)

    def dates_first(meaning: str) -> Profile | None:
        date = draft.named(meaning, fits=lambda p: p.sort is Sort.DATE)
        return date or draft.named(meaning, fits=is_time)

    start, end, started, finished = map(dates_first, ("start", "end", "started", "finished"))
    if not draft.has("duration", "per piece"):
        dates = draft.nameless(lambda p: p.sort is Sort.DATE and p.filled == 1)
        in_order = sorted(dates, key=lambda p: p.cells[0]) if len(dates) == 2 else (None, None)
        half = (start or dates[0], end or dates[0]) if len(dates) == 1 else (None, None)
        for first, last in ((start, end), (started, finished), in_order, half):
            if first and last and first is not last:
                take_moment(draft, first, "start")
                take_moment(draft, last, "end")
                return
    if start and end and start is not end:
        draft.take(start, "planned start")
        draft.take(end, "planned end")
    if started and (finished or started).filled < 1:
        take_moment(draft, started, "started")
        take_moment(draft, finished, "finished")


def _is_outside(draft: Draft, lead_time: Profile) -> bool:
    """Rows with a lead time have no work. Beside work, it is an ERP's allowance for queues."""
    work = [p for name in ("duration", "per piece", "setup") if (p := draft.column(name))]
    rows = zip(lead_time.cells, *(p.cells for p in work), strict=True)
    return bool(work) and not any(
        _is_positive(lead) and _is_positive("".join(r)) for lead, *r in rows
    )
