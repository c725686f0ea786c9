"""Tables that can be read in two ways."""

import csv
from pathlib import Path

import pytest

from ganttry.engine import Place, adopt, load, read
from ganttry.engine._plugins.registry import installed
from ganttry.engine._problems import doubts_in
from ganttry.engine.shop._desk.edits import without_orders
from ganttry.engine.tables._settings import with_settings
from ganttry.resources import EXAMPLES
from support import MONDAY, built, document, study

CASES = Path(__file__).parents[1] / "samples" / "doubts"
ANSWERS = list(csv.reader((CASES / "answers.csv").read_text().splitlines()))[1:]
HEAD = "job,step,machine,duration"
DAYS = {
    "Shifts": "shift,days,from,to\nDay,Mon-Fri,08:00,16:00",
    "Machines": "machine,shifts\nM,Day",
}


def answered(tables, **settings):
    named = {name.replace("_", " "): value for name, value in settings.items()}
    return adopt(with_settings(document(**tables), named))


def doubts(made):
    return [doubt.setting.name for doubt in doubts_in(made.faults)]


def links(made):
    return {k.step: [link.before.step for link in o.after] for k, o in made.plan.operations.items()}


def work(made):
    return [operation.modes[0].work for operation in made.plan.operations.values()]


@pytest.mark.parametrize(("case", "right", "answer"), ANSWERS, ids=[row[0] for row in ANSWERS])
def test_each_case_raises_its_doubt_and_the_answer_settles_it(case, right, answer):
    (measure, value), (setting, reading) = right.split(), answer.split("=")
    (doubt,) = doubts_in(load(CASES / case).faults)
    assert f'"{setting}" to "{reading}"' in doubt.text
    settled = adopt(with_settings(read(CASES / case), {setting: reading}))
    assert not doubts(settled)
    if case == "steps-out-of-order":
        assert links(settled) == {"10": [], "20": ["10"], "30": ["20"], "1": []}
    elif case == "run-time":
        assert [m.setup + m.work for m in settled.plan.operations["A", "10"].modes] == [int(value)]
    else:
        assert built(settled).verdict.measures[measure] == int(value)
    as_it_was = adopt(with_settings(read(CASES / case), {setting: doubt.readings[0][0]}))
    assert (as_it_was.plan, doubts(as_it_was)) == (load(CASES / case).plan, [])


def test_no_example_or_sample_raises_a_doubt():
    samples = [adopt(s.document) for kind in installed().kinds[:1] for s in kind.samples()]
    assert [
        doubts(made) for made in (*samples, *(load(e.path) for e in EXAMPLES)) if doubts(made)
    ] == []


@pytest.mark.parametrize(
    "tables",
    [
        {"Routes": f"{HEAD}\nA,1,M1,3\nB,1,M1,3\nA,1,M2,4"},
        {"Routes": f"{HEAD},skills\nA,1,M,3,X x2\nA,1,M,5,X", "Workers": "worker,skills\nW,X"},
        {"Routes": f"{HEAD},per piece\nA,1,M,30,1\nA,1,M,5,2"},
        {"Routes": f"{HEAD}\nA,M3,M3,1\nA,M1,M1,1\nB,10.25,M,1\nB,10.5,M,1\nC,1.9,M,1\nC,1.10,M,1"},
        {"Routes": f"{HEAD},after\nA,2,M,1,1\nA,1,M,1,-"},
        {"Routes": f'{HEAD}\nA,1,"Saw, large",3'},
        {"Routes": f'{HEAD}\nA,1,"M1, M2",3', "Machines": 'machine\n"M1, M2"\nM1'},
        {"Routes": "route,step,duration\nX,1,3\nY,1,3", "Jobs": "job,route\nA,X"},
        {"Routes": f"{HEAD}\nA,1,M,37.5\nA,2,M,90", "Settings": MONDAY},
        {"Routes": f"{HEAD}\nA,1,M,1:30\nA,2,M,2 d", "Settings": MONDAY},
        {"Routes": f"{HEAD},min wait\nA,1,M,5,2 d", "Settings": MONDAY, **DAYS},
        {"Routes": f"{HEAD},release\nA,1,M,5,2027-03-16", "Settings": MONDAY},
    ],
)
def test_what_has_one_reading_raises_none(tables):
    assert doubts(study(**tables)) == []


@pytest.mark.parametrize(
    ("setting", "tables"),
    [
        ("repeated step", {"Routes": f"{HEAD}\nA,1,M,3\nA,1,M,4"}),
        ("repeated step", {"Routes": f"{HEAD},start,end\nA,x,M,3,1,4\nA,x,N,4,4,8"}),
        ("step order", {"Routes": f"{HEAD}\nA,Op 100,M,3\nA,Op 20,M,4"}),
        ("list separator", {"Routes": f'{HEAD},after\nA,1,M,3\nA,2,M,3\nA,3,M,3,"1,2"'}),
        ("decimal", {"Routes": f"{HEAD},quantity\nA,1,M,3,1.250"}),
        ("working day", {"Routes": f"{HEAD} (d)\nA,1,M,2", "Settings": MONDAY, **DAYS}),
        (
            "duration unit",
            {"Routes": f"{HEAD}\nA,1,M,3600\nA,2,M,5400\nA,3,M,900", "Settings": MONDAY},
        ),
        (
            "duration unit",
            {
                "Routes": f"{HEAD},due"
                + "".join(f"\n{n},1,M,4,2027-03-22 12:00" for n in range(10)),
                "Settings": MONDAY,
            },
        ),
        (
            "date alone",
            {
                "Routes": f"{HEAD}\nA,1,M,5",
                "Absences": "resource,from,to\nM,16 Mar 2027,16 Mar 2027",
                "Settings": MONDAY,
            },
        ),
    ],
)
def test_more_causes_even_beside_errors(setting, tables):
    assert doubts(answered(tables)) == [setting]


def test_a_step_done_again_leaves_true_alternatives_and_the_tables_alone():
    routes = f"{HEAD},after\nA,Grind,G,1\nA,Mill,M1,1\nA,Mill,M2,1\nA,Grind,G,1\nA,Pack,P,1,Grind"
    made = answered({"Routes": routes}, repeated_step="again")
    assert links(made) == {
        "Grind": [],
        "Mill": ["Grind"],
        "Grind (2)": ["Mill"],
        "Pack": ["Grind (2)"],
    }
    assert made.document.get("Routes") == document(Routes=routes).get("Routes")
    assert "row 4, step: this row offers another way" in made.faults[0].text


def test_parallel_steps_by_number_share_what_they_follow_and_what_follows_them():
    routes = f"{HEAD}\nA,30,P,1\nA,20,W,1\nA,10,S,1\nA,20,X,1"
    made = answered({"Routes": routes}, repeated_step="parallel", step_order="numbers")
    assert links(made) == {"10": [], "20": ["10"], "20 (2)": ["10"], "30": ["20", "20 (2)"]}
    diagram = made.kind._illustrate(made, Place("Routes", 0))
    assert [node.layer for node in diagram.nodes] == [0, 1, 1, 2]


def test_a_working_day_is_for_work_and_not_for_waits():
    routes = f"{HEAD},min wait\nA,1,M,1d 2h\nA,2,M,0.5,1"
    made = answered({"Routes": routes, "Settings": MONDAY}, working_day="7.5", duration_unit="d")
    assert (work(made), made.plan.operations["A", "2"].after[0].min_wait) == ([570, 225], 1440)
    too_long = answered({"Routes": routes, "Settings": MONDAY}, working_day="30 h")
    assert any("is not the length of a working day" in fault.text for fault in too_long.faults)


def test_commas_in_amounts_do_not_separate():
    routes = 'job,step,duration,uses\nA,1,3,"Men: 2 for 1, 1 for 2, Crane"'
    made = answered({"Routes": routes, "Pools": "pool,size\nMen,2\nCrane,1"}, list_separator=",")
    assert [u.pool for u in made.plan.operations["A", "1"].modes[0].uses] == ["Men", "Men", "Crane"]


@pytest.mark.parametrize("answer", ["", "jobs"])
def test_a_removed_order_neither_comes_back_nor_raises_a_doubt(answer):
    tables = {
        "Routes": f"{HEAD}\nA,1,M,1\nB,1,M,1\nC,1,M,1",
        "Jobs": "job\nA" * bool(answer) or "job",
    }
    made = answered(tables, unlisted_routes=answer)
    made = made.with_document(without_orders(made.document, made.plan, {"A"}))
    assert (list(made.plan.jobs), doubts(made)) == (["B", "C"], [])


@pytest.mark.parametrize(
    ("words", "tables"),
    [
        ("the quantity is 0", {"Routes": f"{HEAD},qty\nA,1,M,3,0"}),
        ("read as a priority", {"Routes": f"{HEAD},Weight (kg)\nA,1,M,3,40"}),
        ("nobody works", {"Routes": f"{HEAD}\nA,1,M,3", "Shifts": "shift,from,to\nDay,0,9"}),
        ("No step has a machine", {"Routes": "job,step,Maschine,duration\nA,1,Saw,3\nB,1,Saw,3"}),
        ("looks like a unit", {"Routes": f"{HEAD},TimeUnit\nA,1,M,3,h"}),
        ("are two machines", {"Routes": f"{HEAD}\nA,1,CNC-01,3\nB,1,CNC 1,3\nC,1,CNC 10,3"}),
    ],
)
def test_warnings_say_what_follows(words, tables):
    (warning,) = study(**tables).faults
    assert words in warning.text
