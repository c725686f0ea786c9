"""What a shop's own rules can state, and how the checker, the solvers and the desk take it."""

from itertools import islice
from operator import attrgetter
from random import Random

import pytest

from ganttry.engine import Drag, InputError, Problem, Sample, solvers
from ganttry.engine.shop import (
    Apart,
    ForbiddenSuccession,
    Key,
    MachineCost,
    Precedence,
    Search,
    ShopRule,
    SuccessionCost,
    TimeCost,
    Together,
    Window,
)
from ganttry.engine.tables import CellType, Column, TableSpec
from ganttry.engine.testing._hearing import BreachError
from ganttry.engine.testing._rule_checks import RULE_CHECKS, RuleBench
from ganttry.plugins.jobshop.solvers import CpSat
from ganttry.plugins.timetabling.shifts import ShiftSearch
from support import broken_rules, built, errors, study
from support.brute_force import TooManyCasesError
from support.hearing import hear
from support.own_rules import Given, stated_study, under
from support.rule_optima import HORIZON, optimum

A, B, C, D, A2 = (*(Key(job, "1") for job in "ABCD"), Key("A", "2"))
ROUTES = "route,step,machine,duration\nA,1,M,2\nA,2,N,1\nB,1,M,2\nC,1,M,2\nD,1,N,3"
HEAD = "job,step,machine,start,end\n"
SCHEDULE = f"{HEAD}A,1,M,0,2\nB,1,M,2,4\nC,1,M,4,6\nD,1,N,0,3\nA,2,N,6,7"
RULE = 'the rule "House rule"'


def ruled(*statements, **tables):
    return under(Given(*statements), **{"Routes": ROUTES, "Schedule": SCHEDULE} | tables)


def reasons(made, key):
    return [reason.text for reason in made.desk.explain(key)[0].reasons]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        (ForbiddenSuccession("M", [A], [B]), "B / 1 comes directly after A / 1 on M, against"),
        (Apart([B, D]), "D / 1 and B / 1 run together at 2, against"),
        (Together("M", [A, C]), "B / 1 comes directly after A / 1 on M, against"),
        (Window([B], start=3), f"B / 1 starts at 2, but {RULE} allows no start before 3."),
        (Window([C], end=5), f"C / 1 ends at 6, but {RULE} allows no end after 5."),
        (Precedence(D, B), "B / 1 starts at 2, before D / 1 ends at 3, against"),
        (Precedence(D, C, 2), "C / 1 starts at 4, less than 2 after D / 1 ends at 3"),
        (Precedence(A, A2, 0, 3), "A / 2 starts at 6, more than 3 after A / 1 ends at 2"),
    ],
)
def test_the_checker_names_the_rule_and_a_repair_mends_it(statement, words):
    made = ruled(statement)
    (problem,) = broken_rules(made)
    assert words in problem
    assert RULE in problem
    assert made.accept(made.desk.repair()).valid


def test_statements_that_just_hold():
    kept = ForbiddenSuccession("M", [A, C], [A, C]), Apart([A, B, D], 2), Window([B], 2, 4)
    assert ruled(*kept, Precedence(D, C, 1), Precedence(A, A2, 4, 4)).valid


def test_costs_count_in_their_measures_and_warn_where_they_do_not_steer():
    made = ruled(
        SuccessionCost("M", [A, B], [B, C], 0.1),
        MachineCost("N", [A, A2, D], 5),
        TimeCost([B, D], [(1, 3)], 2),
    )
    costs = [made.verdict.measures[f"{name} cost"] for name in ("changeover", "machine", "energy")]
    assert (costs[0] * 10, *costs[1:]) == (2, 10, 6)
    assert sum("no solver avoids until the objective has" in f.text for f in made.faults) == 3


def test_finished_work_comes_before_and_maintenance_parts_nothing():
    tables = {
        "Progress": "job,step,started,finished\nA,1,0,2",
        "Settings": "setting,value\nnow,2",
        "Maintenance": "task,machine,duration\nOil,M,1",
        "Schedule": f"{HEAD}A,1,M,0,2\nOil,,M,2,3\nB,1,M,3,5\nC,1,M,5,7\nD,1,N,2,5\nA,2,N,6,7",
    }
    made = ruled(ForbiddenSuccession("M", [A], [B]), **tables)
    assert broken_rules(made) == [f"B / 1 comes directly after A / 1 on M, against {RULE}."]
    assert built(made).valid


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("never", "gives 'never', which is no statement."),
        (Apart(A), "where a list of keys is needed"),
        (Apart(["A"]), "gives a str where a step's key is needed"),
        (Apart([Key("Z", "1")]), 'names "Z / 1", which is no step of an open job'),
        (Apart([A], 0), "gives 0 as at_most"),
        (Window([A], 1.5), "gives 1.5 as start"),
        (MachineCost("Booth", [A], 1), 'names "Booth", which is no machine or group'),
        (MachineCost("M", [A], -1), "gives -1 as a cost"),
        (Precedence(A, B, 0, 5), "Only steps of one job can have one"),
        (Together("M", {A, B}), "List them in order"),
        (Together("M", [A, B, A]), "lists A / 1 twice"),
        (Together("M", [A, D]), "keeps D / 1 with others on M, where it has no work"),
        (Precedence(A2, A), "has these wait for each other"),
    ],
)
def test_what_cannot_be_honoured_is_an_error_that_names_the_rule(statement, words):
    (error,) = errors(ruled(statement))
    assert error.startswith(f"Settings, row 2, value: {RULE} ")
    assert words in error


CHOICE = "route,step,machine,duration\nA,1,M;N,2\nB,1,M,2\nC,1,M;N,2\nD,1,N,1"


def test_steps_kept_together_take_their_machine_with_nothing_between():
    """C is not there before 5. B is due at 4 and there from 1, so A has to wait for it."""
    jobs = "job,release,due\nA,0,\nB,1,4\nC,5,\nD,0,"
    made = under(Given(Together("M", [A, C])), Routes=CHOICE, Jobs=jobs)
    best = made.with_schedule(hear(CpSat(), made.plan).schedule)
    assert [
        p.key for p in sorted(best.schedule.pieces, key=attrgetter("start")) if p.machine == "M"
    ] == [B, A, C]
    assert (best.score, built(made).valid) == ((0, 7), True)
    refusal = best.desk.drag(Drag("Machines", A, 1, "N", "M")).refusal
    assert refusal.endswith(f"A / 1 is not on M, where {RULE} keeps it with others.")


def test_a_repair_brings_a_step_back_to_those_that_it_is_kept_with():
    schedule = f"{HEAD}A,1,M,0,2\nB,1,M,8,10\nC,1,N,2,4\nD,1,N,0,1"
    made = ruled(Together("M", [A, C]), Routes=CHOICE, Schedule=schedule)
    assert made.accept(made.desk.repair()).schedule.work[C][0].machine == "M"


@pytest.mark.parametrize(
    ("reports", "is_valid"),
    [("A,1,M,0,2", False), ("A,1,N,0,2", True), ("A,1,M,0,2\nE,1,M,2,3", True)],
)
def test_steps_that_the_floor_has_parted_do_not_hold_up_the_machine(reports, is_valid):
    made = ruled(
        Together("M", [A, C]),
        Routes=f"{CHOICE}\nE,1,M,1",
        Progress=f"job,step,machine,started,finished\n{reports}",
        Settings="setting,value\nnow,3",
        Schedule=f"{HEAD}{reports}\nB,1,M,3,5\nC,1,M,5,7\nD,1,N,3,4"
        + "\nE,1,M,7,8" * ("E" not in reports),
    )
    assert (made.valid, built(made).valid) == (is_valid, True)


def test_too_many_sorts_of_step_are_refused():
    keys = [Key(f"J{n}", "1") for n in range(501)]
    routes = "route,step,machine,duration" + "".join(f"\n{key.job},1,M,1" for key in keys)
    rule = Given(*(ForbiddenSuccession("M", [key], [keys[0]]) for key in keys))
    assert "tells 501 sorts of step apart on M" in errors(under(rule, Routes=routes))[0]


def test_successions_need_families_that_tell_the_steps_apart():
    statement = ForbiddenSuccession("M", [A], [B])
    routes = "route,step,machine,duration,family\nA,1,M,2,X\nB,1,M,2,X\nC,1,M,2,"
    changing = ruled(statement, Routes=routes, Changeovers="from,to,time\nX,X,1")
    assert "needs a family, and C / 1 has none" in errors(changing)[0]
    oven = ruled(statement, Routes=routes, Machines="machine,batch size\nM,2")
    assert "they may share a batch" in errors(oven)[0]


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_cp_sat_agrees_with_trying_every_schedule(first):
    compared = 0
    for made in filter(None, map(stated_study, range(first, first + 20))):
        outcome = hear(CpSat(), made.plan)
        assert outcome.optimal or outcome.reason
        assert not (made.obstacles and outcome.schedule)
        try:
            best = optimum(made.plan, effort=20_000)
        except TooManyCasesError:
            continue
        compared += 1
        if best:
            assert outcome.score <= best.score
        if outcome.schedule and outcome.schedule.extent[1] <= HORIZON:
            assert outcome.score == best.score
    assert compared >= 5


def test_a_proof_that_there_is_no_schedule_names_the_rule():
    made = ruled(ForbiddenSuccession("M", [A, B, C], [A, B, C]))
    assert hear(CpSat(), made.plan).reason == f"This cannot hold: {RULE}."
    assert f"A / 2 cannot end by 2, as {RULE} asks" in ruled(Window([A2], end=2)).obstacles[0].text
    assert not ruled(Window([A], end=2)).obstacles


def test_the_first_schedule_alternates_where_it_has_to():
    """The due dates would use up all the others before the first red job."""
    routes = "".join(f"\nJ{n},1,Saw,{1 + n % 3}\nJ{n},2,Booth,3" for n in range(41))
    reds = [Key(f"J{n}", "2") for n in range(20, 41)]
    made = under(
        Given(ForbiddenSuccession("Booth", reds, reds)),
        Routes=f"route,step,machine,duration{routes}",
        Jobs="job,due" + "".join(f"\nJ{n},{n}" for n in range(41)),
    )
    assert built(made).valid


def test_the_search_improves_a_flow_line_within_the_rule():
    steps = [(n, step, machine) for n in range(30) for step, machine in enumerate("SBP", 1)]
    routes = "".join(f"\nJ{n},{step},{m},{1 + n * step % 7}" for n, step, m in steps)
    reds = [Key(f"J{n}", "2") for n in range(15)]
    rule = Given(ForbiddenSuccession("B", reds, reds))
    first = built(
        under(rule, Routes=f"route,step,machine,duration{routes}", objective="completion")
    )
    search = Search(first.plan, 0, first.schedule)
    for _ in islice(search.improve(lambda: 0.2 * (search.cost[1:] >= first.score)), 300):
        pass
    better = first.with_schedule(search.best())
    assert better.valid
    assert better.score < first.score


def test_a_dated_plan_with_a_choice_of_shifts():
    """C may not begin before Tuesday, and has to part A and B. So B ends at 08:00 that day."""
    made = under(
        Given(ForbiddenSuccession("M", [A, B], [A, B]), Window([C], start=24 * 60)),
        Settings="setting,value\nstart,2027-03-01 06:00",
        Shifts="shift,days,from,to\nDay,Mon-Fri,06:00,14:00",
        Workers="worker,skills\nAnn,Paint",
        Options="worker,shift,cost\nAnn,Day,1",
        Routes="route,step,machine,duration,skills"
        + "".join(f"\n{j},1,M,1 h,Paint" for j in "ABC"),
    )
    assert hear(ShiftSearch(), made.plan, enough=(26 * 60,)).score == (26 * 60,)


def test_every_drag_keeps_the_statements_and_no_reason_shows_what_is_made_up():
    dice, moved = Random(0), 0
    for made in filter(None, (stated_study(n, shape=(2, 3, 2, 2, 1, 2)) for n in range(56, 72))):
        made = built(made)
        for key in dice.sample(list(made.plan.operations), 4 * made.valid):
            row = dice.choice(made.plan.operations[key].modes).machine
            drag = Drag("Machines", key, dice.randint(0, made.schedule.extent[1]), row, row)
            proposal = made.desk.drag(drag)
            made, moved = made.accept(proposal), moved + bool(proposal.changes)
            assert made.valid
            assert not any("room under" in text for text in [proposal.refusal, *reasons(made, key)])
    assert moved > 15


def test_a_refused_drag_names_the_rule():
    made = ruled(Window([C], start=4))
    refusal = made.desk.drag(Drag("Machines", C, 0, "M", "M")).refusal
    assert (
        refusal
        == f"C / 1 cannot go there. Then C / 1 starts at 0, but {RULE} allows no start before 4."
    )


@pytest.mark.parametrize(
    ("statement", "key", "words"),
    [
        (Window([C], start=4), C, f"It may not start before 4, as {RULE} asks."),
        (Precedence(D, C, 1), C, f"It is ready at 4, after D / 1 and a wait of 1, as {RULE} asks."),
        (Apart([C, A2]), A2, f"It waited 2 because of {RULE}, which keeps it apart from C."),
        (
            ForbiddenSuccession("M", [A], [C]),
            C,
            f"It waited 2 because of {RULE}, which keeps it apart from A.",
        ),
    ],
)
def test_reasons_name_the_rule(statement, key, words):
    made = ruled(statement, Jobs="job,due\nA,1\nB,1\nC,1\nD,1")
    assert words in reasons(made, key)
    account = made.desk._reasons.accounts.of(key.job)
    assert sum(share.time for share in account.shares) == account.end - account.start


def test_a_solver_that_knows_nothing_of_own_rules_is_unfit():
    misfits = {each.solver.name: each.misfit for each in solvers(ruled(Apart([A, B])))}
    assert misfits["time-indexed"] == "It cannot handle a shop's own rules."
    assert misfits["automatic"] is misfits["cp-sat"] is misfits["earliest-due"] is None


class Curing(ShopRule):
    name, title = "curing", "Curing"
    columns = {"Routes": [Column("cure", CellType.DURATION)]}  # noqa: RUF012
    tables = (TableSpec("Pairs", (Column("job", CellType.NAME, refers=("job",)),)),)


def test_columns_reach_plugins_as_text_and_a_rules_own_as_values():
    tables = {
        "Routes": "route,step,machine,duration,Cure\nA,1,M,2,\nA,1,N,2,5",
        "Jobs": "job,Tint\nA,red",
        "Machines": "machine,Hall\nM,2\nN,",
        "Workers": "worker,Badge\nAnn,7",
        "Pairs": "job\na",
    }
    plain, plan = study(**tables).plan, under(Curing(), **tables).plan
    assert (plain.operations[A].extra, plan.operations[A].extra) == ({"Cure": "5"}, {"cure": 5})
    assert (plain.extra, plan.extra) == ({}, {"Pairs": ({"job": "A"},)})
    things = plain.jobs["A"], *plain.machines.values(), plain.workers["Ann"]
    assert [each.extra for each in things] == [{"Tint": "red"}, {"Hall": "2"}, {}, {"Badge": "7"}]


def test_bad_and_absent_cells_of_a_rule_are_named():
    head = "route,step,machine,duration,cure\n"
    for rows, words in (("A,1,M,2,soon", "row 2, cure:"), ("A,1,M,2,4\nA,1,N,2,5", "row 3, cure:")):
        assert errors(under(Curing(), Routes=head + rows))[0].startswith(f"Routes, {words}")
    (fault,) = under(Curing(), Routes=ROUTES).faults
    assert fault.text == 'Routes: the rule "Curing" reads a column "cure", which is not here.'


class NoLateB(Given):
    def check(self, plan, schedule):
        if schedule.work[B][0].start > 2:
            yield Problem("B is late.", items=(B,))


def test_a_rules_own_check_judges_schedules_and_refuses_drags():
    made = under(NoLateB(), Routes=ROUTES, Schedule=SCHEDULE)
    assert made.desk.drag(Drag("Machines", B, 9, "M", "M")).refusal == "House rule: B is late."
    forced = made.accept(made.desk.drag(Drag("Machines", B, 9, "M", "M", repair=False)))
    assert broken_rules(forced) == ["House rule: B is late."]
    assert forced.desk.repair().refusal == "No repair can mend this. House rule: B is late."


def test_a_rule_that_fails_is_never_taken_for_kept():
    def fail(error):
        def method(*_):
            raise error

        return method

    rule = Given()
    rule.check = fail(KeyError("x"))
    made = under(rule, Routes=ROUTES, Schedule=SCHEDULE)
    assert broken_rules(made) == [f"The check of {RULE} failed: KeyError: 'x'."]
    rule.statements = fail(KeyError("x"))
    assert errors(under(rule, Routes=ROUTES))[0].endswith(f"{RULE} failed: KeyError: 'x'.")
    rule.statements = fail(InputError("There is no booth."))
    assert errors(under(rule, Routes=ROUTES)) == ["House rule: There is no booth."]


@pytest.mark.parametrize(
    ("rule", "promise", "words"),
    [
        (Given(Window([A], start=0)), "effect", "made no difference"),
        (NoLateB(Apart([A, D])), "agreement", "refuses a schedule that keeps to its statements"),
        (
            Given(Window([A], start=9)),
            "results",
            r"leads to 12 \(optimal\), where the sample has 6",
        ),
        (Given(Apart(A)), "statements", "cannot be read"),
    ],
)
def test_the_kit_finds_a_faulty_rule(rule, promise, words):
    bench = RuleBench(rule, [Sample("four jobs", {"Routes": ROUTES}, optimum=(6,))])
    with pytest.raises(BreachError, match=words):
        RULE_CHECKS[promise](bench)
