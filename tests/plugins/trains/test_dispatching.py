"""Dispatching plans: their files, their checker and their solvers."""

import json
from random import Random

import pytest

from ganttry.engine import InputError, adopt, load, save
from ganttry.plugins.trains.dispatching.check import check
from ganttry.plugins.trains.dispatching.plan import Event
from ganttry.plugins.trains.dispatching.routing.events import events_of
from ganttry.plugins.trains.dispatching.search.walker import Walker
from ganttry.plugins.trains.dispatching.solvers import CpSat, scopes
from ganttry.plugins.trains.dispatching.solvers.best import Best
from ganttry.plugins.trains.dispatching.solvers.exact import Exact
from ganttry.plugins.trains.dispatching.solvers.strategy import Strategy
from support import broken_rules, document, errors
from support.dispatching import least_by_trial, random_problem
from support.hearing import hear

HEADER = "train,operation,tracks,duration,release,earliest,latest,next"
FOLLOWING = f"{HEADER}\nA,In\nA,Run,T,10,3\nA,Out\nB,In\nB,Run,T,10\nB,Out"
FACING = f"{HEADER}\nA,1,West,5\nA,2,East,5\nA,3\nB,1,East,5\nB,2,West,5\nB,3"
ONE_TRAIN = {
    "trains": [[{"min_duration": 5, "successors": [1]}, {"min_duration": 0, "successors": []}]],
    "objective": [{"type": "op_delay", "train": 0, "operation": 1, "threshold": 3, "coeff": 2}],
}


def dispatched(operations, events=None, **tables):
    tables["Train operations"] = operations
    if events:
        tables["Events"] = "train,operation,start\n" + events.replace(" ", "\n")
    return adopt(document(**tables))


def written(folder, content, name="problem.json"):
    (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return folder / name


def test_a_track_stays_closed_for_its_release_time():
    events = "A,In,0 A,Run,0 A,Out,10 B,In,0 B,Run,{} B,Out,30"
    assert dispatched(FOLLOWING, events.format(13)).valid
    assert broken_rules(dispatched(FOLLOWING, events.format(12))) == [
        "B takes T at 12, but it is closed behind A until 13."
    ]


def test_a_track_is_given_up_before_it_is_taken_even_within_an_instant():
    events = "A,In,0 A,Run,13 B,In,0 B,Run,3 B,Out,13 A,Out,23"
    assert broken_rules(dispatched(FOLLOWING, events)) == ["A takes T at 13, while B holds it."]
    assert dispatched(FOLLOWING, "A,In,0 B,In,0 B,Run,3 B,Out,13 A,Run,13 A,Out,23").valid


def test_two_trains_cannot_swap():
    swap = dispatched(FACING, "A,1,0 B,1,0 A,2,5 B,2,5 A,3,10 B,3,10")
    assert broken_rules(swap) == ["A takes East at 5, while B holds it."]


def test_a_long_release_time_outlasts_a_later_short_one():
    operations = f"{HEADER}\nA,1,T,1,50\nA,2,T,1,0\nA,3\nB,1,T,1\nB,2"
    (text,) = broken_rules(dispatched(operations, "A,1,0 A,2,1 A,3,2 B,1,9 B,2,10"))
    assert text.endswith("until 51.")


def test_each_fault_of_a_route_is_named():
    operations = f"{HEADER}\nA,In,,5,,2,,X;Y\nA,X,,,,,3,Out\nA,Y\nA,Out\nB,In"
    pins = "train,operation\nA,Out"
    assert broken_rules(dispatched(operations, "A,In,1 A,X,4 A,Y,4 C,In,4", Pins=pins)) == [
        'An event is for "C", which is no train of the plan.',
        'A ends with "Y", but must end with "Out".',
        "A (In) starts at 1, before its earliest time, 2.",
        "A (In) lasts 3, but needs 5.",
        "A (X) starts at 4, after its latest time, 3.",
        'A (X) is followed by "Y", which it does not lead to.',
        'A is pinned to take "Out", but goes another way.',
        "B has no events.",
    ]


@pytest.mark.parametrize(("start", "cost"), [(9, 0), (10, 7), (12, 13)])
def test_the_penalty_is_due_from_the_due_time_on(start, cost):
    costs = {"Delay costs": "train,operation,due,weight,penalty\nA,In,10,3,7"}
    assert dispatched(f"{HEADER}\nA,In", f"A,In,{start}", **costs).score == (cost,)


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("A,In,,,,,,Ot\nA,Out", 'row 2, next: there is no operation of A called "Ot". Did you'),
        ("A,In\nA,Out,,,,,,In", 'row 3, next: "In" must be in a later row'),
        ("A,In,,,,,,Out\nA,Lost\nA,Out", 'row 3, operation: no operation of A has "Lost"'),
        ("A,In\nA,In", 'row 3, operation: A has "In" twice.'),
        ("A,In,P;Q;R,1,1;2", "row 2, release: give one time, or one for each of the 3 tracks."),
    ],
)
def test_faulty_operations_are_refused_with_their_place(rows, error):
    (text,) = errors(dispatched(f"{HEADER}\n{rows}"))
    assert error in text


def test_a_train_that_cannot_keep_its_own_times_is_an_obstacle():
    (obstacle,) = dispatched(f"{HEADER}\nA,In,,9\nA,Out,,,,,5").obstacles
    assert obstacle.text == 'A cannot start "Out" by 5, even with no other train about.'


@pytest.mark.parametrize(
    ("before", "after", "error"),
    [
        ('"min_duration": 5', '"min_duraton": 5', 'Did you mean "min_duration"?'),
        ('"min_duration": 5', '"min_duration": -5', "trains[0][0].min_duration: this should be"),
        ('"min_duration": 5', '"min_duration": NaN', "trains[0][0].min_duration: this should be"),
        ("[1]", "[0]", "trains[0][0].successors[0]: this should be a whole number from 1 to 1."),
        ("[1]", "[]", "trains[0][0].successors: the last operation of a train has no successors"),
        ('"train": 0', '"train": 1', "objective[0].train: this should be"),
        ("op_delay", "delay", 'the only type is "op_delay"'),
        ('{"trains"', '// mine\n{"trains"', "line 1, column 1: the JSON is damaged"),
        ("2}]}", "2", "line 1, column"),
    ],
)
def test_a_damaged_problem_is_refused_with_its_place(tmp_path, before, after, error):
    with pytest.raises(InputError) as raised:
        load(written(tmp_path, json.dumps(ONE_TRAIN).replace(before, after)))
    assert error in str(raised.value)


def test_resources_that_tables_would_confuse_stay_apart(tmp_path):
    names = ["r1", "R1", "r1 ", "a;b", "a,b", ""]
    train = [{"resources": [{"resource": name} for name in names], "successors": []}]
    plan = load(written(tmp_path, {"trains": [train], "objective": []})).plan
    assert len(plan.trains["Train 0"].operations[0].tracks) == len(names)


def test_a_solution_is_written_and_opened_with_its_problem(tmp_path):
    problem = written(tmp_path, ONE_TRAIN)
    events = (Event(0, "Train 0", "0"), Event(5, "Train 0", "1"))
    save(load(problem).with_schedule(events), tmp_path / "found.json")
    solution = json.loads((tmp_path / "found.json").read_text())
    assert solution == {
        "objective_value": 4,
        "events": [
            {"time": 0, "train": 0, "operation": 0},
            {"time": 5, "train": 0, "operation": 1},
        ],
    }
    assert load(problem, answers={"solution": "found.json"}).schedule == events
    with pytest.raises(InputError, match="Name its problem"):
        load(tmp_path / "found.json")
    boast = written(tmp_path, solution | {"objective_value": 1}, "boast.json")
    (warning,) = load(boast, answers={"problem": str(problem)}).faults
    assert warning.text == "boast.json states a cost of 1, but its events cost 4."


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".ganttry", ""])
def test_a_problem_comes_back_from_every_format(tmp_path, suffix):
    first = load(written(tmp_path, random_problem(Random(5), trains=6)))
    save(first, tmp_path / f"again{suffix}")
    assert load(tmp_path / f"again{suffix}").plan.trains == first.plan.trains


def test_the_published_solutions_have_their_published_values(data_folder):
    solutions = sorted((data_folder / "displib" / "solutions").glob("*.json"))
    assert len(solutions) == 6
    for path in solutions:
        opened = load(path)
        assert opened.valid
        assert opened.score == (json.loads(path.read_text())["objective_value"],)


@pytest.mark.parametrize("seed", range(60))
def test_cp_sat_agrees_with_trying_every_order_of_events(tmp_path, seed):
    problem = random_problem(Random(seed), trains=3)
    least, opened = least_by_trial(problem), load(written(tmp_path, problem))
    if opened.obstacles:
        assert least is None
        return
    heard = hear(CpSat(), opened.plan, check=check)
    if least is None:
        assert heard.reason
    else:
        assert (heard.score, heard.optimal, max(heard.bounds)) == ((least,), True, least)


class EveryMethod(CpSat):
    """A few moves of the search, and one neighbourhood."""

    def solve(self, run):
        best, turns = Best(run), iter(range(8, -1, -1))
        Strategy(best).begin()
        if best.score is None:
            return
        first, walker = best.routes(), Walker(best.network, best.routes(), run.seed)
        walker.walk(5.0, 3.0, 0.2, lambda: next(turns) > 0)
        verdict = check(run.plan, events_of(run.plan, best.network, walker.best()))
        assert verdict.problems == ()
        assert verdict.measures["delay cost"] == walker.best_cost <= best.cost
        scope = scopes.around(best.network, first, {0, 1})
        Exact(best)._improve(scope, 1, best.is_open, proving=False)
        best.hand_over()


@pytest.mark.parametrize("seed", range(25))
def test_the_search_and_the_neighbourhoods_keep_every_rule(tmp_path, seed):
    opened = load(written(tmp_path, random_problem(Random(seed), trains=7, strict=0.02)))
    heard = hear(EveryMethod(), opened.plan, check=check)
    assert heard.schedule or heard.reason
