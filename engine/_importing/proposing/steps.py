"""Reading a block as the steps of orders or products."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..recipe import Field, Guess
from ..targets import AFTER_ORDERS, MACHINE_AND_TIME, MACHINES_IN_TURN, WORK
from ..values import Sort
from ..words import SURE, is_a, word_for
from .draft import Draft, Profile
from .grids import column_per_machine, numbered_steps
from .packed import lists_in_cells, pairs_in_cells, take_events
from .times import take_length, take_moment, take_pace

_TOO_FEW_TO_TELL = 12
_PLACES = ("machine", "alternative", MACHINE_AND_TIME, MACHINES_IN_TURN)
_SEPARATORS = (",", "|", "/", " ")
_LINKS = re.compile(r" ?(?:FS|SS|FF|SF)\b.*")


def as_steps(draft: Draft, others: Sequence[Draft]) -> Draft:
    """A new draft of the block, as far as its own columns go. See `likelihood`."""
    draft = draft.fresh()
    draft.table = "Routes"
    elsewhere = [p for other in others if other.block is not draft.block for p in other.profiles]
    machines = {text for p in elsewhere if p.score("machine") for text in p.values}
    if not (numbered_steps(draft) or pairs_in_cells(draft) or lists_in_cells(draft)):
        column_per_machine(draft, machines)
    _take_key(draft, elsewhere)
    _take_step(draft)
    _take_machine(draft, elsewhere)
    _take_work(draft)
    _take_links(draft)
    _take_name(draft)
    return draft


def likelihood(draft: Draft) -> float:
    """How much the block looks like the steps. Nothing, if it cannot be them."""
    worth = {**dict.fromkeys(WORK, 3), "end": 2, "machine": 2, "step": 1.5, "name": 0.5}
    score = sum(worth.get(f.target, 0) * (0.7 if f.by_content else 1) for f in draft.fields)
    score += 2 * any(each.header for each in draft.fields) + draft.has("after", "setup")
    key = draft.column("job", "route")
    score += 1.5 * bool(key and not key.continued.is_unique) + draft.is_called("step", "route")
    if not draft.has("job", "route") or score < 2:
        return 0
    if key and not key.is_nameless:
        return score + 1 if key.score("job", "route") else score / 2
    return score


def list_separator(profile: Profile, known: set[str] | None = None, *, wary: bool = False) -> str:
    """What stands between names, if their parts recur as a list's do, or are `known`.

    Unless it is `wary`, as of a machine called "Lathe, large", any comma is taken to.
    """
    if any(";" in text for text in profile.values) or (known and profile.share_in(known) == 1):
        return ""
    is_bracketed = all(text[:1] + text[-1:] == "[]" for text in profile.sample)
    for separator in _SEPARATORS:
        lists = [text for text in profile.values if separator in text]
        if not lists:
            continue
        entries = profile.entries(separator)
        parts = Counter(part.strip() for text in profile.values for part in text.split(separator))
        repeats = [count > 1 for count in parts.values()]
        recur = (
            (not wary or any(repeats)) if separator == "," else separator != " " and all(repeats)
        )
        are_codes = all(re.fullmatch(r"[^\W\d]{0,3}-?\d+", entry) for entry in entries)
        if is_bracketed or (entries <= known if known else recur or are_codes):
            return separator
    return "," * (is_bracketed and bool(profile.sample))


def _take_key(draft: Draft, elsewhere: Sequence[Profile]) -> None:
    if draft.has("job"):
        return
    job, route = (draft.named(name, fits=lambda p: p.is_name) for name in ("job", "route"))
    if job and route and (job is route or _counts_within(job, route)):
        job = None
    if job and (other := _other_job(draft, job)):
        job = other
    if job or route:
        key = job or route
        assert key
        draft.take(key, "job" if job else "route", fill=_is_continued(key))
        if job and route and not route.follows(job) and route.score("route") >= SURE:
            draft.take(route, "line", fill=_is_continued(route))
            draft.take(route, "part", fill=_is_continued(route))
        elif job and route and route.follows(job):
            draft.take(route, "part")
    elif draft.named("after"):
        draft.fields.append(Field("", "route", value=draft.block.name))
    elif key := _key_by_content(draft, elsewhere):
        is_shared = any(key.share_in(p.values) > 0.5 and not p.is_unique for p in elsewhere)
        draft.take(key, "route" if is_shared else "job", fill=_is_continued(key), by_content=True)


def _other_job(draft: Draft, job: Profile) -> Profile | None:
    """Beside a Job, a column called Order may count its steps, and a Project may group jobs."""
    rivals = [p for p in draft.free if p is not job and p.score("job") >= SURE and p.is_name]
    finer = (p for p in rivals if job.follows(p) and len(p.values) > len(job.values))
    return next((p for p in rivals if _counts_within(job, p)), None) or next(finer, None)


def _is_continued(key: Profile) -> bool:
    """Only the first row of each has its name."""
    return (
        key.filled < 1
        and bool(key.cells[0])
        and len(key.values) == len(key.cells) - key.cells.count("")
    )


def _key_by_content(draft: Draft, elsewhere: Sequence[Profile]) -> Profile | None:
    """The column within which another counts or, failing that, whose rows stand together."""
    names = [p for p in draft.free if p.is_text or p.is_whole]
    options = [p for p in names if p.is_nameless or p.score("step", "description", "family")]
    grouping = [p for p in options if 0 < len(p.values) < len(p.cells) and p.continued.filled == 1]
    counted = [p for p in grouping if any(_counts_within(q, p) for q in draft.free if q is not p)]
    counted.sort(key=lambda p: len(p.values) == 1)
    together = [p for p in grouping if len(p.values) > 1 and _stands_together(p)]
    listed = [
        p for p in together if any(p.share_in(q.values) > 0.8 for q in elsewhere if q.is_text)
    ]
    is_one_order = [p for p in counted if len(p.values) == 1 and p is draft.profiles[0]]
    unique = [p for p in options if p.is_unique and not (p.is_whole and p is not draft.profiles[0])]
    for found in (
        [p for p in counted if p in together],
        [p for p in counted if len(p.values) > 1],
        listed,
        [p for p in together if not p.score("step")],
        is_one_order,
        unique,
    ):
        if found:
            return found[0]
    return None


def _stands_together(profile: Profile) -> bool:
    cells = profile.continued.cells
    return 1 + sum(a != b for a, b in pairwise(cells)) == len(profile.values)


def _counts_within(profile: Profile, key: Profile) -> bool:
    """Whether it numbers the rows of each key, as 1, 2, 3 or 10, 20, 30 do."""
    if not profile.is_whole or profile.filled < 1 or key.continued.is_unique:
        return False
    groups = [[int(t) for t in cells if t.isdecimal()] for cells in profile.within(key)[:500]]
    firsts = Counter(min(numbers, default=-1) for numbers in groups)
    first, count = firsts.most_common(1)[0]
    several = [numbers for numbers in groups if numbers[1:]]
    is_even = [len({b - a for a, b in pairwise(sorted(set(n)))}) == 1 for n in several]
    rises = [numbers == sorted(numbers) and numbers[0] < numbers[-1] for numbers in several]
    is_regular = first in (0, 1, 5, 10, 100) and 10 * count >= 7 * len(groups)
    is_varied = 3 * sum(len(set(numbers)) for numbers in groups) >= sum(map(len, groups))
    return is_regular and is_varied and (2 * sum(is_even) > len(several) or all(rises))


def _rises(profile: Profile, key: Profile) -> float:
    pairs = [pair for cells in profile.within(key)[:500] for pair in pairwise(cells)]
    return sum((len(a), a) <= (len(b), b) for a, b in pairs) / max(1, len(pairs))


def _take_step(draft: Draft) -> None:
    if draft.has("step", MACHINES_IN_TURN):
        return
    key = draft.column("job", "route")
    sequence = draft.named("sequence", fits=lambda p: p.is_number)
    named = [p for p in draft.free if p.score("step") and p.is_name and p is not sequence]
    named.sort(key=lambda p: (not p.is_number, not p.heading.is_code, -p.score("step")))
    step = _step_of_links(draft) or next(iter(named), None)
    if key and not sequence and not (step and step.is_number):
        options = [p for p in draft.free if p.is_nameless or p.score("job", "line") or p is step]
        counting = [p for p in options if _counts_within(p, key)]
        sequence = max(counting, key=lambda p: _rises(p, key), default=None)
        if sequence and step and _rises(sequence, key) < 1 and not draft.named("machine"):
            sequence = None  # the machines, numbered
    elif key and step and not sequence:
        levels = draft.nameless(lambda p: _counts_within(p, key) and _rises(p, key) == 1)
        sequence = next((p for p in levels if len(p.cells) > _TOO_FEW_TO_TELL), None)
    is_code = step and (step.is_number or step.heading.is_code or step is _step_of_links(draft))
    if sequence and step and is_code and (not key or _tells_apart(step, key)):
        draft.take(step, "step")
        draft.take(sequence, "sequence")
    elif sequence:
        draft.take(sequence, "step")
    elif step and (is_code or not key or _tells_apart(step, key)):
        draft.take(step, "step", fill=_lists_machines_under(step, draft.named("machine")))


def _lists_machines_under(step: Profile, machine: Profile | None) -> bool:
    """Whether a step's further machines have rows in which it is not named again."""
    pairs = zip(step.cells, machine.cells, strict=True) if machine else ()
    return step.filled > 0.2 and any(name and not cell for cell, name in pairs)


def _tells_apart(step: Profile, key: Profile) -> bool:
    """Whether no job has a step twice, except as alternatives: neighbours, on other machines."""
    return all(
        len(set(cells)) == 1 + sum(a != b for a, b in pairwise(cells)) for cells in step.within(key)
    )


def _step_of_links(draft: Draft) -> Profile | None:
    """The column whose values the predecessors name."""
    links = draft.named("after")
    if links is None or not links.sample:
        return None
    options = [p for p in draft.free if p is not links and p.is_name and p.filled == 1]
    options = [p for p in options if p.is_nameless or p.score("step", "sequence", "description")]
    return next((p for p in options if _link_separator(links, p) is not None), None)


def _link_separator(links: Profile, steps: Profile) -> str | None:
    """What to split the links at so that they name the steps, if anything does."""
    for separator in ("", *_SEPARATORS):
        entries = {_LINKS.sub("", entry) for entry in links.entries(separator)}
        named = [entry for entry in entries if entry != "0" and not is_a("nothing", entry)]
        if named and 10 * sum(entry in steps.values for entry in named) >= 9 * len(named):
            return separator
    return None


def _take_links(draft: Draft) -> None:
    """Predecessors are steps, unless they name orders and no steps."""
    links = draft.named("after")
    if links is None or not links.values:
        return
    machine = draft.column("machine")
    if machine and not draft.has("step") and _link_separator(links, machine) is not None:
        draft.fields.append(Field(machine.header, "step"))
    step, job = draft.column("step"), draft.column("job")
    of_steps, of_jobs = (_link_separator(links, p) if p else None for p in (step, job))
    is_of_jobs = of_steps is None and of_jobs is not None
    names = draft.values("job" if is_of_jobs else "step")
    none = [t for t in links.values if t not in names and (t == "0" or is_a("nothing", t))]
    separator = next((each for each in (of_steps, of_jobs) if each is not None), ",")
    target = AFTER_ORDERS if is_of_jobs else "after"
    draft.take(links, target, separator=separator, blank=tuple(none))


def _take_machine(draft: Draft, elsewhere: Sequence[Profile]) -> None:
    if draft.has(*_PLACES):
        return
    options = [p for p in draft.free if p.score("machine") and p.is_name]
    options = options or [p for p in draft.free if p.score("group") and p.is_name]
    if not options and not any(p.score("worker") for p in elsewhere):
        options = [p for p in draft.free if p.score("worker") and _names_one_each(p)]
    options = options or _machines_by_content(draft, elsewhere)
    if not options:
        return
    listed = {t for p in elsewhere if p.is_text or p.score("machine") for t in p.values}
    best = max(
        options,
        key=lambda p: (
            p.score("machine") >= SURE,
            p.filled,
            p.share_in(listed) > 0.8,
            len(p.values) if p.score("machine") >= SURE else 0,
        ),
    )
    counted = [p for p in options if p is not best and p.header[:-1] == best.header[:-1]]
    for profile in (best, *counted, *(p for p in draft.free if p.score("alternative"))):
        separator = "" if profile.share_in(listed) == 1 else list_separator(profile, wary=True)
        draft.take(profile, "machine", separator=separator)


def _names_one_each(people: Profile) -> bool:
    """Where no step has a machine, one person for each is as good as one."""
    return people.is_name and not any(mark in text for text in people.values for mark in ",;/")


def _machines_by_content(draft: Draft, elsewhere: Sequence[Profile]) -> list[Profile]:
    """Few names that vary along a route. Codes come before words, and words before numbers."""
    key = draft.column("job", "route")
    varies = key is not None and not key.continued.is_unique

    def fits(profile: Profile) -> bool:
        is_few = len(profile.values) < len(profile.cells) or len(profile.cells) < 8
        is_unit = all(word_for("units", text) for text in profile.sample[:20])
        is_status = all(word_for("status", text) for text in profile.sample[:20])
        is_its_own = not (key and varies and profile.follows(key))
        return is_few and is_its_own and profile.filled > 0.5 and not (is_unit or is_status)

    def rank(profile: Profile) -> tuple[bool, bool, int]:
        is_listed = any(profile.share_in(other.values) > 0.8 for other in elsewhere)
        codes = sum(t[2:].isupper() or any(map(str.isdecimal, t)) for t in profile.sample)
        is_code = 5 * codes > 4 * len(profile.sample)
        return (
            is_listed,
            is_code,
            -draft.profiles.index(profile) if is_code else -len(profile.values),
        )

    texts = draft.nameless(lambda p: p.is_text and fits(p))
    numbers = draft.nameless(lambda p: p.is_whole and varies and fits(p))
    numbers = [p for p in numbers if p.heading.is_code or max(p.numbers) <= len(p.values)]
    has_time = any(p.is_length and p not in numbers[:1] for p in draft.free)
    return sorted(texts, key=rank)[-1:] or numbers[:has_time]


def _take_work(draft: Draft) -> None:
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


def _take_name(draft: Draft) -> None:
    """What the floor calls the step. In a log, rows that only mark the start and the end go."""
    key = draft.column("job", "route")
    varies = key is not None and not key.continued.is_unique

    def fits(profile: Profile) -> bool:
        return profile.is_text and not (key and varies and profile.follows(key))

    if draft.has("name"):
        return
    name = draft.named("step", fits=fits) or draft.named("description", fits=fits)
    name = name or next((p for p in draft.free if is_a("name", p.header) and fits(p)), None)
    draft.take(name, "name", by_content=False)
    start, end = draft.column("start"), draft.column("end")
    labels = [*filter(None, [draft.column("name", "step")]), *draft.profiles]
    for label in (p for p in labels if p.is_text) if start and end else ():
        assert start and end
        lasting = {t for t, a, b in zip(label.cells, start.cells, end.cells, strict=True) if a != b}
        if marks := tuple(t for t in label.values if t not in lasting and _is_start_or_end(t)):
            if each := draft.part().field_of(label.header) if label not in draft.free else None:
                draft.change(each, leave_out=marks)
            else:
                draft.take(label, "name" * (not draft.has("name")), leave_out=marks)
            return


def _is_start_or_end(text: str) -> bool:
    return word_for("columns", text) in ("start", "end")


def guess_machines(draft: Draft) -> None:
    """Without any, all the work could be done at once. A project's links make that likely."""
    key, name = draft.column("job", "route"), draft.column("name", "step")
    if draft.has(*_PLACES, "after", "skills", "worker", "uses") or key is None:
        return
    if key.continued.is_unique:
        each, taken = Field("", "machine", value="Machine"), "one machine"
    elif name and name.is_text and not name.is_unique:
        each, taken = Field(name.header, "machine"), "one for each step"
    else:
        return
    message = f"{draft.block.name}: no column names a machine. Taken as {taken}."
    guess = Guess("machines", message, {taken: {}, "none": {"target": ""}})
    draft.fields.append(replace(each, guesses=(guess,)))


def settle_repeats(draft: Draft) -> str:
    """The setting `repeated step`, if a job has a step number twice. A repeated name that cannot
    be a choice of machines is no step's identity, so the rows are numbered in its place."""
    key, step, each = draft.column("job", "route"), draft.column("step"), draft.field("step")
    if not (key and step and each) or draft.has("line"):
        return ""
    steps = list(zip(key.continued.cells, step.continued.cells, strict=True))
    if len(set(steps)) == len(steps):
        return ""

    def variety(profile: Profile | None) -> int:
        return len(set(zip(steps, profile.cells, strict=True))) if profile else len(set(steps))

    if variety(draft.column("name")) > len(set(steps)):
        return "parallel"
    if variety(draft.column("machine")) == len(steps) and not draft.has("end"):
        return "alternative"
    if draft.has("name", "after"):
        return "again"
    draft.change(each, target="name")
    return ""
