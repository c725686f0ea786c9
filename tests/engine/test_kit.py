"""The conformance kit catches solvers that break each promise, and its samples are true."""

import random
import subprocess
import sys
import time
from dataclasses import replace
from itertools import count
from threading import Event

import pytest

from ganttry.engine import Sample, Study
from ganttry.engine.shop import Schedule, build
from ganttry.engine.shop._kind import ShopKind
from ganttry.engine.testing import _checks, conformance
from ganttry.plugins.timetabling.rostering.kind import RosterKind
from ganttry.plugins.trains.kind import RailKind
from support import brute_force, rail, rosters
from support.solvers import Sound


def failure(solver, promise, **given):
    """What the kit says of the solver, or nothing if it keeps the promise."""
    test = conformance(solver, **given)
    (bench,) = next(mark.args[1] for mark in test.pytestmark if mark.args[0] == "bench")
    try:
        test(bench, promise)
    except pytest.fail.Exception as failed:
        return str(failed)
    return ""


def doing(deed, **attributes):
    """A solver with this in place of its `solve`. Only this process can unpickle it."""
    name = f"Solver{next(_numbers)}"
    members = {"solve": lambda self, run: deed(run), "__module__": __name__, **attributes}
    globals()[name] = type(name, (Sound,), members)
    return globals()[name]()


_numbers = count()


def offer(run):
    Sound().solve(run)


_test_is_over = Event()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(_checks, "_GRACE", 0.05)
    _test_is_over.clear()
    yield
    _test_is_over.set()


@pytest.mark.parametrize("promise", _checks.CHECKS)
def test_a_sound_solver_passes(promise):
    assert failure(Sound(), promise) == ""


@pytest.mark.parametrize(
    ("deed", "words"),
    [
        (lambda run: None, "offered no valid schedule"),
        (lambda run: 1 / 0, "ZeroDivisionError"),
        (lambda run: run.offer("a schedule"), "not a schedule"),
        (lambda run: run.offer(lambda: 0), "cannot be pickled"),
        (lambda run: run.offer(Schedule(build(run.plan).pieces[1:])), "an invalid schedule"),
        (lambda run: run.prove_bound(11), "gave the bound 11, although 10 can be reached"),
        (lambda run: (offer(run), run.prove_optimal()), "optimal, or gave it as a bound"),
        (lambda run: run.prove_infeasible("No."), "called the plan infeasible"),
        (lambda run: (offer(run), max(run.plan.jobs)), 'On the sample "no jobs"'),
        (lambda run: (offer(run), run.seed.to_bytes(2)), "OverflowError"),
    ],
)
def test_false_results_are_named(deed, words):
    assert words in failure(doing(deed), "results")


def test_a_solver_that_claims_pins_has_to_keep_them():
    ignores = doing(lambda run: run.offer(build(replace(run.plan, pins={}))))
    assert '"all pinned", the solver "Sound" returned an invalid' in failure(ignores, "pins")
    ignores.features = Sound.features - {"pins"}
    assert failure(ignores, "pins") == ""


def test_a_kind_that_hides_its_pins_is_found_out():
    class Silent(ShopKind):
        def features(self, plan):
            return {name: words for name, words in super().features(plan).items() if name != "pins"}

    solver = doing(offer, features=Sound.features - {"pins"})
    assert 'The kind has to report "pins"' in failure(solver, "pins", kind=Silent())


def test_a_start_may_not_be_made_worse():
    said = failure(doing(lambda run: run.offer(build(run.plan))), "start")
    assert "was given a start that scores 55, and ended with" in said


def test_chance_has_to_come_from_the_seed():
    def shuffling(dice_for):
        def deed(run):
            dice = dice_for(run)
            run.offer(build(run.plan, {key: dice.random() for key in run.plan.operations}))

        return doing(deed)

    assert "the same seed" in failure(shuffling(lambda run: random.Random()), "seeds")
    assert failure(shuffling(lambda run: random.Random(run.seed)), "seeds") == ""


def test_overrunning_the_time_limit(impatient):
    solver = doing(lambda run: (offer(run), _test_is_over.wait()))
    assert "after its time limit" in failure(solver, "time_limit")
    assert "did not return after Stop" in failure(solver, "results")


def test_keeping_the_time_limit_but_not_hearing_stop(request):
    _test_is_over.clear()
    solver = doing(lambda run: _test_is_over.wait(run.remaining))
    assert failure(solver, "time_limit") == ""
    request.getfixturevalue("impatient")
    assert "after Stop" in failure(solver, "stop")


def test_compiling_is_not_held_against_a_solver(monkeypatch):
    def compile_slowly(run):
        with run.compiling():
            time.sleep(1.2)

    monkeypatch.setattr(_checks, "_GRACE", 0.5)
    assert failure(doing(compile_slowly), "time_limit") == ""


def test_a_solver_has_to_reach_its_own_process():
    holds_a_lambda = Sound()
    holds_a_lambda.rule = lambda: 0
    assert "cannot be sent to a process" in failure(holds_a_lambda, "results")
    assert "a module that can be imported" in failure(doing(offer), "process")


@pytest.mark.parametrize("promise", _checks.CHECKS)
def test_a_solver_that_fits_nothing_fails_every_test(promise):
    said = failure(doing(offer, features=frozenset()), promise)
    assert "two machines: It cannot handle the objective makespan." in said


def test_fitting_the_empty_plan_is_not_enough():
    solver = doing(offer, objection=lambda self, plan: "Too large." if plan.jobs else None)
    assert "its claims were not tested" in failure(solver, "results")


def test_mistakes_in_setting_it_up_are_explained():
    assert 'the kind "shops", which is not among' in failure(doing(offer, kind="shops"), "results")
    bare = type("Bare", (ShopKind,), {"samples": lambda self: ()})()
    assert 'the kind "shop" has no samples' in failure(Sound(), "results", kind=bare)
    assert "needs a `title`" in failure(doing(offer, title=None), "results")
    assert 'no option "width"' in failure(Sound(), "results", options={"width": 3})
    with pytest.raises(TypeError, match=r"conformance\(MySolver\(\)\)"):
        conformance(Sound)


@pytest.mark.parametrize(
    ("duration", "known", "words"),
    [
        ("long", {"optimum": (3,)}, 'The sample "mine" is at fault'),
        ("3", {"optimum": (3, 0)}, "a value for each term"),
        ("3", {"optimum": (4,)}, "beats the optimum 4"),
        ("3", {"infeasible": True}, "where none should exist"),
    ],
)
def test_samples_of_the_authors_own_are_used_and_doubted(duration, known, words):
    tables = {"Routes": f"route, step, machine, duration\nA, 1, Saw, {duration}"}
    assert words in failure(Sound(), "results", samples=[Sample("mine", tables, **known)])


def test_nothing_but_the_kit_imports_pytest():
    script = (
        "import sys; from ganttry.engine._plugins.registry import installed;"
        "[kind.samples() for kind in installed().kinds]; sys.exit('pytest' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def _known(kind):
    samples = [sample for sample in kind.samples() if sample.optimum or sample.infeasible]
    return [(sample, Study.of(sample.document, kind).plan) for sample in samples]


def test_the_answers_of_the_roster_samples_are_those_of_brute_force():
    for sample, plan in _known(RosterKind()):
        assert (rosters.least_penalty(plan),) == (sample.optimum or (None,)), sample.name


def test_the_answers_of_the_rail_samples_are_those_of_brute_force():
    for sample, plan in _known(RailKind()):
        assert rail.optimum(plan) == sample.optimum, sample.name


def test_the_answers_of_the_small_shop_samples_are_those_of_brute_force():
    small = [(s, p) for s, p in _known(ShopKind()) if 0 < len(p.operations) < 7]
    for sample, plan in ((s, p) for s, p in small if not p.has_options):
        jobs = {name: replace(job, due=job.due or 99) for name, job in plan.jobs.items()}
        best = brute_force.best_score(replace(plan, jobs=jobs), effort=10**7)
        assert best == sample.optimum, sample.name
