"""Input past the limits is refused by place and limit. Most tests lower a limit to stay quick."""

import io
import json
import os
import zipfile
from pathlib import Path

import openpyxl
import pytest

from ganttry.engine import InputError, Limits, adopt, load, read, save
from support import MONDAY, broken_rules, built, document, errors, study
from support.damage import unzipped, zipped

SEEDS = Path(__file__).parent / "samples" / "seeds"
SHEET = "xl/worksheets/sheet1.xml"
ONE_STEP = "route, step, machine, duration\nA, 1, Saw, 3"
WEEKLY = {
    "Settings": MONDAY,
    "Routes": ONE_STEP,
    "Machines": "machine, shifts\nSaw, Day",
    "Shifts": "shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00",
}


def workbook(**cells):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for place, value in ({"A1": "job"} | cells).items():
        book.active[place] = value
    book.save(stream)
    return stream.getvalue()


def table(header, row, count):
    return "\n".join([header, *(row.format(n, n + 1) for n in range(count))])


def faults(**tables):
    return errors(adopt(document(**tables)))


@pytest.fixture
def refusal(tmp_path):
    def refuse(name, data):
        (tmp_path / name).write_bytes(data)
        with pytest.raises(InputError) as raised:
            read(tmp_path / name)
        return str(raised.value)

    return refuse


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "safety.md").read_text("utf-8")
    for name in (name for name in vars(Limits) if not name.startswith("_")):
        assert format(getattr(Limits, name), "" if "year" in name else ",") in page


@pytest.mark.parametrize(
    ("limit", "things"),
    [("file_bytes", "12 bytes"), ("rows", "3 lines"), ("cells", "3 cells")],
)
def test_a_text_is_measured_before_it_is_split(refusal, monkeypatch, limit, things):
    monkeypatch.setattr(Limits, limit, 2)
    assert refusal("a.csv", b"a,b\n1,2\n3,4\n") == f"a.csv: it has {things}, and the limit is 2."


def test_the_tables_of_a_folder_count_together(tmp_path, monkeypatch):
    monkeypatch.setattr(Limits, "file_bytes", 10)
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_bytes(b"a,b\n1,2\n")
    with pytest.raises(InputError, match="it has 16 bytes, and the limit is 10"):
        read(tmp_path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes here")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "routes.csv")
    for path in (tmp_path, tmp_path / "routes.csv"):
        with pytest.raises(InputError, match=r"routes\.csv: this is not an ordinary file"):
            read(path)


def test_a_long_cell_is_named(refusal):
    text = refusal("a.csv", b"job,note\nA," + b"x" * 100_001 + b"\n")
    assert text == "a.csv, a, row 2, note: it has 100,001 letters, and the limit is 100,000."


def test_short_rows_under_a_wide_header_are_not_filled_up(refusal):
    assert "it has 100,010,000 cells" in refusal("a.csv", b"a," * 10_000 + b"b\n" + b"1\n" * 10_000)


def test_a_workbook_that_unpacks_too_large_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(Limits, "unpacked_bytes", 1000)
    assert "bytes when unpacked, and the limit is 1,000." in refusal("a.xlsx", workbook())


def test_a_workbook_cannot_understate_its_size(refusal):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in unzipped(workbook()).items():
            archive.writestr(name, data)
        archive.getinfo(SHEET).file_size = 10
    assert f"{SHEET} unpacks to more than it states" in refusal("a.xlsx", stream.getvalue())


def test_one_far_cell_does_not_fill_a_sheet(refusal):
    text = refusal("a.xlsx", workbook(XFD1048576=1))
    assert text.startswith("a.xlsx, sheet 1: it reaches to row 1,048,576 and column 16,384")


def test_repeated_rows_count(refusal, monkeypatch):
    monkeypatch.setattr(Limits, "cells", 999)
    content = (
        '<table:table table:name="Jobs"><table:table-row table:number-rows-repeated="1000">'
        '<table:table-cell office:value-type="float" office:value="1"/>'
        "</table:table-row></table:table>"
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": content,
    }
    assert refusal("a.ods", zipped(parts)).startswith("a.ods, Jobs: it reaches to row 1,000 and")


def test_a_feed_with_an_endless_line_is_refused(refusal):
    parts = {file.name: file.read_bytes() for file in (SEEDS / "gtfs").iterdir()}
    text = refusal("a.zip", zipped(parts | {"trips.txt": b"," * 10**6}))
    assert text == "a.zip, trips.txt, line 1: the limit is 100,000 letters."


def test_deep_nesting_and_half_letters_are_no_document(refusal):
    halved = {"version": 1, "tables": [{"name": "\ud800", "columns": [], "rows": []}]}
    for text in ('{"tables":' + "[" * 100_000, json.dumps(halved)):
        assert refusal("a.ganttry", text.encode()) == "a.ganttry: this is not a Ganttry document."


def test_what_could_not_be_opened_again_is_not_saved(tmp_path, monkeypatch):
    made, path = study(Routes=ONE_STEP), tmp_path / "a.ganttry"
    save(made, path)
    monkeypatch.setattr(Limits, "file_bytes", path.stat().st_size)
    with pytest.raises(InputError, match="was not saved, as it could not be opened again"):
        save(built(made), path)
    assert load(path).schedule is None


def test_jobs_times_steps_are_counted_before_they_are_made():
    routes = table("route, step, duration", "A, {}, 1", 1000)
    assert faults(Routes=routes, Jobs=table("job, route", "J{}, A", 1000)) == [
        "Jobs: there are 1,000,000 operations, and the limit is 500,000."
    ]


def test_pairs_of_families_are_counted_before_they_are_made():
    routes = table("route, step, machine, duration, family", "R{0}, 1, Saw, 1, F{0}", 3000)
    (fault,) = faults(Routes=routes, Changeovers="from, to, time\n, , 5")
    assert fault.startswith("Changeovers: there are 9,000,000 pairs of families")


def test_a_long_cycle_is_told_briefly():
    jobs = table("job, route, after", "J{}, A, J{}", 2000) + "\nJ2000, A, J0"
    (fault,) = faults(Routes=ONE_STEP, Jobs=jobs)
    assert "form a cycle" in fault and len(fault) < 200


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("quantity", "1e18", "is too large: the limit is 1,000,000,000,000"),
        ("quantity", "1e9", "too much work: the limit is 7,320 days"),
        ("quantity", "1e999999", "is not a number"),
        ("weight", "nan", "is not a number"),
        ("lag", "9999 d", "is too large: the limit is 7,320 days"),
        ("due", "9999-12-31", "is outside the years 1970 to 2200"),
        ("release", "0001-01-01", "is outside the years 1970 to 2200"),
    ],
)
def test_an_absurd_value_is_refused(column, text, cause):
    routes = "route, step, per piece\nA, 1, 3"
    (fault,) = faults(Settings=MONDAY, Routes=routes, Jobs=f"job, {column}\nA, {text}")
    assert cause in fault


def test_a_job_that_its_shifts_draw_out_past_the_limit_is_refused():
    """At 40 hours a week, 7,320 days hold about 41,800 hours."""
    routes = "route, step, machine, duration\nA, 1, Saw, 21000 h\nA, 2, Saw, {} h"
    assert faults(**WEEKLY | {"Routes": routes.format(20000)}) == []
    (fault,) = faults(**WEEKLY | {"Routes": routes.format(22000)})
    assert fault.startswith("Jobs: A has too much work. Within its shifts it would take more")


def test_weekly_shifts_are_not_repeated_for_a_century():
    assert faults(**WEEKLY, Jobs="job, due\nA, 2199-01-01") == []
    assert faults(**WEEKLY, Absences="resource, from, to\nSaw, 2027-04-01, 2199-01-01") == [
        "Absences: 2199-01-01 00:00 is too far from the start: with weekly shifts, the limit is "
        "7,320 days."
    ]


@pytest.mark.parametrize(
    ("row", "obstacle"),
    [("A, {}, Saw, 7000 d", "A / 9 cannot end"), ("J{}, 1, Saw, 7000 d", "Saw has more work")],
)
def test_no_schedule_goes_past_the_last_year(row, obstacle):
    made = study(Settings=MONDAY, Routes=table("route, step, machine, duration", row, 600))
    assert made.obstacles[0].text.startswith(obstacle)
    (broken,) = broken_rules(built(made))
    assert broken.endswith("ends after 2200-12-31 23:59, the limit of every plan.")


def test_choices_are_counted_for_every_order_that_shares_a_route():
    shop = {"Machines": table("machine, group", "M{}, Mills", 2000)}
    shop |= {"Routes": "route, step, machine, duration\nA, 1, Mills, 5"}
    (fault,) = faults(**shop, Jobs=table("job, route", "J{}, A", 10_000))
    assert fault.startswith("Jobs: there are 20,000,000 choices of machine for all the operations")


def test_the_other_kinds_count_what_they_multiply_out():
    ward = {"Settings": "setting, value\ndays, 700", "Shifts": "shift, length\nDay, 480"}
    ward |= {"Cover": "shift, people\nDay, 1", "Workers": table("worker", "W{}", 1000)}
    assert "Workers: there are 700,000 days of all workers" in faults(**ward)[0]
    term = {"Settings": "setting, value\ndays, 5\nperiods, 6", "Rooms": "room, capacity\nHall, 9"}
    courses = table("course, lectures", "C{}, 1", 4001)
    assert "Courses: there are 4,001 courses" in faults(**term, Courses=courses)[0]
    route = {"Airlines": "airline\nA\nB", "Demand": table("from, to, share", "0, 1, {1}", 301)}
    assert faults(**route) == ["Demand: there are 301 rows, and the limit is 300."]


def test_trains_times_sections_are_counted(monkeypatch):
    monkeypatch.setattr(Limits, "operations", 10)
    line = table("from, to, run time", "S{}, S{}, 1", 4)
    (fault,) = faults(Sections=line, Trains=table("train, from, to", "T{}, S0, S4", 9))
    assert fault.endswith("with T2, the trains pass the limit of 10 runs over a section.")
