import pytest

from ganttry.engine import Study
from ganttry.engine.shop import Key
from ganttry.engine.tables import Document, Table
from ganttry.plugins.jobshop.plain.dispatch import dispatch
from ganttry.plugins.jobshop.rules import CRITICAL_RATIO, FIRST_IN, RULES
from ganttry.plugins.jobshop.solvers import PLAIN_SHOP, Dispatcher


def order_on(machine, plan, rule):
    return "".join(p.key.job for p in dispatch(plan, rule) if p.mode.machine == machine)


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("first-in", "XABC"),
        ("earliest-due", "XBAC"),
        ("shortest", "XCBA"),
        ("most-work", "XCAB"),
        ("critical-ratio", "XCBA"),
    ],
)
def test_each_rule_picks_from_the_queue_in_its_own_way(shop, name, order):
    routes = [("X", 1, "M", 10), ("A", 1, "M", 6), ("B", 1, "M", 4), ("C", 1, "M", 2)]
    jobs = [("X", 0, 10), ("A", 1, 30), ("B", 2, 20), ("C", 3, 40)]
    plan = shop([*routes, ("C", 2, "N", 50)], jobs).plan
    assert order_on("M", plan, next(rule for rule in RULES if rule.name == name)) == order


def test_the_critical_ratio_is_that_at_the_time_of_choosing(shop):
    routes = [("X", 1, "M", 18), ("A", 1, "M", 10), ("B", 1, "M", 2)]
    plan = shop(routes, [("X", 0, 18), ("A", 1, 40), ("B", 1, 20)]).plan
    assert order_on("M", plan, CRITICAL_RATIO) == "XBA"


def test_work_goes_to_the_machine_that_finishes_it_first(shop):
    routes = [(job, 1, machine, work) for job in "ABC" for machine, work in (("M", 2), ("N", 5))]
    assert order_on("N", shop(routes).plan, FIRST_IN) == "C"


def test_the_order_follows_branching_routes_and_jobs_that_wait_for_jobs():
    routes = [("A", "cut", "M", 4, "-"), ("A", "dry", "", 9, "-"), ("A", "fit", "M", 1, "cut; dry")]
    tables = (
        Table.of(
            "Routes", ("route", "step", "machine", "duration", "after"), [*routes, ("B", 1, "N", 1)]
        ),
        Table.of("Jobs", ("job", "after", "lag"), [("B", "A", 5), ("A",)]),
    )
    placements = dispatch(Study.of(Document(tables)).plan, FIRST_IN)
    assert [(p.key, p.start) for p in placements[2:]] == [(Key("A", "fit"), 9), (Key("B", "1"), 15)]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
@pytest.mark.parametrize("seed", range(3))
def test_every_rule_passes_the_checker(random_shop, run_solver, rule, seed):
    study = random_shop(seed, "tardiness", jobs=30, steps=6)
    assert run_solver(Dispatcher(rule, PLAIN_SHOP), study).study.valid
