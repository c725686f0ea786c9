"""The commands of a planner's day: its questions, and new-day. They are for shop plans."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from ganttry.engine import InputError, Problem, Study
from ganttry.engine._desk import remedies_for
from ganttry.engine._listings import in_words
from ganttry.engine._objective import Number, plain
from ganttry.engine._problems import did_you_mean, doubts_in
from ganttry.engine.charts import Listing
from ganttry.engine.shop import Schedule, ShopPlan
from ganttry.engine.shop._roster import with_hours

from ..printing.printout import DRAWN, WORKBOOK
from .arguments import Json, Plan, reporting
from .flags import Loading
from .output import Output, Paper
from .report import measures_of, print_object, print_problems, print_table

ReportOut = Annotated[Path | None, typer.Option(help="A .pdf or .xlsx file for the report.")]
Seconds = Annotated[float, typer.Option(min=0.01, max=1e7, help="Seconds for the search.")]


def explain(
    plan: Plan,
    job: Annotated[str | None, typer.Argument(help="Default: every late order.")] = None,
    remedies: Annotated[bool, typer.Option("--remedies", help="Also try what would help.")] = False,
    out: ReportOut = None,
    paper: Paper = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Say why each late order is late, by accounting for all of its time."""
    from ganttry.engine.shop._desk.reasons import Reasons
    from ganttry.engine.shop._desk.reports import Reports
    from ganttry.engine.shop._desk.time_off import downtimes

    with reporting(as_json):
        output = _report_output(plan, out, paper)
        study = _shop(plan, loading)
        shop = with_hours(study.plan, study.schedule.roster)
        reasons = Reasons(shop, study.schedule, downtimes(study))
        accounts, orders = reasons.accounts, reasons.accounts.late_orders
        if job is not None and job not in accounts.orders:
            hint = did_you_mean(job, accounts.orders)
            raise InputError(f'The schedule has no order "{job}".{hint}')
        orders = orders if job is None else [job]
        item = accounts.of(job).last if job else None
        tried = remedies_for(study.desk, item) if remedies else ()
        listing = Reports(shop, study.schedule, lambda: reasons).accounts(
            job or "Late orders", orders
        )
        saved = output.write_report(study, listing) if out else ""
        if as_json:
            each = [
                {"job": order, "late": _time(shop, accounts.of(order).late)}
                | {"end": _time(shop, accounts.of(order).end)}
                | {"possible": not reasons.hopeless(order)}
                | {
                    "causes": [
                        {"cause": share.cause.value, "time": _time(shop, share.time)}
                        | ({"resource": share.resource} if share.resource else {})
                        for share in accounts.of(order).shares
                    ]
                }
                for order in orders
            ]
            helps = [{"remedy": one.scenario, "gain": one.summary} for one in tried]
            print_object({"orders": each, **({"remedies": helps} if remedies else {})})
            return
        for title, lines in map(reasons.of_order, orders):
            print(title, *(line.text for line in lines), sep="\n  ")
        if remedies and orders:
            lines_ = [f"{one.scenario}. {one.summary}" for one in tried]
            print("What would help", *(lines_ or ["Nothing that was tried."]), sep="\n  ")
        print(*filter(None, ("No order is late." * (not orders), saved)), sep="\n")


def load_(
    plan: Plan,
    by: Annotated[str, typer.Option(help="day or week.")] = "day",
    out: ReportOut = None,
    paper: Paper = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Set the load of each work centre and skill against its capacity."""
    from ganttry.engine.shop._desk.capacity import LOAD_REPORTS, Loads

    with reporting(as_json):
        if by not in LOAD_REPORTS.values():
            raise InputError(f'--by "{by}": choose day or week.')
        output = _report_output(plan, out, paper)
        study = _shop(plan, loading, needs_schedule=False)
        schedule = study.schedule or Schedule(())
        shop = with_hours(study.plan, schedule.roster if study.schedule else None)
        loads = Loads(shop, schedule)
        saved = output.write_report(study, loads.report(by)) if out else ""
        if not as_json:
            print(saved) if saved else _print_listing(loads.report(by))
            return
        bounds, rows = loads.capacity.bounds(by), []
        for each in loads.loads(by):
            for at, needed in enumerate(each.needed_by_then):
                times = {"from": bounds[at], "to": bounds[at + 1], "available": each.available[at]}
                times |= {"scheduled": each.scheduled[at].total(), "needed": needed}
                times["needed in period"] = each.needed[at].total()
                row = {name: _time(shop, time) for name, time in times.items()}
                rows.append({"resource": each.resource, "type": each.sort, **row})
        print_object({"rows": rows})


def orders_(
    plan: Plan,
    out: ReportOut = None,
    paper: Paper = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """List each order with its status and its slack, the least first."""
    from ganttry.engine.shop._desk.orders import Orders

    with reporting(as_json):
        output, study = _report_output(plan, out, paper), _shop(plan, loading)
        orders = Orders(study.plan, study.schedule)
        saved = output.write_report(study, orders.listing()) if out else ""
        if not as_json:
            print(saved) if saved else _print_listing(orders.listing())
            return
        rows = []
        for each in orders.standings():
            times = {"due": each.due, "end": each.end, "slack": each.slack}
            rows.append(
                {"job": each.order, "status": each.status.lower()}
                | {n: None if t is None else _time(study.plan, t) for n, t in times.items()}
            )
        print_object({"orders": rows})


def bottlenecks(
    plan: Plan,
    out: ReportOut = None,
    paper: Paper = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Rank the work centres, skills and pools by what they cost in lateness."""
    from ganttry.engine.shop._desk.reasons import Reasons
    from ganttry.engine.shop._desk.reports import BOTTLENECKS, Reports

    with reporting(as_json):
        output, study = _report_output(plan, out, paper), _shop(plan, loading)
        shop = with_hours(study.plan, study.schedule.roster)
        reasons = Reasons(shop, study.schedule)
        listing = Reports(shop, study.schedule, lambda: reasons).report(BOTTLENECKS)
        saved = output.write_report(study, listing) if out else ""
        if not as_json:
            print(saved or "\n".join(line.text for line in reasons.summary()[0].reasons))
            return
        rows = [
            {"resource": each.name, "type": each.cause.value}
            | {"cost": None if each.cost is None else _time(shop, each.cost)}
            | {"waited": _time(shop, each.waited)}
            | {"orders": list(dict.fromkeys(key.job for key in each.waiting))}
            for each in reasons.bottlenecks
        ]
        print_object({"bottlenecks": rows})


def promise(
    plan: Plan,
    route: Annotated[str, typer.Option(help="What is to be made.", show_default=False)],
    quantity: Annotated[str, typer.Option(metavar="N", help="How many.")] = "1",
    due: Annotated[str, typer.Option(metavar="TIME", help="The date that is wanted.")] = "",
    release: Annotated[str, typer.Option(metavar="TIME", help="When its material is there.")] = "",
    job: Annotated[str, typer.Option(metavar="NAME", help="Default: New order 1.")] = "",
    time_limit: Seconds = 0.7,
    out: Annotated[
        Path | None, typer.Option(help="Where to save the plan with the order, or a .pdf report.")
    ] = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Give the earliest date that delays no other order, or the least harmful way to meet one."""
    from ganttry.engine.shop._desk.promises import fresh_name, offer

    with reporting(as_json):
        is_report = out is not None and out.suffix.lower() in DRAWN
        output = _report_output(plan, out, None) if is_report else Output(plan, out)
        study = _shop(plan, loading)
        values = {"job": job or fresh_name(study.plan, "New order"), "route": route}
        values |= {"quantity": quantity, "release": release, "due": due}
        found, saved = offer(study, values, time_limit), ""
        if out:
            after = found.after
            saved = output.write_report(after, found.report()) if is_report else output.write(after)
        if as_json:
            print_object(
                {
                    "job": found.order,
                    "end": _time(found.after.plan, found.promise.end),
                    "on time": found.is_on_time,
                    "objective": measures_of(found.after),
                    "moved": found.moved,
                    "delayed": list(found.promise.delayed),
                }
            )
        else:
            print(f"{found.proposal.summary}\n{saved}".strip())


def new_day(
    plan: Plan,
    orders: Annotated[list[Path] | None, typer.Option(help="Today's export.")] = None,
    lists: Annotated[list[Path] | None, typer.Option(help="Filled-in dispatch lists.")] = None,
    now: Annotated[str | None, typer.Option(help="Default: the next morning.")] = None,
    only_reported: Annotated[
        bool, typer.Option("--only-reported", help="What is not reported has not happened.")
    ] = False,
    frozen_until: Annotated[str | None, typer.Option(help="Default: the next shift's end.")] = None,
    price: Annotated[str | None, typer.Option(help="What a move has to gain.")] = None,
    time_limit: Seconds = 10,
    out: Annotated[Path | None, typer.Option(help="Where to save the plan.")] = None,
    as_json: Json = False,
    *,
    loading: Loading,
) -> None:
    """Take fresh orders and the floor's reports, advance the clock, and replan calmly."""
    from ganttry.engine._importing.reimport.files import reimport_files
    from ganttry.engine.shop._desk import new_day as day

    with reporting(as_json):
        output, study = Output(plan, out), _shop(plan, loading)
        given = {day.NOW: now, day.FROZEN: frozen_until, day.PRICE: price}
        given[day.UNREPORTED] = day.NOT_DONE if only_reported else None
        values = {c.name: given[c] or usual for c, usual in day.fields(study.plan)}
        update = reimport_files(study, orders) if orders else None
        today = day.new_day(study, values, update, lists or (), time_limit, plan)
        saved = output.write(today.study) if out else "Nothing is saved without --out."
        sections = {title: lines for title, lines in today.sections.items() if lines}
        if as_json:
            after = today.study.plan
            times = {"now": after.now, "frozen until": max(after.now, after.frozen_until)}
            print_object(
                {name: _time(after, time) for name, time in times.items()}
                | {"objective": measures_of(today.study), "moved": today.moved}
                | {title.lower(): list(lines) for title, lines in today.sections.items()}
                | {"changes": [change.text for change in today.changes]}
            )
            return
        for title, lines in sections.items():
            print(title, *lines, sep="\n  ")
        print(today.summary, saved, sep="\n")


def _shop(path: Path, loading: Loading, *, needs_schedule: bool = True) -> Study:
    study = loading.load(path)
    if not isinstance(study.plan, ShopPlan):
        raise InputError(f"This command is for shop plans, and {path.name} is not one.")
    if study.schedule is None and needs_schedule:
        raise InputError(f"{path.name} has no schedule. Make one with: ganttry solve")
    conflicts = [Problem("The schedule has conflicts.", warning=True)]
    print_problems([*doubts_in(study.faults), *conflicts * bool(study.verdict and not study.valid)])
    return study


def _report_output(plan: Path, out: Path | None, paper: str | None) -> Output:
    if out and out.suffix.lower() not in (*DRAWN, WORKBOOK):
        raise InputError(f"--out {out}: a report goes into a .pdf, .png, .svg or .xlsx file.")
    return Output(plan, out, report="" if out else None, paper=paper)


def _time(plan: ShopPlan, ticks: Number) -> int | float:
    return plain(Fraction(ticks, plan.clock.scale))


def _print_listing(listing: Listing) -> None:
    lines = (cells for page in listing.pages for _, cells in listing.lines(page))
    print_table([listing.columns, *([in_words(cell) for cell in cells] for cells in lines)])
