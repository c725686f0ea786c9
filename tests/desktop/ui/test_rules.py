"""A factory's rules on the chart, in lists and on paper."""

from datetime import datetime
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ganttry import engine
from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.desktop.widgets import theme
from ganttry.engine.charts import Look
from ganttry.engine.shop import Key, build
from support.paper import texts

LEFT = Qt.MouseButton.LeftButton
SAMPLES = Path(__file__).parents[2] / "engine" / "samples"
OVEN = {
    "machines": "machine,batch size\nOven,4",
    "workers": "worker,skills\nAda,Loading",
    "pools": "pool,size\nPower,50",
    "tariffs": "pool,from,to,price\nPower,0,100,3\nPower,100,300,1",
    "routes": """route,step,machine,setup,duration,family,skills,uses
A,1,Oven,10,60,Hard,Loading,Power: 10
B,1,Oven,10,40,Hard,Loading,Power: 5
C,1,Oven,10,60,Hard,Loading,Power: 10""",
    "schedule": """job,step,kind,machine,start,end,workers
B,1,setup,Oven,0,10,Ada: Loading
A,1,,Oven,10,70,Ada: Loading
B,1,,Oven,10,70,Ada: Loading
C,1,setup,Oven,200,210,Ada: Loading
C,1,,Oven,210,270,Ada: Loading""",
}
BUYING = {
    "settings": "setting,value\nstart,2027-03-15 06:00",
    "materials": "material,stock,min,lead time\nSteel,12,2,2 working days\nBolt,0,,",
    "receipts": "material,at,quantity\nBolt,2027-03-16 06:00,8",
    "routes": """route,step,machine,duration,lead time,cost,consumes
Frame,Saw,Saw,60,,,Steel: 2
Frame,Plate,Plater,,1 working day,40,""",
    "jobs": "job,route,quantity\nA,Frame,4\nB,Frame,3",
    "schedule": """job,step,machine,start,end
A,Saw,Saw,2027-03-15 06:00,2027-03-15 07:00
A,Plate,Plater,2027-03-22 07:00,2027-03-23 07:00
B,Saw,Saw,2027-03-22 08:00,2027-03-22 09:00
B,Plate,Plater,2027-03-22 09:00,2027-03-23 09:00""",
}


@pytest.fixture
def oven(planner):
    """A and B share a batch, and C has one to itself."""
    assert planner.open(OVEN).plan.study.valid
    return planner


@pytest.fixture
def load(planner):
    return lambda tables: engine.load(planner.write(tables))


def work(planner):
    bars = (bar for bar in planner.canvas.placed.bars if bar.look is Look.WORK)
    return [(bar.label, bar.start) for bar in bars]


def starts(planner):
    return {key.job: pieces[0].start for key, pieces in planner.plan.study.schedule.work.items()}


def curve(study, name):
    return next(each for each in study.desk.chart("Machines").curves if each.name == name)


def lines(study, report):
    listing = study.desk.report(report)
    found = (cells for page in listing.pages for _, cells in listing.lines(page))
    plain = ([c.replace(tzinfo=None) if isinstance(c, datetime) else c for c in f] for f in found)
    return [dict(zip(listing.columns, cells, strict=True)) for cells in plain]


def test_a_batch_is_one_bar_that_opens_to_its_members_and_closes_again(oven):
    closed = [("2 jobs · Hard · 50% full", 10), ("C · Hard · 25% full", 210)]
    assert work(oven) == closed
    assert "A / 1 and B / 1" in oven.tooltip(oven.canvas.viewport(), oven.point("Oven", 40))
    QTest.mouseClick(oven.canvas.viewport(), LEFT, pos=oven.point("Oven", 40))
    assert sorted(oven.plan.selection) == [Key("A", "1"), Key("B", "1")]
    QTest.mouseDClick(oven.canvas.viewport(), LEFT, pos=oven.point("Oven", 40))
    oven.settle()
    assert work(oven) == [("A", 10), ("B", 10), ("C", 210)]
    QTest.mouseClick(oven.canvas.viewport(), LEFT, pos=QPoint(30, oven.point("Oven", 0).y()))
    oven.settle()
    assert work(oven) == closed


def test_a_closed_batch_is_dragged_as_one(oven):
    oven.sweep(oven.point("Oven", 40), oven.point("Oven", 120))
    oven.settle()
    oven.release()
    assert starts(oven)["A"] == starts(oven)["B"] == pytest.approx(90, abs=2)


def test_a_member_of_an_opened_batch_is_dragged_into_another(oven):
    oven.space.schedule.styling.open_or_close("Oven")
    layout = oven.canvas.placed
    lane = layout.lane[layout.work_of(Key("A", "1"))[0]] + 0.5
    oven.sweep(oven.canvas.point(40, lane), oven.canvas.point(241, lane))
    oven.settle()
    oven.release()
    assert starts(oven) == {"A": 210, "B": 10, "C": 210}
    assert oven.plan.study.valid


def test_a_batch_counts_once_and_its_members_use_power_to_its_end(load):
    study = load(OVEN)
    assert study.desk.chart("Machines").rows[0].note == "52%"  # 140 of 270
    assert max(level for _, level in curve(study, "All workers").load) == 1
    power = curve(study, "Power")
    assert power.load == [(10, 15), (70, 0), (210, 10), (270, 0)]
    assert power.prices[:2] == [(0, 3), (100, 1)]
    assert {f.label: f.value for f in study.desk.figures()}["Energy cost"] == "3300"


@pytest.mark.parametrize(("view", "rows"), [("Jobs", "ABC"), ("Workers", ["Ada", "Ada"])])
def test_setups_are_in_every_view(load, view, rows):
    bars = load(OVEN).desk.chart(view).bars
    assert sorted(bar.row for bar in bars if bar.look is Look.OWN_SETUP) == list(rows)


def test_the_tariff_is_shaded_behind_the_load_and_told_on_hovering(oven):
    strip = oven.space.schedule.chart.load
    dear, cheap = (QPoint(oven.point("Oven", time).x(), 45) for time in (85, 150))
    image = strip.grab().toImage()
    shades = [image.pixelColor(point).name() for point in (dear, cheap)]
    assert len({*shades, theme.current().base}) == 3
    assert oven.tooltip(strip, dear).split()[-2:] == ["Price", "3"]


def test_a_job_without_a_buffer_blocks_its_machine_until_its_next_step(load):
    study = load(
        {
            "routes": "route,step,machine,duration,blocks\nA,1,Saw,10,yes\nA,2,Mill,10,",
            "schedule": "job,step,machine,start,end\nA,1,Saw,0,10\nA,2,Mill,50,60",
        }
    )
    bars = study.desk.chart("Machines").bars
    assert [bar[1:4] for bar in bars if bar.look is Look.BLOCKED] == [("Saw", 10, 50)]
    assert ("Blocks for", "40") in study.desk.describe(Key("A", "1"))


def test_the_shortage_list_counts_working_days_back_over_the_weekend(load):
    study = load(BUYING)
    assert study.valid
    assert lines(study, "Shortages") == [
        {
            "Order by": datetime(2027, 3, 18, 8),
            "Material": "Steel",
            "Quantity": 4,
            "Needed": datetime(2027, 3, 22, 8),
            "In all by then": 4,
            "For": "B / Saw",
        }
    ]
    steel = curve(study, "Steel (stock)")
    assert ([level for _, level in steel.load], steel.least) == ([12, 4, 2], 2)


def test_what_cannot_be_bought_in_time_is_listed_and_falls_below_the_min(load):
    study = load(BUYING | {"jobs": "job,route,quantity\nA,Frame,6\nB,Frame,3"})
    first, second = lines(study, "Shortages")
    assert (first["Quantity"], first["Order by"], second["Quantity"]) == (2, "", 6)
    assert first["Remarks"] == "Cannot be there before Wed 17 Mar 06:00"
    assert min(level for _, level in curve(study, "Steel (stock)").load) == 0


def test_a_supplier_has_a_row_and_a_list(planner):
    study = planner.open(BUYING).plan.study
    assert list(planner.canvas.placed.tops) == [0, 1, 3]
    assert [
        (line["Send"].hour, line["Back"].day, line["Quantity"], line["Cost"])
        for line in lines(study, "Outside work")
    ] == [(7, 23, 4, 40), (9, 23, 3, 40)]


def test_a_split_is_one_undo_step(planner):
    before = planner.open(BUYING).plan.document
    with planner.answering(lambda form: form.accept()):
        planner.command(planner.middle("B / Saw"), "Split B")
    assert [job.quantity for job in planner.plan.study.plan.jobs.values()] == [4, 2, 1]
    assert planner.plan.study.valid
    planner.keys("Ctrl+Z")
    assert planner.plan.document == before


def test_picking_a_material_again_takes_it_off_with_its_amount(planner):
    planner.open(BUYING).table("Routes")
    editor = planner.editor(0, "consumes")
    editor.drop_down()
    steel = next(a for a in QApplication.activePopupWidget().actions() if a.text() == "Steel")
    assert steel.isChecked()
    steel.trigger()
    QApplication.activePopupWidget().close()
    planner.settle()
    assert planner.column("Routes", "consumes")[0] == ""


def test_paper_names_the_members_of_a_batch_and_the_prices(load, tmp_path):
    save_printout(Printout(load(OVEN), "Plan", "Machines"), tmp_path / "oven.pdf")
    (page,) = texts(tmp_path / "oven.pdf")
    assert {"A", "B", "C", "Setup", "Power", "3"} <= set(page.split())


@pytest.mark.parametrize("folder", sorted(SAMPLES.glob("rules/*/")), ids=lambda path: path.name)
def test_every_rule_is_drawn_and_printed(qapp, folder, tmp_path):
    study = engine.load(folder)
    if study.obstacles:
        pytest.skip("it has no schedule")
    study = study.with_schedule(build(study.plan))
    desk, path = study.desk, tmp_path / "page.pdf"
    for view in desk.views():
        drawn = {bar.item for bar in desk.chart(view).bars}
        assert view == "Workers" or drawn == study.schedule.work.keys()
    for name in ("Machines", *({"Shortages", "Outside work"} & {*desk.reports()})):
        save_printout(Printout(study, "Plan", name), path)
        assert name in texts(path)[0]
    assert all(desk.describe(key) for key in study.schedule.work)
