"""From tables to a shop plan."""

from collections.abc import Sequence
from dataclasses import replace

from ..._objective import Number, Objective, exact
from ..._plugins.registry import installed
from ...tables import Reader
from ...tables._numbers import parse_number
from .. import _tables
from .._own.extensions import ShopRule
from .._plan import Repair, ShopPlan, Staffing
from .._rules import costs
from .._rules.tariffs import read_tariffs
from .extras import Extras
from .facts import with_frozen_period, with_pins
from .jobs import read_jobs, read_maintenance
from .own_rules import rules_named, with_statements
from .progress import with_progress
from .resources import Resources
from .routes import read_routes
from .size import check_dates
from .stints import with_begun_changeovers

MEASURES: tuple[str, ...] = (
    "makespan",
    "tardiness",
    "late jobs",
    "completion",
    "labour cost",
    "changeover",
)
MEASURES += costs.MEASURES
TIMES = frozenset(("makespan", "tardiness", "completion", "changeover", "earliness", "flow time"))
"""The measures that count ticks."""


def read_plan(reader: Reader, rules: Sequence[ShopRule] = ()) -> ShopPlan | None:
    """`rules` are those that the plan may name."""
    return reader._with_decimal_times(lambda: _read_plan(reader, rules))


def _read_plan(reader: Reader, rules: Sequence[ShopRule]) -> ShopPlan | None:
    settings = reader.settings(_tables.SETTINGS)
    if not settings.ok:
        return None  # without a sound clock, every date would be reported too
    own = rules_named(reader, settings, rules)
    extras = Extras(reader, own.rules)
    extras.warn_of_absent_columns()
    resources = Resources(reader, settings, extras)
    routes = read_routes(reader, resources)
    jobs, other_jobs, statuses = read_jobs(reader, routes, resources)
    has_due_dates = any(job.due is not None for job in jobs.values())
    default = "tardiness, makespan" if has_due_dates else "makespan"
    names = {*jobs, *statuses, *(job._order for job in jobs.values())}
    added = {measure.name: measure for measure in installed().measures}
    objective = Objective.read(settings, (*MEASURES, *added), default)
    own = replace(own, measures=tuple(m for name, m in added.items() if name in objective.measures))
    plan = ShopPlan(
        name=settings.get("name", ""),
        clock=reader.clock,
        objective=_in_ticks(objective, reader.clock.scale),
        jobs=jobs,
        maintenance=read_maintenance(reader, resources, names),
        machines=resources.machines(routes.families),
        workers=resources.workers,
        pools=resources.pools,
        budgets=resources.budgets,
        now=resources.now,
        _repair=Repair(settings.get("repair", Repair.KEEP_ORDER)),
        staffing=Staffing(settings.get("staffing", Staffing.HANDOVER)),
        one_option=settings["options"] == "one",
        rest=settings.get("rest", 0),
        makespan_slack=settings.attempt("makespan slack", _share) or 0,
        materials=resources.materials,
        tariffs=read_tariffs(reader, resources.pools),
        setup_on_change=resources.setup_on_change,
        working_days=resources.working_days,
        not_open=statuses,
        extra=extras.tables(),
        _own=own,
    )
    if reader.failed:
        return None
    plan = with_pins(reader, with_progress(reader, plan, routes, other_jobs))
    plan = with_frozen_period(reader, with_begun_changeovers(reader, plan), settings)
    check_dates(plan)
    return plan if reader.failed else with_statements(plan, settings)


def _in_ticks(objective: Objective, scale: int) -> Objective:
    """Where a tick is a part of the unit, what is added to times is weighed in ticks too."""
    return Objective(
        tuple(
            {name: weight * (1 if name in TIMES else scale) for name, weight in term.items()}
            if TIMES.intersection(term)
            else term
            for term in objective.terms
        )
    )


def _share(text: str) -> Number:
    """`5%`, or `0.05` as a spreadsheet holds it."""
    number = parse_number(text.removesuffix("%").strip(), lambda: None)
    if number < 0 or (number > 1 and not text.endswith("%")):
        raise ValueError("is not a share. Write it like 5%")
    return exact(number / 100 if text.endswith("%") else number)
