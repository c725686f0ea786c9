"""Reading a block as the steps of orders or products."""

from collections.abc import Sequence

from ..targets import WORK
from ..words import is_a, word_for
from .draft import Draft, Profile
from .grids import column_per_machine, numbered_steps
from .keys import take_key, take_links, take_step
from .machines import take_machine
from .packed import lists_in_cells, pairs_in_cells
from .work import take_work


def as_steps(draft: Draft, others: Sequence[Draft]) -> Draft:
    """A new draft of the block, as far as its own columns go. See `likelihood`."""
    draft = draft.fresh()
    draft.table = "Routes"
    elsewhere = [p for other in others if other.block is not draft.block for p in other.profiles]
    machines = {text for p in elsewhere if p.score("machine") for text in p.values}
    if not (numbered_steps(draft) or pairs_in_cells(draft) or lists_in_cells(draft)):
        column_per_machine(draft, machines)
    take_key(draft, elsewhere)
    take_step(draft)
    take_machine(draft, elsewhere)
    take_work(draft)
    take_links(draft)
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
