"""Small feeds with known answers, and what an export gives back of them."""

import csv
import io
import shutil
import zipfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.engine import Drag, Focus, InputError, Place, load, save
from ganttry.plugins.trains.tables import FEED, STOPS, TRAINS

FEEDS = Path(__file__).parent / "feeds"


def files_of(path):
    folder = path if path.is_dir() else zipfile.Path(path)
    return {
        file.name: list(csv.DictReader(io.StringIO(file.read_text("utf-8-sig"))))
        for file in folder.iterdir()
    }


@pytest.fixture
def exported(tmp_path):
    """By way of a saved workbook."""

    def export(made, through="plan.xlsx"):
        save(made, tmp_path / through)
        save(load(tmp_path / through), tmp_path / "out.zip")
        return files_of(tmp_path / "out.zip")

    return export


@pytest.fixture
def varied(tmp_path):
    def vary(name, **files):
        folder = shutil.copytree(FEEDS / name, tmp_path / "feed")
        for file, text in files.items():
            (folder / f"{file}.txt").write_text(text)
        return folder

    return vary


def columns(rows, *names):
    return [" ".join(row[name] for name in names) for row in rows]


def test_distances_are_in_the_unit_that_is_no_shorter_than_the_straight_line():
    assert load(FEEDS / "dist-miles-curvy").plan.stations["Bury"].km == pytest.approx(
        14.5, abs=0.05
    )


def test_stops_with_two_parents_are_two_stations():
    made = load(FEEDS / "two-parents-one-name")
    assert {train.stations for train in made.plan.trains.values()} == {
        ("23 St", "Cray"),
        ("23 St (PB)", "Dorn"),
    }


def test_a_suburban_railway_is_taken_without_the_bus():
    assert [train.category for train in load(FEEDS / "type-300").plan.trains.values()] == ["S1"]


def test_times_that_begin_again_at_midnight_are_on_the_next_day():
    made = load(FEEDS / "midnight-wrap")
    arrival = made.plan.clock.moment(made.schedule.calls["t1"][-1].arrival)
    assert f"{arrival:%d %H:%M}" == "02 00:10"
    assert any("into the next day" in fault.text for fault in made.faults)


@pytest.mark.parametrize("name", ["dist-miles-curvy", "same-shortname", "two-parents-one-name"])
def test_an_export_gives_back_the_feed(exported, name):
    assert exported(load(FEEDS / name)) == files_of(FEEDS / name)


def test_an_export_keeps_the_kind_of_route_who_may_board_and_which_times_are_estimates(exported):
    files = exported(load(FEEDS / "pickup-lost"))
    assert files["routes.txt"] == files_of(FEEDS / "pickup-lost")["routes.txt"]
    shown = "departure_time", "pickup_type", "drop_off_type", "timepoint"
    assert columns(files["stop_times.txt"], *shown) == [
        "08:00:00 0 1 1",
        "08:10:00 1 0 0",
        "08:20:00 1 0 1",
    ]


ROUND_TRIP = """trip_id,arrival_time,departure_time,stop_id,stop_sequence
t1,07:58:00,08:00:00,A,10
t1,08:00:00,08:01:00,B,20
t1,08:20:00,08:25:00,C,30
t1,08:26:00,08:27:00,C,35
t1,08:40:00,08:45:00,B,40"""
REPEATS = "trip_id,start_time,end_time,headway_secs,exact_times\nt1,08:00:00,11:00:00,3600,0"


@pytest.mark.parametrize("more", [{}, {"frequencies": REPEATS}])
def test_a_trip_that_was_split_stretched_or_repeated_is_given_back_as_it_was(
    exported, varied, more
):
    feed = varied("pickup-lost", stop_times=ROUND_TRIP, **more)
    assert len(load(feed).plan.trains) == (6 if more else 2)
    assert exported(load(feed)) == files_of(feed)


def test_repeats_become_trips_of_their_own_once_one_has_moved(exported, varied):
    made = load(varied("pickup-lost", frequencies=REPEATS))
    moved = made.accept(made.desk.drag(Drag("Diagram", "t1 09:00", 65, "Aston", "Aston")))
    files = exported(moved)
    assert "frequencies.txt" not in files
    starts = [row for row in files["stop_times.txt"] if row["stop_id"] == "A"]
    assert columns(starts, "departure_time") == ["08:00:00", "09:05:00", "10:00:00"]
    assert len({row["trip_id"] for row in files["trips.txt"]}) == 3


def test_other_files_are_kept_as_far_as_they_concern_the_trips_taken(exported, varied):
    rules = "fare_id,route_id\nrail,R\nbus,Q"
    files = exported(load(varied("type-300", fare_rules=rules, feed_info="feed_lang\nde")))
    assert files["fare_rules.txt"] == [{"fare_id": "rail", "route_id": "R"}]
    assert files["feed_info.txt"] == [{"feed_lang": "de"}]
    assert columns(files["routes.txt"], "route_id") == ["R"]


def test_a_planners_edits_reach_the_export(exported):
    made = load(FEEDS / "same-shortname")
    document = made.kind.edit(made.document, Place("Stations", 1, "station"), "Bury Road")
    document = made.kind.edit(document, Place("Stations", 1, "latitude"), "50.11")
    document = made.kind.edit(document, Place("Trains", 0, "train"), "4711")
    made = made.with_document(document).edited(
        STOPS.filled([("t2", "Bury Road")]), TRAINS.edited(document, {0: {"class": "Special"}})
    )
    files = exported(made)
    assert "B Bury Road 50.110000" in columns(
        files["stops.txt"], "stop_id", "stop_name", "stop_lat"
    )
    assert columns(files["trips.txt"], "route_id", "trip_short_name") == ["Special 4711", "Q "]
    calls = columns(files["stop_times.txt"], "trip_id", "stop_id", "stop_sequence", "pickup_type")
    assert calls == ["t1 A 1 ", "t1 B 2 1", "t1 C 3 ", "t2 A 1 ", "t2 B 2 0", "t2 C 3 "]


def test_a_reimport_takes_the_day_that_is_asked_for(tmp_path, exported):
    feed, plan = FEEDS / "two-days", tmp_path / "plan.ganttry"
    save(load(feed, answers={"date": "2027-05-04"}), plan)

    def reimport(day, *more):
        given = ["reimport", str(plan), str(feed), "--set", f"date={day}", *more]
        return CliRunner().invoke(app, given).stdout

    assert "0 new, 0 changed, 0 gone" in reimport("2027-05-04")
    reimport("2027-05-03", "--fit", "--out", str(tmp_path / "new.ganttry"))
    fresh = load(feed, answers={"date": "2027-05-03"})
    assert exported(load(tmp_path / "new.ganttry")) == exported(fresh)


def test_a_damaged_feed_table_is_named(tmp_path):
    made = load(FEEDS / "type-300")
    made = made.edited(FEED.edited(made.document, {0: {"key": "oops"}}))
    with pytest.raises(InputError, match="Feed, row 2: no row of stop_times"):
        save(made, tmp_path / "out.zip")


@pytest.mark.parametrize("name", ["gtfs-bart.zip", "gtfs-zug.zip"])
def test_a_real_feed_opens_valid_and_is_given_back(data_folder, exported, name):
    path = data_folder / "gtfs" / name
    made = load(path)
    assert made.valid
    published, files = files_of(path), exported(made, through="plan.ganttry")
    trips = {row["trip_id"] for row in files["trips.txt"]}

    def said(files, file):
        rows = (row for row in files[file] if row["trip_id"] in trips)
        return {
            tuple(row[column].strip().zfill(8) for column in published[file][0]) for row in rows
        }

    for file in ("trips.txt", "stop_times.txt"):
        assert said(files, file) == said(published, file)


def test_closing_the_busiest_section_delays_no_train_by_much_more_than_it_lasts(data_folder):
    made = load(data_folder / "gtfs" / "gtfs-bart.zip")
    close = next(each for each in made.desk.commands(Focus()) if each.title.startswith("Close"))
    section = "West Oakland BART–Embarcadero BART"
    typed = {"section": section, "start": "2007-01-01 08:00", "end": "2007-01-01 08:30"}
    after = made.accept(close.perform(typed))
    assert after.valid
    late = (after.schedule.calls[t.name][-1].arrival - t.due for t in made.plan.trains.values())
    assert max(late) * made.plan.clock.tick <= (30 + 7) * 60
