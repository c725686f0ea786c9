"""Reading and changing a dispatching plan's schedule."""

from random import Random

import pytest

from ganttry.engine import Drag, Focus, adopt, load
from ganttry.plugins.trains.dispatching.plan import Step
from ganttry.resources import FOLDER
from support import broken_rules, perform
from support.dispatching import CROSSING, crossing


def start(made, train, operation):
    return next((e.time for e in made.schedule if e[1:] == (train, operation)), None)


def dragged(made, train, operation, time, row=None, **how):
    return made.desk.drag(
        Drag("Tracks", Step(train, operation), time, row or operation, operation, **how)
    )


def test_the_charts_show_who_holds_which_track_and_where_the_trains_cross():
    made = crossing()
    assert made.desk.views() == ("Tracks", "Along Up", "Along Down")
    chart = made.desk.chart("Tracks")
    assert [row.name for row in chart.rows] == ["West", "Loop 1", "Loop 2", "East"]
    assert [(b.label, b.start, b.end) for b in chart.bars if b.row == "West"] == [
        ("Up", 0, 100),
        ("Down", 120, 220),
    ]
    lines = [(b.item, b.row, b.to_row) for b in made.desk.chart("Along Up").bars]
    assert lines == [
        ("Up", "West", "Loop 1"),
        ("Up", "Loop 1", "East"),
        ("Up", "East", "End"),
        ("Down", "End", "East"),
        ("Down", "East", "Loop 1"),
        ("Down", "Loop 1", "West"),
    ]


def test_a_train_dragged_later_delays_the_one_that_it_crosses():
    made = crossing()
    proposal = dragged(made, "Up", "West", 50)
    moved = made.accept(proposal)
    assert (moved.valid, moved.score, start(moved, "Down", "West")) == (True, (80,), 150)
    assert proposal.harms == ("Up is 50 late; it was on time.", "Down is 30 late; it was on time.")
    assert proposal.summary == "2 trains move. Delay cost +80."
    (why,) = moved.desk.explain("Down")
    assert why.title == "Down is 30 late, at a cost of 30"
    assert why.reasons[0].text == "It waits 30 in Loop 2 for Up to clear West."
    assert why.reasons[0].causes == (Step("Up", "West"),)
    late = made.accept(dragged(made, "Down", "East", 50))
    assert late.desk.critical()[:2] == [Step("Down", "East"), Step("Down", "Loop 2")]


def test_after_a_drop_a_search_offers_better_and_leaves_the_dropped_train(monkeypatch):
    monkeypatch.setattr("ganttry.plugins.trains.dispatching.desk.commands._IMPROVING_SECONDS", 120)
    made = crossing(Events=CROSSING["Events"].replace("Down,Out,220", "Down,Out,300"))
    better = made.accept(made.desk.improve(Drag("Tracks", Step("Up", "West"), 0, "West", "West")))
    assert (made.score, better.score, start(better, "Up", "West")) == ((80,), (0,), 0)
    assert better.document.get("Pins") is None


def test_a_train_dragged_to_the_other_track_sends_its_holder_to_the_first():
    made = crossing()
    assert set(made.desk.targets("Tracks", Step("Up", "Loop 1"), "Loop 1")) == {"Loop 1", "Loop 2"}
    proposal = dragged(made, "Up", "Loop 1", 100, "Loop 2")
    moved = made.accept(proposal)
    assert (moved.valid, moved.score, proposal.harms) == (True, (0,), ())
    assert (start(moved, "Up", "Loop 2"), start(moved, "Down", "Loop 1")) == (100, 100)
    focus = Focus("Along Up", ("Up",), "Loop 1 – East", 110)
    assert perform(made, "Reroute by Loop 2", focus).schedule == moved.schedule


def test_a_drag_without_repair_leaves_its_conflict_for_repair_to_mend():
    made = crossing()
    broken = made.accept(dragged(made, "Up", "West", 50, repair=False))
    assert broken_rules(broken) == ["Down takes West at 120, while Up holds it."]
    assert [mark.row for mark in broken.desk.chart("Along Up").marks] == ["West – Loop 1"]
    assert broken.accept(broken.desk.repair()).valid


def test_a_drag_that_no_train_could_keep_offers_the_nearest_time():
    late = (made := crossing()).accept(dragged(made, "Up", "East", 200))
    proposal = dragged(late, "Up", "East", 60)
    assert proposal.refusal == "Up cannot enter East before 120."
    assert start(late.accept(proposal), "Up", "East") == 120


def test_pins_hold_until_they_are_removed():
    made = crossing()
    pinned = made.accept(perform(made, "Pin the whole", Focus("Tracks", (Step("Down", "East"),))))
    assert "Down is pinned to enter East at 0" in dragged(pinned, "Down", "East", 9).refusal
    assert "No route was found" in dragged(pinned, "Up", "West", 50).refusal
    free = pinned.accept(perform(pinned, "Remove all pins"))
    assert not dragged(free, "Up", "West", 50).refusal


def test_a_delay_stays_in_the_tables_and_a_drag_gives_way_to_compress():
    made, focus = crossing(), Focus("Tracks", (Step("Up", "West"),))
    delayed = made.accept(perform(made, "Delay it", focus, delay="50"))
    assert delayed.accept(perform(delayed, "Compress")).score == (80,)
    moved = made.accept(dragged(made, "Up", "West", 50))
    assert moved.accept(perform(moved, "Compress")).score == (0,)


@pytest.mark.parametrize("lost", ["Up,Loop 1,100\n", "Down,Out,220", "Up,In,0\n"])
def test_a_schedule_with_a_lost_event_is_still_drawn_and_repaired(lost):
    made = crossing(Events=CROSSING["Events"].replace(lost, "") + "\nGhost,In,0")
    assert not made.valid
    assert all(made.desk.chart(view).bars for view in made.desk.views())
    assert made.accept(made.desk.repair()).score == (0,)


def test_any_drag_on_the_example_lands_where_it_was_put_and_is_valid():
    made, random = load(FOLDER / "examples" / "junction"), Random(0)
    made, landed = made.accept(made.desk.repair()), 0
    assert adopt(made.document).schedule == made.schedule
    for _ in range(40):
        view = random.choice(["Tracks", random.choice(made.desk.views())])
        bar = random.choice([bar for bar in made.desk.chart(view).bars if bar.label])
        row = random.choice(sorted(made.desk.targets(view, bar.item, bar.row)))
        time = bar.start + random.randint(-300, 600)
        proposal = made.desk.drag(Drag(view, bar.item, time, row, bar.row))
        if not proposal.refusal:
            made, landed = made.accept(proposal), landed + 1
            assert made.valid
            assert any(e.time == time and str(bar.item).startswith(e.train) for e in made.schedule)
    assert landed > 20
