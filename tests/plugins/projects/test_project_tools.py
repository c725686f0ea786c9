"""The files of Microsoft Project and GanttProject. Dates are worked out by hand."""

from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from ganttry.engine import InputError, load, save
from ganttry.engine._problems import doubts_in
from support import MONDAY, built, study

SEEDS = Path(__file__).parents[2] / "engine" / "samples" / "seeds"
FITTING = (SEEDS / "fitting.xml").read_text()
LINK = "<Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat>"


def edited(folder, old, new):
    assert old in FITTING
    (folder / "plan.xml").write_text(FITTING.replace(old, new, 1))
    return load(folder / "plan.xml")


def times(made):
    made = built(made)
    assert made.valid and not doubts_in(made.faults)
    show = made.plan.clock.moment
    return {
        key.step: f"{show(pieces[0].start):%d %H:%M} {show(pieces[-1].end):%d %H:%M}"
        for key, pieces in made.schedule.work.items()
    }


def column(made, table, name):
    found = made.document.get(table)
    return [row[found.columns.index(name)] for row in found.rows]


def test_calendars_crews_elapsed_work_and_earliest_dates():
    made = load(SEEDS / "fitting.xml")
    assert times(made) == {
        "1": "15 08:00 15 17:00",
        "2": "16 08:00 18 12:00",  # the fitters have Tuesday afternoon off, and all have Wednesday
        "3": "18 12:00 20 12:00",
        "4": "23 08:00 23 10:00",
        "4 earliest start": "23 08:00 23 08:00",
    }
    assert column(made, "Routes", "skills")[1] == "Fitter x2"
    said = "\n".join(fault.text for fault in made.faults)
    assert "may run later: 4 Inspect." in said and "left out: Glue." in said


@pytest.mark.parametrize(
    ("type_", "lag", "unit", "entry"),
    [
        (3, 9600, 7, "1 SS+2 working days"),
        (0, 24000, 41, "1 FF+5 working days"),
        (2, 0, 7, "1 SF"),
        (1, 1200, 5, "1 FS+2 h"),
        (1, 14400, 8, "1 FS+24 h"),
        (1, -4800, 7, "1 FS-1 d"),
        (1, 200, 19, "1 FS+2 working days"),
    ],
)
def test_links_and_lags(tmp_path, type_, lag, unit, entry):
    link = f"<Type>{type_}</Type><LinkLag>{lag}</LinkLag><LagFormat>{unit}</LagFormat>"
    made = edited(tmp_path, LINK, link)
    assert column(made, "Routes", "after")[1] == entry
    save(made, tmp_path / "again.xml")
    links = [s.plan.operations["Fitting", "2"].after for s in (made, load(tmp_path / "again.xml"))]
    assert links[0] == links[1]


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        (
            "<Type>6</Type><Period>2</Period><DaysOfWeek>32</DaysOfWeek>",
            ["03-19", "04-02", "04-16"],
        ),
        ("<Type>4</Type><Period>1</Period><MonthDay>19</MonthDay>", ["03-19", "04-19"]),
        ("<Type>2</Type><Month>3</Month><MonthDay>6</MonthDay>", ["04-06"]),
        (
            "<Type>3</Type><Month>2</Month><MonthItem>4</MonthItem><MonthPosition>4</MonthPosition>",
            ["03-29"],
        ),
    ],
)
def test_recurring_holidays(tmp_path, rule, days):
    old = "2027-03-17T23:59:00</ToDate></TimePeriod>\n          <Type>1</Type>"
    made = edited(tmp_path, old, f"2027-04-25T23:59:00</ToDate></TimePeriod>{rule}")
    assert [cell[5:10] for cell in column(made, "Absences", "from")] == days


def test_actual_dates_become_progress(tmp_path):
    actuals = "<ActualStart>2027-03-15T09:00:00</ActualStart><PercentComplete>25</PercentComplete>"
    made = edited(tmp_path, "<Name>Measure</Name>", actuals)
    progress = made.plan.progress["Fitting", "1"]
    assert (progress.started, progress.remaining, made.plan.now) == (60, 360, 60)


def test_a_gantt_project_with_a_summary_holidays_and_leave():
    assert times(load(SEEDS / "shed.gan")) == {
        "1": "15 08:00 18 16:00",
        "2": "19 08:00 20 16:00",
        "3": "24 08:00 24 16:00",
        "4": "24 16:00 24 16:00",
    }


@pytest.mark.parametrize("name", ["fitting.xml", "shed.gan"])
def test_a_project_that_is_written_and_read_again_has_the_same_dates(tmp_path, name):
    save(built(made := load(SEEDS / name)), tmp_path / "again.xml")
    assert sorted(times(load(tmp_path / "again.xml")).values()) == sorted(times(made).values())


def test_a_shop_is_written_with_its_schedule_and_says_what_is_left_out(tmp_path):
    shop = study(
        Settings=MONDAY,
        Shifts="shift,days,from,to\nNight,Mon-Fri,22:00,06:00",
        Machines="machine,shifts\nSaw,Night",
        Routes="route,step,machine,duration\nA,Cut <1>,Saw,3 h",
        Jobs="job,due,weight\nA,2027-03-16 12:00,2",
    )
    assert save(built(shop), tmp_path / "a.xml") == ["Microsoft Project has no place for weights."]
    job, task = ElementTree.parse(tmp_path / "a.xml").iterfind(".//{*}Task")
    found = [task.findtext(f"{{*}}{field}") for field in ("Name", "Start", "Finish", "Duration")]
    assert found == ["Cut <1>", "2027-03-15T22:00:00", "2027-03-16T01:00:00", "PT3H0M0S"]
    assert job.findtext("{*}Deadline") == "2027-03-16T12:00:00"
    assert times(load(tmp_path / "a.xml")) == {"2": "15 22:00 16 01:00"}
    with pytest.raises(InputError, match="needs dates"):
        save(study(Routes="route,step,duration\nA,1,3"), tmp_path / "b.xml")


def test_workers_who_take_turns_come_back_as_a_crew_that_can_meet(tmp_path):
    shop = study(
        Settings=MONDAY,
        Shifts="shift,days,from,to\nEarly,Mon-Fri,06:00,14:00\nLate,Mon-Fri,14:00,22:00",
        Workers="worker,skills,shifts\nW1,Fit,Early\nW2,Fit,Late",
        Routes="route,step,duration,skills\nA,1,10 h,Fit",
    )
    save(built(shop), tmp_path / "a.xml")
    assert times(again := load(tmp_path / "a.xml")) == {"1": "15 06:00 16 08:00"}
    assert any("only the first is kept" in fault.text for fault in again.faults)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<Project ", '<!DOCTYPE a [<!ENTITY b "c">]><Project ', "it declares a document type"),
        ("</Project>", "", "line 52: the XML is damaged or cut short"),
        ("PT2H0M0S", "soon", 'task 4, Duration: "soon" is not a duration'),
        ("<BaseCalendarUID>1", "<BaseCalendarUID>2", "leads in a circle"),
        ("<PredecessorUID>11", "<PredecessorUID>13", "form a cycle"),
    ],
)
def test_a_bad_file_is_refused_by_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        edited(tmp_path, old, new)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0MSProject.MPP14", "a Microsoft Project .mpp file"),
        (b"MPX,Microsoft Project for Windows,4.0,ANSI\n10,$,1,2", "an MPX file"),
        (b"<html><table><tr><td>a, b</td></tr></table>", "a web page"),
        (b'<?xml version="1.0"?><orders>a, b</orders>', "XML, but not a project's"),
    ],
)
def test_a_known_format_that_is_not_read_is_named(tmp_path, content, words):
    (tmp_path / "plan.xls").write_bytes(content)
    with pytest.raises(InputError, match=f"this is {words}"):
        load(tmp_path / "plan.xls")


@pytest.mark.parametrize(
    ("name", "steps", "hours", "people", "links"),
    [
        ("mpxj-task-links-mspdi.xml", 16, 128, 0, 8),
        ("ganttproject-HouseBuildingSample.gan", 16, 123 * 8, 7, 18),  # one summary has two ends
    ],
)
def test_published_files(data_folder, name, steps, hours, people, links):
    plan = load(data_folder / "own-files" / name).plan
    operations = plan.operations.values()
    assert (len(operations), sum(o.modes[0].work for o in operations)) == (steps, hours * 60)
    assert len(plan.workers) + len(plan.pools) == people
    assert sum(len(operation.after) for operation in operations) == links


def test_a_frepple_workbook_is_named(tmp_path):
    book = openpyxl.Workbook()
    for name in ("item", "operation", "operationresource", "buffer"):
        book.create_sheet(name).append(["name"])
    book.save(tmp_path / "model.xlsx")
    with pytest.raises(InputError, match="a frePPLe workbook"):
        load(tmp_path / "model.xlsx")
