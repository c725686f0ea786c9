"""Overruns run through a schedule's order of work."""

import random

import pytest

from ganttry.engine import Focus, InputError, Sample, Study, load
from ganttry.engine.shop._builder import build
from ganttry.engine.shop._robustness import robustness
from ganttry.engine.shop._robustness.chaining import Claim, chain
from ganttry.engine.shop._robustness.hours import Timetables
from ganttry.engine.shop._robustness.network import Network
from ganttry.engine.shop._robustness.overruns import Overruns
from ganttry.engine.shop._robustness.simulation import Simulation
from ganttry.resources import FOLDER
from support.random_plans import random_study
from support.rule_plans import rule_study

LOW = 0.625
"""Work takes from 0.75 to 1.625 of its planned time."""


def built(study):
    return study.with_schedule(build(study.plan))


def plan(**tables):
    study = Study.of(Sample("", {n.capitalize(): t for n, t in tables.items()}).document)
    return study if study.schedule else built(study)


def within(time, work=100):
    """The chance that the work takes no longer, by the distribution function of Beta(2, 5)."""
    x = (time / work - 0.75) / 0.875
    return 1 - (1 - x) ** 6 - 6 * x * (1 - x) ** 5


def chances(study):
    return {order.job: order.chance for order in robustness(study, LOW, runs=40_000).orders}


def close(chance):
    return pytest.approx(chance, abs=0.01)


def simulated_ends(study, overrun, runs):
    overruns = Overruns(overrun, 0)
    timetables = Timetables(study.plan, study.schedule, overruns.longest)
    return Simulation(Network(study.plan, study.schedule), timetables, overruns, runs).ends


def assert_reproduced(study):
    ends = simulated_ends(study, 0, 1)
    finished = {key for key, done in study.plan.progress.items() if done.finished is not None}
    planned = {k: p[-1].end for k, p in study.schedule.work.items() if k not in finished}
    assert {key: times[0] for key, times in ends.items()} == planned


def test_without_overruns_random_schedules_are_reproduced():
    valid = [study for seed in range(300) if (study := built(random_study(seed))).valid]
    assert len(valid) > 150
    for study in valid:
        assert_reproduced(study)
    under_way = [later for study in valid[:80] if (later := halfway(study)).valid]
    assert sum(bool(study.plan.progress) for study in under_way) > 50
    for study in under_way:
        assert_reproduced(study)


def halfway(study):
    (advance,) = (c for c in study.desk.commands(Focus()) if c.title.startswith("Advance"))
    return study.accept(advance.perform({"now": str(study.schedule.extent[1] // 2 + 1)}))


def test_without_overruns_a_schedule_with_a_roster_is_reproduced():
    study = plan(
        shifts="shift,from,to\nDay,0,8\nExtra,10,20",
        workers="worker,skills,shifts\nAda,Turning,Day",
        options="worker,shift,cost\nAda,Extra,5",
        routes="route,step,machine,duration,skills,interrupt\nA,1,M,12,Turning,breaks",
        schedule="job,step,machine,start,end,workers\n"
        "A,1,M,0,8,Ada: Turning\nA,1,M,10,14,Ada: Turning",
        roster="worker,shift\nAda,Extra",
    )
    assert study.valid
    assert_reproduced(study)


@pytest.mark.parametrize("name", ["machine-shop", "batch-plant", "house", "plant-shutdown"])
def test_without_overruns_an_example_is_reproduced(name):
    assert_reproduced(built(load(FOLDER / "examples" / name)))


def test_one_operation_follows_the_closed_form():
    study = plan(routes="route,step,machine,duration\nA,1,M,100", jobs="job,due\nA,110")
    (order,) = robustness(study, LOW, runs=40_000).orders
    assert order.chance == close(within(110))
    assert within(order.likely - 1) < 0.5 < within(order.likely)
    assert within(order.ninetieth - 1) < 0.9 < within(order.ninetieth)


def test_an_overrun_past_the_shift_waits_for_the_next():
    study = plan(
        shifts="shift,from,to\nS,0,105\nS,500,900",
        machines="machine,shifts\nM,S",
        routes="route,step,machine,duration\nA,1,M,100",
        jobs="job,due\nA,505",
    )
    assert chances(study) == {"A": close(within(110))}


def test_work_that_outlasts_the_hours_has_no_finish():
    study = plan(
        shifts="shift,from,to\nS,0,100",
        machines="machine,shifts\nM,S",
        routes="route,step,machine,duration\nA,1,M,100",
    )
    assert robustness(study).orders[0].ninetieth is None


@pytest.mark.parametrize(
    ("cells", "tables", "gap"),
    [
        ("M,,", {}, 0),
        (",Welding,", {"workers": "worker,skills\nAda,Welding"}, 0),
        (",,Power: 2", {"pools": "pool,size\nPower,3"}, 0),
        (",,", {"pools": "pool,size\nJig,1", "jobs": "job,holds,due\nA,Jig,1\nB,Jig,10110"}, 0),
        (",,", {"jobs": "job,after,lag,due\nA,,,1\nB,A,7,10117"}, 7),
        ("M,,", {"changeovers": "machine,from,to,time\nM,a,b,20"}, 20),
    ],
)
def test_an_overrun_passes_to_what_follows(cells, tables, gap):
    """A takes 10,000 and B takes 1, so B is on time when A overruns by no more than about 109."""
    routes = "route,step,duration,family,machine,skills,uses\nA,1,10000,a,{0}\nB,1,1,b,{0}"
    jobs = f"job,due\nA,1\nB,{10_110 + gap}"
    study = plan(**{"routes": routes.format(cells), "jobs": jobs, **tables})
    assert study.schedule.extent == (0, 10_001 + gap)
    assert chances(study)["B"] == close(within(10_109, 10_000))


def test_nothing_starts_before_its_published_time():
    study = plan(routes="route,step,machine,duration\nA,1,M,100\nA,2,M,0")
    assert min(list(simulated_ends(study, LOW, 500).values())[-1]) == 100


def test_only_the_work_that_is_left_overruns():
    study = plan(
        settings="setting,value\nnow,1000",
        routes="route,step,machine,duration\nA,1,M,1000\nB,1,M,100",
        jobs="job,due\nA,1110\nB,5",
        progress="job,step,started,finished,remaining\nB,1,0,100,\nA,1,100,,100",
    )
    assert chances(study) == {"A": close(within(110))}


def test_a_max_wait_that_breaks_is_counted():
    study = plan(
        routes="route,step,machine,duration,max wait\nA,1,M,100,\nA,2,N,1,5",
        schedule="job,step,machine,start,end\nA,1,M,0,100\nA,2,N,100,101",
    )
    assert robustness(study, LOW, runs=40_000).orders[0].overdue_wait == close(within(95))


def test_chains_keep_a_pool_within_its_size_however_late_work_runs():
    dice = random.Random(0)
    for _ in range(100):
        claims = []
        for owner in range(30):
            start = dice.randrange(20)
            claim = Claim(owner, start, start + dice.randint(1, 4), dice.randint(1, 4))
            claims += [claim] * (peak([*claims, claim]) <= 6)
        arcs, late = list(chain(6, claims)), {}
        for claim in sorted(claims, key=lambda claim: claim.start):
            start = max([0, *(late[a].end for a, b in arcs if b == claim.owner)])
            late[claim.owner] = claim._replace(start=start, end=start + dice.randint(1, 9))
        assert peak(late.values()) <= 6


def peak(claims):
    return max(sum(c.amount for c in claims if c.start <= at.start < c.end) for at in claims)


def test_a_seed_settles_the_result():
    study = built(load(FOLDER / "examples" / "house"))
    assert robustness(study, seed=1) == robustness(study, seed=1) != robustness(study, seed=2)


def test_a_plan_without_a_schedule_is_refused():
    with pytest.raises(InputError, match="Solve the plan first"):
        robustness(load(FOLDER / "examples" / "house"))


def test_without_overruns_schedules_under_the_factory_rules_are_reproduced():
    studies = (built(rule_study(seed, shape=(3, 2, 2, 1))) for seed in range(120))
    valid = [study for study in studies if study.valid]
    assert len(valid) > 60
    for study in valid:
        assert_reproduced(study)


FACTORY = {
    "setup": {
        "routes": "setup\nB,1,M,1,10000",
        "schedule": "B,1,M,0,10000,setup\nB,1,M,10000,10001,",
    },
    "blocking": {
        "routes": "blocks\nA,1,N,10000,\nC,1,M,1,yes\nC,2,N,1,\nB,1,M,1,",
        "schedule": "A,1,N,0,10000,\nC,1,M,0,1,\nC,2,N,10000,10001,\nB,1,M,10000,10001,",
    },
    "swap": {
        "routes": "blocks\nA,1,M,10000,yes\nA,2,N,1,\nB,1,N,1,yes\nB,2,M,1,",
        "schedule": "B,1,N,0,1,\nA,1,M,0,10000,\nB,2,M,10000,10001,\nA,2,N,10000,10001,",
    },
    "material": {
        "routes": "produces,consumes\nA,1,M,10000,P: 1,\nB,1,N,1,,P: 1",
        "materials": "material\nP",
        "schedule": "A,1,M,0,10000,\nB,1,N,10000,10001,",
    },
    "tank": {
        "routes": "produces,consumes\nA,1,M,10000,,\nA,2,M,1,,P: 1\nB,1,N,1,P: 1,",
        "materials": "material,stock,max\nP,1,1",
        "schedule": "A,1,M,0,10000,\nA,2,M,10000,10001,\nB,1,N,9999,10000,",
    },
    "batch": {
        "routes": "family\nA,1,N,10000,\nA,2,M,1,F\nB,1,M,1,F",
        "machines": "machine,batch size\nM,2\nN,",
        "schedule": "A,1,N,0,10000,\nA,2,M,10000,10001,\nB,1,M,10000,10001,",
    },
    "first lot": {
        "routes": "overlap,lead time\nB,1,M,20000,50%,\nB,2,Plater,,,90000",
        "schedule": "B,1,M,0,20000,\nB,2,Plater,10000,100000,",
    },
    "last lot": {
        "routes": "overlap\nB,1,M,10000,50%\nB,2,N,2,",
        "schedule": "B,1,M,0,10000,\nB,2,N,9999,10001,",
    },
    "link": {
        "routes": "after\nB,1,M,10000,\nB,2,N,2,1 FF+1",
        "schedule": "B,1,M,0,10000,\nB,2,N,9999,10001,",
    },
}


@pytest.mark.parametrize("rule", FACTORY)
def test_an_overrun_passes_through_each_factory_rule(rule):
    """B waits for work of 10,000, and is on time if that overruns by no more than 1,000."""
    tables = dict(FACTORY[rule])
    rows = [row.split(",") for row in tables["schedule"].splitlines()]
    due = max(int(row[4]) for row in rows if row[0] == "B") + 1000
    tables["jobs"] = "job,due" + "".join(f"\n{job},{due}" for job in sorted({r[0] for r in rows}))
    tables["routes"] = f"route,step,machine,duration,{tables['routes']}"
    tables["schedule"] = f"job,step,machine,start,end,kind\n{tables['schedule']}"
    assert chances(plan(**tables))["B"] == close(within(11_000, 10_000))


def test_an_order_ends_with_its_last_lot():
    study = plan(
        routes="route,step,machine,per piece\nA,1,M; N,100",
        jobs="job,quantity,lot size,due\nA,2,1,110",
    )
    assert chances(study) == {"A": close(within(110) ** 2)}


def test_an_overrun_into_the_weekend_delays_a_lead_time_to_the_next_working_day():
    study = plan(
        settings="setting,value\nstart,2027-03-18 22:10",
        routes="route,step,machine,duration,lead time\nA,1,M,100,\nA,2,Plater,,1 working day",
        jobs="job,due\nA,2027-03-21 12:00",
    )
    assert chances(study) == {"A": close(within(110))}
