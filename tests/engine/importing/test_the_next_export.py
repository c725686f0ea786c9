"""A plan keeps its recipe, takes the next export by it, and answers under the same headers."""

from dataclasses import replace

import openpyxl
import pytest

from ganttry.engine import InputError, Sample, Study, load, save
from ganttry.engine._importing.account import totals
from ganttry.engine._importing.blocks import blocks_in
from ganttry.engine._importing.importing import imported, of_study
from ganttry.engine._importing.recipe_text import as_text, from_text, recipe_in
from ganttry.engine._importing.reimport import reimport
from ganttry.engine._importing.reimport.exports import is_export, read_export, reimport_export
from ganttry.engine._importing.way_back import planned_dates, save_planned_dates
from ganttry.engine.shop import Key
from ganttry.engine.tables import Table
from ganttry.engine.tables._settings import with_settings
from support.exports import SAMPLES, START, brought_in, routes, written

ORDERS = "Auftrag,Artikel,Menge,Termin,Status,Freigabe | 1,P,2,2027-03-02,Frei,2027-03-02"
ROUTING = "Artikel,Vorgang,Arbeitsplatz,Stückzeit (min) | P,0010,S1,5 | P,0020,F1,10"
MACHINES = "Arbeitsplatz,Bezeichnung | S1,Saw | F1,Mill"


@pytest.fixture
def monday(tmp_path):
    folder = written(tmp_path / "monday", orders=ORDERS, routing=ROUTING, machines=MACHINES)
    return brought_in(folder, settings=START).study


def updated(study, *paths):
    blocks, recipe = blocks_in(paths), recipe_in(study.document)
    assert is_export(blocks, recipe)
    return reimport_export(study, read_export(study, blocks, recipe))


@pytest.mark.parametrize("name", ["week.ganttry", "week.xlsx", "week"])
def test_tuesday_follows_mondays_recipe_and_keeps_pins_and_progress(tmp_path, name):
    study = brought_in(SAMPLES / "monday.xlsx", settings={"start": "2027-01-11 06:00"}).study
    pins = Table.of("Pins", ("job", "step", "start"), [("WO-24101", 10, "2027-01-12 08:00")])
    done = [("WO-24102", 10, "2027-01-11 06:00", "2027-01-11 11:00")]
    document = with_settings(study.document, {"now": "2027-01-12 06:00"})
    progress = Table.of("Progress", ("job", "step", "started", "finished"), done)
    save(study.with_document(document.with_tables(pins, progress)), tmp_path / name)
    update = updated(load(tmp_path / name), SAMPLES / "tuesday.xlsx")
    assert [line.split()[1] for line in update.new] == ["WO-24160", "WO-24161", "WO-24162"]
    assert update.changed == [
        "Jobs: WO-24103: quantity 20 → 40",
        "Jobs: WO-24105: due 2027-02-02 → 2027-02-09",
    ]
    assert (update.gone, update.dropped, update.study.faults) == (["Jobs: WO-24110"], [], ())
    found, plan = totals(of_study(update.study)), update.study.plan
    assert (found.jobs, found.operations, found.work.total()) == (62, 349, 69_135)
    assert (len(plan.pins), len(plan.progress), plan.now) == (1, 1, 1440)


def test_a_renamed_file_with_other_column_order_updates_its_own_table_alone(monday, tmp_path):
    text = "Status,Termin,Freigabe,Menge,Artikel,Auftrag,Neu | Frei,2027-03-02,,3,P,1,x"
    update = updated(monday, written(tmp_path / "tuesday", dump_0302=text))
    assert update.changed == ["Jobs: 1: quantity 2 → 3; release 2027-03-02 → blank"]
    assert any("Routes stays as it is" in warning for warning in update.warnings)
    assert any("not read: Neu" in warning for warning in update.warnings)


@pytest.mark.parametrize(
    ("orders", "complaint"),
    [
        (ORDERS.replace("Termin", "Termine"), 'the column "Termin" is missing. Did you mean'),
        (
            ORDERS.replace("Frei,", "Gesperrt,"),
            "row 2, Status: the recipe does not know",
        ),
        (ORDERS.partition(" | ")[0], "it has no rows"),
    ],
)
def test_an_export_that_has_changed_is_refused(monday, tmp_path, orders, complaint):
    with pytest.raises(InputError, match="Nothing was changed") as refusal:
        updated(monday, written(tmp_path / "tuesday", orders=orders, routing=ROUTING))
    assert complaint in str(refusal.value)


def test_a_plans_own_tables_are_no_export_but_may_come_with_one(monday, tmp_path):
    recipe, booked = recipe_in(monday.document), "job,step,started | 1,0010,2027-03-02 06:00"
    save(monday, tmp_path / "own.xlsx")
    assert not is_export(blocks_in([tmp_path / "own.xlsx"]), recipe)
    assert not is_export(blocks_in([written(tmp_path / "floor", today=booked)]), recipe)
    update = updated(monday, written(tmp_path / "both", orders=ORDERS, progress=booked))
    assert update.study.plan.progress[Key("1", "0010")].remaining == 10


def test_a_recipe_reads_back_from_its_text():
    for path in (path for path in SAMPLES.iterdir() if path.stem != "tuesday"):
        recipe = brought_in(path, settings=START).recipe
        assert from_text(as_text(recipe), "recipe") == recipe


def test_a_recipe_written_by_hand(tmp_path):
    text = """
    [[block]]
    sheet = "any"
    header_row = 2
    table = "Routes"
    columns = [
      { from = "a", to = "job", fill = true },
      { from = "b", to = "machine", values = { s = "Saw", m = "Mill" } },
      { from = "c", to = "duration", unit = "h" },
      { from = "d", leave_out = ["old"] },
    ]
    """
    folder = written(tmp_path, any="Job,Machine,Time,Note | a,b,c,d | 1,s,2, | ,m,3,old | ,m,4,")
    result = imported(blocks_in([folder]), replace(from_text(text, "r"), settings=START))
    assert routes(result) == {"1": "Saw 120, Mill 240"}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("sheet = ", "r: this is not a recipe"),
        ("version = 2", "newer Ganttry"),
        ('[[block]]\nshet = "x"', 'r, block 1: "shet" means nothing here. Did you mean "sheet"?'),
        ("[[block]]\ncolumns = [{ from = 3 }]", 'block 1, column 1: "from" must be text'),
        ('[[block]]\ncolumns = [{ from = "a", header = "step" }]', '"from" needs one'),
        ('[[block]]\ntable = "Route"', 'no table "Route". Did you mean "Routes"?'),
        ('[[block]]\ntable = "Jobs"\ncolumns = [{ from = "a", to = "dew" }]', 'no column "dew"'),
        ('[[block]]\ntable = "Jobs"\ncolumns = [{ from = "a", unit = "kg" }]', '"kg" is no unit'),
    ],
)
def test_a_faulty_recipe_is_refused_by_its_place(tmp_path, text, complaint):
    blocks = blocks_in([written(tmp_path, any="a,b | 1,2")])
    with pytest.raises(InputError) as refusal:
        raise InputError(*imported(blocks, from_text(text, "r")).errors)
    assert complaint in str(refusal.value)


def test_the_planned_dates_go_back_under_the_erps_keys_and_headers(monday, tmp_path):
    with pytest.raises(InputError, match="no valid schedule"):
        planned_dates(monday)
    study = monday.with_schedule(monday.kind.salvage(monday.plan))
    orders, steps = planned_dates(study)
    times = ("planned start", "planned end")
    assert (orders.name, orders.columns) == ("orders", ("Auftrag", "Artikel", *times))
    assert orders.rows == (("1", "P", "2027-03-02 00:00", "2027-03-02 00:30"),)
    assert steps.columns == ("Auftrag", "Artikel", "Vorgang", "Arbeitsplatz", *times)
    assert steps.rows[1] == ("1", "P", "0020", "F1", "2027-03-02 00:10", "2027-03-02 00:30")
    save_planned_dates(study, tmp_path / "back.xlsx", print)
    cells = [cell.value for cell in openpyxl.load_workbook(tmp_path / "back.xlsx")["routing"][3]]
    assert (cells[2], cells[5].isoformat()) == ("0020", "2027-03-02T00:30:00")


ADVANCED = {
    "Settings": "setting,value\nnow,25",
    "Routes": "route,step,machine,duration\nShaft,Cut,Saw,10\nShaft,Turn,Lathe,20",
    "Jobs": "job,route\nA,Shaft\nB,Shaft\nC,Shaft",
    "Progress": """job,step,machine,started,finished,remaining
        A,Cut,Saw,0,10,\nA,Turn,Lathe,10,,5\nB,Cut,Saw,10,20,\nC,Cut,Saw,20,,5""",
}


@pytest.mark.parametrize(
    ("report", "progress", "dropped"),
    [
        ("A,Cut,0,9,", {"A Cut": 9, "A Turn": None, "B Cut": 20, "C Cut": None}, 0),
        ("A,Cut,0,15,", {"A Cut": 15, "C Cut": None}, 2),
        ("A,Cut,0,,4", {"A Cut": None}, 3),
        ("A,Turn,10,24,", {"A Cut": 10, "A Turn": 24, "B Cut": 20, "C Cut": None}, 0),
    ],
)
def test_what_the_floor_reported_beats_what_the_clock_assumed(report, progress, dropped):
    fresh = Sample("", {"Progress": f"job,step,started,finished,remaining\n{report}"})
    update = reimport(Study.of(Sample("", ADVANCED).document), fresh.document)
    found = {" ".join(key): done.finished for key, done in update.study.plan.progress.items()}
    assert (found, len(update.dropped)) == (progress, dropped)
