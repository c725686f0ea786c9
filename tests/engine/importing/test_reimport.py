"""A fresh order list updates the plan, and keeps what the planner has decided and recorded."""

import pytest

from ganttry.engine import InputError, Sample, Study, load, read, save
from ganttry.engine._importing.reimport import reimport
from ganttry.engine.shop import Key
from ganttry.resources import FOLDER

PLAN = {
    "Settings": "setting,value\nnow,12",
    "Routes": "route,step,machine,duration\nShaft,Cut,Saw,10\nShaft,Turn,Lathe,20",
    "Jobs": "job,route,due,weight\nA,Shaft,100,\nB,Shaft,45,3\nC,Shaft,200,",
    "Pins": "job,step,start\nB,Turn,40\nC,Cut,60",
    "Progress": "job,step,started,finished\nA,Cut,0,10",
    "Schedule": """job,step,machine,start,end
        A,Cut,Saw,0,10\nA,Turn,Lathe,12,32\nB,Cut,Saw,12,22\nB,Turn,Lathe,40,60
        C,Cut,Saw,60,70\nC,Turn,Lathe,80,100""",
}


def update(plan=PLAN, **fresh):
    return reimport(Study.of(Sample("", plan).document), Sample("", fresh).document)


def test_a_list_of_jobs_is_known_by_its_columns_and_keeps_pins_progress_and_schedule():
    found = update(monday="Order no,Product,Due date\nA,Shaft,100\nB,Shaft,70\nD,Shaft,300")
    assert found.new == ["Jobs: D (route Shaft, due 300)"]
    assert (found.changed, found.gone) == (["Jobs: B: due 45 → 70"], ["Jobs: C"])
    assert found.dropped == ["Pins: C / Cut (start 60)"]
    study = found.study
    assert (list(study.plan.pins), list(study.plan.progress)) == ([("B", "Turn")], [("A", "Cut")])
    assert study.plan.jobs["B"].weight == 3
    assert {key.job for key in study.schedule.work} == {"A", "B"}
    fitted = study.accept(study.desk.repair())
    assert fitted.valid
    assert set(study.schedule.pieces) < set(fitted.schedule.pieces)


@pytest.mark.parametrize("due", ["", ",due"])
def test_a_flat_file_gives_each_job_its_steps_and_names_what_is_lost(due):
    rows = ["B,Cut,Saw,10", "C,Cut,Saw,10", "C,Turn,Lathe,25"]
    text = "\n".join([f"job,step,machine,duration{due}", *(r + ",90" * bool(due) for r in rows)])
    found = update(orders=text)
    assert sorted(found.dropped) == [
        "Pins: B / Turn (start 40)",
        "Progress: A / Cut (started 0, finished 10)",
    ]
    assert list(found.study.plan.operations) == [("B", "Cut"), ("C", "Cut"), ("C", "Turn")]
    assert set(found.study.schedule.work) == set(found.study.plan.operations)
    assert found.study.plan.jobs["B"].due == (90 if due else 45)
    assert found.study.accept(found.study.desk.repair()).valid


def test_a_workbook_adds_to_pins_and_progress_and_never_turns_the_clock_back():
    found = update(
        Settings="setting,value\nnow,11",
        Pins="job,step,start\nB,Turn,99\nA,Turn,12",
        Progress="job,step,started,finished\nA,Cut,0,\nB,Cut,10,",
        Schedule="job,step,machine,start,end\nA,Cut,Saw,5,6",
    )
    plan = found.study.plan
    assert (plan.now, plan.pins[Key("B", "Turn")].start, len(plan.pins)) == (12, 40, 3)
    assert [done.finished for done in plan.progress.values()] == [10, None]
    assert len(found.study.schedule.pieces) == 6


def test_an_unknown_route_is_a_fault_and_loses_nothing():
    found = update(Jobs="job,route\nA,Shaft\nB,Shaft\nC,Gear")
    assert (found.study.plan, found.dropped) == (None, [])
    assert len(found.study.document.get("Pins").rows) == 2


@pytest.mark.parametrize("text", ["job,due", "colour\nred", PLAN["Schedule"]])
def test_a_file_without_orders_is_refused(text):
    with pytest.raises(InputError, match="no rows for any table"):
        update(monday=text)


@pytest.mark.parametrize(
    ("plan", "fresh"),
    [("faculty", "multitask-cell"), ("ward", "machine-shop"), ("machine-shop", "ward")],
)
def test_another_kind_of_plan_is_refused(plan, fresh):
    with pytest.raises(InputError, match="another kind of plan"):
        reimport(load(FOLDER / "examples" / plan), read(FOLDER / "examples" / fresh))


def test_a_cover_sheet_does_not_make_a_roster_of_an_order_list():
    found = update(Cover="week\n12", Settings=PLAN["Settings"], Jobs=PLAN["Jobs"] + "\nD,Shaft,,")
    assert found.new == ["Jobs: D (route Shaft)"]


@pytest.mark.parametrize("name", ["machine-shop", "branch-line", "ward", "faculty", "overtime"])
def test_a_plans_own_workbook_changes_nothing(name, tmp_path):
    study = load(FOLDER / "examples" / name)
    save(study, tmp_path / "plan.xlsx")
    assert not any(reimport(study, read(tmp_path / "plan.xlsx")).sections.values())
