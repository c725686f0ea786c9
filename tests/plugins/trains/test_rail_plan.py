from fractions import Fraction

import pytest

from ganttry.engine import Place, Status, Study, adopt, load, save, solve
from ganttry.plugins.trains.check import conflicts
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.kind import RailKind
from ganttry.resources import FOLDER
from support import broken_rules, document, errors, study
from support.rail import optimum, random_line, timed

LINE = {
    "Stations": "station, tracks\nA,\nB, 2\nC,",
    "Sections": "from, to, run time\nA, B, 10\nB, C, 5",
    "Trains": "train, from, to\nUp, A, C\nDown, C, A",
}
DATED = "setting, value\nstart, 2027-05-03 23:00\ntimezone, Europe/London"
FOLLOWING = "train, from, to\nUp, A, C\nNext, A, C"


def line(**changed):
    return study(**LINE | {name.replace("_", " "): text for name, text in changed.items()})


def test_trains_cross_in_a_loop():
    made = timed(line(), {"Up": [0, 10], "Down": [5, 10]})
    assert made.valid
    assert made.verdict.measures == {"makespan": 20, "tardiness": 0}


def test_a_conflict_has_its_trains_its_place_and_its_time():
    made = timed(line(), {"Up": [0, 10], "Down": [2, 7]})
    (conflict,) = conflicts(made.plan, made.schedule)
    assert conflict[1:] == (("Up", "Down"), ("A", "B"), 7, 10)
    assert broken_rules(made) == ["Up and Down are on the same track of A–B from 7 to 10."]


def test_double_track_holds_one_train_in_each_direction():
    double = "from, to, run time, tracks\nA, B, 10, 2\nB, C, 5, 2"
    assert timed(line(Sections=double), {"Up": [0, 10], "Down": [2, 7]}).valid
    assert not timed(
        line(Sections=double, Trains=FOLLOWING), {"Up": [0, 10], "Next": [9, 19]}
    ).valid


@pytest.mark.parametrize(("leaves", "is_valid"), [(11, False), (12, True)])
def test_a_section_stays_clear_for_the_headway(leaves, is_valid):
    made = line(Sections="from, to, run time, headway\nA, B, 10, 2\nB, C, 5,", Trains=FOLLOWING)
    assert timed(made, {"Up": [0, 10], "Next": [leaves, leaves + 10]}).valid is is_valid


def test_a_station_track_is_taken_for_an_instant_but_not_at_a_trains_own_ends():
    stations = "station, tracks\nA, 0\nB, 1\nC, 0"
    crossing = timed(line(Stations=stations), {"Up": [0, 10], "Down": [5, 10]})
    assert broken_rules(crossing) == ["B has one track, but holds Down and Up at 10."]


@pytest.mark.parametrize(("leaves", "is_valid"), [(10, True), (11, False), (29, False), (30, True)])
def test_a_closure_is_half_open(leaves, is_valid):
    made = line(Trains="train, from, to\nUp, A, B", Closures="from, to, start, end\nB, A, 20, 30")
    assert timed(made, {"Up": [leaves]}).valid is is_valid


def test_stops_earliest_times_and_pins_are_kept():
    made = line(
        Trains="train, from, to, earliest\nUp, A, C, 1",
        Stops="train, station, dwell, earliest\nUp, B, 3, 12",
        Pins="train, station, departure\nUp, B, 14",
    )
    assert timed(made, {"Up": [1, 14]}).valid
    assert broken_rules(timed(made, {"Up": [0, 11]})) == [
        "Up leaves A at 0, but may not before 1.",
        "Up leaves B at 11, but may not before 12.",
        "Up leaves B at 11, but is pinned to 14.",
        "Up leaves B at 11, after 1 of a stop of 3.",
    ]


@pytest.mark.parametrize(
    ("rows", "broken"),
    [
        ("Up, C, 15,\nUp, A, , 0\nUp, B, 10, 10", []),
        ("Up, A, , 0\nUp, C, 15,", ["Up has no times at B."]),
        ("Up, A, , 0\nUp, B, 10,\nUp, C, 15,", ["Up has no departure from B."]),
        (
            "Up, A, , 0\nUp, B, 11, 11\nUp, C, 16,",
            ["Up takes 11 from A to B, but its run time is 10."],
        ),
        (
            "Ghost, A, , 0",
            ["Ghost is in the timetable, but not among the trains.", "Up is not in the timetable."],
        ),
    ],
)
def test_a_typed_timetable_is_judged(rows, broken):
    table = f"train, station, arrival, departure\n{rows}"
    assert broken_rules(line(Trains="train, from, to\nUp, A, C", Timetable=table)) == broken


def test_run_times_go_by_train_then_class_and_direction():
    made = line(
        Trains="train, from, to, class\nUp, A, C, Goods\nDown, C, A, Goods\nOwn, A, C, Goods",
        Run_times="class, train, from, to, run time\nGoods,, A, B, 20\nGoods,, B, C, 9\n"
        "Goods,, C, B, 7\n, Own, A, B, 12",
    )
    times = {name: [leg.run_time for leg in t.legs] for name, t in made.plan.trains.items()}
    assert times == {"Up": [20, 9], "Down": [7, 20], "Own": [12, 9]}


def test_a_train_takes_the_quickest_way_unless_it_is_sent_another():
    made = study(
        Sections="from, to, run time\nA, B, 1\nB, D, 1\nA, C, 5\nC, D, 5",
        Trains="train, from, to, via\nQuick, A, D,\nRound, A, D, C",
    )
    assert [train.stations for train in made.plan.trains.values()] == [tuple("ABD"), tuple("ACD")]
    assert "network" in made.kind.features(made.plan)


def test_seconds_are_kept_past_midnight_and_measures_stay_in_minutes(tmp_path):
    made = line(
        Settings=DATED,
        Sections="from, to, run time\nA, B, 90 s\nB, C, 0:02:15",
        Trains="train, from, to, due, weight\nUp, A, C, 2027-05-04 00:00, 2",
    )
    save(timed(made, {"Up": [3540, 3630]}), tmp_path / "plan.xlsx")
    again = load(tmp_path / "plan.xlsx")
    assert again.valid
    assert again.document.get("Timetable").rows[-1][2] == "2027-05-04T00:02:45+01:00"
    assert again.verdict.measures == {"makespan": Fraction(251, 4), "tardiness": Fraction(11, 2)}
    assert again.kind.show_measure(again.plan, "tardiness", Fraction(11, 2)) == "5 min 30 s"


def test_typing_seconds_into_the_timetable_makes_the_plan_count_them():
    made = timed(line(Settings=DATED), {"Up": [0, 10], "Down": [5, 10]})
    assert made.plan.clock.tick == 60
    typed = made.kind.edit(made.document, Place("Timetable", 0, "departure"), "2027-05-03 23:00:30")
    assert made.with_document(typed).schedule.calls["Up"][0].departure == 30


def test_a_new_name_reaches_every_table():
    made = timed(line(Stops="train, station\nUp, B"), {"Up": [0, 10], "Down": [5, 10]})
    renamed = made.kind.edit(made.document, Place("Stations", 1, "station"), "Mill")
    made = made.with_document(made.kind.edit(renamed, Place("Trains", 0, "train"), "1A"))
    assert made.valid
    assert made.plan.trains["1A"].stops == {"Mill"}


def test_stations_are_offered_even_without_their_table():
    tables = document(Sections=LINE["Sections"], Trains=LINE["Trains"])
    assert RailKind().choices(tables, Place("Trains", 0, "to")) == ["A", "B", "C"]


def test_a_blank_plan_says_where_to_begin():
    made = Study.of(RailKind().blank())
    assert errors(made) == ["Sections: add at least one section between two stations."]


def test_a_table_called_routes_does_not_make_it_a_shop():
    assert line(Routes="route, note\nCoast, scenic").kind.name == "rail"


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("Sections", "from,to,run time,tracks\nA,B,1,0", "row 2, tracks: a section has at"),
        ("Sections", "from,to,run time,block signals\nA,B,1,yes", "headway: with block sig"),
        ("Sections", "from,to,run time\nA,B,0", "row 2, run time: a run time must be more"),
        ("Sections", "from,to,run time\nA,B,1\nB,A,2", "row 3, to: A–B is listed twice"),
        ("Trains", "train,from,to\nUp,A,X", 'row 2, to: there is no station "X"'),
        ("Trains", "train,from,to\nUp,A,A", "Up starts and ends at A"),
        ("Trains", "train,from,to,via\nUp,A,B,C", "Up would come to B twice"),
        ("Stops", "train,station\nUpp,B", 'no train "Upp". Did you mean "Up"?'),
        ("Pins", "train,station,departure\nUp,C,5", "Up ends at C, so it has no departure"),
        ("Closures", "from,to,start,end\nA,C,1,2", "no section between A and C. Next to A: B."),
        ("Closures", "from,to,start,end\nA,B,2,2", 'end: "2" is not after the start'),
        ("Run times", "class,from,to,run time\n,A,B,2", "name a class or a train"),
        ("Stations", "station,latitude\nA,100", '"100" is not a number of degrees'),
        ("Settings", "setting,value\nobjective,completion", '"completion" is not a measure'),
    ],
)
def test_a_fault_is_named_once_with_its_place(table, text, message):
    (error,) = errors(adopt(document(**LINE | {table: text})))
    assert error.startswith(table)
    assert message in error


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"Sections": "from,to,run time\nA,B,1"}, "Up has no path: no sections lead from A to C."),
        ({"Stations": "station,tracks\nA,\nB,0\nC,"}, "Up can never pass B, which has no track."),
        (
            {"Pins": "train,station,departure\nUp,,5\nUp,B,14"},
            "Up is pinned to leave B at 14, but it is also pinned at A to 5, "
            "so it is not ready until 15.",
        ),
        (
            {"Pins": "train,departure\nUp,5", "Closures": "from,to,start,end\nA,B,14,20"},
            "Up is pinned to leave A at 5, but A–B is closed until 20.",
        ),
        (
            {"Pins": "train,station,departure\nUp,A,5\nDown,B,8"},
            "The pins cannot all be kept: Up and Down are on the same track of A–B from 8 to 15.",
        ),
    ],
)
def test_an_obstacle_names_the_train(changed, message):
    first = line(**changed).obstacles[0]
    assert (first.text, first.items[0]) == (message, "Up")


def test_no_plan_with_an_obstacle_has_a_timetable():
    made = [random_line(seed, trains=4) for seed in range(150)]
    blocked = [each for each in made if each.obstacles]
    assert len(blocked) > 5
    assert [optimum(each.plan) for each in blocked] == [None] * len(blocked)
    assert {name for each in made for name in each.kind.features(each.plan)} == set(FEATURES)


def test_the_checker_allows_harberings_optimum_and_nothing_better():
    assert optimum(load(FOLDER / "examples" / "harbering-example").plan) == (44,)


def test_a_class_is_the_same_in_any_letter_case():
    made = study(
        Sections="from, to, run time\nA, B, 5",
        Trains="train, from, to, class\nT1, A, B, freight\nT2, A, B, Freight",
        **{"Run times": "class, from, to, run time\nFreight, A, B, 9"},
    )
    assert [train.legs[0].run_time for train in made.plan.trains.values()] == [9, 9]


def test_a_row_that_adds_up_the_stations_is_no_station(tmp_path):
    (tmp_path / "stations.csv").write_text("station,km,tracks\nA,1.5,2\nB,4,3\nTotal,5.5,5\n")
    (tmp_path / "sections.csv").write_text("from,to,run time\nA,B,5\n")
    assert list(load(tmp_path).plan.stations) == ["A", "B"]


@pytest.mark.parametrize(
    ("timed_class", "typed", "is_suspect"),
    [("Local", "Local.", True), ("Local", "Freight", False), ("Route 10", "Route 11", False)],
)
def test_a_class_that_nearly_has_run_times_gets_a_warning(timed_class, typed, is_suspect):
    made = line(
        Trains=f"train, from, to, class\nUp, A, C, {timed_class}\nDown, C, A, {typed}",
        Run_times=f"class, from, to, run time\n{timed_class}, A, B, 12",
    )
    warning = (
        'Trains, row 3, class: "Local." is not in Run times, so it takes the run times of the '
        'sections. Did you mean "Local"?'
    )
    assert [fault.text for fault in made.faults] == [warning] * is_suspect


def test_a_train_that_cannot_arrive_by_the_last_year_is_named():
    assert not line(Settings="setting, value\nstart, 2200-12-31 23:44").obstacles
    late = line(Settings="setting, value\nstart, 2200-12-31 23:45")
    assert late.obstacles[0].text.startswith("Up cannot arrive by 2200-12-31 23:59")


def test_a_timetable_past_the_last_year_is_not_blamed_on_the_solver():
    result = solve(
        line(Settings="setting, value\nstart, 2200-12-31 23:44"), "first-in", time_limit=60
    )
    assert result.status is Status.UNKNOWN
    assert [problem.text[:21] for problem in result.problems] == ["There is so much work"]
