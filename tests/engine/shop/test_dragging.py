import random

import pytest

from ganttry.engine import Drag
from ganttry.engine.shop import Key, Search
from ganttry.engine.shop._placing import placer
from support import broken_rules, built, spans, study


@pytest.fixture(autouse=True, params=["compiled", "plain Python"])
def kernels(request, monkeypatch):
    if request.param == "compiled":
        Search.warm_up(repairs=True)
    else:
        monkeypatch.setattr(placer, "is_cached", lambda _: False)


def shop(**more):
    """A on the saw and then the lathe, B after it on both, and C far away."""
    tables = {
        "Routes": """
            route, step, machine, duration
            A, 1, Saw, 4
            A, 2, Lathe; Spare, 4
            B, 1, Saw, 4
            B, 2, Lathe, 4
            C, 1, Saw, 4
        """,
        "Schedule": """
            job, step, machine, start, end
            A, 1, Saw, 0, 4
            A, 2, Lathe, 4, 8
            B, 1, Saw, 4, 8
            B, 2, Lathe, 8, 12
            C, 1, Saw, 30, 34
        """,
    }
    return study(**tables | more)


def drag(made, job, step, start, row=None, **more):
    here = made.schedule.work[job, step][0].machine
    return made.desk.drag(Drag("Machines", Key(job, step), start, row or here, here, **more))


def starts(made, proposal):
    after = made.accept(proposal)
    assert after.valid
    return {str(key): pieces[0].start for key, pieces in after.schedule.work.items()}


def test_what_is_in_the_way_gives_way_and_nothing_else_moves():
    proposal = drag(shop(), "A", "1", 2)
    assert starts(shop(), proposal) == {
        "A / 1": 2,
        "A / 2": 6,
        "B / 1": 6,
        "B / 2": 10,
        "C / 1": 30,
    }
    assert proposal.summary == "4 operations move. Makespan unchanged."
    assert {ghost.item for ghost in proposal.ghosts} == {change.item for change in proposal.changes}


def test_a_bar_goes_to_another_machine_that_can_take_it():
    assert shop().desk.targets("Machines", Key("A", "2"), "Lathe") == {"Lathe", "Spare"}
    assert [c.text for c in drag(shop(), "A", "2", 4, "Spare").changes] == [
        "A / 2: from Lathe to Spare"
    ]
    assert drag(shop(), "A", "2", 4, "Saw").refusal == "A / 2 cannot run on Saw."


def test_dragging_earlier_pulls_the_step_before_along():
    found = starts(shop(), drag(shop(), "B", "2", 4))
    assert (found["B / 1"], found["B / 2"], found["A / 1"]) == (0, 4, 4)


def test_too_early_is_refused_with_the_nearest_place():
    proposal = drag(shop(), "B", "2", 3)
    assert proposal.refusal == "B / 2 cannot start before 1 can end: 4 at the earliest."
    assert starts(shop(), proposal)["B / 2"] == 4


def test_pinned_work_does_not_give_way():
    made = shop(Pins="job, step, start\nC, 1, 30")
    proposal = drag(made, "B", "1", 32)
    assert proposal.refusal == "B / 1 cannot start at 32: C / 1 is pinned on Saw."
    assert starts(made, proposal)["B / 1"] == 34
    assert drag(made, "C", "1", 20).refusal == "C / 1 is pinned to 30."


def test_a_whole_job_moves_together():
    found = starts(shop(), drag(shop(), "A", "2", 24, along=(Key("A", "1"),)))
    assert found == {"A / 1": 20, "A / 2": 24, "B / 1": 4, "B / 2": 8, "C / 1": 30}


def test_without_repair_the_conflicts_stay_until_it_is_asked_for():
    after = shop().accept(drag(shop(), "C", "1", 6, repair=False))
    assert broken_rules(after) == ["Saw has both B / 1 and C / 1 at 6."]
    assert starts(after, after.desk.repair())["C / 1"] == 8


def crewed():
    return study(
        Shifts="shift, from, to\nDay, 0, 20",
        Workers="worker, skills, shifts\nAnn, Weld; Cut, Day\nBo, Weld, Day\nCy, Paint, Day",
        Routes="route, step, machine, duration, skills\nA, 1, M, 4, Weld\nB, 1, N, 4, Cut",
        Schedule="""
            job, step, machine, start, end, workers
            A, 1, M, 0, 4, Ann: Weld
            B, 1, N, 10, 14, Ann: Cut
        """,
    )


def test_another_crew_is_tried_before_anything_moves():
    proposal = drag(crewed(), "B", "1", 1)
    assert starts(crewed(), proposal) == {"A / 1": 0, "B / 1": 1}
    assert [(c.text, c.moved) for c in proposal.changes] == [
        ("A / 1: crew Bo instead of Ann", False),
        ("B / 1: 9 earlier", True),
    ]


def test_a_drop_with_nobody_there_is_refused():
    proposal = drag(crewed(), "B", "1", 22)
    assert proposal.refusal == "B / 1 cannot start at 22: nobody with Cut is there then."
    assert spans(crewed().accept(proposal), "B") == [(16, 20)]


def test_in_the_worker_view_a_drag_changes_the_crew():
    made, key = crewed(), Key("A", "1")
    after = made.accept(made.desk.drag(Drag("Workers", key, 0, "Bo", "Ann")))
    assert after.schedule.work[key][0].crew == (("Bo", "Weld"),)
    assert made.desk.drag(Drag("Workers", key, 0, "Cy", "Ann")).refusal.startswith("Cy lacks")


def test_many_long_profiles_leave_room_on_the_board_for_a_repair():
    dice = random.Random(0)
    profiles = (", ".join(f"{dice.randint(1, 9)} for 1" for _ in range(12)) for _ in range(30))
    rows = [f'J{job}, 1, 12,"Labour: {profile}"' for job, profile in enumerate(profiles)]
    routes = "\n".join(["route, step, duration, uses", *rows])
    made = built(study(Routes=routes, Pools="pool, size\nLabour, 12"))
    for job in range(4):
        proposal = made.desk.drag(Drag("Jobs", Key(f"J{job}", "1"), 5 * job + 1, "", ""))
        made = made.with_schedule(proposal.schedule)
        assert made.valid
