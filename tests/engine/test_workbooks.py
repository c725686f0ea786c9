"""What is read from a workbook is what the planner sees in it."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt

from ganttry.engine import InputError, load, save
from ganttry.engine._storage.raw import read_sheets
from support import study

BOOKS = Path(__file__).parent / "samples" / "workbooks"
HEADER = ["job", "step", "machine", "duration"]
START = [["setting", "value"], ["start", "2027-03-15 06:00"]]


def work(path):
    return [operation.modes[0].work for operation in load(path).plan.operations.values()]


def refusal(path):
    with pytest.raises(InputError) as error:
        load(path)
    return str(error.value)


def warnings(path):
    return [fault.text for fault in load(path).faults]


def workbook(path, formats=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, code in dict(formats).items():
        book.worksheets[0][cell].number_format = code
    book.save(path)
    return path


def ods(path, last_row, row_attributes=""):
    """The merged sample with one more row."""
    with zipfile.ZipFile(BOOKS / "merged.ods") as old, zipfile.ZipFile(path, "w") as new:
        row = f"<table:table-row {row_attributes}>{last_row}</table:table-row></table:table>"
        for name in old.namelist():
            new.writestr(name, old.read(name).decode().replace("</table:table>", row))
    return path


def ods_cell(shown, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"


@pytest.mark.parametrize(
    ("name", "minutes"),
    [
        ("three-decimals.xlsx", [68]),
        ("decimal-comma-number.xlsx", [68, 150]),
        ("unit-format.xlsx", [150, 30]),
        ("long-duration.ods", [90, 1800, 1440, 15310]),
        ("1904.xlsx", [90, 1800, 1800, 1440, 88560, 2]),
    ],
)
def test_durations_are_those_shown(name, minutes):
    assert work(BOOKS / name) == minutes


def test_a_shift_ends_at_midnight_in_a_1904_workbook():
    assert load(BOOKS / "1904-shift.xlsx").document.get("Shifts").rows[0][2:] == ("16:00", "24:00")


@pytest.mark.parametrize("name", ["merged.ods", "merged-block.xlsx", "two-spellings.xlsx"])
def test_both_rows_are_on_one_machine(name):
    plan = load(BOOKS / name).plan
    (machine,) = plan.machines
    assert [o.modes[0].machine for o in plan.operations.values()] == [machine, machine]


def test_typed_names_that_look_the_same_are_the_same():
    routes = "job,step,machine,duration\nA,1,Fräse 1,5\nB,1,Fra\u0308se\xa01\u200e,5"
    assert list(study(Routes=routes).plan.machines) == ["Fräse 1"]


def test_error_values_are_refused_by_their_place():
    message = refusal(BOOKS / "error-cells.xlsx")
    assert 'row 3, machine: "#N/A" is a spreadsheet\'s error value' in message
    assert 'row 3, due: "#DIV/0!"' in message


def test_an_error_value_in_a_csv_file_is_refused_unless_its_column_is_a_note(tmp_path):
    (path := tmp_path / "a.csv").write_text("job,step,machine,duration,remark\nA,1,#1,5,#NV\n")
    assert work(path) == [5]
    path.write_text("job,step,machine,duration\nA,1,#BEZUG!,5\n")
    assert "error value" in refusal(path)


def test_formulas_without_results_are_refused(tmp_path):
    assert refusal(BOOKS / "uncached-formulas.xlsx").count("without a stored result") == 2
    with xlsxwriter.Workbook(tmp_path / "zeros.xlsx") as book:  # it stores 0 for every formula
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["A", 1, "Saw", "=2+3"])
    assert "row 2, duration" in refusal(tmp_path / "zeros.xlsx")


def test_hidden_rows_and_sheets_get_a_warning():
    rows, sheet = warnings(BOOKS / "hidden.xlsx")
    assert rows.startswith("Orders, row 3: hidden")
    assert sheet.startswith("Pins: this sheet is hidden")


def test_a_format_changes_neither_a_name_nor_a_count(tmp_path):
    rows = [[*HEADER, "quantity", "weight"], ["A", 1.125, "Saw", 2, 3, 0.5]]
    formats = {"D2": "0.0\\ \\h;[Red]0", "E2": '0 "d"', "F2": "0%"}
    job = load(workbook(tmp_path / "a.xlsx", formats, Orders=rows, Settings=START)).plan.jobs["A"]
    assert (job.operations[0].key.step, job.operations[0].modes[0].work) == ("1.125", 120)
    assert (job.quantity, job.weight) == (3, 0.5)


@pytest.mark.parametrize(
    ("formats", "shown"),
    [
        ({"A1": "dd.mm.yyyy", "B1": "dd.mm.yyyy"}, ("2027-03-15", "2027-03-15")),
        ({"A1": "mm-dd-yy", "B1": "d/m/yy h:mm"}, ("2027-03-15", "2027-03-15 00:00")),
        ({}, ("2027-03-15 00:00", "2027-03-15 00:00")),
    ],
)
def test_midnight_is_there_only_where_it_is_shown(tmp_path, formats, shown):
    path = workbook(tmp_path / "a.xlsx", formats, Dates=[[datetime.datetime(2027, 3, 15)] * 2])
    assert read_sheets(path)[0].rows == (shown,)


def test_numbers_do_not_settle_a_typed_comma_in_silence(tmp_path):
    rows = [HEADER, ["A", 1, "Saw", 1.5], ["A", 2, "Saw", "1,125"]]
    (warning,) = warnings(workbook(tmp_path / "a.xlsx", Orders=rows))
    assert warning.startswith('Orders, row 3, duration: "1,125" is text')


def test_full_width_signs_are_read_and_a_day_number_is_named(tmp_path):
    rows = [[*HEADER[:3], "duration （h）", "due"], ["A", 1, "Saw", "１．５"]]
    assert work(workbook(tmp_path / "a.xlsx", Orders=rows, Settings=START)) == [90]
    rows[1].append(46471.5)
    assert "number for 2027-03-25" in refusal(
        workbook(tmp_path / "a.xlsx", Orders=rows, Settings=START)
    )


def test_thousands_keep_their_meaning_in_old_and_new_workbooks_of_our_own(tmp_path):
    assert work(BOOKS / "thousands-as-number.xlsx") == [1125]
    save(load(BOOKS / "thousands-as-number.xlsx"), tmp_path / "new.xlsx")
    openpyxl.load_workbook(tmp_path / "new.xlsx").save(tmp_path / "edited.xlsx")
    assert work(tmp_path / "new.xlsx") == work(tmp_path / "edited.xlsx") == [1125]


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "folder"])
def test_a_number_stays_that_number_once_saved(tmp_path, name):
    save(load(BOOKS / "three-decimals.xlsx"), tmp_path / name)
    assert work(tmp_path / name) == [68]


def test_a_sheet_kept_as_a_note_keeps_every_line():
    notes = load(BOOKS / "with-formulas-and-notes.xlsx").document.get("Notes")
    assert [notes.columns[0], *(row[0] for row in notes.rows)] == [
        "Dear planner",
        "line 2",
        "a",
        "1",
    ]


def test_errors_units_and_hidden_rows_in_ods(tmp_path):
    hours = ods_cell("2,5 h", 'office:value-type="float" office:value="2.5"')
    error = ods_cell("#N/A", 'table:formula="of:=NA()" office:value-type="string"')
    row = ods_cell("C") + error + '<table:table-cell table:formula="of:=A1"/>' + hours
    (sheet,) = read_sheets(ods(tmp_path / "a.ods", row, 'table:visibility="filter"'))
    assert (sheet.rows[3], sheet.hidden_rows) == (("C", "#N/A", "#NO RESULT", "2.5 h"), {3})


def test_errors_units_merged_and_hidden_rows_in_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Orders")
    sheet.write_merge(0, 1, 0, 0, "Saw")
    sheet.write(0, 1, 2.5, xlwt.easyxf(num_format_str='0.0 "h"'))
    sheet.row(1).set_cell_error(1, 0x2A)
    sheet.row(1).hidden = True
    book.save(tmp_path / "a.xls")
    (sheet,) = read_sheets(tmp_path / "a.xls")
    assert (sheet.rows, sheet.hidden_rows) == ((("Saw", "2.5 h"), ("Saw", "#N/A")), {1})


def test_a_raw_sheet_has_every_cell_in_its_place(tmp_path):
    (tmp_path / "week.csv").write_text("Week 12\n\njob;step\nA;1;rush\n")
    (sheet,) = read_sheets(tmp_path)
    assert sheet.name == "week"
    assert sheet.rows == (
        ("Week 12", "", ""),
        ("", "", ""),
        ("job", "step", ""),
        ("A", "1", "rush"),
    )
