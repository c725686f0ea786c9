"""From tables to a shop plan."""

from dataclasses import replace

from ..._objective import Number, Objective, exact
from ...tables import Reader
from ...tables._numbers import parse_number
from .. import _tables
from .._plan import ShopPlan, Staffing
from .facts import read_pins, read_progress
from .jobs import read_jobs, read_maintenance
from .resources import Resources
from .routes import read_routes
from .size import check_dates

MEASURES = ("makespan", "tardiness", "late jobs", "completion", "labour cost", "changeover")


def read_plan(reader: Reader) -> ShopPlan | None:
    settings = reader.settings(_tables.SETTINGS)
    if not settings.ok:
        return None  # without a sound clock, every date would be reported too
    resources = Resources(reader)
    routes = read_routes(reader, resources)
    jobs = read_jobs(reader, routes, resources)
    has_due_dates = any(job.due is not None for job in jobs.values())
    plan = ShopPlan(
        name=settings.get("name", ""),
        clock=reader.clock,
        objective=Objective.read(
            settings, MEASURES, "tardiness, makespan" if has_due_dates else "makespan"
        ),
        jobs=jobs,
        maintenance=read_maintenance(reader, resources, jobs),
        machines=resources.machines(routes.families),
        workers=resources.workers,
        pools=resources.pools,
        budgets=resources.budgets,
        now=max(0, settings.get("now", 0)),
        staffing=Staffing(settings.get("staffing", Staffing.HANDOVER)),
        one_option=settings["options"] == "one",
        rest=settings.get("rest", 0),
        makespan_slack=settings.attempt("makespan slack", _share) or 0,
    )
    if reader.failed:
        return None
    plan = replace(plan, pins=read_pins(reader, plan), progress=read_progress(reader, plan))
    check_dates(plan)
    return plan


def _share(text: str) -> Number:
    """`5%`, or `0.05` as a spreadsheet holds it."""
    number = parse_number(text.removesuffix("%").strip(), lambda: None)
    if number < 0 or (number > 1 and not text.endswith("%")):
        raise ValueError("is not a share. Write it like 5%")
    return exact(number / 100 if text.endswith("%") else number)
