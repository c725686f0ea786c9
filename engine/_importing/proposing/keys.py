"""Whose step a row is, which step, and what it follows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ..recipe import Field
from ..targets import AFTER_ORDERS, MACHINES_IN_TURN
from ..words import SURE, is_a
from .draft import Draft, Profile
from .machines import SEPARATORS

_TOO_FEW_TO_TELL = 12
_LINKS = re.compile(r" ?(?:FS|SS|FF|SF)\b.*")


def take_key(draft: Draft, elsewhere: Sequence[Profile]) -> None:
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


def take_step(draft: Draft) -> None:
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
    for separator in ("", *SEPARATORS):
        entries = {_LINKS.sub("", entry) for entry in links.entries(separator)}
        named = [entry for entry in entries if entry != "0" and not is_a("nothing", entry)]
        if named and 10 * sum(entry in steps.values for entry in named) >= 9 * len(named):
            return separator
    return None


def take_links(draft: Draft) -> None:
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
