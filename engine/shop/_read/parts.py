"""A job's own steps, where Splits cuts some of them into parts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from ..._limits import Limits
from ..._objective import Number
from ...tables import Record
from .._plan import Part
from .._rules.orders import lot_name
from .._rules.splits import SPLITS, ignore, part_name, sizes_within
from .routes import Step
from .size import stop_over


def steps_in_parts(
    order: str, lots: Mapping[str, Number], steps: list[Step], splits: Sequence[Record]
) -> dict[str, list[Step]]:
    """For each of the order's lots that has a split step."""
    names = {step.name for step in steps}
    rows: dict[str, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for row in (row for row in splits if row["step"]):
        job = order if order in lots else lot_name(order, row.get("lot", ""))
        if job not in lots:
            ignore(row, "lot", f"{order} runs in lots, and this is none of 1 to {len(lots)}")
        elif row["step"] not in names:
            ignore(row, "step", f'{order} has no step "{row["step"]}"')
        elif any(name.startswith(f"{row['step']} (part ") for name in names):
            row.complain("step", "one of its parts would have the name of another step.")
        else:
            rows[job][row["step"]].append(row)
    return {job: _cut(steps, of_job, lots[job]) for job, of_job in rows.items()}


def _cut(steps: list[Step], rows: Mapping[str, list[Record]], quantity: Number) -> list[Step]:
    """Each part follows all that its step does, and what follows the step follows every part."""
    parts: dict[str, list[Step]] = {}
    links = 0
    for step in steps:
        after = tuple(link._replace(step=p.name) for link in step.after for p in parts[link.step])
        sizes = sizes_within(rows.get(step.name, ()), quantity)
        links += len(after) * (len(sizes) + 1)
        stop_over(Limits.combinations, links, SPLITS, "links between operations")
        starts = list(accumulate([0, *sizes]))
        cuts = map(Part, [step.name] * len(starts), starts, [*starts[1:], quantity])
        parts[step.name] = [
            replace(step, name=part_name(step.name, number), after=after, part=part)
            if sizes
            else replace(step, after=after)
            for number, part in enumerate(cuts, 1)
        ]
    return [part for of_step in parts.values() for part in of_step]
