"""Drags, repairs, commands and reasons."""

from itertools import product
from random import Random

import pytest

from ganttry.engine import Drag, Focus, InputError, load
from ganttry.plugins.courses.placing import as_much_as_fits
from ganttry.plugins.courses.plan import Lecture
from ganttry.resources import FOLDER
from support.courses import AWAY, PLACES, SCHOOL, school

ART, LAW, MUSIC = Lecture("Art", 0, "Hall"), Lecture("Law", 1, "Den"), Lecture("Music", 2, "Den")


def drag(study, item, row, column, view="Rooms", **how):
    return study.desk.drag(Drag(view, item, column, row, row, **how))


def said(proposal):
    return [change.text for change in proposal.changes]


def perform(study, title, items=(), **fields):
    (command,) = (c for c in study.desk.commands(Focus(items=items)) if c.title == title)
    return command.perform({column.name: text for column, text in command.fields} | fields)


def test_a_change_of_room_is_previewed_with_its_penalty():
    proposal = drag(school(), ART, "Den", 0)
    assert proposal.summary == "1 change. Penalty 0 → 11 (+11)."
    assert [(ghost.row, ghost.column) for ghost in proposal.ghosts] == [("Den", 0)]


def test_a_lecture_dropped_on_another_swaps_with_it():
    assert said(drag(school(), LAW, "Den", 2)) == [
        "Law: Mon 10:00 in Den → Mon 12:00 in Den",
        "Music: Mon 12:00 in Den → Mon 10:00 in Den",
    ]


def test_in_a_curriculums_week_the_lectures_keep_their_rooms():
    assert said(drag(school(), ART, "10:00", 0, "Curriculum: First")) == [
        "Art: Mon 08:00 in Hall → Mon 10:00 in Hall",
        "Law: Mon 10:00 in Den → Mon 08:00 in Den",
    ]


def test_a_rival_gives_way_or_without_repair_stays():
    study = school()
    proposal = drag(study, ART, "Hall", 2)
    assert [change.item.course for change in proposal.changes] == ["Art", "Music"]
    assert study.accept(proposal).valid
    (problem,) = study.accept(drag(study, ART, "Hall", 2, repair=False)).problems
    assert set(problem.items) == {Lecture("Art", 2, "Hall"), MUSIC}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"Pins": f"{PLACES}\nArt,,Mon,08:00"}, "Art is pinned to Mon 08:00."),
        ({"Pins": f"{PLACES}\nMusic,,Mon,12:00"}, "they share teacher Ann. Music is pinned."),
        ({"Unavailability": f"{AWAY}\nArt,,,Mon,12:00"}, "Art is unavailable on Mon 12:00."),
        ({"Unavailability": f"{AWAY}\nMusic,,,,0-1\nMusic,,,Tue"}, "No other place was found"),
    ],
)
def test_a_drag_that_cannot_be_is_refused_with_the_reason(tables, words):
    assert words in drag(school(**tables), ART, "Hall", 2).refusal


def test_any_drag_is_refused_or_lands_in_a_valid_timetable():
    study, dice = load(FOLDER / "examples" / "faculty"), Random(1)
    study = study.with_schedule(as_much_as_fits(study.plan))
    study, landed = study.accept(study.desk.repair()), 0
    for _ in range(60):
        view = dice.choice([*study.desk.views()[:3] * 20, *study.desk.views()])
        grid = study.desk.chart(view)
        cell = dice.choice(grid.cells)
        row = dice.choice(sorted(study.desk.targets(view, cell.item, cell.row)) or [cell.row])
        proposal = drag(study, cell.item, row, column := dice.randrange(len(grid.columns)), view)
        if not proposal.refusal:
            study, landed = study.accept(proposal), landed + 1
            assert study.valid
            assert (row, column, cell.label) in {c[1:4] for c in study.desk.chart(view).cells}
    assert landed > 20


def test_a_repair_changes_nothing_in_a_valid_timetable():
    assert school().desk.repair().summary == "0 changes. Penalty stays 0."


def test_a_repair_follows_a_new_pin_adds_what_is_missing_and_drops_strangers():
    lectures = SCHOOL["Lectures"].replace("Music,", "Yoga,")
    study = school(Lectures=lectures, Pins=f"{PLACES}\nArt,Hall,Tue,12:00")
    proposal = study.desk.repair()
    assert [change.item.course for change in proposal.changes] == ["Art", "Music"]
    assert study.accept(proposal).valid


def test_when_a_room_closes_its_lectures_keep_their_times():
    study = school()
    proposal = perform(study, "A room is closed…", room="Den", day="Tue")
    assert said(proposal) == ["Law: Tue 10:00 in Den → Tue 10:00 in Hall"]
    assert study.accept(proposal).valid
    with pytest.raises(InputError, match='"Sun" is not a day'):
        perform(study, "A teacher is away…", day="Sun")


def test_pins_are_written_to_their_table_and_taken_out_again():
    study = school()
    study = study.accept(perform(study, "Pin", (ART, LAW)))
    assert not study.desk.targets("Rooms", ART, "Hall")
    study = study.accept(perform(study, "Unpin", (ART,)))
    assert study.document.get("Pins").rows == (("Law", "Den", "Mon", "10:00"),)


def test_the_reasons_add_up_to_the_penalty():
    study = school(Lectures=SCHOOL["Lectures"].replace("Art,Hall,Mon", "Art,Den,Mon"))
    assert [each.title for each in study.desk.explain(None)] == [
        "Seats short: 10",
        "Extra rooms: 1",
    ]
    elsewhere = [reason.text for reason in study.desk.explain(MUSIC)[-1].reasons]
    assert elsewhere[:2] == [
        "A course with the same teacher or students meets in 2 periods.",
        "In the way: Art.",
    ]


def test_a_drop_that_overfills_a_room_names_the_harm():
    assert drag(school(), ART, "Den", 0).harms == (
        "Art has 20 students for 10 seats in Den.",
        "Art uses Den and Hall.",
    )
    assert drag(school(), MUSIC, "Hall", 2).harms == ()


@pytest.mark.parametrize("repair", [True, False])
def test_a_drop_without_harms_is_valid_and_no_dearer(repair):
    study = school()
    for lecture, room, slot in product(study.schedule, ("Hall", "Den"), range(6)):
        proposal = drag(study, lecture, room, slot, repair=repair)
        after = study.accept(proposal)
        assert proposal.refusal or bool(proposal.harms) == (after.score > (0,) or not after.valid)
