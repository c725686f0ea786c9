"""Jobs and Progress: from a list of orders, from the rows of their steps, or from both."""

from collections import defaultdict

from ...shop._tables import JOBS, ROUTES
from ..findings import Findings, Row
from ..recipe import Recipe
from ..targets import AFTER_ORDERS, OF_PROGRESS
from .steps import LINE_SEPARATOR, Tables

UNLISTED = "unlisted routes"
WITHOUT_STEPS, LEAVE_OUT = "orders without steps", "leave out"

OF_JOBS = {column.name for column in JOBS.columns} - {column.name for column in ROUTES.columns}
OF_JOBS.add(AFTER_ORDERS)
_PICKED = {"due": max, "deadline": max, "release": min, "status": min}
"""Where the steps of an order differ. Of `hold` and `open`, the first."""
_MOST_NAMED = 5


def with_orders(tables: Tables, recipe: Recipe, findings: Findings) -> None:
    _drop_steps_of_orders_left_out(tables)
    _deal_with_unlisted_orders(tables, recipe, findings)
    _move_progress(tables)
    _gather_orders(tables, findings)
    routes = {row.get("route", "").casefold() for row in tables["Routes"]}
    for row in tables["Jobs"]:
        has_own_steps = row.get("job", "").casefold() in routes
        if has_own_steps and "route" in row and row["route"].casefold() not in routes:
            row.setdefault("part", row.pop("route"))
    if any("part" in row for row in tables["Jobs"]):  # a plan would take it for the route
        for row in tables["Jobs"]:
            is_by_part = row.get("job", "").casefold() not in routes and "part" in row
            row.setdefault("route", row["part"] if is_by_part else row.get("job", ""))
    if routes:
        _deal_with_orders_without_steps(tables, routes, recipe, findings)
    _pass_on_families(tables)
    blank = [row for row in tables["Jobs"] if "quantity" not in row]
    if 0 < len(blank) < len(tables["Jobs"]):
        others = f", as in {len(blank) - 1:,} more orders" * bool(blank[1:])
        findings.warn(f"{blank[0].place('quantity')}: it is blank{others}. Taken as 1.")


def _drop_steps_of_orders_left_out(tables: Tables) -> None:
    readings = {row.reading for row in tables["Jobs"]}
    gone = {name for reading in readings for name in reading.names_left_out("job")}
    gone -= {row.get("job") for row in tables["Jobs"]}
    for name in ("Routes", "Progress") if gone else ():
        for row in tables[name]:
            if row.get("job") in gone:
                row.leave_out("its order is left out")
        tables[name] = [row for row in tables[name] if row.get("job") not in gone]


def _deal_with_unlisted_orders(tables: Tables, recipe: Recipe, findings: Findings) -> None:
    """Steps that name an order which the list of orders lacks."""
    listed = {row.get(name, "").casefold() for row in tables["Jobs"] for name in ("job", "route")}
    stray = [
        r for r in tables["Routes"] if listed and "job" in r and r["job"].casefold() not in listed
    ]
    if not stray:
        return
    firsts = {row["job"]: row for row in reversed(stray)}
    if recipe.setting(UNLISTED).casefold() == "ignore":
        for row in stray:
            row.leave_out("its order is not listed")
        tables["Routes"] = [row for row in tables["Routes"] if row.get("job") not in firsts]
        return
    tables["Jobs"] += (row.made({"job": name}) for name, row in reversed(firsts.items()))
    if not recipe.setting(UNLISTED):
        more = f", nor are {len(firsts) - 1:,} more" * (len(firsts) > 1)
        message = f"{stray[0].place()}: {stray[0]['job']} is not in the list of orders{more}."
        findings.doubt(UNLISTED, f"{message} Taken as orders all the same.", "jobs", "ignore")


def _move_progress(tables: Tables) -> None:
    for row in tables["Routes"]:
        cells = {name: row.pop(name) for name in OF_PROGRESS if name in row}
        if "started" in cells or "finished" in cells:
            keys = {"job": row.get("route", ""), "step": row.get("step", "")}
            tables["Progress"].append(row.made(keys | cells))


def _gather_orders(tables: Tables, findings: Findings) -> None:
    """What the steps say of their orders joins what a list of the orders says."""
    gathered: dict[str, Row] = {}
    picked = set()
    for row in tables["Routes"]:
        cells = {name: row.pop(name) for name in OF_JOBS.intersection(row)}
        if not cells or "route" not in row:
            continue
        job = gathered.get(row["route"])
        if job is None:
            job = gathered[row["route"]] = row.made({"job": row["route"]})
        for name, text in cells.items():
            if (earlier := job.setdefault(name, text)) == text:
                continue
            if name not in _PICKED:
                cause = f'"{text}" differs from "{earlier}" in an earlier row of {job["job"]}'
                findings.error(f"{row.place(name)}: {cause}. An order has only one.")
                continue
            job[name] = _PICKED[name](earlier, text, key=_by_size)
            if name not in picked:
                picked.add(name)
                cause = f"the steps of {job['job']} differ here. An order takes"
                which = {"release": "the earliest", "status": "hold from any"}.get(
                    name, "the latest"
                )
                findings.warn(f"{row.place(name)}: {cause} {which}.")
    for job in gathered.values():
        if after := job.pop(AFTER_ORDERS, ""):
            job["after"] = after
    _add_to_jobs(tables, gathered)


def _by_size(text: str) -> tuple[float, str]:
    """Dates are ISO by now, and so compare as text."""
    try:
        return float(text.partition(" ")[0]), ""
    except ValueError:
        return 0, text


def _add_to_jobs(tables: Tables, gathered: dict[str, Row]) -> None:
    listed = tables["Jobs"]
    for row in listed:
        own = gathered.pop(row.get("job", ""), None) or gathered.get(row.get("route", "")) or Row()
        row.update({name: text for name, text in own.items() if name not in row})
    if not listed and gathered:
        firsts = {row["route"]: row for row in reversed(tables["Routes"]) if "route" in row}
        names = dict.fromkeys(row["route"] for row in tables["Routes"] if "route" in row)
        listed += [gathered.get(name) or firsts[name].made({"job": name}) for name in names]


def _deal_with_orders_without_steps(
    tables: Tables, routes: set[str], recipe: Recipe, findings: Findings
) -> None:
    def has_steps(row: Row) -> bool:
        return row.get("route", row.get("job", "")).casefold() in routes or "job" not in row

    stray = [row for row in tables["Jobs"] if not has_steps(row)]
    if not stray:
        return
    names = [_with_route(row["job"], row.get("route", row["job"])) for row in stray]
    listed = ", ".join(names[:_MOST_NAMED]) + ", …" * bool(names[_MOST_NAMED:])
    count = "this order has" if len(stray) == 1 else f"{len(stray):,} orders have"
    message = f"{stray[0].place()}: {count} no steps: {listed}."
    if recipe.setting(WITHOUT_STEPS) != LEAVE_OUT or len(stray) == len(tables["Jobs"]):
        findings.ask(WITHOUT_STEPS, message, LEAVE_OUT)
        return
    findings.warn(f"{message} Left out.")
    for row in stray:
        row.leave_out("the order has no steps")
    tables["Jobs"] = list(filter(has_steps, tables["Jobs"]))


def _with_route(job: str, route: str) -> str:
    return job if job == route else f"{job} ({route})"


def _pass_on_families(tables: Tables) -> None:
    """A family is a step's. A route that is made in several becomes one route for each."""
    if not any("family" in row for row in tables["Jobs"]):
        return
    steps, families = defaultdict[str, list[Row]](list), defaultdict[str, dict[str, None]](dict)
    for row in tables["Routes"]:
        steps[row.get("route", "")].append(row)
    for row in tables["Jobs"]:
        families[row.get("route", row.get("job", ""))][row.get("family", "")] = None
    for row in tables["Jobs"]:
        family = row.pop("family", "")
        if family and len(families[row.get("route", "")]) > 1:
            row.setdefault("part", row["route"])
            row["route"] += LINE_SEPARATOR + family
    for route, names in families.items():
        for family in filter(None, names):
            name = route if len(names) == 1 else route + LINE_SEPARATOR + family
            steps[name] = [r.made({"family": family, **r, "route": name}) for r in steps[route]]
    tables["Routes"] = [row for rows in steps.values() for row in rows]
