"""One schedule that keeps every rule, worked out by hand, and one way to break each."""

from pathlib import Path

import pytest

from ganttry.engine import load
from support import broken_rules, study

TABLES = {
    "Shifts": "shift, from, to\nDay, 0, 10\nDay, 12, 40\nLate, 5, 40",
    "Machines": "machine, shifts\nM, Day\nN,",
    "Workers": "worker, skills, shifts\nAnn, Weld; Cut,\nBo, Weld, Late",
    "Pools": "pool, size\nPower, 3\nJig, 1",
    "Changeovers": "machine, time\nM, 2",
    "Maintenance": "task, machine, duration, earliest, latest\nOil, N, 1, 20, 22",
    "Routes": """
        route,step,machine,duration,family,skills,uses,min wait,max wait,interrupt,unmanned end
        A, 1, M, 4, red, Weld, Power: 2, , , no, 1
        A, 2, N, 2, , , "Power: 3 for 1, 1 for 1", 1, 3, no,
        B, 1, M, 5, blue, Weld, Power: 2, , , breaks,
        C, 1, N, 2, , Cut, , , , any,
    """,
    "Jobs": """
        job, release, due, deadline, weight, after, lag, holds
        A, , 5, , 2, , , Jig
        B, , , 16, , , , Jig
        C, 9, , , , A, 2,
    """,
    "Pins": "job, step, start\nB, 1, 7",
}
SCHEDULE = """job, step, kind, machine, start, end, workers
A, 1, work, M, 0, 3, Ann: Weld
A, 1, work, M, 3, 4,
A, 2, work, N, 5, 7,
B, 1, changeover, M, 5, 7,
B, 1, work, M, 7, 10, Ann: Weld
B, 1, work, M, 12, 14, Bo: Weld
C, 1, work, N, 10, 11, Ann: Cut
C, 1, work, N, 15, 16, Ann: Cut
Oil, , maintenance, N, 20, 21,"""


def test_the_schedule_is_valid_with_these_measures():
    verdict = study(**TABLES, Schedule=SCHEDULE).verdict
    assert verdict.problems == ()
    assert verdict.measures == {
        "makespan": 16,
        "tardiness": 2 * 2,
        "late jobs": 1,
        "completion": 2 * 7 + 14 + 16,
        "labour cost": 0,
        "changeover": 2,
    }


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("A, 2, work, N, 5, 7,\n", "", "A / 2 is not in the schedule."),
        ("Oil, ,", "Z, 1,", "The schedule has Z / 1, which is not in the plan."),
        ("work, N, 5, 7", "work, M, 5, 7", "A / 2 cannot run on M. It runs on N."),
        ("N, 5, 7", "N, 5, 6", "A / 2 gets 1 of work, but needs 2."),
        ("N, 5, 7", "N, 3, 5", "A / 2 starts at 3, before A / 1 ends at 4."),
        ("N, 5, 7", "N, 4, 6", "less than its min wait of 1 after A / 1 ends"),
        ("N, 5, 7", "N, 8, 10", "more than its max wait of 3 after A / 1 ends"),
        ("N, 5, 7", "N, 7, 9", "Power has 3, but 5 are needed at 7"),
        ("N, 5, 7", "N, 6, 8", "Jig has 1, but 2 are needed at 7"),
        ("M, 12, 14", "M, 11, 13", "B / 1 runs at 11, when M is off."),
        ("M, 12, 14", "M, 15, 17", "B / 1 ends at 17, after its deadline, 16."),
        ("0, 3, Ann: Weld", "0, 3,", "A / 1 needs 1 with Weld at 0, and has 0."),
        ("0, 3, Ann", "0, 3, Bo", "A / 1 has Bo at 0, who is off then."),
        ("0, 3, Ann", "0, 3, Cy", "A / 1 is given to Cy, who is not in Workers."),
        ("10, 11, Ann", "10, 11, Bo", "C / 1 has Bo for Cut, a skill that Bo lacks."),
        ("N, 10, 11", "N, 9, 10", "Ann works on both B / 1 and C / 1 at 9."),
        ("N, 10, 11", "N, 8, 9", "C / 1 starts at 8, before its release, 9."),
        ("N, 10, 11", "N, 8, 9", "C / 1 starts at 8, less than 2 after A ends at 7."),
        ("N, 15, 16", "N, 20, 21", "N has both C / 1 and Oil at 20."),
        ("M, 3, 4", "M, 4, 5", "A / 1 pauses at 3, but may not be interrupted."),
        ("M, 7, 10", "M, 7, 9", "B / 1 pauses at 9, although neither its machine nor its crew"),
        ("M, 7, 10", "M, 8, 10", "B / 1 starts at 8, but is pinned to 7."),
        ("M, 5, 7", "M, 6, 7", "needs a changeover of 2 from red to blue on M, and gets 1."),
        ("M, 5, 7", "M, 3, 5", "M has both A / 1 and the changeover for B / 1 at 3."),
        ("N, 20, 21", "N, 19, 20", "Oil starts at 19, before its earliest start, 20."),
        ("N, 20, 21", "N, 23, 24", "Oil starts at 23, after its latest start, 22."),
    ],
)
def test_each_broken_rule_is_named(old, new, finding):
    assert old in SCHEDULE
    found = broken_rules(study(**TABLES, Schedule=SCHEDULE.replace(old, new)))
    assert any(finding in text for text in found), found


def test_a_dedicated_crew_may_not_hand_over():
    made = study(**TABLES, Schedule=SCHEDULE, Settings="setting, value\nstaffing, dedicated")
    assert broken_rules(made) == ["B / 1 changes its crew, although crews are dedicated."]


def test_the_past_is_as_progress_says_and_is_not_judged():
    tables = {
        "Routes": "route, step, machine, duration\nA, 1, M, 4\nA, 2, M, 4\nB, 1, M, 1",
        "Progress": "job, step, started, finished, remaining\nA, 1, 0, 6,\nA, 2, 5, , 3",
        "Settings": "setting, value\nnow, 7",
    }
    schedule = "job, step, machine, start, end\nA, 1, M, 0, 6\nA, 2, M, 5, 10\nB, 1, M, 10, 11"
    assert study(**tables, Schedule=schedule).valid
    assert broken_rules(study(**tables, Schedule=schedule.replace("10, 11", "6, 7"))) == [
        "B / 1 starts at 6, before now, 7."
    ]
    assert broken_rules(study(**tables, Schedule=schedule.replace("0, 6", "0, 4"))) == [
        "A / 1 ends at 4, but really finished at 6."
    ]


def test_a_schedule_made_elsewhere_has_its_reference_measures():
    verdict = load(Path(__file__).parents[1] / "samples" / "version-1.ganttry").verdict
    assert verdict.valid
    assert verdict.measures == {
        "makespan": 23175,
        "tardiness": 10261,
        "late jobs": 8,
        "completion": 1373047,
        "labour cost": 0,
        "changeover": 3495,
    }
