"""What the steps take from other blocks: times, machines, speeds, families and skills."""

from collections.abc import Sequence
from itertools import permutations

from ...tables._table import fold
from ..recipe import Field
from ..targets import WORK
from .draft import Draft, Profile
from .machines import list_separator
from .times import take_length

_KEYS = ("job", "route", "part", "step", "name", "machine")
_JOINTS = ("_", "-", ".", " ", "/")


def as_more_of_steps(draft: Draft, steps: Draft) -> Draft | None:
    """A block that has some of the steps' keys, and times or machines that the steps lack."""
    draft = draft.fresh()
    draft.table = "Routes"
    for target in _KEYS:
        if (own := steps.column(target)) and (key := _same_as(draft, own)):
            draft.take(key, target, by_content=False)
            draft.join += (target,)
    if not steps.has("machine") and (machine := draft.named("machine", fits=lambda p: p.is_name)):
        draft.take(machine, "machine", separator=list_separator(machine))
    wanted = ["setup"] + ["per piece", "duration"] * (not steps.has(*WORK))
    for target in wanted:
        if not steps.has(target) and not (target == "duration" and draft.has("per piece")):
            take_length(draft, draft.named(target, fits=lambda p: p.is_length), target)
    if not steps.has("family") and draft.join != ("machine",):
        draft.take(draft.named("family", fits=lambda p: p.is_name), "family")
    keys = [p for target in draft.join if (p := draft.column(target))]
    keys += [p for p in [draft.column("machine")] if p]
    is_distinct = len(set(zip(*(p.cells for p in keys), strict=True))) == len(
        draft.profiles[0].cells
    )
    return draft if draft.join and is_distinct and len(draft.fields) > len(draft.join) else None


def _same_as(draft: Draft, own: Profile) -> Profile | None:
    def is_same(profile: Profile) -> bool:
        shared = profile.heading.meanings.keys() & own.heading.meanings.keys()
        is_alike = fold(profile.header) == fold(own.header) or bool(shared) or own.is_text
        return is_alike and own.share_in(profile.values) >= 0.5

    return next(filter(is_same, draft.free), None)


def take_families(drafts: Sequence[Draft], families: set[str]) -> None:
    """The column, or the two together, that the changeovers name. Its draft may use it already."""
    if any(draft.has("family") for draft in drafts):
        return
    for draft in drafts:
        options = [p for p in draft.profiles if p.is_name and p.share_in(families) >= 0.6]
        options = [p for p in options if p.is_text or p.score("family", "job", "route")]
        if options:
            draft.take(
                max(options, key=lambda p: p.score("family")),
                "family",
                by_content=False,
                fill=_fills(draft, options[0]),
            )
            return
    keys = [p for name in ("job", "route", "step") if (p := drafts[0].column(name))]
    for (first, second), joint in ((pair, j) for pair in permutations(keys, 2) for j in _JOINTS):
        names = set(map(joint.join, zip(first.cells, second.cells, strict=True)))
        if names <= families:
            each = Field(first.header, "family", plus=(second.header,), separator=joint)
            drafts[0].fields.append(each)
            return


def _fills(draft: Draft, profile: Profile) -> bool:
    return any(each.fill for each in draft.fields if each.source == profile.header)


def take_skills(steps: Draft, skills: set[str], workers: set[str]) -> None:
    """The column that names what people can do. A grid of operators may name the machines."""
    known = {name.casefold() for name in skills}

    def share(profile: Profile) -> float:
        entries = profile.entries(list_separator(profile, skills))
        return sum(entry.casefold() in known for entry in entries) / max(1, len(entries))

    named = steps.named("skills", fits=lambda p: p.is_text and bool(skills))
    options = [p for p in steps.free if p.is_text and share(p) > 0.5]
    options += [p for p in steps.profiles if p.is_text and p.share_in(skills) == 1]
    if not steps.has("skills") and (found := named or next(iter(options), None)):
        steps.take(found, "skills", separator=list_separator(found, skills), by_content=not named)
        return
    person = steps.named("worker", fits=lambda p: p.is_name)
    if person and not steps.has("skills"):
        steps.take(person, "worker", separator=list_separator(person, workers))
