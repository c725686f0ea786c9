import random

import pytest

from ganttry.engine import Drag, Focus, InputError
from ganttry.plugins.timetabling.rostering.plan import Duty, Roster
from support import perform
from support.rosters import letters, random_ward, real_ward, valid_lines, week

FOUR_DAYS = "worker, min work, max work, min days on\nAnn, 32, 32, 2\nBob, , , 2"


def drag(made, worker, day, to_worker, to_day, **more):
    duty = Duty(worker, day, made.schedule.line(worker)[day])
    return made.desk.drag(Drag("Roster", duty, to_day, to_worker, worker, **more))


def lines(made):
    return [letters(made, worker) for worker in made.plan.workers]


def test_the_grid_shows_cover_weekends_days_off_pins_and_unmet_wishes():
    grid = week(
        {"Ann": "EL....."},
        Requests="worker, day, wish\nAnn, 1, off",
        Days_off="worker, day\nBob, 2; 3; 5",
        Pins="worker, day, shift\nAnn, 0, E",
    ).desk.chart("Roster")
    assert [(c.label, c.pinned, c.alert) for c in grid.cells] == [
        ("E", True, False),
        ("L", False, True),
    ]
    assert grid.rows[1].off == [(2, 4), (5, 6)]
    assert (grid.tinted, grid.covers[0].counts[:2]) == ({5, 6}, [(1, 1), (0, 1)])


def test_a_plan_without_a_roster_has_an_empty_grid():
    desk = week().desk
    assert (desk.chart("Roster").cells, desk.figures(), desk.explain(None)) == ([], (), ())
    assert desk.repair().refusal


def test_a_shift_dropped_on_a_colleague_s_is_swapped():
    made = week({"Ann": "E......", "Bob": "L......"})
    proposal = drag(made, "Ann", 0, "Bob", 0)
    assert lines(made.accept(proposal)) == ["L......", "E......"]
    assert {cell.item for cell in proposal.ghosts} == {Duty("Ann", 0, "L"), Duty("Bob", 0, "E")}
    assert proposal.summary == "2 changes. Penalty stays 601."


def test_shifts_that_go_along_move_as_far():
    made = week({"Ann": "EL....."})
    proposal = drag(made, "Ann", 0, "Ann", 1, along=(Duty("Ann", 1, "L"),))
    assert lines(made.accept(proposal))[0] == ".EL...."


def test_a_drag_mends_both_lines_where_the_cover_gains():
    made = week({"Ann": "EEEE..."}, Workers=FOUR_DAYS)
    proposal = drag(made, "Ann", 3, "Bob", 3)
    assert lines(made.accept(proposal)) == ["EEE...E", "...EE.."]
    assert proposal.summary == "4 changes. Penalty 300 → 100 (-200)."


def test_without_repair_the_conflicts_stay():
    made = week({"Ann": "EEEE..."}, Workers=FOUR_DAYS)
    after = made.accept(drag(made, "Ann", 3, "Bob", 3, repair=False))
    assert (lines(after), after.valid) == (["EEE....", "...E..."], False)
    assert after.accept(after.desk.repair()).valid


@pytest.mark.parametrize(
    ("changed", "refusal"),
    [
        ({"Days_off": "worker, day\nBob, 5"}, "Bob has a day off on day 5."),
        ({"Pins": "worker, day, shift\nAnn, 5, E"}, "Ann is pinned to E on day 5."),
        ({"Workers": "worker, shifts\nAnn,\nBob, L"}, "Bob does not take E."),
        ({"Workers": "worker, max weekends\nAnn,\nBob, 0"}, "Bob works 1 weekend, but max"),
    ],
)
def test_a_refusal_gives_the_reason(changed, refusal):
    assert drag(week({"Ann": ".....E."}, **changed), "Ann", 5, "Bob", 5).refusal.startswith(refusal)


@pytest.mark.parametrize("make", [random_ward, real_ward])
@pytest.mark.parametrize("seed", range(10))
def test_a_repair_changes_as_few_days_as_brute_force(make, seed):
    made, draw = make(seed, days=7, workers=1), random.Random(seed)
    line = {day: shift for day in range(7) if (shift := draw.choice(["E", "L", None]))}
    made = made.with_schedule(Roster(()).with_lines({"W0": line}))
    valid = valid_lines(made.plan, made.plan.workers["W0"])
    proposal = made.desk.repair()
    assert made.accept(proposal).valid == bool(valid) != bool(proposal.refusal)
    distances = (sum(line.get(day) != other.get(day) for day in range(7)) for other in valid)
    assert len(proposal.changes) == min(distances, default=0)


def test_pinning_and_unpinning_leave_the_other_days_of_a_row():
    made = week({"Ann": "EEE...."}, Pins="worker, day, shift\nAnn, Mon-Tue, E")
    made = made.accept(perform(made, "Pin", Focus(items=(Duty("Ann", 2, "E"),))))
    made = made.accept(perform(made, "Unpin", Focus(items=(Duty("Ann", 0, "E"),))))
    assert made.plan.workers["Ann"].pins == {1: "E", 2: "E"}
    assert made.desk.targets("Roster", Duty("Ann", 1, "E"), "Ann") == ()


def test_a_shift_is_given_and_taken_away():
    made = week({})
    made = made.accept(perform(made, "Give L", Focus("Roster", row="Bob", time=2)))
    assert lines(made) == [".......", "..L...."]
    taken = perform(made, "Take", Focus(items=(Duty("Bob", 2, "L"),)))
    assert made.accept(taken).schedule.duties == ()


def test_illness_counts_as_work_and_a_colleague_stands_in():
    made = week(
        {"Ann": "EEEE...", "Bob": "....EEE"}, Workers=FOUR_DAYS, Pins="worker,day,shift\nAnn,3,E"
    )
    form = {"worker": "Ann", "first day": "3", "last day": "4"}
    after = made.accept(perform(made, "A worker is ill", **form))
    assert (lines(after), after.valid) == (["EEE....", "...EEEE"], True)
    with pytest.raises(InputError, match='Last day: "soon"'):
        perform(made, "A worker is ill", **form | {"last day": "soon"})


def test_the_explanation_accounts_for_the_whole_penalty():
    made = week(
        {"Ann": "EEEEEE.", "Bob": "E......"}, Requests="worker,day,wish,weight\nBob,0,off,7"
    )
    found = made.desk.explain(None)
    assert [e.title for e in found] == [
        "Too few people: 100",
        "Too many people: 1",
        "Requests not met: 7",
    ]
    assert (
        found[2].reasons[0].text == "Bob asked for a day off on day 0, and works E, which costs 7."
    )
    assert made.desk.figures()[0].value == "108"
    assert ("Cover", "2 of 1") in made.desk.describe(Duty("Bob", 0, "E"))
