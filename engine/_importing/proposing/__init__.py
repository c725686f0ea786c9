"""Proposing a whole recipe, by what the headers say and by what the columns hold.

Blocks with an unmistakable shape come first. Of the rest, the one that looks most like steps is
taken as them, and each other block is judged by the names that it shares with that one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, permutations

from ..._garbage import without_collecting
from ..._plugins.registry import installed
from ...tables import CellType
from ...tables._table import fold
from ..blocks import Block
from ..cells import SERIAL
from ..recipe import NOTE, Field, Part, Recipe
from ..targets import TIMED, targets
from ..values import Conventions, Sort
from . import joins, orders, resources
from .changeovers import changeover_grid, take_machine_from_name
from .draft import Draft, Profile
from .grids import two_matrices
from .machines import guess_machines
from .steps import as_steps, likelihood, settle_repeats
from .times import LENGTHS, guess_units, take_length, time_field

_PROPOSED = ("Routes", "Jobs", "Machines", "Workers", "Shifts", "Changeovers")
"""A sheet with such a name is taken at its word only if it has the plan's very own headers."""
_NOT_BY_NAME_ALONE = ("skills", "shifts", "weight", "status", "lead time", "cost", "rate", "size")
"""A header such as "Weight" means something else as often as not."""


def propose(blocks: Sequence[Block], settings: Mapping[str, str] | None = None) -> Recipe:
    """With a part for each block. The settings settle guesses, or are kept for the plan."""
    with without_collecting():
        return _Proposal(blocks).recipe().with_settings(settings or {})


def propose_part(block: Block, table: str, blocks: Sequence[Block]) -> Part:
    """For a planner who says which table a block is."""
    proposal = _Proposal([block, *(other for other in blocks if other is not block)], table)
    part = proposal.recipe().parts[0]
    return part if part.table == table else _by_own_names(Draft(block), table).part()


def own_part(block: Block) -> Part | None:
    """For a block that is one of a plan's tables already."""
    draft = _own_table(Draft(block))
    return draft.part() if draft else None


class _Proposal:
    def __init__(self, blocks: Sequence[Block], first_table: str = "") -> None:
        self._drafts = [Draft(block) for block in blocks]
        self._first_table = first_table
        self._settings: dict[str, str] = {}

    def recipe(self) -> Recipe:
        self._settle(_own_table)
        own = [draft for draft in self._drafts if draft.table]
        self._settle(lambda draft: fresh if changeover_grid(fresh := draft.fresh()) else None)
        self._settle(resources.as_changeovers, resources.as_shifts)
        if steps := self._find_steps():
            self._build_around(steps, is_own=steps in own)
        foreign = [draft for draft in self._drafts if draft.table and draft not in own]
        for draft in foreign:
            _by_own_names(draft, draft.table, _NOT_BY_NAME_ALONE)
        dates = [profile for draft in self._drafts for profile in _dates_in(draft)]
        guess_units(foreign, dated=bool(dates or self._of("Shifts")))
        if dates and steps:
            self._settings["date alone"] = "end of day"
        if order := Conventions(text for profile in dates for text in profile.values).order:
            self._settings["date order"] = order
        stated = set(map(fold, self._names("Settings", "setting")))
        settings = {name: text for name, text in self._settings.items() if fold(name) not in stated}
        return Recipe(tuple(draft.part() for draft in self._drafts), settings)

    @property
    def _open(self) -> list[Draft]:
        return [draft for draft in self._drafts if not draft.table and draft.profiles]

    @property
    def _unplaced(self) -> list[Draft]:
        """Those whose names may be the steps' own. A changeover's are families, not machines."""
        return [draft for draft in self._drafts if draft.table not in ("Changeovers", "Shifts")]

    def _of(self, table: str) -> list[Draft]:
        return [draft for draft in self._drafts if draft.table == table]

    def _names(self, table: str, *columns: str) -> set[str]:
        return {name for draft in self._of(table) for name in draft.values(*columns)}

    def _put(self, *drafts: Draft | None) -> None:
        """In place of those of the same blocks, unless the planner has said otherwise."""
        for draft in filter(None, drafts):
            at = next(at for at, old in enumerate(self._drafts) if old.block is draft.block)
            if at or self._first_table in ("", draft.table):
                self._drafts[at] = draft

    def _settle(self, *readers: Callable[[Draft], Draft | None]) -> None:
        for reader in readers:
            self._put(*map(reader, self._open))

    def _find_steps(self) -> Draft | None:
        for first, second in combinations(self._open[:20], 2):
            if not self._of("Routes") and (pair := two_matrices(first, second)):
                self._put(*pair)
        if not self._of("Routes"):
            options = [as_steps(draft, self._unplaced) for draft in self._open]
            if self._first_table == "Routes":
                self._put(*options[:1])
            else:
                others = options[1:] if self._first_table else options
                self._put(max(filter(likelihood, others), key=likelihood, default=None))
        return next((draft for draft in self._of("Routes") if not draft.join), None)

    def _build_around(self, steps: Draft, *, is_own: bool) -> None:
        alike = [draft for draft in self._open if _headers(draft) == _headers(steps)]
        for draft in alike:
            draft.table = "Routes"
        self._settle(partial(resources.as_progress, jobs=self._possible_jobs(steps), steps=steps))
        listed = self._find_orders(steps)
        if not is_own:
            self._settle(partial(joins.as_more_of_steps, steps=steps))
            if key := steps.column("job", "route"):
                orders.take_facts(steps, key, wants_quantity=steps.has("per piece") and not listed)
        self._find_resources(steps)
        if not is_own:
            self._finish(steps, listed)
        self._note_order_of_steps(steps)
        for draft in alike:
            draft.read_like(steps)

    def _find_resources(self, steps: Draft) -> None:
        shifts = self._names("Shifts", "shift")
        self._settle(
            partial(resources.as_machines, steps=steps, shifts=shifts),
            partial(resources.as_workers, steps=steps, shifts=shifts),
        )
        machines = self._names("Machines", "machine", "code") | steps.values("machine")
        people = self._names("Workers", "worker")
        self._settle(partial(resources.as_absences, resources=people | machines))
        for grid in self._of("Changeovers"):
            take_machine_from_name(grid, machines)
        if families := self._names("Changeovers", "from", "to"):
            joins.take_families([*self._of("Routes"), *self._of("Jobs")], families)

    def _finish(self, steps: Draft, listed: Draft | None) -> None:
        """What the steps' columns can be told to mean only beside the other blocks."""
        joins.take_skills(steps, *(self._names("Workers", name) for name in ("skills", "worker")))
        for draft in self._of("Routes"):
            orders.settle_run_time(draft, listed or steps)
        is_paced = any(draft.has("per piece") for draft in self._of("Machines"))
        orders.take_own_pieces(steps, listed, is_paced=is_paced)
        if repeats := settle_repeats(steps):
            self._settings["repeated step"] = repeats
        if not any(draft.has("machine") for draft in self._of("Routes")):
            guess_machines(steps)

    def _possible_jobs(self, steps: Draft) -> set[str]:
        named = (p for draft in self._drafts if (p := draft.named("job")) and p.is_unique)
        return steps.values("job", "route").union(*(profile.values for profile in named))

    def _find_orders(self, steps: Draft) -> Draft | None:
        options = [found for draft in self._open if (found := orders.as_orders(draft, steps))]
        for link, draft in permutations(self._open[:20], 2):
            if not options and not self._of("Jobs"):
                self._put(*orders.by_way_of(link, draft, steps))
        if options and not self._of("Jobs"):
            is_said = self._first_table == "Jobs" and options[0].block is self._drafts[0].block
            best = options[0] if is_said else max(options, key=orders.worth)
            self._put(*(draft for draft in options if _headers(draft) == _headers(best)))
        listed = next((draft for draft in self._of("Jobs") if not draft.join), None)
        if listed:
            self._settle(partial(orders.as_more_of_orders, orders=listed))
        return listed

    def _note_order_of_steps(self, steps: Draft) -> None:
        step, after = steps.column("step"), steps.column("after")
        if after and fold(after.header) != "after":
            self._settings["blank after"] = "none"
        elif step and step.is_whole and not steps.has("sequence", "after"):
            self._settings["step order"] = "numbers"


def _headers(draft: Draft) -> list[str]:
    return [profile.header for profile in draft.profiles]


def _dates_in(draft: Draft) -> Iterator[Profile]:
    """The columns that make the plan a dated one. A log's start and end only give a duration."""
    known = targets(draft.table)
    for each in draft.fields:
        is_time = each.target in known and known[each.target].type is CellType.TIME
        is_logged = draft.table == "Routes" and each.target in ("start", "end")
        profile = draft.column(each.target) if is_time and not is_logged else None
        if profile and (profile.sort is Sort.DATE or each.unit == SERIAL):
            yield profile


def _own_table(draft: Draft) -> Draft | None:
    """A sheet that is one of a plan's tables already. Its other columns are notes, as ever."""
    for spec in installed().tables:
        is_booked = spec.name == "Progress" and "started" in map(fold, _headers(draft))
        if not (is_booked or spec.is_called(draft.block.name)):
            continue
        columns = {p.header: spec.column(p.header) for p in draft.profiles}
        is_exact = all(column and column.is_called(header) for header, column in columns.items())
        names = [column.name for column in columns.values() if column]
        is_whole = all(column.name in names for column in spec.columns if column.required)
        is_clear = len(set(names)) == len(names) and 2 * len(names) > len(columns)
        if is_whole and (
            is_exact
            or (is_clear and spec.name not in _PROPOSED and spec.is_called(draft.block.name))
        ):
            own = draft.fresh()
            own.table = spec.name
            for profile in draft.profiles:
                column = columns[profile.header]
                each = Field(profile.header, column.name if column else NOTE)
                is_timed = column and column.type in TIMED
                own.take_all([profile], time_field(each, profile) if is_timed else each)
            return own
    return None


def _by_own_names(draft: Draft, table: str, but: Sequence[str] = ()) -> Draft:
    """Free columns that have the very name of one of the table's."""
    draft.table = table
    own = [column for spec in installed().tables if spec.name == table for column in spec.columns]
    for profile in list(draft.free):
        column = next((column for column in own if column.is_called(profile.header)), None)
        if column and column.name not in but and not draft.has(column.name) and profile.values:
            if column.name in LENGTHS or column.type in TIMED:
                take_length(draft, profile, column.name)
            elif not (but and column.name == "route"):
                draft.take(profile, column.name, by_content=False)
    return draft
