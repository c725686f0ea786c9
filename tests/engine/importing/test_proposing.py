"""A whole recipe is proposed, by the headers' names and by what the columns hold."""

from random import Random

import pytest

from ganttry.engine import load, solve
from ganttry.engine._importing.account import account, totals
from ganttry.engine._importing.blocks import blocks_on
from ganttry.engine._importing.importing import imported
from ganttry.engine._importing.proposing import propose
from ganttry.engine._importing.words import heading
from ganttry.engine._storage.raw import Sheet
from ganttry.engine.shop import Key
from ganttry.resources import FOLDER
from support.exports import SAMPLES, START, brought_in, routes, written

TWO_JOBS = {"A": "Saw 30, Mill 20, Drill 15", "B": "Mill 40, Saw 10"}
ROWS = "A,10,Saw,30 | A,20,Mill,20 | A,30,Drill,15 | B,10,Mill,40 | B,20,Saw,10"


@pytest.fixture
def bring(tmp_path):
    def bring(settings=None, **sheets):
        return brought_in(written(tmp_path / "export", **sheets), settings=settings)

    return bring


def doubts(result):
    return [question.setting for question in result.questions]


@pytest.mark.parametrize(
    ("case", "makespan"),
    [
        ("orders-and-routings", 70),
        ("another-language", 105),
        ("column-per-step", 60),
        ("two-matrices", 6),
        ("continued-rows", 60),
        ("changeover-grid", 41),
        ("codes-and-names", 50),
        ("skill-grid", 60),
    ],
)
def test_each_layout_gives_its_answer(case, makespan):
    study = brought_in(SAMPLES / case, settings=START).study
    assert solve(study, time_limit=20, threads=1).study.verdict.measures["makespan"] == makespan


def test_an_erps_workbook_needs_nothing_but_a_start():
    asked = brought_in(SAMPLES / "monday.xlsx")
    assert (asked.sound, doubts(asked)) == (False, ["start"])
    result = brought_in(SAMPLES / "monday.xlsx", settings={"start": "2027-01-11 06:00"})
    found, plan = totals(result), result.study.plan
    assert (found.jobs, found.operations, found.work.total()) == (60, 338, 67_605)
    assert (result.problems, result.questions) == ((), ())
    assert plan.workers["E07"].skills == ("Saw", "Lathe", "Grind")
    assert list(plan.machines["VMC-2"].calendar.windows(0, 1440)) == [
        (0, 240),
        (270, 750),
        (780, 1020),
    ]
    (plating,) = plan.operations[Key("WO-24108", "50")].modes
    assert (plating.machine, plating.outside, plating.work) == ("PLATER", True, 4 * 1440)
    assert plan.clock.cell(plan.jobs["WO-24101"].due) == "2027-01-14 00:00"


@pytest.mark.parametrize(
    "header",
    [
        "Routing_ID,OpSeq,WorkCenterCode,ProcessingTimeMinutes",
        "Auftragsnummer,Arbeitsgang,Maschine,Bearbeitungszeit",
        "Orden de fabricación,Operación,Máquina,Duración",
        "N° OF,Phase,Poste de charge,Temps opératoire",
        "Commessa,Fase,Centro di lavoro,Tempo di lavorazione",
        "Ordem de produção,Operação,Centro de trabalho,Duração",
        "Werkorder,Bewerking,Werkplek,Bewerkingstijd",
        "Nr zlecenia,Operacja,Stanowisko,Czas operacji",
        "İş Emri No,Operasyon,Tezgah,İşlem Süresi",
        "工单号,工序,设备名称,加工时间(分钟)",
        "製造指図,工程,作業区,作業時間（分）",
        "작업지시번호,공정,설비명,소요시간(분)",
        "Wrok order,Operaton,Mashine,Duraton",
        "Job,Order,Machine,Time",
        "Product,Order,Machine,Time",
    ],
)
def test_headers_are_known_in_twelve_languages_and_with_typing_errors(bring, header):
    result = bring(export=f"{header} | {ROWS}")
    assert routes(result) == TWO_JOBS
    assert [key.step for key in result.study.plan.operations] == ["10", "20", "30", "10", "20"]


@pytest.mark.parametrize(
    "text",
    [
        f"ZX1,ZX2,ZX3,ZX4 | {ROWS}",
        ROWS,
        "Q,R,S,T | 30,Saw,A,1 | 40,Mill,B,1 | 20,Mill,A,2 | 10,Saw,B,2 | 15,Drill,A,3",
        "Q,R,S | A,Saw,30 | A,Mill,20 | A,Drill,15 | B,Mill,40 | B,Saw,10",
        "Job,Foo 1,Bar 1,Foo 2,Bar 2,Foo 3,Bar 3 | A,Saw,30,Mill,20,Drill,15"
        " | B,Mill,40,Saw,10,-,-",
        "Job,Machine,Time,Machine,Time,Machine,Time | A,Saw,30,Mill,20,Drill,15"
        " | B,Mill,40,Saw,10,,",
        "Job,Cut,,Bore,,Trim, | ,Machine,Min,Machine,Min,Machine,Min"
        " | A,Saw,30,Mill,20,Drill,15 | B,Mill,40,Saw,10,,",
        "Week 9,,, | Plant:,North,Printed:,2027-03-01 |  | Order,Op,Machine,Time | ,,,min"
        " | A,10,Saw,30 | A,20,Mill,20 | A,30,Drill,15 | A Total,,,65 |  | Order,Op,Machine,Time"
        " | B,10,Mill,40 | B,20,Saw,10 | Total,,,115 | Printed by the ERP at night,,,",
        "Order,Op,Machine,Time | A,,, | ,10,Saw,30 | ,20,Mill,20 | ,30,Drill,15"
        " | B,,, | ,10,Mill,40 | ,20,Saw,10",
        "Case,Activity,Resource,Start,End | A,Bore,Mill,2027-03-01 09:00,2027-03-01 09:20"
        " | A,Cut,Saw,2027-03-01 08:00,2027-03-01 08:30"
        " | A,Cut,Drill,2027-03-02 08:00,2027-03-02 08:15"
        " | B,Face,Mill,2027-03-01 23:40,2027-03-02 00:20"
        " | B,Cut,Saw,2027-03-02 01:00,2027-03-02 01:10",
        "Job,Machine,Start date,Start time,End date,End time"
        " | A,Saw,13.3.2027,08:00,13.3.2027,08:30"
        " | A,Mill,13.3.2027,23:50,14.3.2027,00:10 | A,Drill,14.3.2027,08:00,14.3.2027,08:15"
        " | B,Mill,13.3.2027,08:00,13.3.2027,08:40 | B,Saw,13.3.2027,09:00,13.3.2027,09:10",
        "Job,Machine,Start,Finish | A,Saw,0,30 | B,Mill,0,40 | A,Mill,40,60 | B,Saw,40,50"
        " | A,Drill,60,75",
        'Job,Op1,Op2,Op3 | A,"(Saw, 30)","(Mill, 20)",Drill(15) | B,Mill: 40,Saw: 10,',
        'Job,Route,Times | A,Saw-Mill-Drill,"[30, 20, 15]" | B,Mill-Saw,"[40, 10]"',
        "Job,Process,Time | A,Saw,30 | A,Mill,20 | A,Drill,15 | B,Mill,40 | B,Saw,10",
        "Order,Work order qty,Work center,Real duration,Expected duration | A,9,Saw,0,30"
        " | A,9,Mill,0,20 | A,9,Drill,0,15 | B,7,Mill,0,40 | B,7,Saw,0,10",
        "Job,Machine,Time | A,Saw,0:30 | A,Mill,20 min | A,Drill,900 Sek. | B,Mill,40 | B,Saw,10",
    ],
    ids=lambda text: text[:24],
)
def test_one_plan_in_many_shapes(bring, text):
    assert routes(bring(export=text)) == TWO_JOBS


def test_nameless_orders_are_joined_to_nameless_routings_by_their_keys(bring):
    result = bring(
        START,
        t1="F1,F2,F3,F4 | 7001,PX-1,10,2027-03-05 | 7002,PX-2,20,2027-03-09"
        " | 7003,PX-1,5,2027-03-08",
        t2="G1,G2,G3,G4 | PX-1,20,MILL,2 | PX-1,10,SAW,1 | PX-2,10,SAW,3 | PX-2,20,MILL,4",
    )
    assert routes(result) == {
        "7001": "SAW 10, MILL 20",
        "7002": "SAW 60, MILL 80",
        "7003": "SAW 5, MILL 10",
    }
    assert result.study.plan.jobs["7001"].due == 5 * 1440 - 360
    assert sorted(doubts(result)) == ["duration unit", "run time"]
    assert any("by what they hold" in problem.text for problem in result.problems)


def test_numbered_machines_are_told_from_steps_and_times(bring):
    text = "a,b,c,d | 0,0,2,11 | 0,1,0,37 | 0,2,1,6 | 1,0,1,8 | 1,1,2,5 | 1,2,0,10"
    assert routes(bring(export=text)) == {"0": "2 11, 0 37, 1 6", "1": "1 8, 2 5, 0 10"}


def test_a_log_with_a_row_for_each_event(bring):
    events = ("Cut,08:00,start", "Bore,08:10,start", "Cut,08:30,complete", "Bore,08:50,complete")
    rows = (f"1,{event.replace(',', ',2027-03-01 ', 1)},{event[0]}1" for event in events)
    result = bring(log=" | ".join(("case,activity,timestamp,lifecycle,resource", *rows)))
    assert routes(result) == {"1": "C1 30, B1 40"}


def test_orders_reach_their_routings_through_a_list_and_other_sheets_are_named(bring):
    result = bring(
        heads="routing_id,product_id,revision | R-1,P-1,1 | R-2,P-2,1",
        operations="routing_id,seq,machine_type,setup_min,run_min_per_unit | R-1,10,CNC,5,1"
        " | R-2,10,SAW,0,3",
        orders="order_id,product_id,quantity | 1,P-1,10 | 2,P-2,5 | 3,P-1,1",
        machines="machine_id,machine_type,efficiency | S1,SAW,0.5 | C1,CNC,1 | C2,CNC,1",
        bom="product_id,material_id,quantity | P-1,X,2 | P-2,X,1",
    )
    assert routes(result) == {"1": "C1|C2 5+10", "2": "S1 30", "3": "C1|C2 5+1"}
    assert "Not read at all: bom." in map(str, result.problems)


def test_a_time_that_is_not_read_is_a_doubt(bring):
    text = "Order,Qty,Machine,Min/pc,Tooling hours | A,10,Saw,3,2"
    assert (routes(bring(export=text)), doubts(bring(export=text))) == (
        {"A": "Saw 30"},
        ["other time"],
    )
    assert routes(bring({"other time": "setup"}, export=text)) == {"A": "Saw 120+30"}


def test_a_row_that_a_stray_separator_has_shifted_is_refused(bring):
    result = bring(export="Order,Machine,Min | A,Saw,5 | B,Saw,1,5")
    assert "row 3 has more cells than the header's 3" in result.errors[0].text


@pytest.mark.parametrize(
    "text",
    [
        "Order,Customer,Machine,Min,Due | A,North,Saw,5,9 | Total 7,Total Oil,Saw,5, | C,X,Saw,5,",
        "Order,Machine,,Min,Due | A,Saw,,5,9 | B,Saw,,5,8 | C,Saw,,5,",
        "Order,Machine,Min,,Due,Note | A,Saw,5,,9,x | B,Saw,5,,8,y | C,Saw,5,,,",
    ],
)
def test_rows_and_columns_that_only_look_like_something_else_are_read(bring, text):
    result = bring(export=text)
    assert (len(routes(result)), result.study.plan.jobs["A"].due) == (3, 9)


HEADERS = "Order Part Op Seq Machine Machine1 Machine2 Time1 Time2 Min Setup Qty Due Status Start"
HEADERS += " End Priority Predecessors Employee Shift Days From To Unit Speed Skill Mon Foo A B 1 2"
CELLS = "A B M1 x 0 1 2 10 -1 1,5 1.500 2h 06:00 2027-03-04 03/04/2027 High Done Total #N/A - h ²"
CELLS += " Mon-Fri [1,2] M1(3) start end 80% 1e99 1/0"


def import_at_random(chance):
    def sheet(name):
        headers = chance.choices([*HEADERS.split(), ""], k=chance.randint(1, 6))
        pools = [chance.choices([*CELLS.split(), "", ""], k=chance.randint(1, 3)) for _ in headers]
        rows = [tuple(map(chance.choice, pools)) for _ in range(chance.randint(0, 6))]
        return Sheet(name, name, (tuple(headers), *rows))

    blocks = [block for name in "abc"[: chance.randint(1, 3)] for block in blocks_on(sheet(name))]
    result = imported(blocks, propose(blocks, START if chance.random() < 0.5 else {}))
    assert result.sound or result.errors
    assert list(account(result)) or not blocks


def test_any_sheets_give_a_plan_or_a_reason():
    for seed in range(400):
        import_at_random(Random(seed))


def test_two_nameless_times_are_asked_about(bring):
    result = bring(export="Job,Step,Machine,Foo,Bar | A,1,Saw,30,5 | A,2,Mill,20,7")
    assert "the time that a step takes. Not read so far: Foo, Bar." in result.errors[0].text


@pytest.mark.parametrize(
    ("header", "unit", "per_piece"),
    [
        ("Run (sec/pc)", "s", True),
        ("Rate pcs/h", "pieces per h", True),
        ("Std Hrs per 100", "h per 100", True),
        ("setup_hours_per_batch", "h", False),
        ("Std Time", "", None),
        ("Rüstzeit [Std]", "h", None),
        ("Stück/Std", "pieces per h", True),
        ("加工時間", "", None),
        ("Cost per hour", "", None),
    ],
)
def test_a_header_says_its_unit(header, unit, per_piece):
    assert (heading(header).unit, heading(header).per_piece) == (unit, per_piece)


@pytest.mark.parametrize(
    ("columns", "cells", "work"),
    [
        ("Run (sec/pc)", "90", "105"),
        ("Output (pcs/h)", "7", "600"),
        ("Hours per 100", "2", "84"),
        ("Machine time,Unit,Base qty", "2,H,100", "84"),
        ("Setup (h),Run time (min)", "0.5,2", "30+140"),
        ("Run time (min)", "2", "2"),
    ],
)
def test_times_are_converted(bring, columns, cells, work):
    result = bring(START, export=f"Order,Qty,Machine,{columns} | A,70,Saw,{cells}")
    assert routes(result) == {"A": f"Saw {work}"}


def test_bare_fractions_in_a_dated_plan_are_hours_until_it_is_settled(bring):
    text = "Order,Machine,Time,Due | A,Saw,1.5,2027-03-02 | B,Saw,2,2027-03-02"
    result = bring(START, export=text)
    assert (routes(result)["A"], doubts(result)) == ("Saw 90", ["duration unit"])
    result = bring(START | {"duration unit": "d", "working day": "24 h"}, export=text)
    assert (routes(result)["A"], doubts(result)) == ("Saw 2160", [])


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        ("Job,M1,M2,M3 | A,3,0,5 | B,2,4,1", {}, {"A": "M1 3, M3 5", "B": "M1 2, M2 4, M3 1"}),
        ("Job,Cutting (min),Welding (min) | A,3,5", {}, {"A": "Cutting 3, Welding 5"}),
        ("Job,M1,M2 | A,3,5", {"machine columns": "alternatives"}, {"A": "M1 3 or M2 5"}),
        ("Job,Op,M1,M2 | A,1,3,5 | A,2,-,4", {}, {"A": "M1 3 or M2 5, M2 4"}),
        ("Machine,J1,J2 | Saw,3,5 | Mill,2,4", {}, {"J1": "Saw 3, Mill 2", "J2": "Saw 5, Mill 4"}),
        (",1,2 | A,3,5 | B,2,4", {}, {"A": "1 3, 2 5", "B": "1 2, 2 4"}),
        ('Job,Op,Machines,Time | A,1,"M1, M2",3 | A,2,M2,4', {}, {"A": "M1|M2 3, M2 4"}),
        ("Job,Op,Machine,Alt machine,Time | A,1,M1,M2,3", {}, {"A": "M1|M2 3"}),
        ("Job,Op,Machine,Time | A,1,M1,3 | A,1,M2,5", {}, {"A": "M1 3 or M2 5"}),
        ("Job,Op,Machine,Time | A,Cut,M1,3 | A,Cut,M1,5", {}, {"A": "M1 3, M1 5"}),
    ],
)
def test_columns_and_rows_of_machines(bring, text, settings, expected):
    assert routes(bring(settings, export=text)) == expected


def test_two_matrices_may_share_a_sheet_and_come_in_any_order(bring):
    times = "Times,, | Job,Op 1,Op 2 | J1,13,2 | J2,4,11"
    text = f"{times} |  | Machines,, | Job,Op 1,Op 2 | J1,0,1 | J2,1,0"
    assert routes(bring(export=text)) == {"J1": "0 13, 1 2", "J2": "1 4, 0 11"}


def test_tables_side_by_side_are_found_and_other_sheets_are_left_alone(bring):
    result = bring(
        START,
        export="Order,Part,Qty,,Part,Machine,Min/pc | 1,P,2,,P,Saw,3 | 2,P,4,,P,Mill,5"
        " | 3,Q,1,,Q,Saw,7"
        " | ,,,,Q,Mill,1",
        stock="Part,Qty | P,500 | Q,7",
        phones="Name,Number | Gate,201 | Stores,202",
    )
    assert routes(result) == {"1": "Saw 6, Mill 10", "2": "Saw 12, Mill 20", "3": "Saw 7, Mill 1"}
    assert [part.sheet for part in result.recipe.parts if not part.table] == ["phones", "stock"]


def test_an_order_with_several_items_is_a_job_for_each(bring):
    result = bring(
        START,
        heads="Sales order,Customer,Delivery date | S1,North,2027-03-02 | S2,South,2027-03-03",
        items="Sales order,Item,Quantity | S1,P,2 | S1,Q,3 | S2,P,1",
        routings="Item,Machine,Cycle time (min) | P,Saw,10 | Q,Mill,5",
    )
    assert routes(result) == {"S1 / P": "Saw 20", "S1 / Q": "Mill 15", "S2 / P": "Saw 10"}
    job = result.study.plan.jobs["S1 / Q"]
    assert (job.customer, job.due) == ("North", 2 * 1440 - 360)


def test_machines_and_times_may_stand_in_a_list_of_operations(bring):
    result = bring(
        steps="Job,Seq,Operation | A,1,Cut | A,2,Bore | B,1,Bore",
        times="Operation,Machine,Minutes | Cut,Saw,30 | Bore,Mill,20 | Bore,Drill,25",
    )
    assert routes(result) == {"A": "Saw 30, Mill 20 or Drill 25", "B": "Mill 20 or Drill 25"}


def test_speeds_a_shared_sequence_and_a_matrix_of_steps(bring):
    result = bring(
        tasks="Job,Task,Sequence,Usable,Pieces | 0,0,0,[0 1],600 | 0,1,1,[1],300 | 0,2,1,[0],100"
        " | 0,3,2,[0],200".replace("Usable", "Usable_Machines"),
        speeds="Machine,RunSpeed | 0,100 | 1,50",
        matrix=",0_0,0_1,0_2,0_3 | 0_0,-1,-1,-1,-1 | 0_1,4,-1,2,-1 | 0_2,5,3,-1,-1 | 0_3,6,7,8,-1",
    )
    assert routes(result) == {"0": "0 6 or 1 12, 1 6, 0 1, 0 2"}
    plan = result.study.plan
    before = {
        op.key.step: [link.before.step for link in op.after] for op in plan.operations.values()
    }
    assert before == {"0": [], "1": ["0"], "2": ["0"], "3": ["1", "2"]}
    assert plan.machines["0"].changeovers == {
        ("0_0", "0_2"): 5,
        ("0_0", "0_3"): 6,
        ("0_2", "0_3"): 8,
    }


def test_a_list_of_tasks_is_one_project(bring):
    result = bring(
        tasks="ID,Task name,Duration,Predecessors,Assigned to | 1,Dig,2 days,,Ann"
        " | 2,Buy,1 day,-,Bo"
        ' | 3,Pour,3 days,"1,2","Ann, Bo" | 4,Cure,1 day,3SS+1,'
    )
    assert routes(result) == {"tasks": "- 2, - 1, - 3, - 1"}
    operations = list(result.study.plan.operations.values())
    assert [[link.before.step for link in op.after] for op in operations] == [
        [],
        [],
        ["1", "2"],
        ["3"],
    ]
    assert (operations[2].name, operations[2].modes[0].skills) == ("Pour", (("Ann", 1), ("Bo", 1)))
    assert (operations[3].after[0].type, operations[3].after[0].min_wait) == ("SS", 1)


@pytest.mark.parametrize(
    ("cells", "settings", "weights"),
    [
        (("High", "Low"), {}, [4, 1]),
        (("1", "5"), {}, [5, 1]),
        (("1", "5"), {"most urgent": "highest"}, [1, 5]),
    ],
)
def test_priorities_become_weights(bring, cells, settings, weights):
    text = "Order,Machine,Min,Priority,Weight (kg) | A,Saw,1,{},90 | B,Saw,1,{},7".format(*cells)
    assert [job.weight for job in bring(settings, export=text).study.plan.jobs.values()] == weights


def test_every_row_is_read_or_left_out_for_a_reason(bring):
    result = bring(
        orders="Order,Status | A,Released | B,TECO | C,On hold | D,Storniert | E,Odd",
        steps="Order,Op,Machine,Min | A,1,Saw,1 | B,1,Saw,2 | C,1,Saw,3 | D,1,Saw,4 | E,1,Saw,5",
    )
    assert (list(routes(result)), doubts(result)) == (["A", "E"], ["unknown status"])
    assert [(reading.count, reading.reasons) for reading in result.readings] == [
        (3, {"Status is TECO": 1, "Status is Storniert": 1}),
        (3, {"its order is left out": 2}),
    ]


def test_an_order_without_steps_is_named_and_goes_only_if_asked_to(bring):
    sheets = {"orders": "Order,Part | 1,P | 2,Q", "routing": "Part,Machine,Min | P,Saw,5"}
    assert "row 3: this order has no steps: 2 (Q)" in bring(**sheets).errors[0].text
    assert list(routes(bring({"orders without steps": "leave out"}, **sheets))) == ["1"]


@pytest.mark.parametrize(
    ("settings", "expected", "open_doubts"),
    [
        ({}, {"A": "Saw 1, Mill 2", "B": "Saw 3"}, ["unlisted routes"]),
        ({"unlisted routes": "ignore", "step order": "rows"}, {"A": "Mill 2, Saw 1"}, []),
    ],
)
def test_an_unlisted_order_and_the_order_of_steps(bring, settings, expected, open_doubts):
    steps = "Order,Op,Machine,Min | A,20,Mill,2 | A,10,Saw,1 | B,10,Saw,3"
    result = bring(settings, steps=steps, orders="Order,Due | A,9")
    assert (routes(result), doubts(result)) == (expected, open_doubts)


def test_a_fault_is_named_by_the_exports_own_sheet_row_and_header(bring):
    result = bring(
        week="Report,,, |  | Auftrag,Vorgang,Maschine,Dauer | A,20,Saw,soon | A,10,Mill,5"
        " | A,30,Mill,5"
    )
    assert result.errors[0].text.startswith('week, row 4, Dauer: "soon" is not a duration')


@pytest.mark.parametrize("cells", ["soon,1", "5,n/a"])
def test_a_faulty_time_is_never_dropped(bring, cells):
    result = bring(week=f"Order,Machine,Setup,Min | A,Saw,{cells} | B,Saw,5,1 | C,Saw,5,1")
    assert "is not a duration" in result.errors[0].text


def test_an_ambiguous_date_is_asked_about(bring):
    text = "Order,Machine,Min,Due | A,Saw,5,03/04/2027"
    assert doubts(bring(START, export=text)) == ["date order"]
    plan = bring(START | {"date order": "month first"}, export=text).study.plan
    assert plan.clock.cell(plan.jobs["A"].due) == "2027-03-05 00:00"


@pytest.mark.parametrize("due", ["2027年3月4日", "20270304", "46450", "4 Mar 2027"])
def test_dates_in_other_spellings(bring, due):
    plan = bring(START, export=f"Order,Machine,Min,Due | A,Saw,5,{due}").study.plan
    assert plan.clock.cell(plan.jobs["A"].due) == "2027-03-05 00:00"


def test_a_roster_an_operators_grid_and_holidays(bring):
    result = bring(
        START,
        steps="Order,Machine,Min | A,Saw,5 | A,Mill,5",
        hours="Schicht,Tage,Von,Bis | Früh,Mo-Fr,06:00,14:00 | Nacht,Mo-Fr,22:00,06:00",
        roster="Name,2027-03-01,2027-03-02,2027-03-03 | Ann,Früh,Nacht,Früh | Bo,frei,08:00-10:00,",
        grid="Operator,Saw,Mill | Ann,3,0 | Bo,,1",
        holidays="Date,Holiday | 2027-03-03,Fair",
    )
    plan = result.study.plan
    assert [op.modes[0].skills for op in plan.operations.values()] == [
        (("Saw", 1),),
        (("Mill", 1),),
    ]
    hours = {name: list(w.calendar.windows(0, 9000)) for name, w in plan.workers.items()}
    assert hours == {"Ann": [(0, 480), (2400, 2520)], "Bo": [(1560, 1680)]}


def test_a_colour_of_the_order_is_the_family_of_its_steps(bring):
    result = bring(
        orders="Order,Part,Shade | 1,P,Red | 2,P,Blue",
        routing="Part,Machine,Min | P,Booth,5",
        cleaning="From colour,To colour,Min | Red,Blue,7 | Blue,Red,9",
    )
    plan = result.study.plan
    assert [op.modes[0].family for op in plan.operations.values()] == ["Red", "Blue"]
    assert plan.machines["Booth"].changeovers == {("Red", "Blue"): 7, ("Blue", "Red"): 9}


def test_a_grid_of_changeovers_is_for_the_machine_that_its_sheet_is_named_after(bring):
    result = bring(
        steps="Order,Machine,Min | A,Saw,5 | A,Mill,5 | B,Saw,5 | B,Mill,5",
        setups_saw="From/To,A,B | A,0,1 | B,2,0",
        setups_mill="To/From,A,B | A,0,3 | B,4,0",
    )
    times = {name: m.changeovers["A", "B"] for name, m in result.study.plan.machines.items()}
    assert times == {"Saw": 1, "Mill": 4}


def test_actual_times_in_some_rows_are_progress(bring):
    result = bring(
        START,
        export="Order,Op,Machine,Min,Actual start,Actual end"
        " | A,10,Saw,30,2027-03-01 06:00,2027-03-01 06:45 | A,20,Mill,20,,",
    )
    plan = result.study.plan
    assert (plan.now, plan.progress[Key("A", "10")].finished, len(plan.progress)) == (45, 45, 1)


@pytest.mark.parametrize("name", ["machine-shop", "house", "branch-line", "ward"])
def test_a_plans_own_tables_come_in_unchanged(name):
    own, result = load(FOLDER / "examples" / name), brought_in(FOLDER / "examples" / name)
    assert result.study.kind is own.kind
    if own.kind.name == "shop":
        assert result.study.plan.jobs == own.plan.jobs
    assert not result.errors


@pytest.mark.parametrize(
    ("pattern", "jobs", "operations", "machines", "work"),
    [
        ("mcfadd-*", 50, 222, 8, None),
        ("wurmen-*", 10, 100, 10, 5109),
        ("simod-*", 225, 4503, 46, 824_745),
        ("capacity-*", 4, 22, 6, 92.1),
    ],
)
def test_public_files(data_folder, pattern, jobs, operations, machines, work):
    found = totals(brought_in(*sorted((data_folder / "own-files").glob(pattern))))
    assert (found.jobs, found.operations, found.machines) == (jobs, operations, machines)
    assert work in (None, float(found.in_units(found.work.total())))
