"""The column that says where a step runs, and the lists that such columns hold."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..recipe import Field, Guess
from ..targets import MACHINE_AND_TIME, MACHINES_IN_TURN
from ..words import SURE, word_for
from .draft import Draft, Profile

_PLACES = ("machine", "alternative", MACHINE_AND_TIME, MACHINES_IN_TURN)
SEPARATORS = (",", "|", "/", " ")


def list_separator(profile: Profile, known: set[str] | None = None, *, wary: bool = False) -> str:
    """What stands between names, if their parts recur as a list's do, or are `known`.

    Unless it is `wary`, as of a machine called "Lathe, large", any comma is taken to.
    """
    if any(";" in text for text in profile.values) or (known and profile.share_in(known) == 1):
        return ""
    is_bracketed = all(text[:1] + text[-1:] == "[]" for text in profile.sample)
    for separator in SEPARATORS:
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


def take_machine(draft: Draft, elsewhere: Sequence[Profile]) -> None:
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
