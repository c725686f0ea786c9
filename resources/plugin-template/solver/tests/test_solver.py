from pathlib import Path

from ganttry.engine import load, solve
from ganttry.engine.testing import conformance

from ganttry_my_plugin.solver import MyPluginSolver

test_conformance = conformance(MyPluginSolver())


def test_shuffling_finds_the_better_order(tmp_path: Path) -> None:
    """With B first, the drill starts at 1 and never waits."""
    plan = tmp_path / "plan.csv"
    plan.write_text("job,step,machine,duration\nA,1,Saw,5\nA,2,Drill,1\nB,1,Saw,1\nB,2,Drill,5\n")
    result = solve(load(plan), MyPluginSolver(), time_limit=60, options={"shuffle": 100})
    assert result.study.score == (7,)
