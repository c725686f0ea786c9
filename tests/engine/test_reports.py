"""Reports as data, as workbooks and as calendars."""

from datetime import UTC, date, datetime

import icalendar
import openpyxl
import pytest

from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.engine import InputError
from ganttry.engine._files.saving import write_files
from ganttry.engine._listings import in_words
from ganttry.engine._storage.report_book import write_report
from ganttry.engine.charts import Listing
from ganttry.engine.shop._desk import new_day
from support import MONDAY, study

LONG = "Überlänge, mit; Satzzeichen " * 4 + "am Ende"
SHOP = {
    "Settings": MONDAY,
    "Machines": "machine\nSaw\nLathe\nIdle",
    "Workers": "worker,skills\nAda,Turning\nBo,Turning\n../Cy,Welding",
    "Routes": "route,step,machine,duration,skills\nShaft,Cut,Saw,30,\nShaft,Turn,Lathe,60,Turning",
    "Jobs": "job,route,quantity,due\n=A1,Shaft,1,2027-03-15 12:00\nB,Shaft,1,2027-03-15 08:00",
    "Schedule": """job,step,machine,start,end,workers
        =A1,Cut,Saw,2027-03-15 06:00,2027-03-15 06:30,
        B,Cut,Saw,2027-03-15 06:30,2027-03-15 07:00,
        =A1,Turn,Lathe,2027-03-15 06:30,2027-03-15 07:00,Ada: Turning
        =A1,Turn,Lathe,2027-03-15 07:00,2027-03-15 07:30,Bo: Turning
        B,Turn,Lathe,2027-03-15 07:30,2027-03-15 08:30,Ada: Turning""",
}
WARD = {
    "Settings": "setting,value\nstart,2027-03-01\ndays,2",
    "Shifts": "shift,length\nEarly,8 h",
    "Workers": "worker\nAda",
    "Cover": "shift,people\nEarly,1",
    "Roster": "worker,day,shift\nAda,2027-03-02,Early",
}


def lines(made, name, page):
    listing = made.desk.report(name)
    rows = (map(in_words, cells) for _, cells in listing.lines(page))
    return [dict(zip(listing.columns, cells, strict=True)) for cells in rows]


def events(path):
    return icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def test_a_machines_list_has_its_work_in_order_with_all_who_work_on_it():
    shop = study(**SHOP)
    assert shop.valid
    first, second = lines(shop, "Dispatch by machine", "Lathe")
    assert (first["Start"], first["End"]) == ("Mon 15 Mar 06:30", "Mon 15 Mar 07:30")
    assert (first["Crew"], second["Order"], second["Remarks"]) == ("Ada, Bo", "B", "Late")
    assert lines(shop, "Dispatch by machine", "Saw")[0]["Next"] == "Lathe"
    assert lines(shop, "Dispatch by machine", "Idle") == []


def test_a_workers_list_has_only_their_own_turns():
    (turn,) = lines(study(**SHOP), "Dispatch by worker", "Bo")
    assert (turn["Start"], turn["Machine"]) == ("Mon 15 Mar 07:00", "Lathe")


def test_finished_work_is_left_off_the_lists():
    done = "job,step,started,finished\n=A1,Cut,2027-03-15 06:00,2027-03-15 06:30"
    shop = study(**SHOP | {"Settings": MONDAY + "    now, 2027-03-15 06:30", "Progress": done})
    assert [line["Order"] for line in lines(shop, "Dispatch by machine", "Saw")] == ["B"]


def test_a_late_order_comes_with_its_reasons():
    (late,) = lines(study(**SHOP), "Late orders", "Late orders")
    assert (late["Order"], late["Late by"]) == ("B", "30 min")
    assert "30 min waiting for Saw, busy with =A1." in late["Why"]


def test_a_workbook_has_real_dates_and_is_ready_to_print(tmp_path):
    printout = Printout(study(**SHOP), "Shop", "Dispatch by machine", is_report=True, paper="A3")
    save_printout(printout, tmp_path / "lists.xlsx")
    book = openpyxl.load_workbook(tmp_path / "lists.xlsx")
    sheet = book["Saw"]
    assert book.sheetnames == ["Saw", "Lathe", "Idle"]
    assert (sheet["A2"].value, sheet["A3"].value) == (
        datetime(2027, 3, 15),
        datetime(2027, 3, 15, 6),
    )
    assert (sheet["C3"].value, sheet["C3"].data_type) == ("=A1", "s")
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
    assert (sheet.page_setup.paperSize, sheet.cell(1, sheet.max_column).value) == (8, "Done")


def test_any_names_become_legal_and_distinct_sheet_names(tmp_path):
    names = ["a/b", "A:B", "history", "'", "x" * 40, "x" * 41, "y" * 30 + "'s"]
    write_report(Listing("", names, ["Name"], lambda n: [(n, [n])]), tmp_path / "a.xlsx", "", "A4")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert [sheet["A2"].value for sheet in book] == names
    assert len({name.lower() for name in book.sheetnames} - {"history"}) == len(names)


def test_each_worker_gets_a_calendar_in_utc_inside_the_folder(tmp_path):
    save_printout(Printout(study(**SHOP), "Shop"), tmp_path / "week.ics")
    assert {f.name for f in tmp_path.iterdir()} == {"week-Ada.ics", "week-Bo.ics", "week-_Cy.ics"}
    (turn,) = events(tmp_path / "week-Bo.ics")
    assert turn.start == datetime(2027, 3, 15, 6, tzinfo=UTC)  # 07:00 in Berlin
    assert (turn["summary"], turn["location"]) == ("=A1 / Turn", "Lathe")
    assert b"DTEND:20270315T063000Z\r\n" in (tmp_path / "week-Bo.ics").read_bytes()
    assert events(tmp_path / "week-_Cy.ics") == []


def test_long_names_are_escaped_and_folded(tmp_path):
    tables = {name: text.replace("Turn,", f'"{LONG}",') for name, text in SHOP.items()}
    save_printout(Printout(study(**tables), "Shop"), tmp_path / "week.ics")
    written = (tmp_path / "week-Bo.ics").read_bytes()
    assert all(len(line) <= 75 and b"\n" not in line for line in written.split(b"\r\n"))
    assert LONG.replace(",", r"\,").replace(";", r"\;") in written.decode().replace("\r\n ", "")


@pytest.mark.parametrize(
    ("name", "shared"), [("", False), ("\nname,Works", False), ("\ncalendar id,W", True)]
)
def test_plans_in_two_files_share_uids_only_under_one_calendar_id(tmp_path, name, shared):
    plan = study(**SHOP | {"Settings": SHOP["Settings"].strip() + name})
    for site in "ab":
        printout = Printout(plan, "plan", source=tmp_path / site / "plan.xlsx")
        save_printout(printout, tmp_path / f"{site}.ics")
    one, other = ({e["uid"] for e in events(tmp_path / f"{site}-Ada.ics")} for site in "ab")
    assert one & other == (one if shared else set())


def test_a_plan_keeps_its_uids_under_the_next_days_file_name(tmp_path):
    monday, files = study(**SHOP), [tmp_path / f"{day}.ganttry" for day in ("mon", "tue")]
    values = {field.name: text for field, text in new_day.fields(monday.plan)}
    tuesday = new_day.new_day(monday, values, seconds=0.01, source=files[0]).study
    for plan, file in zip((monday, tuesday), files, strict=True):
        save_printout(Printout(plan, file.stem, source=file), file.with_suffix(".ics"))
    one, other = ([e["uid"] for e in events(tmp_path / f"{file.stem}-Ada.ics")] for file in files)
    assert one == other != []


def test_an_event_keeps_its_uid_when_it_moves(tmp_path):
    later = SHOP["Schedule"].replace("07:30,2027-03-15 08:30", "09:00,2027-03-15 10:00")
    save_printout(Printout(study(**SHOP), "Shop"), tmp_path / "a.ics")
    save_printout(Printout(study(**SHOP | {"Schedule": later}), "Shop"), tmp_path / "b.ics")
    before, after, other = (events(tmp_path / f"{n}.ics") for n in ("a-Ada", "b-Ada", "a-Bo"))
    assert [e["uid"] for e in before] == [e["uid"] for e in after]
    assert before[1].start != after[1].start
    assert len({e["uid"] for e in before + other}) == 3


def test_a_rosters_shifts_are_whole_days_and_its_list_has_every_day(tmp_path):
    ward = study(**WARD)
    save_printout(Printout(ward, "Ward"), tmp_path / "ward.ics")
    (shift,) = events(tmp_path / "ward-Ada.ics")
    assert (shift.start, shift.end, shift["summary"]) == (
        date(2027, 3, 2),
        date(2027, 3, 3),
        "Early",
    )
    assert [line["Shift"] for line in lines(ward, "Roster by worker", "Ada")] == ["–", "Early"]


def test_an_undated_plan_has_no_calendars():
    with pytest.raises(InputError, match='Give the plan a "start"'):
        study(Routes="job,step,machine,duration\nA,1,M,3").desk.calendars()


def test_a_failed_export_leaves_the_old_files_and_no_others(tmp_path):
    def write(path):
        path.write_text("half")
        path.with_name("more.pdf").write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.pdf").write_text("old")
    with pytest.raises(InputError, match="no space left"):
        write_files(tmp_path / "plan.pdf", write)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
