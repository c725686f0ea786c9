"""Blocks with a column for each step, machine, skill or day."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import takewhile

from ..cells import is_marked
from ..recipe import ALTERNATIVE, WILDCARD, Field, Guess
from ..rows import MARK
from ..values import Sort, sort_of
from ..words import LIKELY, SURE, heading, word_for
from .draft import Draft, Profile
from .times import time_field

_NUMBERED = re.compile(r"(.*?)(\d+)(\D*)")
_IN_ANY_STEP = ("machine", "duration", "per piece", "setup", "step", "skills")


def numbered_steps(draft: Draft) -> bool:
    """`Machine 1, Time 1, Machine 2, Time 2` and the like. With a step beside them, they are its
    alternatives."""
    families = _families(draft.free)
    if len(families) < 2:
        return False
    taken: dict[str, tuple[str, list[Profile]]] = {}
    for pattern, profiles in sorted(families.items(), key=lambda f: -heading(f[0]).best):
        if target := _target_in_step(pattern, profiles, taken.keys()):
            taken[target] = pattern, profiles
    if "name" in taken and "machine" not in taken:
        taken["machine"] = taken.pop("name")
    if "machine" not in taken or not taken.keys() & {"duration", "per piece"}:
        return False
    for _, profiles in taken.values():
        draft.use(*profiles)
    key = draft.named("job", "route")
    has_steps = key and not key.continued.is_unique and draft.named("step", "sequence")
    header = ALTERNATIVE if has_steps else "step"
    for target, (pattern, profiles) in taken.items():
        each = Field(pattern, target, header=header)
        is_time = target in ("duration", "per piece", "setup")
        draft.fields.append(time_field(each, profiles[0]) if is_time else each)
    return True


def _families(profiles: Sequence[Profile]) -> dict[str, list[Profile]]:
    """Columns whose headers differ in a number, or in all but their first or last word."""
    by_number, by_word = (defaultdict[str, list[Profile]](list) for _ in range(2))
    for profile in profiles:
        if match := _NUMBERED.fullmatch(profile.header):
            by_number[f"{match[1]}{WILDCARD}{match[3]}"].append(profile)
        words = profile.header.split(" ")
        for at in range(1, len(words)):
            for first, last in ((" ".join(words[:at]), ""), ("", " ".join(words[at:]))):
                if heading(first or last).score(*_IN_ANY_STEP) >= SURE:
                    by_word[f"{first} {WILDCARD} {last}".strip()].append(profile)
    for families in (by_number, by_word):
        labels = {
            p: {Field(p).part_of(each.header) for each in some} for p, some in families.items()
        }
        several = [some for some in labels.values() if len(some) > 1]
        common = max(several, key=several.count, default=set())
        found = {p: families[p] for p, some in labels.items() if len(some & common) > 1}
        if len(found) > 1:
            return {p: some for p, some in found.items() if not _is_part_of_another(p, found)}
    return {}


def _is_part_of_another(pattern: str, found: dict[str, list[Profile]]) -> bool:
    return any(len(other) > len(pattern) and found[other] == found[pattern] for other in found)


def _target_in_step(pattern: str, profiles: Sequence[Profile], taken: Collection[str]) -> str:
    words, first = heading(pattern), profiles[0]
    if first.is_length and words.score("setup", "per piece", "duration") >= LIKELY:
        meaning = max(("setup", "per piece", "duration"), key=words.score)
        options = ["per piece" if words.per_piece and meaning == "duration" else meaning]
    elif words.score("machine") >= LIKELY:
        options = ["machine"]
    elif words.score("step", "description") >= LIKELY:
        options = ["name"]
    elif words.best >= LIKELY:
        options = []
    elif first.is_text or _are_few_whole_numbers(profiles):
        options = ["machine", "duration"] if first.is_length else ["machine"]
    else:
        options = ["duration"] * first.is_length
    return next((option for option in options if option not in taken), "")


def _are_few_whole_numbers(profiles: Sequence[Profile]) -> bool:
    """As machines are, which are counted from 0 or 1."""
    values = {text for each in profiles for text in each.values}
    return all(text.isdecimal() for text in values) and max(map(int, values), default=0) <= len(
        values
    )


def matrix_columns(draft: Draft, *, of_times: bool) -> list[Profile]:
    """Columns that are alike, beside one that names the rows."""
    fitting = [p for p in draft.free[1:] if p.is_length or not (of_times and p.sample)]
    counted = defaultdict[str, list[Profile]](list)
    for profile in fitting:
        if match := _NUMBERED.fullmatch(profile.header):
            counted[f"{match[1]}{WILDCARD}{match[3]}"].append(profile)
    longest = max(counted.values(), key=len, default=[])
    if len(longest) > 1:
        return longest if _is_a_matrix(draft, longest) else []
    plain = ("step", "machine", "duration", "job", "route")
    return [
        p for p in fitting if p.sample and p.heading.best < SURE and not p.heading.is_code
        if all(meaning in plain or score < LIKELY for meaning, score in p.heading.meanings.items())
    ]  # fmt: skip


def _is_a_matrix(draft: Draft, numbered: Sequence[Profile]) -> bool:
    """Where the first column is numbered like the others, the numbers may be mere places."""
    first = draft.profiles[0]
    is_alike = _NUMBERED.sub(r"\1\3", first.header) == _NUMBERED.sub(r"\1\3", numbered[0].header)
    is_all = len(numbered) == len(draft.profiles) - 1
    return not (is_alike and _NUMBERED.fullmatch(first.header)) or (is_all and first.is_unique)


def pattern_for(profiles: Sequence[Profile]) -> str:
    """The wildcard, before what all their headers end in, such as a unit."""
    backwards = zip(*(profile.header.split(" ")[:0:-1] for profile in profiles), strict=False)
    words = [same[0] for same in takewhile(lambda same: len(set(same)) == 1, backwards)]
    ending = " ".join(reversed(words))
    return f"{WILDCARD} {ending}" if heading(f"x {ending}").score("duration") else WILDCARD


def column_per_machine(draft: Draft, machines: set[str]) -> bool:
    """A matrix of times. Its columns are the machines or, if its rows are, the jobs."""
    profiles = matrix_columns(draft, of_times=True)
    others = [each for each in draft.free if each not in profiles]
    places = [draft.profiles.index(each) for each in profiles]
    if places and (
        places[-1] - places[0] >= len(places) or _has_names_after(others, places[-1], draft)
    ):
        return False
    if len(profiles) < 2 or any(
        p.score("duration", "per piece") and p.is_length for p in others[1:]
    ):
        return False
    first = others[0]
    are_jobs = all(_are_jobs(each.header) for each in profiles) and not first.score("job", "route")
    is_turned = first.is_unique and (
        are_jobs or first.score("machine") > first.score("job", "route")
    )
    steps = [p for p in others[1:] if p.score("step", "sequence") or p.is_nameless]
    has_steps = bool(steps) and not first.continued.is_unique
    if not is_turned and any(p.score("machine") for p in others):
        return False
    is_listed = all(each.header in machines for each in profiles)
    are_alike = is_listed or all(_NUMBERED.fullmatch(each.header) for each in profiles)
    if not first.is_unique and not (has_steps and are_alike):
        return False
    header = "job" if is_turned else ALTERNATIVE if has_steps else "machine"
    guesses: tuple[Guess, ...] = ()
    if is_turned:
        draft.take(first, "machine")
    elif not has_steps:
        message = (
            f"{draft.block.name}: each order is taken to visit all its machines, left to right."
        )
        readings = {"steps": {}, "alternatives": {"header": ALTERNATIVE}}
        guesses = (Guess("machine columns", message, readings),)
    each = Field(pattern_for(profiles), "duration", header=header, guesses=guesses)
    draft.take_all(profiles, time_field(each, profiles[0], draft.block.name))
    return True


def _has_names_after(others: Sequence[Profile], last: int, draft: Draft) -> bool:
    """A nameless column of text past the times may well be the machines."""
    return any(p.is_text and p.is_nameless for p in others if draft.profiles.index(p) > last)


def _are_jobs(header: str) -> bool:
    return bool(re.fullmatch(r"J\W?\d+", header)) or heading(header).score("job", "route") >= SURE


def two_matrices(first: Draft, second: Draft) -> tuple[Draft, Draft] | None:
    """The machines of each job's steps, and their times: drafts of both, in that order."""
    pair = [first.fresh(), second.fresh()]
    columns = [matrix_columns(draft, of_times=False) for draft in pair]
    keys = [draft.profiles[0] for draft in pair]
    if (
        len(columns[0]) != len(columns[1])
        or len(columns[0]) < 2
        or keys[0].share_in(keys[1].values) < 0.8
    ):
        return None
    if not all(key.is_unique for key in keys) or not all(
        _NUMBERED.fullmatch(p.header) for p in columns[0] + columns[1]
    ):
        return None

    def of_machines(at: int) -> tuple[int, ...]:
        draft, own = pair[at], columns[at]
        is_named = draft.is_called("machine", "sequence") and not draft.is_called("duration")
        return (
            own[0].is_text,
            is_named,
            not draft.is_called("duration"),
            _are_few_whole_numbers(own),
            -len({text for each in own for text in each.values}),
        )

    at = max((0, 1), key=of_machines)
    if of_machines(0) == of_machines(1) or not columns[1 - at][0].is_length:
        return None
    are_same = [p.header for p in columns[0]] == [p.header for p in columns[1]]
    for index, target in ((at, "machine"), (1 - at, "duration")):
        draft, match = pair[index], _NUMBERED.fullmatch(columns[index][0].header)
        assert match
        pattern = WILDCARD if are_same else f"{match[1]}{WILDCARD}{match[3]}"
        each = Field(pattern, target, header="step")
        if target == "duration":
            each, draft.join = (
                time_field(each, columns[index][0], draft.block.name),
                ("job", "step"),
            )
        draft.table = "Routes"
        draft.take(keys[index], "job", by_content=False)
        draft.take_all(columns[index], each)
    return pair[at], pair[1 - at]


def marked_columns(draft: Draft) -> list[Profile]:
    """Those that hold nothing but marks, or small numbers such as a level of skill."""

    def is_mark(text: str) -> bool:
        return is_marked(text) is not None and (not text[0].isdecimal() or len(text) == 1)

    return [
        each
        for each in draft.free
        if all(map(is_mark, each.values)) and not each.score("shift", "status", "count", "other")
        if not (each.heading.is_code and each.is_unique)
    ]


def day_columns(draft: Draft) -> list[Profile]:
    return [
        p for p in draft.free if word_for("weekdays", p.header) or sort_of(p.header) is Sort.DATE
    ]


def take_marks(draft: Draft, profiles: Sequence[Profile], header: str) -> None:
    draft.take_all(profiles, Field(WILDCARD, MARK, header=header))
