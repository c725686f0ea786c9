"""The bound, the theorems and the dynamic programme of Harbering, Ranade and Schmidt."""

import random
from functools import cache
from itertools import pairwise, product
from math import inf
from threading import Event

import pytest

from ganttry.engine import Run, Study, load, solvers
from ganttry.engine.tables import Document, Table
from ganttry.plugins.trains.check import check
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.single_track import constructed, makespan_bound
from ganttry.plugins.trains.single_track.bounds import bottleneck_bound
from ganttry.plugins.trains.single_track.line import plain_line
from ganttry.plugins.trains.single_track.solvers import Construction, DynamicProgramme
from ganttry.plugins.trains.single_track.states import States, most_states
from ganttry.plugins.trains.single_track.time_left import TimeLeft
from ganttry.plugins.trains.solvers import CpSat, incumbent, strategy
from ganttry.resources import FOLDER
from support.rail import hear, optimum, random_line


def line(run_times, ups, downs, tracks=None, **settings):
    """`tracks` is for every station between the ends, or a list with each one's."""
    names = [f"S{number}" for number in range(len(run_times) + 1)]
    tracks = tracks if isinstance(tracks, list) else [tracks] * (len(names) - 2)
    sections = [(*ends, time) for ends, time in zip(pairwise(names), run_times, strict=True)]
    trains = [(f"Up {number}", names[0], names[-1]) for number in range(ups)]
    trains += [(f"Down {number}", names[-1], names[0]) for number in range(downs)]
    document = Document().with_tables(
        Table.of("Settings", ["setting", "value"], list(settings.items())),
        Table.of("Stations", ["station", "tracks"], list(zip(names, [1, *tracks, 1], strict=True))),
        Table.of("Sections", ["from", "to", "run time"], sections),
        Table.of("Trains", ["train", "from", "to"], trains),
    )
    return Study.of(document)


def drawn(seed, *, most_sections=4, most_each_way=2):
    draw = random.Random(seed)
    run_times = [draw.randint(1, 6) for _ in range(draw.randint(2, most_sections))]
    tracks = [draw.choice([None, 1, 2, 2, 3]) for _ in run_times[1:]]
    return line(run_times, draw.randint(1, most_each_way), draw.randint(1, most_each_way), tracks)


def printed_bound(run_times, trains):
    """The paper's equation (1)."""
    return max(
        trains * time + 2 * min(sum(run_times[:at]), sum(run_times[at + 1 :]))
        for at, time in enumerate(run_times)
    )


def proven(solver, made):
    assert solver.objection(made.plan) is None
    outcome = hear(solver, made.plan)
    assert outcome.optimal
    assert outcome.bounds == sorted(outcome.bounds)
    assert outcome.bounds[-1] == outcome.score[0]
    return outcome.score[0]


def misfit(name, made):
    return next(found.misfit for found in solvers(made) if found.solver.name == name)


def test_example_1_takes_44_against_a_bound_of_42():
    made = load(FOLDER / "examples" / "harbering-example")
    assert makespan_bound(made.plan) == 42
    assert proven(DynamicProgramme(), made) == 44
    assert constructed(made.plan) is None
    assert "the same run time on every section" in misfit("construction", made)


@pytest.mark.parametrize("solver", [Construction(), DynamicProgramme()], ids=lambda s: s.name)
class TestBothSolvers:
    def test_a_line_without_loops_takes_59(self, solver):
        assert proven(solver, line([4, 7, 5, 3], 3, 2, tracks=1)) == 59

    def test_the_bound_is_in_the_unit_of_the_objective(self, solver):
        made = line(["90 s", "90 s"], 1, 1, start="2027-05-03 08:00", objective="2 makespan")
        assert proven(solver, made) == 6

    def test_a_station_without_a_track_is_declined(self, solver):
        assert "can all run" in misfit(solver.name, line([2, 2], 1, 1, tracks=0))

    def test_a_real_line_is_declined(self, solver):
        made = load(FOLDER / "examples" / "branch-line")
        assert misfit(solver.name, made).startswith("It cannot handle")
        assert constructed(made.plan) is None


@pytest.mark.parametrize("seed", range(150))
def test_no_timetable_of_any_plan_beats_the_bound(seed):
    plan = random_line(seed, objective="makespan").plan
    best = optimum(plan)
    assert best is None or plan.measure(makespan_bound(plan)) <= best[0]


@pytest.mark.parametrize("seed", range(30))
def test_the_bound_is_at_least_the_printed_one(seed):
    plan = drawn(seed, most_sections=8, most_each_way=6).plan
    run_times = [section.run_time for section in plan.sections.values()]
    assert bottleneck_bound(plan) >= printed_bound(run_times, len(plan.trains))


@pytest.mark.parametrize("sections", range(1, 9))
def test_theorem_1_equal_sections_reach_the_bound_with_three_tracks(sections):
    for ups, downs, time in product(range(1, 6), range(1, 6), (1, 3)):
        made = line([time] * sections, ups, downs, tracks=3)
        assert proven(Construction(), made) == printed_bound([time] * sections, ups + downs)


@pytest.mark.parametrize("sections", range(1, 9))
def test_lemma_2_two_tracks_are_enough_for_as_many_trains_each_way(sections):
    for each, time in product(range(1, 6), (1, 3)):
        made = line([time] * sections, each, each, tracks=2)
        assert proven(Construction(), made) == printed_bound([time] * sections, 2 * each)


@pytest.mark.parametrize("seed", range(20))
def test_lemma_3_without_loops_one_direction_waits_for_the_other(seed):
    draw = random.Random(seed)
    run_times = [draw.randint(1, 6) for _ in range(draw.randint(1, 4))]
    ups, downs = draw.randint(1, 3), draw.randint(1, 3)
    made = line(run_times, ups, downs, tracks=1)
    printed = 2 * sum(run_times) + (ups + downs - 2) * max(run_times)
    assert proven(Construction(), made) == proven(DynamicProgramme(), made) == printed


@pytest.mark.parametrize("each", range(1, 5))
def test_theorem_2_three_sections_reach_the_bound(each):
    for run_times in product((1, 2, 5, 11), repeat=3):
        made = line(run_times, each, each)
        assert proven(Construction(), made) == printed_bound(run_times, 2 * each)


def test_two_sections_reach_the_bound():
    for first, last, ups, downs in product((1, 2, 7), (1, 3), (1, 2, 4), (1, 3)):
        made = line([first, last], ups, downs)
        assert proven(Construction(), made) == proven(DynamicProgramme(), made)


def test_trains_in_one_direction_take_other_times_than_those_printed():
    assert optimum(line([1, 1], 3, 0).plan) == (4,) != (printed_bound([1, 1], 3),)
    assert proven(Construction(), line([1, 1], 3, 0)) == 4
    assert proven(Construction(), line([4, 7, 5], 0, 3, tracks=1)) == 16 + 2 * 7


@pytest.mark.parametrize("seed", range(60))
def test_whatever_is_constructed_is_valid_and_meets_the_bound(seed):
    plan = drawn(seed, most_sections=3, most_each_way=3).plan
    if timetable := constructed(plan):
        verdict = check(plan, timetable)
        assert not verdict.problems
        assert verdict.measures["makespan"] == makespan_bound(plan)
    else:
        assert Construction().objection(plan)


def test_a_construction_names_the_station_that_is_too_small():
    made = line([1] * 5, 4, 3, tracks=[3, 3, 2, 3])
    assert misfit("construction", made) == "It needs 3 tracks at S3, which has 2."


@pytest.mark.parametrize("seed", range(40))
def test_the_programme_agrees_with_brute_force(seed):
    made = drawn(seed)
    assert (proven(DynamicProgramme(), made),) == optimum(made.plan)


@pytest.mark.parametrize("seed", range(25))
def test_the_programme_agrees_with_cp_sat(seed, monkeypatch):
    """CP-SAT has to make its own proof, without the paper's bound or constructions."""
    monkeypatch.setattr(incumbent, "makespan_bound", lambda plan: 0)
    monkeypatch.setattr(strategy, "constructed", lambda plan: None)
    made = drawn(seed, most_sections=5, most_each_way=3)
    outcome = hear(CpSat(), made.plan)
    assert outcome.optimal
    assert (proven(DynamicProgramme(), made),) == outcome.score


@pytest.mark.parametrize("seed", range(10))
def test_the_states_are_no_more_than_were_counted(seed):
    plain = plain_line(drawn(seed, most_sections=3).plan)
    states = States(plain)
    seen, new = set(), {states.first}
    while new:
        seen |= new
        new = {step.state for state in new for step in states.steps(state)} - seen
    assert states.last in seen
    assert len(seen) <= most_states(plain)


@pytest.mark.parametrize("seed", range(30))
def test_the_bound_from_a_state_is_never_above_the_time_that_is_left(seed):
    plain = plain_line(drawn(seed).plan)
    states, bound = States(plain), TimeLeft(plain)

    @cache
    def time_left(state):
        ways = (step.duration + time_left(step.state) for step in states.steps(state))
        least = 0 if state == states.last else min(ways, default=inf)
        assert bound.least_time_left(state) <= least
        return least

    assert time_left(states.first) == proven(DynamicProgramme(), drawn(seed))


@pytest.mark.parametrize("feature", sorted(FEATURES.keys() - {"capacities"}))
def test_nothing_is_constructed_for_a_plan_with_more_rules(feature):
    for seed in range(6):
        made = random_line(seed, stations=3, features=(feature,), objective="makespan")
        is_plain = made.kind.features(made.plan).keys() == {"makespan"}
        assert (constructed(made.plan) is not None) == is_plain


def test_the_programme_declines_a_long_line():
    assert "ways to place the trains" in misfit("dynamic", line([5] * 39, 250, 250, tracks=2))


@pytest.mark.parametrize("is_stopped", [True, False], ids=["stop", "time limit"])
def test_a_programme_cut_short_leaves_a_timetable_and_no_proof(is_stopped):
    plan, stop, heard = line([10, 3, 4, 3, 10], 2, 2).plan, Event(), {}

    def send(topic, value):
        heard[topic] = value
        if topic == "bound":
            stop.set()

    limit = 60 if is_stopped else 0
    run = Run(plan, start=None, time_limit=limit, threads=1, seed=1, send=send, stop=stop)
    DynamicProgramme().solve(run)
    assert not check(plan, heard["schedule"]).problems
    assert "optimal" not in heard
    assert heard.get("bound") == (42 if is_stopped else None)
