"""Reading a course plan, checking its timetable, and the quick proofs that it has none."""

import pytest

from support.courses import AWAY, COURSES, PLACES, SCHOOL, school


def lectures(old, new):
    assert old in SCHOOL["Lectures"]
    return {"Lectures": SCHOOL["Lectures"].replace(old, new)}


def test_days_and_periods_are_read_by_any_usual_name_or_by_number():
    study = school(**lectures("Mon,08:00\nLaw,Den,Mon,10:00", "monday,8:00:00\nlaw,DEN,0,1"))
    assert study.schedule == school().schedule
    assert (study.problems, study.score) == ((), (0,))


def test_unavailability_covers_stretches_teachers_rooms_and_everyone():
    plan = school(Unavailability=f"{AWAY}\n,Ann,,Tue,10:00-12:00\n,,Den,Mon,\n,,,,08:00").plan
    assert plan.courses["Music"].unavailable == {0, 3, 4, 5}
    assert plan.courses["Law"].unavailable == {0, 3}
    assert plan.rooms["Den"].closed == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"Settings": "setting,value\ndays,5"}, 'add the setting "periods"'),
        ({"Settings": "setting,value\ndays,0\nperiods,3"}, 'row 2, value: "0" gives 0 days'),
        ({"Settings": "setting,value\ndays,Mon; Monday\nperiods,3"}, "names a day twice"),
        ({"Settings": "setting,value\ndays,2.5\nperiods,3"}, "neither a count nor a list"),
        ({"Curricula": "curriculum,courses\nFirst,Musik"}, 'Did you mean "Music"?'),
        ({"Rooms": "room,capacity\nHall,1\nHall,2"}, 'Rooms, row 3, room: "Hall" is listed twice'),
        ({"Unavailability": f"{AWAY}\nArt,,,Wed"}, '"Wed" is not a day of the week'),
        ({"Unavailability": f"{AWAY}\nArt,,Den,Mon"}, "one course, one teacher or one room"),
        ({"Pins": f"{PLACES}\nArt,Den,Mon,0\nArt,Hall,Mon,0"}, "another pin on Mon 08:00"),
        (lectures("Mon,12:00", "Mon,3"), 'Lectures, row 4, period: "3" is not a period'),
    ],
)
def test_a_fault_names_its_place_and_cause(tables, words):
    (fault,) = school(**tables).faults
    assert words in fault.text


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            lectures("Mon,12:00", "Mon,08:00"),
            "Art and Music clash on Mon 08:00: they share teacher Ann.",
        ),
        (
            lectures("Den,Mon,10:00", "Hall,Mon,08:00"),
            "Art and Law clash on Mon 08:00: they share room Hall and curriculum First.",
        ),
        (lectures("Hall,Tue", "Den,Mon"), "Art has 2 lectures at once on Mon 08:00."),
        (lectures("Music,Den,Mon,12:00\n", ""), "Music has 0 lectures, but needs 1."),
        (lectures("Music,", "Yoga,Den,1,2\nMusic,"), 'There is no course "Yoga"'),
        ({"Unavailability": f"{AWAY}\n,Bob,,Tue"}, "Law is unavailable on Tue 10:00."),
        ({"Unavailability": f"{AWAY}\n,,Hall,Tue"}, "Hall is closed on Tue 08:00"),
        ({"Courses": SCHOOL["Courses"] + ",Hall"}, "Music cannot use Den, only Hall."),
        ({"Pins": f"{PLACES}\nArt,Den,Mon,08:00"}, "Art is pinned to Mon 08:00 in Den, but"),
    ],
)
def test_a_broken_rule_names_what_is_involved(tables, words):
    (problem,) = school(**tables).verdict.problems
    assert words in problem.text


@pytest.mark.parametrize(
    ("old", "new", "penalty"),
    [
        ("Art,Hall,Tue", "Art,Den,Tue", 10 + 1),
        ("Law,Den,Tue,10:00", "Law,Den,Tue,12:00", 2 * 2),
        ("Law,Den,Tue,10:00", "Law,Hall,Mon,12:00", 5 + 2 + 1),
    ],
)
def test_the_penalty_counts_seats_days_isolation_and_rooms(old, new, penalty):
    study = school(**lectures(old, new))
    assert study.valid
    assert study.verdict.measures == {"penalty": penalty}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"Courses": f"{COURSES}\nArt,,7\nLaw,,0"}, "Art has 7 lectures, but can meet in only 6"),
        (
            {"Courses": f"{COURSES}\nArt,,4\nLaw,,3"},
            "Art and Law share curriculum First and have 7",
        ),
        (
            {"Unavailability": f"{AWAY}\n,Ann,,,10:00; 12:00"},
            "Art and Music share teacher Ann and have 3 lectures, but only 2 periods",
        ),
        (
            {"Courses": f"{COURSES}\nArt,,4,,,Den\nLaw,,0\nMusic,,3,,,Den"},
            "7 lectures of Art and Music, but only 6 periods in Den",
        ),
        ({"Rooms": "room,capacity"}, "but no rooms"),
        ({"Pins": f"{PLACES}\nMusic,,0,0\nMusic,,0,1"}, "Music has 2 pins, but only 1 lecture"),
        ({"Pins": f"{PLACES}\nArt,,0,0\nLaw,,0,0"}, "pinned to Mon 08:00, but share curriculum"),
    ],
)
def test_an_obstacle_is_given_in_the_planners_words(tables, words):
    (obstacle,) = school(**tables).obstacles
    assert words in obstacle.text
