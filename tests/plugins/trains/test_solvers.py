from dataclasses import replace
from threading import Event

import pytest

from ganttry.engine import Run, load, solve
from ganttry.plugins.trains.check import check
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.pathing import Dispatcher
from ganttry.plugins.trains.solvers import SOLVERS, Automatic, CpSat, FirstIn, Search
from ganttry.plugins.trains.solvers.exact import Exact
from ganttry.plugins.trains.solvers.incumbent import Incumbent
from ganttry.plugins.trains.solvers.search.annealer import Annealer
from ganttry.plugins.trains.solvers.search.cooling import Cooling
from ganttry.plugins.trains.solvers.strategy import begin
from ganttry.resources import FOLDER
from support import study
from support.rail import hear, optimum, random_line, timetable_of

UNPINNED = tuple(feature for feature in FEATURES if feature != "pins")
LINE = {
    "Stations": "station, tracks\nA,\nB, 2\nC,",
    "Sections": "from, to, run time\nA, B, 10\nB, C, 5",
    "Trains": "train, from, to\nUp, A, C\nDown, C, A",
}
every_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    Search().warm_up()


def line(**changed):
    return study(**LINE | changed).plan


def example(name):
    return load(FOLDER / "examples" / name)


def departures_of(calls):
    return tuple(call.departure for call in calls[:-1])


def assert_no_needless_wait(plan, timetable):
    dispatcher = Dispatcher(plan)
    for name, calls in timetable.calls.items():
        dispatcher.add(name, departures_of(calls))
    for name, calls in timetable.calls.items():
        assert dispatcher.insert(name)
        assert dispatcher.departures(name) == departures_of(calls)


def begun(plan, threads=1, send=lambda *_: None, stop=None):
    run = Run(
        plan, start=None, time_limit=600, threads=threads, seed=1, send=send, stop=stop or Event()
    )
    best = Incumbent(run)
    begin(best)
    return best


def timetable_from(plan, departures):
    times = iter(departures)
    return timetable_of(plan, {t.name: [next(times) for _ in t.legs] for t in plan.trains.values()})


def times(count):
    """Wanted this many times."""
    answers = iter(range(count, 0, -1))
    return lambda: bool(next(answers, 0))


def test_automatic_proves_the_optimum_of_the_papers_example_in_its_own_process():
    result = solve(example("harbering-example"), time_limit=120, threads=2)
    assert result.status == "optimal"
    assert result.study.score == (44,)


def test_automatic_proves_the_optimum_of_a_line_without_loops():
    plan = line(
        Stations="station, tracks\nA, 1\nB, 1\nC, 1\nD, 1\nE, 1",
        Sections="from, to, run time\nA, B, 4\nB, C, 7\nC, D, 5\nD, E, 3",
        Trains="train, from, to\nU1, A, E\nU2, A, E\nU3, A, E\nD1, E, A\nD2, E, A",
    )
    outcome = hear(Automatic(), plan, threads=2)
    assert (outcome.score, outcome.optimal) == ((59,), True)


def test_the_papers_bound_is_stated_first():
    outcome = hear(Automatic(), example("harbering-example").plan)
    assert (outcome.bounds[0], outcome.bounds[-1]) == (42, 44)


def test_automatic_reaches_the_bound_on_equal_sections_however_many_the_trains():
    trains = "".join(f"\nUp {n}, A, D\nDown {n}, D, A" for n in range(100))
    plan = line(
        Stations="station\nA\nB\nC\nD",
        Sections="from, to, run time\nA, B, 5\nB, C, 5\nC, D, 5",
        Trains=f"train, from, to{trains}",
    )
    outcome = hear(Automatic(), plan, time_limit=20)
    assert (outcome.score, outcome.optimal) == ((5 + 200 * 5 + 5,), True)


@pytest.mark.parametrize("solver", [Automatic(), CpSat()], ids=lambda solver: solver.name)
@pytest.mark.parametrize("seed", range(40))
def test_proofs_agree_with_brute_force(solver, seed):
    plan = random_line(seed, trains=3 + seed % 2).plan
    outcome, best = hear(solver, plan), optimum(plan)
    assert outcome.score == best
    if best is None:
        assert outcome.reason
    else:
        assert outcome.optimal
        assert all(bound <= best[0] for bound in outcome.bounds)
        assert_no_needless_wait(plan, outcome.schedule)


@pytest.mark.parametrize("seed", range(30))
def test_the_search_reaches_the_optimum_of_small_plans(seed):
    plan = random_line(seed, trains=4, features=UNPINNED).plan
    best = optimum(plan)
    outcome = hear(Search(), plan, enough=best)
    assert outcome.score == best
    assert_no_needless_wait(plan, outcome.schedule)


@pytest.mark.parametrize("seed", range(20))
def test_first_in_never_deadlocks_and_never_waits_without_a_reason(seed):
    plan = random_line(seed, trains=25, stations=7, features=UNPINNED).plan
    assert_no_needless_wait(plan, hear(FirstIn(), plan).schedule)


@pytest.mark.parametrize("seed", range(40))
def test_every_timetable_that_the_search_walks_to_is_valid(seed):
    features = tuple(FEATURES) if seed % 2 else UNPINNED
    plan = random_line(seed, trains=6 if seed % 2 else 14, stations=6, features=features).plan
    best = begun(plan)
    if best.score is None:
        return
    annealer = Annealer(plan, seed)
    annealer.start_from(best.departures)
    for _ in range(6):
        annealer.run(1.0, times(3))
        assert not check(plan, timetable_from(plan, annealer.search.kept.tolist())).problems


def test_threads_that_share_a_long_timetable_keep_it_valid():
    trains = "\n".join(
        f"T{number}, {'A, C' if number % 2 else 'C, A'}, {12 * number}, {12 * number + 15}"
        for number in range(60)
    )
    plan = line(Trains=f"train, from, to, earliest, due\n{trains}")
    cooling = Cooling(best := begun(plan, threads=2))
    for annealer in cooling._annealers:
        annealer.start_from(best.departures)
    for _ in range(10):
        cooling._anneal_together(1.0, times(8))
        for departures in (cooling._annealers[0].search.kept.tolist(), best.departures):
            assert not check(plan, timetable_from(plan, departures)).problems


def test_cp_sat_on_groups_of_trains_improves_a_timetable():
    plan = random_line(3, trains=8, features=UNPINNED, objective="tardiness").plan
    best = begun(plan)
    first = best.score
    Exact(best).solve_groups(lambda: best.score == first and best.is_open())
    assert best.score < first
    assert not check(plan, timetable_from(plan, best.departures)).problems


def test_the_search_halves_the_delay_on_the_branch_line():
    plan = example("branch-line").plan
    half = (hear(FirstIn(), plan).score[0] / 2,)
    outcome = hear(Automatic(), plan, enough=half, threads=2)
    assert outcome.score <= half
    assert_no_needless_wait(plan, outcome.schedule)


def test_weights_decide_who_waits_and_seconds_count():
    plan = line(
        Settings="setting, value\nstart, 2027-05-03 08:00\nobjective, tardiness",
        Stations="station\nA\nB",
        Sections="from, to, run time\nA, B, 90 s",
        Trains="train, from, to, earliest, due, weight\n"
        "Light, A, B, 2027-05-03 08:00:00, 2027-05-03 08:01:30, 0.5\n"
        "Heavy, B, A, 2027-05-03 08:00:30, 2027-05-03 08:02:00, 2.5",
    )
    outcome = hear(Automatic(), plan)
    assert (outcome.score, outcome.optimal) == ((1,), True)


@every_solver
def test_a_plan_without_trains_is_solved(solver):
    outcome = hear(solver, replace(line(), trains={}))
    assert (outcome.score, outcome.optimal) == ((0,), True)


@every_solver
def test_a_fully_pinned_plan_keeps_its_times(solver):
    plan = line(Pins="train, station, departure\nUp, A, 1\nUp, B, 14\nDown, C, 2\nDown, B, 12")
    outcome = hear(solver, plan)
    assert outcome.schedule == timetable_of(plan, {"Up": [1, 14], "Down": [2, 12]})
    assert outcome.optimal


@every_solver
def test_pins_that_cannot_be_kept_name_their_trains(solver):
    plan = line(
        Stations="station, tracks\nA,\nB, 1\nC,",
        Trains="train, from, to\nUp, A, C\nDown, C, A\nLate, A, C",
        Pins="train, station, departure\nUp, A, 0\nDown, C, 0\nLate, A, 90",
    )
    assert hear(solver, plan).reason.startswith("Up and Down cannot all keep their pins")


def test_a_start_timetable_is_kept_if_it_is_better_and_loses_its_needless_waits():
    plan = line(Trains="train, from, to, earliest, due\nUp, A, B, 0, 99\nDown, B, A, 1, 11")
    start = timetable_of(plan, {"Up": [40], "Down": [1]})
    outcome = hear(FirstIn(), plan, start=start)
    assert outcome.schedule == timetable_of(plan, {"Up": [11], "Down": [1]})


@every_solver
def test_a_run_that_is_stopped_at_once_still_gives_a_timetable(solver):
    assert hear(solver, example("branch-line").plan, time_limit=0).schedule


def test_cp_sat_objects_to_weights_that_it_cannot_count():
    trains = "train, from, to, due, weight\nUp, A, C, 0, {}\nDown, C, A, 0, 1000"
    assert CpSat().objection(line(Trains=trains.format("0.25"))) is None
    plan = line(Trains=trains.format("0.333333333333333"))
    assert "too finely divided" in CpSat().objection(plan)
