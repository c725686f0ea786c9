import subprocess
import sys
import time

import psutil
import pytest

from ganttry.engine import InputError, Solving, Status, adopt, load, solve, solvers
from ganttry.engine._plugins.registry import Registry
from ganttry.engine.hooks import hookimpl
from ganttry.engine.shop import build
from ganttry.resources import EXAMPLES
from support import built, study
from support.solvers import Scripted

ROUTES = "route, step, machine, duration\nA, 1, M, 3\nB, 1, M, 4"


@pytest.mark.parametrize(
    ("deed", "words"),
    [
        ("raise", "crashed: ZeroDivisionError"),
        ("exit", "crashed: its process ended with code 7"),
        ("hang", "did not stop at its time limit"),
        ("invalid", "returned an invalid schedule"),
        ("nonsense", "returned something that is not a schedule"),
        ("false bound", "gave the bound 1e+09, which a valid schedule beats"),
        ("false infeasible", "called the plan infeasible"),
    ],
)
def test_a_misbehaving_solver_is_named_and_its_best_is_kept(deed, words):
    result = solve(study(Routes=ROUTES), Scripted(deed), time_limit=4 if deed == "hang" else 60)
    assert result.problems[0].text.startswith('The solver "Scripted" ')
    assert words in result.problems[0].text
    assert (result.status, result.bound, result.study.score) == (Status.FEASIBLE, None, (7,))


@pytest.mark.parametrize("offers", [True, False])
def test_a_solver_is_not_blamed_for_a_plan_too_large_for_the_limit(monkeypatch, offers):
    monkeypatch.setattr("ganttry.engine._solving.attempt._LARGE", 0)
    result = solve(study(Routes=ROUTES), Scripted("hang", offers=offers), time_limit=2)
    assert result.solved == offers
    too_short = [p.text.startswith("The time limit is too short") for p in result.problems]
    assert too_short == [True] * (not offers)


def test_a_solver_that_is_cut_short_never_makes_the_schedule_worse():
    made = study(Settings="setting, value\nobjective, completion", Routes=ROUTES)
    made = made.with_schedule(build(made.plan, {("A", "1"): 0, ("B", "1"): 1}))
    solving = Solving(made, Scripted("hang"), time_limit=500)
    while not solving.result.solved:
        time.sleep(0.02)
    assert solving.result.study.score == (4 + 7,)
    solving.stop()
    assert solving.wait().study.score == (3 + 7,)


def test_a_crash_before_any_schedule_leaves_the_plan_as_it_was():
    before = study(Routes=ROUTES)
    result = solve(before, Scripted("raise", offers=False))
    assert (result.status, result.study) == (Status.UNKNOWN, before)


def test_an_overload_past_the_horizon_is_not_blamed_on_the_solver():
    steps = "".join(f"\nJ{job}, 1, Saw; Drill, 600000000000" for job in range(3))
    overloaded = study(Routes=f"route, step, machine, duration{steps}")
    assert not overloaded.obstacles
    result = solve(overloaded, Scripted("print"), time_limit=60)
    assert result.status is Status.UNKNOWN
    assert [problem.text[:21] for problem in result.problems] == ["There is so much work"]
    assert result.study.problems[0].text.endswith("the limit of every plan.")


def test_a_study_can_be_rid_of_its_schedule():
    saved = adopt(built(study(Routes=ROUTES)).document)
    assert saved.with_schedule(None).document.get("Schedule") is None


def test_what_a_solver_prints_does_no_harm(capfd):
    assert solve(study(Routes=ROUTES), Scripted("print")).problems == ()
    assert "chatter" not in capfd.readouterr().out


def test_stop_ends_even_a_solver_that_hangs():
    solving = Solving(study(Routes=ROUTES), Scripted("hang"), time_limit=500)
    while not solving.result.solved:
        time.sleep(0.02)
    solving.stop()
    result = solving.wait()
    assert (result.study.score, result.problems) == ((7,), ())


def test_the_solver_ends_with_the_application():
    script = (
        f"import sys, time; sys.path[:] = {sys.path!r}\n"
        "from ganttry.engine import Solving; from support import study\n"
        "from support.solvers import Scripted\n"
        f"solving = Solving(study(Routes={ROUTES!r}), Scripted('hang'), time_limit=500)\n"
        "while not solving.result.solved: time.sleep(0.02)\n"
        "print(flush=True); time.sleep(500)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as application:
        application.stdout.readline()
        children = psutil.Process(application.pid).children(recursive=True)
        application.kill()
    _, alive = psutil.wait_procs(children, timeout=5)
    assert children
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


def test_an_unfit_solver_is_refused_with_the_reason():
    shop = load(EXAMPLES[0].path)
    reasons = {candidate.solver.name: candidate.misfit for candidate in solvers(shop)}
    assert reasons["automatic"] is None
    assert "shifts and absences" in reasons["tabu"]
    with pytest.raises(InputError, match="does not fit"):
        solve(shop, "tabu")
    with pytest.raises(InputError, match='Did you mean "tabu"'):
        solve(shop, "tabuu")


def test_a_plugin_whose_hook_fails_adds_nothing():
    class Faulty:
        @hookimpl
        def ganttry_solvers(self):
            return [Scripted("hang")]

        @hookimpl
        def ganttry_formats(self):
            raise RuntimeError("broken")

    registry = Registry()
    with pytest.raises(RuntimeError):
        registry.add(Faulty())
    assert registry.solvers == []


def test_a_dispatching_rule_shows_its_own_schedule_on_a_solved_plan():
    plan = study(Routes=ROUTES, Settings="setting, value\nobjective, completion")
    best = solve(plan, "shortest").study
    assert best.score == (3 + 7,)
    assert solve(best, "most-work").study.score == (4 + 7,)
