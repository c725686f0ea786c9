import pytest

from ganttry.engine import Drag, Focus
from ganttry.engine.shop import Duty, Key, Rostered, build, check
from support import broken_rules, perform, spans, study

TABLES = {
    "Settings": "setting, value\nstaffing, posted\nrest, 4",
    "Shifts": "shift, from, to\nS1, 0, 4\nS2, 4, 8\nS3, 8, 12",
    "Workers": "worker, skills\nAnn, Cut; Weld\nBo, Cut; Weld\nCy, Cut",
    "Options": "worker, shift, cost\n"
    + "\n".join(f"{w}, S{s}, {c}" for w, c in (("Ann", 1), ("Bo", 2), ("Cy", 5)) for s in "123"),
    "Routes": "route, step, machine, duration, skills\nA, 1, M, 6, Cut\nB, 1, N, 2, Weld",
    "Schedule": """
        job, step, machine, start, end, workers
        A, 1, M, 0, 4, Ann: Cut
        A, 1, M, 4, 6, Bo: Cut
        B, 1, N, 8, 10, Ann: Weld
    """,
    "Roster": "worker, shift, skill, machine\nAnn, S1, Cut, M\nBo, S2, Cut, M\nAnn, S3, Weld, N",
}
ANN_FIRST, BO = Duty("Ann", "S1", "Cut", "M"), Duty("Bo", "S2", "Cut", "M")


def shop(table="Roster", old="", new=""):
    assert old in TABLES[table]
    return study(**TABLES | {table: TABLES[table].replace(old, new) if old else TABLES[table]})


def test_the_labour_cost_is_that_of_the_options_taken():
    assert (shop().valid, shop().verdict.measures["labour cost"]) == (True, 1 + 2 + 1)


@pytest.mark.parametrize(
    ("table", "old", "new", "finding"),
    [
        ("Roster", "Bo, S2, Cut, M\n", "", "A / 1 has Bo at 4, who is not rostered for that then."),
        ("Roster", "S2, Cut, M", "S2, Cut, N", "A / 1 has Bo at 4, who is not rostered"),
        ("Roster", "S2, Cut", "S2, Weld", "A / 1 has Bo at 4, who is not rostered"),
        ("Roster", "Bo, S2", "Ann, S2", "Ann takes S1 and S2 with 0 of rest, but needs 4."),
        ("Roster", "Ann, S3", "Ann, S1", "Ann takes S1 and S1, which overlap."),
        ("Roster", "Bo, S2", "Bo, S9", "The roster has Bo in S9 for Cut at M, which Options does"),
        ("Roster", "Ann, S3", "Cy, S3", "Cy in S3 for Weld at N, a skill that Cy lacks."),
        ("Settings", "rest, 4", "options, one", "Ann takes 2 options, and must take one."),
        ("Settings", "rest, 4", "options, one", "Cy takes 0 options, and must take one."),
    ],
)
def test_each_broken_rule_is_named(table, old, new, finding):
    found = broken_rules(shop(table, old, new))
    assert any(finding in text for text in found), found


def test_a_plain_builder_works_within_a_settled_roster():
    made = shop()
    rostered = Rostered(made.plan, made.schedule.roster)
    assert check(rostered.plan, rostered.inward(made.schedule)).valid
    assert set(rostered.outward(build(rostered.plan)).pieces) == set(made.schedule.pieces)


def test_too_few_people_are_named_by_skill_and_period():
    made = study(
        Shifts="shift, from, to\nEarly, 0, 4\nLate, 4, 8",
        Settings="setting, value\noptions, one",
        Workers="worker, skills\nAnn, Weld",
        Options="worker, shift\nAnn, Early\nAnn, Late",
        Routes="route, step, duration, skills\nA, 1, 3, Weld\nB, 1, 3, Weld",
        Jobs="job, deadline\nA, 8\nB, 8",
    )
    assert [problem.text for problem in made.obstacles] == [
        "Too few people have Weld from 0 to 8: the deadlines need 6 of it, and there is 4."
    ]


def test_the_grid_shows_demand_against_cover_and_links_to_the_work():
    desk = shop().desk
    grid = desk.chart("Roster")
    assert [(cell.row, cell.column, cell.label) for cell in grid.cells] == [
        ("Ann", 0, "M"),
        ("Bo", 1, "M"),
        ("Ann", 2, "N"),
    ]
    assert grid.covers[0] == ("Cut", [(1, 1), (1, 1), (0, 0)])
    assert (desk.linked(BO), desk.linked(Key("A", "1"))) == ([("A", "1")], [ANN_FIRST, BO])


def test_a_shift_dragged_to_another_worker_takes_its_work_along():
    proposal = shop().desk.drag(Drag("Roster", BO, 1, "Cy", "Bo"))
    after = shop().accept(proposal)
    assert after.valid
    assert after.schedule.work["A", "1"][1].crew == (("Cy", "Cut"),)
    assert proposal.summary.startswith("Labour cost 4 → 7. Nothing moves.")


def test_two_workers_swap_where_one_cannot_keep_both():
    made = study(
        **TABLES
        | {"Routes": "route, step, machine, duration, skills\nA, 1, M, 6, Cut"}
        | {name: TABLES[name].rstrip().rsplit("\n", 1)[0] for name in ("Schedule", "Roster")}
    )
    after = made.accept(made.desk.drag(Drag("Roster", ANN_FIRST, 0, "Bo", "Ann")))
    assert after.valid
    assert {duty[:2] for duty in after.schedule.roster} == {("Bo", "S1"), ("Ann", "S2")}


def test_a_shift_that_the_work_needs_cannot_be_taken_away_and_a_pinned_one_stays():
    assert perform(shop(), "Take the shift away", Focus(items=(BO,))).refusal
    pinned = shop().accept(perform(shop(), "Pin the shift", Focus(items=(BO,))))
    assert pinned.desk.drag(Drag("Roster", BO, 1, "Cy", "Bo")).refusal == f"{BO} is pinned."


def test_work_is_dragged_within_the_roster():
    made, key = shop(), Key("B", "1")
    assert spans(made.accept(made.desk.drag(Drag("Machines", key, 10, "N", "N"))), "B") == [
        (10, 12)
    ]
    refusal = made.desk.drag(Drag("Machines", key, 2, "N", "N")).refusal
    assert refusal == "B / 1 cannot start at 2: nobody with Weld is there then."
