"""An import in plain words: how each sheet and column was read, and the totals to check."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..shop import Mode, ShopPlan
from .findings import Reading
from .importing import Imported
from .recipe import ALTERNATIVE, NOTE, WILDCARD, Field
from .rows import MARK
from .targets import PLANNED
from .values import SECONDS

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_PER = {"step": "step", "to": "family", "from": "family", "skills": "skill", "days": "day"}
_MOST_VALUES = 8


@dataclass(frozen=True)
class Totals:
    jobs: int
    operations: int
    machines: int
    work: Counter[str]
    """Setup and work in ticks, by machine or group. A step with a choice counts its first."""
    outside: Counter[str]
    """The operations that each supplier has."""
    plan: ShopPlan
    unit: str

    def in_units(self, ticks: int) -> Fraction:
        """Minutes or, undated, the unit of the tables."""
        return Fraction(ticks, self.plan.clock.scale)

    def show(self, ticks: int) -> str:
        clock = self.plan.clock
        seconds = clock.tick if clock.dated else SECONDS.get(self.unit, 0) / clock.scale
        if not seconds or (self.unit == "d" and not clock.dated):
            return f"{clock.show_duration(ticks)} {self.unit}".strip()
        minutes = ticks * seconds / 60
        return f"{minutes / 60:,.1f} h" if minutes >= 120 else f"{round(minutes, 1):g} min"

    @property
    def in_words(self) -> str:
        counts = {"order": self.jobs, "operation": self.operations, "machine": self.machines}
        things = ", ".join(counted(count, name) for name, count in counts.items())
        return f"{things}, {self.show(self.work.total())} of setup and work"


def totals(result: Imported) -> Totals | None:
    """For a shop plan without faults."""
    plan = result.study and result.study.plan
    if not isinstance(plan, ShopPlan):
        return None
    work, outside, places = Counter[str](), Counter[str](), dict[int, str]()
    operations = [operation for job in plan.jobs.values() for operation in job.operations]
    for operation in operations:
        if id(modes := operation.modes) not in places:
            places[id(modes)] = _place(plan, modes)
        if modes[0].outside:
            outside[places[id(modes)]] += 1
        else:
            work[places[id(modes)]] += modes[0].setup + modes[0].work
    orders = len({job._order for job in plan.jobs.values()})
    machines = sum(not machine.supplier for machine in plan.machines.values())
    return Totals(orders, len(operations), machines, work, outside, plan, result.unit)


def _place(plan: ShopPlan, modes: Sequence[Mode]) -> str:
    machines = [plan.machines[name] for name in dict.fromkeys(m.machine for m in modes) if name]
    groups = {machine.group or machine.work_centre or machine.name for machine in machines}
    return groups.pop() if len(groups) == 1 else "A choice of machines" if groups else "No machine"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def account(result: Imported) -> Iterator[str]:
    """Lines for a terminal."""
    for reading in filter(None, result.readings):
        yield sheet_in_words(reading)
        for each in reading.part.fields if reading.part.table else ():
            yield f"  {source_in_words(each)}: {field_in_words(each)}"
    for name, value in result.recipe.settings.items():
        yield f"Setting: {name} = {value}"
    if found := totals(result):
        yield f"{found.in_words}:"
        width = max(map(len, [*found.work, *found.outside]), default=0)
        for name, ticks in sorted(found.work.items()):
            yield f"  {name:<{width}}  {found.show(ticks):>10}"
        for name, count in sorted(found.outside.items()):
            yield f"  {name:<{width}}  {counted(count, 'operation')} outside"


def sheet_in_words(reading: Reading) -> str:
    part, block = reading.part, reading.block
    if not part.table:
        return f"{block.name}: not read ({counted(len(block.numbers), 'row')})."
    how = (
        f"added to {part.table} by {' and '.join(part.join)}"
        if part.join
        else f"read as {part.table}"
    )
    words = f"{block.name}: {counted(reading.count, 'row')} {how}"
    reasons = "; ".join(f"{count:,}, {why}" for why, count in reading.reasons.most_common())
    return f"{words}. Left out: {reasons}." if reasons else f"{words}."


def source_in_words(each: Field) -> str:
    return (
        "The other columns"
        if each.header and each.source == WILDCARD
        else each.source or "All rows"
    )


def field_in_words(each: Field) -> str:
    return ", ".join(_clauses(each))


def _clauses(each: Field) -> Iterator[str]:
    if each.target in PLANNED:
        yield f"not read, but the header for the {each.target} on the way back"
    else:
        yield {"": "not read", NOTE: "kept as a note", MARK: "a mark"}.get(each.target, each.target)
    if each.header == ALTERNATIVE:
        yield "a column for each machine that can do the step"
    elif each.header:
        yield f"a column for each {_PER.get(each.header, each.header)}"
    if each.unit_column:
        yield f"in the unit that {each.unit_column} gives"
    elif each.unit:
        yield "in " + " ".join(_UNITS.get(word, word) for word in each.unit.split())
    facts = {
        each.value: each.value,
        f"for as many pieces as {each.per_column} gives": each.per_column,
        f"with {' and '.join(each.plus)}": each.plus,
        f'a list with "{each.separator}" between': each.separator and not each.plus,
        "a blank continues the row above": each.fill,
        _some([f"{text} is {value}" for text, value in each.values.items()]): each.values,
        f"without {_some(each.leave_out)}": each.leave_out,
        f"{_some(each.blank)} taken as blank": each.blank,
    }
    yield from (words for words, holds in facts.items() if holds)


def _some(texts: Sequence[str]) -> str:
    return ", ".join(texts[:_MOST_VALUES]) + ", …" * bool(texts[_MOST_VALUES:])
