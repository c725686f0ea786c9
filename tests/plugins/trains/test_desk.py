"""Drags, repairs, commands and charts of a rail plan, without a window."""

import random
import subprocess
import sys

import pytest

from ganttry.engine import Drag, Focus, InputError, Study, load, save
from ganttry.engine.tables import Document, Table
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.solvers.construction import first_in
from support.rail import random_line, timed

LINE = {
    "Stations": "station,km,tracks\nA,0,\nB,10,2\nC,15,2\nD,35,",
    "Sections": "from,to,run time\nA,B,10\nB,C,10\nC,D,10",
    "Trains": "train,from,to,due\nUp,A,D,30\nDown,D,A,40\nLate,A,D,130",
}
TIMES = {"Up": (0, 10, 20), "Down": (0, 20, 30), "Late": (100, 110, 120)}
"""Down waits at C for Up."""


def line(times=TIMES, **more):
    texts = {name: [r.split(",") for r in t.split("\n")] for name, t in (LINE | more).items()}
    tables = (Table.of(name, rows[0], rows[1:]) for name, rows in texts.items())
    return timed(Study.of(Document().with_tables(*tables)), times)


def departures(study):
    calls = study.schedule.calls
    return {name: tuple(call.departure for call in own[:-1]) for name, own in calls.items()}


def drag(study, train, station, time, **more):
    return study.desk.drag(Drag(study.desk.views()[0], train, time, station, station, **more))


def perform(study, title, trains=(), row=None, **typed):
    offered = study.desk.commands(Focus("Diagram", tuple(trains), row))
    command = next(command for command in offered if command.title.startswith(title))
    return command.perform({column.name: text for column, text in command.fields} | typed)


def random_timetables(count):
    for seed in range(count):
        study = random_line(seed, trains=6, stations=5)
        if not study.obstacles and (timetable := first_in(study.plan, lambda: True)):
            yield random.Random(seed), study.with_schedule(timetable)


def random_drag(draw, study, **more):
    train = draw.choice(list(study.plan.trains.values()))
    at = draw.randrange(len(train.legs))
    time = max(0, departures(study)[train.name][at] + draw.randint(-12, 12))
    onward = draw.random() < 0.5
    proposal = drag(study, train.name, train.stations[at], time, onward=onward, **more)
    return train.name, at, time, proposal


def assert_valid_with_the_pins_of(before, after):
    assert after.valid, after.problems
    for name, train in before.plan.trains.items():
        for leg, time in zip(train.legs, departures(after)[name], strict=True):
            assert leg.pinned in (None, time)


def test_every_accepted_drag_lands_exactly_and_is_valid():
    landed = offered = 0
    for draw, study in random_timetables(120):
        for _ in range(8):
            name, at, time, proposal = random_drag(draw, study)
            if proposal.schedule is None:
                assert proposal.refusal
                continue
            after = study.accept(proposal)
            assert_valid_with_the_pins_of(study, after)
            old, new = departures(study), departures(after)
            assert (new[name][at] == time) != bool(proposal.refusal)
            moved = {change.item for change in proposal.changes if change.moved}
            assert moved == {train for train in old if old[train] != new[train]}
            landed, offered = landed + (not proposal.refusal), offered + bool(proposal.refusal)
            study = after if draw.random() < 0.5 else study
    assert landed > 300
    assert offered > 30


def test_every_repair_and_every_drag_among_conflicts_is_valid():
    repaired = 0
    for draw, valid in random_timetables(120):
        study = valid
        for _ in range(3):
            study = study.accept(random_drag(draw, study, repair=False)[-1])
        for proposal in (study.desk.repair(), random_drag(draw, study)[-1]):
            if proposal.schedule is not None:
                assert_valid_with_the_pins_of(valid, study.accept(proposal))
                repaired += 1
    assert repaired > 120


def test_every_disruption_and_compression_that_is_not_refused_is_valid():
    for draw, study in random_timetables(60):
        start = draw.randint(0, 20)
        for proposal in (
            perform(study, "Delay", ["T0"], delay=str(draw.randint(1, 9))),
            perform(study, "Close", start=str(start), end=str(start + 5)),
            perform(study, "Find a path", earliest=str(start)),
            perform(study, "Compress"),
        ):
            assert proposal.refusal or proposal.to_solve or study.accept(proposal).valid


def shifts(study, proposal):
    old, new = departures(study), departures(study.accept(proposal))
    return {name: [b - a for a, b in zip(old[name], new[name], strict=True)] for name in old}


def test_a_later_train_delays_no_other_by_more_than_itself():
    features = tuple(feature for feature in FEATURES if feature not in ("pins", "closures"))
    for seed in range(40):
        study = random_line(seed, trains=10, stations=5, features=features)
        study = study.with_schedule(first_in(study.plan, lambda: True))
        train = study.plan.trains["T0"]
        proposal = drag(study, "T0", train.stations[0], departures(study)["T0"][0] + 3)
        assert study.accept(proposal).valid
        assert all(by <= 3 for own in shifts(study, proposal).values() for by in own)


QUEUE = {
    "Sections": "from,to,run time\nA,B,10",
    "Stations": "station\nA\nB",
    "Trains": "train,from,to,due\n" + "\n".join(f"T{n},A,B,{10 * n + 12}" for n in range(4)),
}
IN_TURN = {f"T{n}": (10 * n + 20,) for n in range(4)}


def test_the_queue_slides_either_way_unless_few_moves_are_chosen():
    study = line(IN_TURN, **QUEUE)
    assert list(shifts(study, drag(study, "T0", "A", 24)).values()) == [[4]] * 4
    assert list(shifts(study, drag(study, "T3", "A", 46)).values()) == [[-4]] * 4
    few = study.accept(perform(study, "Make repairs move as few as possible"))
    assert sum(change.moved for change in drag(few, "T0", "A", 30).changes) == 2
    assert few.accept(perform(few, "Make repairs keep the order")).plan.keeps_order


def test_a_closure_delays_the_queue_by_no_more_than_it_lasts():
    study = line(IN_TURN, **QUEUE)
    closed = perform(study, "Close", start="30", end="35")
    assert list(shifts(study, closed).values()) == [[0], [5], [5], [5]]


def test_a_drop_that_makes_trains_late_names_them():
    assert drag(line(), "Up", "A", 4).harms == ("Down arrives 4 late.", "Up arrives 4 late.")
    assert drag(line(), "Late", "A", 90).harms == ()
    assert "same track" in drag(line(), "Late", "A", 5, repair=False).harms[0]


def test_a_better_repair_leaves_the_dropped_train_and_the_uninvolved_where_they_are():
    study = line({**TIMES, "Up": (10, 20, 30), "Down": (0, 30, 40)})
    better = study.desk.improve(Drag("Diagram", "Up", 10, "A", "A"))
    after = study.accept(better)
    assert after.valid
    assert departures(after) == {**TIMES, "Up": (10, 20, 30), "Down": (0, 10, 20)}
    assert "Weighted delay -10." in better.summary
    assert after.desk.improve(Drag("Diagram", "Up", 10, "A", "A")) is None


def test_every_better_repair_is_valid_and_better():
    for _, study in random_timetables(8):
        if better := study.desk.improve(Drag("Diagram", "T0", 0, "", "")):
            assert_valid_with_the_pins_of(study, study.accept(better))
            assert study.accept(better).score < study.score
            assert not any(shifts(study, better)["T0"])


def test_a_drag_tells_of_the_crossing_that_moves_and_of_the_delay():
    study = line()
    proposal = drag(study, "Up", "A", 10)
    assert departures(study.accept(proposal))["Late"] == TIMES["Late"]
    assert "Up crosses Down at B, not C." in proposal.summary
    assert "Weighted delay +10." in proposal.summary


def test_trains_that_meet_on_double_track_do_not_cross():
    study = line(Sections="from,to,run time,tracks\nA,B,10,2\nB,C,10,2\nC,D,10,2")
    assert drag(study, "Up", "A", 20).summary == "1 train moves. Weighted delay +20."


def test_a_departure_takes_only_the_later_stations_along():
    after = line().accept(drag(line(), "Late", "B", 115, onward=True))
    assert departures(after) == {**TIMES, "Late": (100, 115, 125)}


def test_a_closure_refuses_a_drag_and_the_nearest_place_is_offered():
    study = line(Closures="from,to,start,end\nA,B,60,80")
    proposal = drag(study, "Late", "A", 54)
    assert "A–B while it is closed" in proposal.refusal
    assert departures(study.accept(proposal))["Late"] == (50, 60, 70)


def test_a_pinned_train_neither_moves_nor_gives_way():
    study = line().accept(perform(line(), "Pin", ["Late"]))
    assert "Unpin it first" in drag(study, "Late", "A", 90).refusal
    assert "Late is pinned" in drag(study, "Up", "A", 97).refusal
    freed = study.accept(perform(study, "Unpin", ["Late"]))
    assert not drag(freed, "Up", "A", 97).refusal


def test_a_delay_is_put_on_record_and_sends_no_train_earlier():
    after = line().accept(perform(line(), "Delay", ["Up"], "B", delay="5"))
    assert departures(after) == {**TIMES, "Up": (0, 15, 25), "Down": (0, 25, 35)}
    assert after.plan.trains["Up"].legs[1].earliest == 15


def test_a_closure_holds_back_only_the_trains_that_it_meets():
    after = line().accept(perform(line(), "Close", row="B–C", start="105", end="140"))
    assert departures(after) == {**TIMES, "Late": (100, 140, 150)}
    assert after.plan.sections["B", "C"].closures == ((105, 140),)


def test_one_more_train_moves_no_other():
    after = line().accept(perform(line(), "Find a path", earliest="5"))
    assert after.valid
    assert departures(after) == {**TIMES, "Extra 1": (10, 30, 40)}


@pytest.mark.parametrize(
    ("title", "typed", "fault"),
    [
        ("Delay", {"delay": "soon"}, 'Delay: "soon"'),
        ("Delay", {"station": "D"}, "not a station that Up leaves"),
        ("Close", {"start": "9", "end": "3"}, "End: it must be after the start"),
        ("Find a path", {"train": "down"}, "already"),
        ("Find a path", {"to": "A"}, "To: it must be another station"),
    ],
)
def test_a_form_names_the_field_at_fault(title, typed, fault):
    with pytest.raises(InputError, match=fault):
        perform(line(), title, ["Up"], **typed)


def test_a_wait_is_put_down_to_the_train_in_the_way():
    ((_, (reason,)),) = line().desk.explain("Down")
    assert reason == ("It waits 10 at C for Up to clear B–C.", "Down", ((10, 20),), ("Up",))


def test_the_charts_show_distances_tracks_and_crossings():
    desk = line().desk
    diagram, occupation = desk.chart("Diagram"), desk.chart("Occupation")
    assert diagram.positions == [0, 10, 15, 35]
    assert [row.note for row in diagram.rows] == ["", "2 tracks", "2 tracks", ""]
    assert ("Down", "C", 10, 20) in [bar[:4] for bar in occupation.bars]
    assert desk.chart("Stations").lines("C")[0] == (
        "Down",
        ("10", "20", "Down", "", "D", "A", "Waits, crosses Up"),
    )


def test_a_network_has_a_corridor_for_each_way_through_it():
    more = {"Stations": LINE["Stations"] + "\nE,30,", "Sections": LINE["Sections"] + "\nB,E,10"}
    desk = line(**more).desk
    assert desk.views() == ("A – D", "B – E", "Stations", "Occupation")


def test_the_command_line_repairs_without_numba(tmp_path):
    save(line({**TIMES, "Down": (0, 15, 25)}), tmp_path / "line.ganttry")
    script = (
        "import sys; sys.modules['numba'] = None\n"
        "from ganttry.desktop.cli import main; sys.exit(main())"
    )
    arguments = "repair", "line.ganttry", "--out", "new.ganttry"
    subprocess.run([sys.executable, "-c", script, *arguments], cwd=tmp_path, check=True)
    assert departures(load(tmp_path / "new.ganttry")) == TIMES


def test_a_train_typed_with_stray_spaces_can_be_delayed_and_unpinned():
    more = {"Trains": "train,from,to\nIC  1,A,D", "Pins": "train,station,departure\nic  1,B,10"}
    study = line({"IC 1": (0, 10, 20)}, **more)
    after = study.accept(perform(study, "Delay", ["IC 1"], delay="5"))
    assert after.valid
    assert departures(after) == {"IC 1": (5, 15, 25)}
