import datetime
import random
from pathlib import Path

import openpyxl
import pytest

from ganttry.engine import InputError, Study, adopt, load, read, save
from ganttry.engine._plugins.registry import installed
from ganttry.engine._storage.native import GanttryDocument
from ganttry.resources import EXAMPLES
from support import built, document, study

SAMPLES = Path(__file__).parent / "samples"
FLAT = "job,step,machine,duration\nBügel,1,Säge,3\nBügel,2,Fräse,4\nÖse,1,Fräse,2\n"


def tables(made):
    return {table.name: (table.columns, table.rows) for table in made.document}


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "folder"])
def test_a_round_trip_loses_nothing(tmp_path, name):
    original = built(load(EXAMPLES[0].path))
    save(original, tmp_path / name)
    again = load(tmp_path / name)
    assert tables(again) == tables(original)
    assert again.valid
    assert again.verdict.measures == original.verdict.measures


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "folder"])
def test_awkward_text_comes_back_as_it_was(tmp_path, name):
    original = study(
        Routes="""
            route, step, machine, duration, note
            =1+1, 007, <b>, 5, '=kept
            @home, 1.50, -x, 05, "two, ""quoted"" words"
        """
    )
    save(original, tmp_path / name)
    assert tables(load(tmp_path / name)) == tables(original)


def test_a_formula_is_written_as_text(tmp_path):
    original = study(Routes="route, step, duration\n=1+1, 1, 5")
    save(original, tmp_path / "plan.xlsx")
    save(original, tmp_path / "plan.csv")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Routes"]["A2"].data_type == "s"
    assert "\n'=1+1," in (tmp_path / "plan.csv").read_text()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (FLAT, "utf-8-sig"),
        (FLAT, "utf-16"),
        (FLAT, "utf-16-be"),
        (FLAT, "cp1252"),
        (FLAT.replace(",", ";").replace("\n", "\r\n"), "utf-8"),
        (FLAT.replace(",", "\t"), "utf-8"),
        ("sep=|\n" + FLAT.replace(",", "|"), "utf-8"),
        ("Orders, week 12\n\n" + FLAT.replace("\n", "\n,,,\n"), "utf-8"),
        (FLAT.replace(",", " , ").replace("job", "JOB"), "utf-8"),
    ],
)
def test_a_csv_file_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "clean.csv").write_text(FLAT, "utf-8")
    (tmp_path / "saved.txt").write_bytes(text.encode(encoding))
    assert load(tmp_path / "saved.txt").plan == load(tmp_path / "clean.csv").plan


def test_a_workbook_with_excels_own_dates_and_durations(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["This week's orders"])
    book.active.append([])
    book.active.append(["Order", "Operation", "Work centre", "Duration", "Due"])
    book.active.append([4101, 10, "Saw", datetime.time(1, 30), datetime.datetime(2027, 3, 16, 6)])
    book.active.append([4101, 20, "Mill", datetime.timedelta(hours=26), None])
    settings = book.create_sheet("settings")
    settings.append(["setting", "value"])
    settings.append(["start", datetime.datetime(2027, 3, 15, 6)])
    book.save(tmp_path / "orders.dat")
    job = load(tmp_path / "orders.dat").plan.jobs["4101"]
    assert [(o.key.step, o.modes[0].work) for o in job.operations] == [("10", 90), ("20", 1560)]
    assert job.due == 24 * 60


def test_merged_cells_and_a_row_of_totals(tmp_path):
    book = openpyxl.Workbook()
    rows = [["A", 1, "M", 3], [None, 2, "N", 2], ["Total", 2, None, 5]]
    for row in [["job", "step", "machine", "duration"], *rows]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "orders.xlsx")
    made = load(tmp_path / "orders.xlsx")
    assert list(made.plan.operations) == [("A", "1"), ("A", "2")]
    assert [fault.text for fault in made.faults] == [
        "Sheet, row 4: this row of totals is left out."
    ]


def test_an_empty_workbook_has_help_and_opens_again(tmp_path):
    kind = installed().kinds[0]
    save(Study.of(kind.blank(), kind), tmp_path / "template.xlsx")
    assert "About these tables" in openpyxl.load_workbook(tmp_path / "template.xlsx").sheetnames
    assert load(tmp_path / "template.xlsx").plan.jobs == {}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "plan.csv: the file is empty."),
        (FLAT[:-3], "plan.csv, row 4: the file ends in the middle of this row."),
        (FLAT + 'A,1,"M,3\n', "plan.csv, row 5: a quote is opened and never closed."),
        (FLAT + "A,1,M,2,5\n", "plan.csv, row 5: there are more cells than the header's 4."),
        ("Title\n\n" + FLAT + "A,1,M,x\n", 'Routes, row 7, duration: "x" is not a duration.'),
        ("name,age\nAnn,4\n", "No plan was found."),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(tmp_path, content, message):
    (tmp_path / "plan.csv").write_text(content, "utf-8")
    with pytest.raises(InputError) as error:
        load(tmp_path / "plan.csv")
    assert str(error.value).startswith(message)


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "plan.csv"])
def test_damage_of_any_sort_gives_a_message_or_a_plan(tmp_path, name):
    path, dice, refused = tmp_path / name, random.Random(1), 0
    save(study(Routes=FLAT), path)
    whole = path.read_bytes()
    for _ in range(150):
        data = bytearray(whole[: dice.choice([len(whole), dice.randrange(len(whole))])])
        for _ in range(dice.randrange(4) if data else 0):
            data[dice.randrange(len(data))] = dice.randrange(256)
        path.write_bytes(data)
        try:
            assert load(path).plan is not None
        except InputError:
            refused += 1
    assert refused > 30


def test_a_document_of_version_1_opens_whole():
    opened = load(SAMPLES / "version-1.ganttry")
    assert opened.valid
    assert len(opened.plan.jobs) == 80
    assert opened.verdict.measures["tardiness"] == 10261


def test_a_newer_document_is_refused(tmp_path):
    (tmp_path / "a.ganttry").write_text('{"format": "ganttry", "version": 99, "sheets": 1}')
    with pytest.raises(InputError, match="newer Ganttry"):
        read(tmp_path / "a.ganttry")


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(self, study, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    save(study(Routes=FLAT), tmp_path / "a.ganttry")
    before = (tmp_path / "a.ganttry").read_bytes()
    monkeypatch.setattr(GanttryDocument, "write", fail)
    with pytest.raises(InputError, match="no space left"):
        save(study(Routes=FLAT), tmp_path / "a.ganttry")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]


def test_another_plans_tables_do_not_join_a_saved_folder(tmp_path):
    save(load(EXAMPLES[0].path), tmp_path / "out")
    save(study(Routes=FLAT), tmp_path / "out")
    assert [table.name for table in adopt(read(tmp_path / "out")).document] == ["Routes"]
    assert (tmp_path / "out" / "jobs.csv.bak").exists()


def test_tables_of_another_kind_do_not_take_over_a_saved_folder(tmp_path):
    save(study(Sections="from, to, run time\nA, B, 5", Trains="train, from, to\n1, A, B"), tmp_path)
    (tmp_path / "notes.csv").write_text("note\nMine\n")
    save(study(Airlines="airline\nA\nB"), tmp_path)
    assert load(tmp_path).kind.name == "airline"
    kept = {file.name for file in tmp_path.iterdir()}
    assert kept == {"airlines.csv", "notes.csv", "sections.csv.bak", "trains.csv.bak"}


def test_a_budget_under_uses_is_shown_its_column():
    routes = "route, step, duration, uses\nA, 1, 3, Cash: 4"
    (fault,) = adopt(document(Routes=routes, Budgets="budget, size\nCash, 5")).faults
    assert fault.text.endswith('"Cash" is a budget, not a pool. Put it in the column "spends".')
