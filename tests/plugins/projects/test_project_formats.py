from pathlib import Path

import pytest

from ganttry.engine import InputError, load
from ganttry.engine.shop import Key, Staffing, Usage
from support import built

SEEDS = Path(__file__).parents[2] / "engine" / "samples" / "seeds"
MULTI_MODE = (SEEDS / "project.mm").read_text()
MULTI_SKILL = (SEEDS / "skills.dzn").read_text()
LABOUR = (SEEDS / "labour.dzn").read_text()


@pytest.fixture
def opened(tmp_path):
    def open_(text):
        (tmp_path / "plan.txt").write_text(text)
        return load(tmp_path / "plan.txt")

    return open_


def test_modes_are_alternatives_and_dummies_are_left_out(opened):
    plan = opened(MULTI_MODE).plan
    second, third = plan.operations.values()
    assert (plan.pools, plan.budgets) == ({"R1": 3}, {"N1": 17})
    assert [(m.work, m.uses[0].amount, m.spends) for m in second.modes] == [
        (2, 3, (("N1", 9),)),
        (5, 1, ()),
    ]
    assert [link.before.step for link in (*second.after, *third.after)] == ["A2"]


def test_a_first_activity_that_takes_time_is_no_dummy(opened):
    made = built(opened(MULTI_SKILL.replace("[0,2,5,0]", "[1,2,5,0]")))
    assert made.verdict.measures["makespan"] == 8


def test_a_multi_skill_project_has_dedicated_crews(opened):
    plan = opened(MULTI_SKILL).plan
    assert plan.staffing is Staffing.DEDICATED
    assert [worker.skills for worker in plan.workers.values()] == [("S1",), ("S1", "S2")]
    assert [o.modes[0].skills for o in plan.operations.values()] == [
        (("S1", 2),),
        (("S1", 1), ("S2", 1)),
    ]


def test_the_jobs_of_an_order_share_its_profile_and_follow_each_other(opened):
    plan = opened(LABOUR).plan
    assert {name: job.after for name, job in plan.jobs.items()} == {
        "Job 1-1": (),
        "Job 1-2": ("Job 1-1",),
        "Job 2-1": ("Job 1-1",),
    }
    (mode,) = plan.operations[Key("Job 1-2", "Work")].modes
    assert mode.uses == (Usage("Labour", 4, 0, 2), Usage("Labour", 1, 2, 3))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MULTI_MODE, "2     5  ", "2     x  ", 'line 21: the duration of job 2, mode 2 is "x"'),
        (MULTI_MODE, "1           4", "1           5", "line 13: a successor of job 3 is 5"),
        (MULTI_MODE, "1           4", "2           4", "line 13: job 3 announces 2 successors"),
        (MULTI_MODE, "1           4", "1           2", "wait for each other in a cycle"),
        (MULTI_MODE, "3   17", "3", "line 27: RESOURCEAVAILABILITIES has 1 numbers for 2"),
        (MULTI_MODE, "0   D", "1   D", "line 7: a doubly constrained resource"),
        (MULTI_SKILL, "| 2,0,", "| 2,", "line 6: row 2 of sreq has 1 values, not 2"),
        (MULTI_SKILL, "true,false", "true,no", 'line 10: the mastery of worker 1 is "no"'),
        (MULTI_SKILL, "5,0];", "5,0]", 'line 3: the value of dur is not closed by ";"'),
        (LABOUR, "4,4,1,6", "4,4,1", "line 5: trab has 3 values, but needs 4"),
        (LABOUR, "1, 3 |", "2, 1 |", "wait for each other in a cycle"),
        (LABOUR, "L=6", "L=-6", "line 1: L is -6, but must be at least 0"),
    ],
    ids=lambda value: value[:12],
)
def test_damage_is_named_with_its_line(opened, text, old, new, message):
    with pytest.raises(InputError, match=message):
        opened(text.replace(old, new))


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [(MULTI_MODE, "RESOURCES", "17"), (MULTI_SKILL, "dur", "4];"), (LABOUR, "djo", "|];")],
    ids=["psplib", "multi-skill", "labour"],
)
def test_a_file_cut_short_anywhere_is_refused(opened, text, first, last):
    for length in range(text.index(first), text.rindex(last) + 2, 3):
        with pytest.raises(InputError, match=r"plan.txt, line \d+"):
            opened(text[:length])


@pytest.mark.parametrize("pattern", ["rcpsp/j30/*", "rcpsp/mm_j*/*", "mspsp/*/*", "lcsp/*/*.dzn"])
def test_published_files_open_and_get_a_valid_schedule(data_folder, pattern):
    for path in sorted(data_folder.glob(pattern))[:3]:
        assert built(load(path)).valid
