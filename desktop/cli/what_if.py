"""The commands that compare scenarios and simulate overruns."""

from typing import Annotated

import typer

from ganttry import engine
from ganttry.engine import InputError, Study
from ganttry.engine._problems import doubts_in
from ganttry.engine._scenarios import named
from ganttry.engine._study import errors_in, scenarios_in

from ..wording import comparison
from ..wording.comparison import Compared
from ..wording.risk import COLUMNS, headline, risk_cells
from .arguments import (
    Json,
    Plan,
    reporting,
)
from .flags import Loading
from .report import measures_of, print_object, print_problems, print_table


def compare(
    plan: Plan,
    baseline: Annotated[
        str | None, typer.Option(help="Default: the one chosen, or the first.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Set the scenarios' figures side by side, with what gets later or earlier."""
    with reporting(as_json):
        study = engine.adopt(engine.read(plan))
        studies = comparison.Studies().of(study)
        if all(each.plan is None for each in studies.values()):
            raise InputError(*errors_in(study))
        first = (
            named(study.document, baseline).name if baseline else scenarios_in(study).compared_with
        )
        if as_json:
            each = [_as_object(study, name, studies[name], studies[first]) for name in studies]
            print_object({"baseline": first, "scenarios": each})
        else:
            _print_comparison(studies, first)


def robustness(
    plan: Plan,
    overrun: Annotated[float, typer.Option(help="The worst, in percent of the work.")] = 50,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1, help="For the overruns.")] = 0,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Simulate overruns, and give each order's chance of being on time."""
    from ganttry.engine.shop import _robustness

    with reporting(as_json):
        study = loading.load(plan)
        found = _robustness.robustness(study, overrun / 100, seed)
        clock = study.plan.clock
        print_problems(doubts_in(study.faults))
        if not as_json:
            print(f"{headline(found)} ({found.runs:,} runs, overruns of up to {overrun:g}%)")
            print_table([COLUMNS, *(risk_cells(clock, order) for order in found.orders)])
            return

        def time(tick: int | None) -> str | int | None:
            return clock.iso(tick) if clock.dated and tick is not None else tick

        orders = [
            {"job": o.job, "chance": o.chance, "due": time(o.target), "planned": time(o.planned)}
            | {
                "likely": time(o.likely),
                "p90": time(o.ninetieth),
                "max wait broken": o.overdue_wait,
            }
            for o in found.orders
        ]
        asked = {"overrun": overrun, "seed": seed, "runs": found.runs}
        print_object({**asked, "all on time": found.all_on_time, "orders": orders})


def _as_object(whole: Study, name: str, study: Study, baseline: Study) -> dict[str, object]:
    return {
        "name": name,
        "solver": named(whole.document, name).solver or None,
        "valid": study.valid,
        "objective": measures_of(study),
        "figures": [
            {"label": f.label, "value": f.value, "difference": difference, "trend": trend or None}
            for f, difference, trend in comparison.compared(study, baseline)
        ],
        "moves": [
            {"name": move.name, "later": move.later, "change": move.change, "remark": move.remark}
            for move in comparison.moves(study, baseline)
        ],
    }


def _print_comparison(studies: dict[str, Study], first: str) -> None:
    columns = [
        {each.figure.label: _in_words(each) for each in comparison.compared(study, studies[first])}
        for study in studies.values()
    ]
    labels = dict.fromkeys(label for column in columns for label in column)
    print_table(
        [
            ["", *(f"{name} (baseline)" if name == first else name for name in studies)],
            ["Schedule", *(comparison.state(study) or "Valid" for study in studies.values())],
            *([label, *(column.get(label, "") for column in columns)] for label in labels),
        ]
    )
    for name, study in studies.items():
        if moves := comparison.moves(study, studies[first]):
            print(f"\n{name} against {first}: {comparison.tally(moves)}")
            print_table([["", m.name, m.change, m.detail, m.remark] for m in moves])


def _in_words(compared: Compared) -> str:
    remark = " ".join(filter(None, (compared.difference, compared.trend)))
    return f"{compared.figure.value} ({remark})" if remark else compared.figure.value
