"""Compiling from an empty cache, with kernels so small that it is quick."""

import subprocess
import sys
from pathlib import Path

import pytest

from ganttry.engine import Solving, solve
from ganttry.engine._compiling import note_cache_use
from ganttry.engine._solving import warming
from ganttry.engine._solving.warming import Warming
from support import study
from support.cold import Faulty, Loading, Other, Slow
from support.doomed import until

ROUTES = "route, step, machine, duration\nA, 1, M, 3\nB, 1, M, 4"
SCRIPT = f"""
import sys; sys.path += {sys.path!r}
from ganttry.engine import Solver, solve
from ganttry.engine.kernels import compiled, kernel
from ganttry.engine.shop import FEATURES, build
from support import study

BOUND = 3

@kernel
def doubled(number):
    return 2 * number

@kernel
def bound(number):
    return doubled(number)

class Mine(Solver):
    name, title, kind, features = "mine", "Mine", "shop", frozenset(FEATURES)

    def solve(self, run):
        run.offer(build(run.plan))
        run.prove_bound(compiled(bound)(BOUND))

result = solve(study(Routes={ROUTES!r}), Mine(), time_limit=100)
print(result.status, result.bound, [p.text for p in result.problems if not p.warning])
"""


@pytest.fixture(autouse=True)
def signs(tmp_path, monkeypatch):
    """The folder in which the solvers leave signs, and which is their empty cache."""
    monkeypatch.setenv("GANTTRY_KERNEL_CACHE", str(tmp_path))
    monkeypatch.setattr("ganttry.engine._compiling._sign_of_use", lambda: tmp_path / "kernels.used")
    monkeypatch.setattr(warming, "cores", lambda: 2)
    return tmp_path


def ended(work):
    until(work.finished.is_set)
    return work


def stopped_when(sign: Path, solver):
    solving = Solving(study(Routes=ROUTES), solver, time_limit=500)
    until(lambda: sign.exists() and solving.result.solved and solving._attempt._compiling)
    solving.stop()
    return [problem.text for problem in solving.wait().problems]


def test_jobs_run_side_by_side_and_the_open_plan_does_not_queue(signs, monkeypatch):
    monkeypatch.setattr(warming, "choose", lambda *_: Slow())
    work = Warming([Slow(), Slow(), Other()], "shop")
    until(lambda: (signs / "compiling").exists() and (signs / "other").exists())
    work.prefer(study(Routes=ROUTES))
    until(lambda: work.warmth.is_plan_ready)
    assert work.warmth == (1, 2, True, True)
    assert (signs / "for 2 operations").exists()
    (signs / "go").touch()
    assert (ended(work).warmth.done, work.failures) == (2, [])
    assert not ended(Warming([Slow()], "shop")).warmth.is_compiling


def test_a_solve_waits_for_a_kernel_that_is_under_way_and_says_so_until_it_is_there(signs):
    work = Warming([Slow()], "shop")
    until((signs / "compiling").exists)
    (text,) = stopped_when(signs / "solving", Slow())
    assert "will do better" in text
    (signs / "go").touch()
    ended(work)
    assert solve(study(Routes=ROUTES), Slow(), time_limit=100).problems == ()
    assert (signs / "compiling").read_text() == "once"


def test_loading_compiled_code_is_no_excuse(signs):
    assert "will do better" in stopped_when(signs / "loading", Loading())[0]
    note_cache_use()
    assert stopped_when(signs / "loading", Loading()) == []
    (signs / "go").touch()


def test_a_failure_costs_only_its_own_job(signs):
    work = ended(Warming([Faulty("exits"), Other()], "shop"))
    assert [cause for _, cause in work.failures] == ["its process ended with code 7"]
    assert (signs / "other").exists()


def test_a_kernel_that_cannot_be_compiled_gives_up_its_turn(signs):
    work = ended(Warming([Faulty("is untyped"), Faulty("is untyped")], "shop"))
    assert [cause.partition(":")[0] for _, cause in work.failures] == ["TypingError"] * 2


def test_a_script_can_define_its_own_solver_and_kernels(signs):
    (script := signs / "script.py").write_text(SCRIPT)
    assert subprocess.check_output([sys.executable, script], text=True) == "feasible 6.0 []\n"
