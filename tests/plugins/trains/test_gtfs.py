import csv
import io
import json
import random
import zipfile
from datetime import datetime, time
from itertools import accumulate

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.engine import InputError, Limits, adopt, load, save
from ganttry.engine._progress import Cancelled, listening
from support import document, study
from support.rail import timed

FILES = {
    "agency": "agency_name,agency_url,agency_timezone\nCoast,https://example.com,Europe/Berlin",
    "routes": "route_id,route_short_name,route_type\nr,Local,2\nb,Bus,3",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nall,1,1,1,1,1,0,1,20270301,20270331",
    "calendar_dates": "service_id,date,exception_type\nall,20270302,2\nall,20270402,1",
    "stops": """stop_id,stop_name,stop_lat,stop_lon,parent_station
A,Ash,50.0,8,
B,Birch NB,50.1,8,
b,Birch SB,50.1,8.001,
P,Cedar,50.3,8,
C,Platform 1,50.3,8,P
c,Platform 2,50.3,8,P
D,Dale,50.4,8,
E,Elm,50.1,8.3,""",
}
LOCAL = "A 8:00, B 8:10-8:12, C 8:32, D 8:42"


@pytest.fixture
def feed(tmp_path):
    """A zip whose trips are written as `stop arrival-departure, ...`."""

    def write(files=None, **trips):
        listed, times = ["route_id,service_id,trip_id"], []
        for name, calls in trips.items():
            listed.append(f"{'b' if name == 'bus' else 'r'},all,{name}")
            for number, call in enumerate(calls.split(", ")):
                stop, _, at = call.partition(" ")
                at = [each and f"{each}:00" for each in at.split("-")]
                times.append(f"{name},{at[0]},{at[-1]},{stop},{number * 10}")
        times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence", *reversed(times)]
        made = FILES | {"trips": "\n".join(listed), "stop_times": "\n".join(times)} | (files or {})
        with zipfile.ZipFile(tmp_path / "feed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name in filter(made.get, made):
                archive.writestr(f"feed/{name}.txt", made[name])
        return tmp_path / "feed.zip"

    return write


def calls(made, train):
    moment = made.plan.clock.moment
    return [
        " ".join([station, *(f"{moment(at):%H:%M}" for at in times if at is not None)])
        for station, *times in made.schedule.calls[train]
    ]


def notes(made):
    return " ".join(fault.text for fault in made.faults)


def test_platforms_merge_and_passing_times_go_by_distance(feed):
    made = load(feed(local=LOCAL, express="D 23:40, A 24:20", back="c 10:00, b, A 10:30"))
    assert made.valid
    assert list(made.plan.sections) == [("Ash", "Birch"), ("Birch", "Cedar"), ("Cedar", "Dale")]
    assert made.plan.stations["Dale"].km == pytest.approx(44.5, abs=0.1)
    assert calls(made, "local") == [
        "Ash 08:00",
        "Birch 08:10 08:12",
        "Cedar 08:32 08:32",
        "Dale 08:42",
    ]
    assert calls(made, "express") == [
        "Dale 23:40",
        "Cedar 23:50 23:50",
        "Birch 00:10 00:10",
        "Ash 00:20",
    ]
    assert calls(made, "back")[1] == "Birch 10:20 10:20"
    assert made.verdict.measures["tardiness"] == 0
    assert "GTFS says nothing of tracks" in notes(made)


def test_stations_that_no_train_serves_in_turn_still_form_one_line(feed):
    made = load(
        feed(one="A 8:00, B 8:10, D 8:40", other="A 9:00, C 9:30, D 9:40", off="B 7:00, E 7:20")
    )
    assert made.plan.trains["one"].stations == ("Ash", "Birch", "Cedar", "Dale")
    assert len(made.plan.sections) == 4


def test_a_crossing_in_a_station_makes_a_loop_and_one_outside_double_track(feed):
    loop = load(feed(up=LOCAL, down="c 7:50, b 8:11, A 8:21"))
    assert loop.valid
    assert [section.tracks for section in loop.plan.sections.values()] == [1, 1, 1]
    assert (loop.plan.stations["Birch"].tracks, loop.plan.stations["Cedar"].tracks) == (2, 1)
    double = load(feed(up=LOCAL, down="c 8:10, b 8:30, A 8:40"))
    assert double.valid
    assert [section.tracks for section in double.plan.sections.values()] == [1, 2, 1]


def test_a_passing_time_gives_way_before_a_second_track_is_assumed(feed):
    made = load(feed(up=LOCAL, down="c 7:47, A 8:17"))
    assert made.valid
    assert {section.tracks for section in made.plan.sections.values()} == {1}


def equipment(made):
    return [(s.tracks, s.block_signals, s.headway) for s in made.plan.sections.values()]


def test_trains_that_follow_get_block_signals_at_the_headway_that_they_keep(feed):
    made = load(feed(first=LOCAL, second="B 8:14, C 8:44"))
    assert made.valid
    assert equipment(made) == [(1, False, 0), (1, True, 2), (1, False, 0)]
    assert "1 with block signals" in notes(made)


def test_a_train_that_overtakes_does_so_in_a_station_if_it_can(feed):
    made = load(feed(first="A 7:50, B 8:00-8:12, C 8:32, D 8:59", second="A 8:01, D 8:34"))
    assert made.valid
    assert {tracks for tracks, *_ in equipment(made)} == {1}
    assert {"Birch 08:00 08:12", "Cedar 08:32 08:32"} < set(calls(made, "first"))


def test_trains_side_by_side_get_as_many_tracks_as_they_need(feed):
    back = "c 8:12, b 8:32"
    made = load(feed(front=LOCAL, rear=LOCAL, one=back, other=back))
    assert made.valid
    assert calls(made, "front") == calls(made, "rear")
    assert [tracks for tracks, *_ in equipment(made)] == [3, 4, 3]
    assert "coupled" in notes(made)


@pytest.mark.parametrize("seed", range(12))
def test_any_published_timetable_opens_valid(feed, seed):
    draw, trips = random.Random(seed), {}
    for number in range(14):
        stops = [stop for stop in "ABCD" if draw.random() < 0.7]
        stops = (stops if len(stops) > 1 else ["A", "D"])[:: draw.choice((1, -1))]
        times = accumulate((draw.randint(0, 20) for _ in stops), initial=draw.randrange(90))
        cells = (f"{stop} {at // 60}:{at % 60:02}" for stop, at in zip(stops, times, strict=False))
        trips[f"t{number}"] = ", ".join(cells)
    assert load(feed(**trips)).valid


def test_a_feed_of_buses_alone_says_so(feed):
    path = feed(bus=LOCAL)
    with pytest.raises(InputError, match="has only buses, and no trains"):
        load(path)
    assert load(path, answers={"route": "Bus"}).valid


def test_an_import_reports_its_progress_and_can_be_cancelled(feed):
    path, shares = feed(local=LOCAL, express="D 23:40, A 24:20"), []
    with listening(lambda share, _: shares.append(share)):
        load(path)
    known = [share for share in shares if share is not None]
    assert len(set(known)) > 5
    assert known == sorted(known)

    def cancel(share, _):
        if (share or 0) > 0.5:
            raise Cancelled

    with listening(cancel), pytest.raises(Cancelled):
        load(path)


def test_a_trip_out_and_back_is_two_trains_and_a_ring_keeps_its_way(feed):
    made = load(
        feed(ring="A 8:00, B 8:10, C 8:30, E 8:50, A 9:20", back="A 10:00, B 10:10, A 10:20")
    )
    assert made.valid
    assert made.plan.trains["ring"].stations == ("Ash", "Birch", "Cedar", "Elm")
    assert made.plan.trains["ring (2)"].stations == ("Elm", "Ash")
    assert calls(made, "back (2)") == ["Birch 10:10", "Ash 10:20"]


def test_two_stops_in_one_minute_are_a_second_apart(feed):
    made = load(feed(quick="A 8:00, B 8:00, C 8:05"))
    assert [leg.run_time for leg in made.plan.trains["quick"].legs] == [1, 299]
    assert "Moved by seconds" in notes(made)


def test_frequencies_repeat_a_trip(feed):
    repeats = "trip_id,start_time,end_time,headway_secs\nt,06:00:00,08:00:00,3600"
    made = load(feed({"frequencies": repeats}, t="A 0:00, B 0:10"))
    assert list(made.plan.trains) == ["t 06:00", "t 07:00"]
    assert calls(made, "t 07:00") == ["Ash 07:00", "Birch 07:10"]


def test_times_hold_on_the_day_that_the_clocks_change(feed):
    made = load(feed(local=LOCAL), answers={"date": "2027-03-28"})
    assert made.document.get("Timetable").rows[0][3] == "2027-03-28T08:00+02:00"


def test_without_answers_it_takes_the_railways_and_says_which_day(feed):
    path = feed(local=LOCAL, bus="A 8:00, E 9:00")
    assert list(load(path).plan.trains) == ["local"]
    assert "Monday 2027-03-01, on Local" in notes(load(path))
    assert list(load(path, answers={"Route": "bus", "date": "20270402"}).plan.trains) == ["bus"]


def test_the_command_line_takes_answers_beside_settings(feed):
    given = ["--set", "date=2027-03-03", "--set", "objective=makespan", "--json"]
    done = CliRunner().invoke(app, ["check", str(feed(local=LOCAL)), *given])
    assert done.exit_code == 0
    assert "Wednesday 2027-03-03" in json.loads(done.stdout)["warnings"][0]


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"date": "2030-01-01"}, "The feed covers 2027-03-01 to 2027-04-02"),
        ({"date": "2027-03-02"}, "nearest day with trains is Monday 2027-03-01"),
        ({"date": "2027-03-06"}, "no train runs on Saturday 2027-03-06"),
        ({"date": "soon"}, '"soon" is not a date'),
        ({"route": "Tram"}, 'there is no route "Tram". It has Local; Bus'),
        ({"day": "1"}, 'it asks for date, route, not "day"'),
    ],
)
def test_a_bad_answer_is_told_what_there_is(feed, answers, message):
    with pytest.raises(InputError, match=message):
        load(feed(local=LOCAL), answers=answers)


@pytest.mark.parametrize(
    ("files", "trip", "message"),
    [
        ({"stops": None}, LOCAL, "the feed has no stops.txt"),
        ({"trips": "trip_id\nt"}, LOCAL, "trips.txt: a column is missing: route_id, service_id"),
        ({"agency": "agency_timezone\nMars"}, LOCAL, '"Mars" is not a time zone'),
        ({"stops": b"stop_id\n\xff"}, LOCAL, "stops.txt: the text is not UTF-8"),
        ({}, "A 8:00, X 8:10", 'stop_times.txt, line 2, stop_id: "X" is not in stops.txt'),
        ({}, "A 8:00, B 7:10", "is earlier than the time before it"),
        ({}, "A 8:00, B 8:70", '"8:70:00" is not a time'),
        ({}, "A 8:00, B", "is blank at one end of a trip"),
        ({}, "A 8:00", "no trip on 2027-03-01 has times at two stations"),
    ],
)
def test_a_faulty_feed_is_refused_with_the_place(feed, files, trip, message):
    with pytest.raises(InputError, match=message):
        load(feed(files, t=trip))


def test_a_zip_that_is_cut_short_or_unpacks_too_large_is_refused(feed, monkeypatch):
    path = feed(local=LOCAL)
    monkeypatch.setattr(Limits, "unpacked_bytes", 100)
    with pytest.raises(InputError, match="it unpacks to more than"):
        load(path)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="damaged or cut short"):
        load(path)


PLAN = {
    "Settings": "setting, value\nstart, 2027-05-03 23:50\ntimezone, Europe/London",
    "Stations": "station, km\nA, 0\nB, 7.5\nC, 12",
    "Sections": "from, to, run time\nA, B, 10\nB, C, 5",
    "Trains": "train, from, to, class\nUp, A, C, Local\nDown, C, A, Goods",
    "Stops": "train, station, dwell\nUp, B, 1",
}


def test_an_exported_timetable_imports_again(tmp_path):
    made = timed(study(**PLAN), {"Up": [0, 11], "Down": [4, 10]})
    save(made, tmp_path / "out.zip")
    again = load(tmp_path / "out.zip")
    assert again.valid
    for name, train in made.plan.trains.items():
        assert calls(again, name) == calls(made, name)
        twin = again.plan.trains[name]
        assert (twin.category, twin.stops) == (train.category, train.stops)
    assert [station.km for station in again.plan.stations.values()] == [0, 7.5, 12]
    assert b"Up,24:00:00,24:01:00,B" in zipfile.ZipFile(tmp_path / "out.zip").read("stop_times.txt")


def test_an_export_says_what_it_lacks(tmp_path):
    undated = study(**PLAN | {"Settings": "setting, value"})
    for made, message in (
        (study(Routes="route, step, machine, duration\nR, 1, M, 1"), "Use .xlsx"),
        (adopt(document(Sections="from, to, run time")), "no faults"),
        (study(Settings=PLAN["Settings"], Sections=PLAN["Sections"]), "no trains"),
        (timed(undated, {"Up": [0, 11], "Down": [4, 10]}), "needs dates"),
        (study(**PLAN), "no timetable"),
        (timed(study(**PLAN), {"Up": [0, 11]}), "times of Down are missing"),
    ):
        with pytest.raises(InputError, match=message):
            save(made, tmp_path / "out.zip")


@pytest.mark.parametrize(
    ("name", "date", "trains"),
    [
        ("caltrain-2017-07-24", "2017-07-25", 92),
        ("cuyahoga-valley-scenic-railroad.zip", "2018-06-02", 6),
    ],
)
def test_a_real_railway_is_one_line_with_its_published_times(data_folder, name, date, trains):
    path = data_folder / "gtfs" / name
    made = load(path, answers={"date": date})
    assert made.valid
    assert len(made.plan.trains) == trains
    assert "network" not in made.kind.features(made.plan)

    def rows(file):
        source = (path if path.is_dir() else zipfile.Path(path)) / file
        return csv.DictReader(io.StringIO(source.read_text("utf-8-sig")))

    stops = {row["stop_id"]: row["stop_name"] for row in rows("stops.txt")}
    names = {
        row["trip_id"]: row.get("trip_short_name", row["trip_id"]) for row in rows("trips.txt")
    }
    midnight, compared = datetime.combine(made.plan.clock.start, time()), set()
    for row in rows("stop_times.txt"):
        train = names[row["trip_id"]]
        for station, *times in made.schedule.calls.get(train, ()):
            for at, column in zip(times, ("arrival_time", "departure_time"), strict=True):
                if at is not None and station == stops[row["stop_id"]]:
                    hours, minutes, _ = map(int, row[column].split(":"))
                    since = made.plan.clock.moment(at).replace(tzinfo=None) - midnight
                    assert since.total_seconds() == hours * 3600 + minutes * 60
                    compared.add(train)
    assert len(compared) == trains
