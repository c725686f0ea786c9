"""The measures and reports of the installed plugins. One that fails costs only itself."""

from dataclasses import replace
from functools import partial

from ..._desk import Figure
from ..._kind import Verdict
from ..._objective import Number, plain
from ..._plugins.guards import answer, blaming
from ..._plugins.registry import installed
from ...charts import Listing
from .._check.own_rules import is_whole, value_of
from .._plan import ShopPlan
from .._schedule import Schedule
from .extensions import ShopMeasure, ShopReport


def with_added_measures(verdict: Verdict, plan: ShopPlan, schedule: Schedule) -> Verdict:
    """The checker itself has only those in the objective, which spares the solvers the rest."""

    def value(measure: ShopMeasure) -> Number | None:
        return value_of(measure, plan, schedule) if measure.applies(plan) else None

    others = [measure for measure in installed().measures if measure.name not in verdict.measures]
    if not others or not is_whole(plan, schedule):
        return verdict
    values = ((m.name, answer(m, f"measure {m.name}", partial(value, m), None)) for m in others)
    added = {name: number for name, number in values if number is not None}
    return replace(verdict, measures={**verdict.measures, **added})


def added_figures(verdict: Verdict) -> list[Figure]:
    names = (measure.name for measure in installed().measures if measure.name in verdict.measures)
    return [Figure(n.capitalize(), str(plain(verdict.measures[n])), measure=n) for n in names]


def added_reports(plan: ShopPlan) -> dict[str, ShopReport]:
    return {
        report.name: report
        for report in installed().reports
        if answer(report, "look at the plan", partial(report.applies, plan), False)
    }


def listing_of(report: ShopReport, plan: ShopPlan, schedule: Schedule) -> Listing:
    """With all its lines worked out now, so that a failure raises InputError here."""
    with blaming(report, f'make the report "{report.name}"'):
        listing = report.listing(plan, schedule)
        lines = {page: list(listing.lines(page)) for page in listing.pages}
        for _, cells in (line for some in lines.values() for line in some):
            if len(cells) != len(listing.columns):
                raise ValueError(
                    f"a line has {len(cells)} cells for {len(listing.columns)} columns"
                )
        return replace(listing, lines=lines.__getitem__)
