"""Schedules worked out by hand for each factory rule: one that is right, and ways to break it."""

import csv
from pathlib import Path

import pytest

from ganttry.engine import adopt, read
from ganttry.engine.shop import Schedule, check
from support import broken_rules, document, errors, study
from support.rule_optima import optimum
from support.rule_plans import rule_plan

SAMPLES = Path(__file__).parents[1] / "samples"
ANSWERS = {
    row["case"]: (SAMPLES / folder / row["case"], row["right answer"])
    for folder in ("rules", "floor")
    for row in csv.DictReader((SAMPLES / folder / "answers.csv").read_text().splitlines())
}
FRI, MON, TUE = "2027-03-05", "2027-03-08", "2027-03-09"
BEST = {
    "setup": "A,1,Saw,0,30,setup | A,1,Saw,30,230",
    "one-setter": "J1,1,Mill 1,0,30,setup,W1: Setter | J1,1,Mill 1,30,90"
    " | J2,1,Mill 2,30,60,setup,W1: Setter | J2,1,Mill 2,60,120",
    "units": "J1,1,Bench #1,0,60 | J2,1,Bench #1,60,120 | J3,1,Bench #2,0,60"
    " | J4,1,Bench #2,60,120",
    "speed": "A,1,Old saw,0,60",
    "cycles": "A,1,Press,0,180",
    "overlap": "A,1,Saw,0,100 | A,2,Mill,10,110",
    "overlap-fast-successor": "A,1,Saw,0,200 | A,2,Mill,110,210",
    "lots": "A,1,Saw 1,0,5,setup,,1 | A,1,Saw 1,5,55,,,1"
    " | A,1,Saw 2,0,5,setup,,2 | A,1,Saw 2,5,55,,,2",
    "first-changeover": "A,1,Booth,0,30,changeover | A,1,Booth,30,90",
    "changeover-crew": "J1,1,Line 1,0,30,changeover,W1: Setter | J1,1,Line 1,30,90"
    " | J2,1,Line 2,30,60,changeover,W1: Setter | J2,1,Line 2,60,120",
    "preferred-machine": "J1,1,Own mill,0,60 | J2,1,Subcontractor,0,60",
    "on-hold": "A,1,Saw,0,20 | B,1,Saw,0,30",
    "receipt": "A,1,Saw,100,130",
    "lead-time": "B,1,Saw,0,50 | A,1,Saw,200,230",
    "bill-of-materials": "Frames,1,Weld,0,50 | Bikes,1,Assembly,50,70",
    "tank": "Mix 1,1,Mixer,0,10 | Mix 2,1,Mixer,10,20 | Mix 3,1,Mixer,50,60"
    " | Fill 1,1,Filler,10,60 | Fill 2,1,Filler,60,110 | Fill 3,1,Filler,110,160",
    "oven": "J1,1,Oven,0,60 | J2,1,Oven,0,60 | J3,1,Oven,0,60 | J4,1,Oven,60,120"
    " | J5,1,Oven,60,120 | S,1,Oven,120,165",
    "no-buffer": "A,1,Saw,0,10 | B,1,Mill,0,50 | A,2,Mill,50,60 | C,1,Saw,50,60",
    "just-in-time": "B,1,Saw,60,90 | A,1,Saw,90,100",
    "night-tariff": "A,1,Furnace,60,90",
    "outside-process": f"A,1,Saw,{FRI} 08:00,{FRI} 09:00 | A,2,Plater,{FRI} 09:00,{TUE} 09:00"
    f" | A,3,Saw,{TUE} 09:00,{TUE} 10:00 | B,1,Plater,{FRI} 08:00,{TUE} 08:00",
    "working-day-wait": f"A,1,Saw,{FRI} 08:00,{FRI} 09:00 | A,2,Mill,{MON} 09:00,{MON} 10:00",
    "link-types": "P,1,,0,10 | P,2,,5,15 | P,3,,13,17",
    "decimal-times": "B,1,Saw,0,1.25 | A,1,Saw,1.25,3.75 | B,2,Mill,1.25,4.25",
    "finished-as-red": "A,1,Booth,0,5 | B,1,Booth,5,15,changeover | B,1,Booth,15,20",
    "pieces-done": "A,1,Saw,0,140",
    "scrap": "A,1,Saw,0,100 | A,2,Mill,100,180",
    "set-aside": "A,1,Saw,0,50 | B,1,Saw,50,120 | A,1,Saw,120,130,setup | A,1,Saw,130,190",
    "off-a-broken-machine": "A,1,Mill 1,0,100 | A,1,Mill 2,100,110,setup | A,1,Mill 2,110,160",
    "booked-out-of-order": "A,1,Saw,0,120 | A,2,Mill,60,150 | A,3,Bench,150,160",
    "frozen-shift": "A,1,Saw,20,30 | B,1,Saw,100,110",
}


def schedule_table(rows):
    header = "job,step,machine,start,end,kind,workers,lot"
    return document(Schedule="\n".join([header, *rows.split(" | ")])).tables[0]


def scheduled(made, rows):
    made = made.with_document(made.document.with_tables(schedule_table(rows)))
    assert not errors(made)
    return made


def case(name, rows):
    return scheduled(adopt(read(ANSWERS[name][0])), rows)


def changed(rows, old, new):
    assert old in rows
    return rows.replace(old, new)


@pytest.mark.parametrize("name", BEST)
def test_the_best_schedule_is_valid_and_has_the_right_answer(name):
    made = case(name, BEST[name])
    assert broken_rules(made) == []
    for answer in ANSWERS[name][1].split("; "):
        measure, value = answer.rsplit(" ", 1)
        found = made.kind._in_units(made.plan, [measure], made.verdict.measures[measure])
        assert found == float(value)
    again = adopt(made.with_schedule(made.schedule).document)
    assert set(again.schedule.pieces) == set(made.schedule.pieces)


def test_a_shortage_is_named_with_its_amount_order_and_time():
    assert ANSWERS.keys() - BEST.keys() == {"shortage"}
    assert broken_rules(case("shortage", "A,1,Saw,5,35")) == [
        "Brass runs short by 2 at 5, for A / 1."
    ]


BROKEN = [
    ("setup", "A,1,Saw,0,30,setup | ", "", "The setup for A / 1 is missing: it takes 30."),
    ("setup", "0,30,setup", "10,30,setup", "The setup for A / 1 gets 20, but needs 30."),
    ("setup", "0,30,setup", "230,260,setup", "ends at 260, after the work starts at 30."),
    ("setup", "Saw,0,30,setup", "Mill,0,30,setup", "is not on the machine that does the work."),
    ("setup", "30,setup | A,1,Saw,30,230", "9,setup | A,1,Saw,10,31,setup | A,1,Saw,31,231",
     "The setup for A / 1 pauses at 9, but may not be interrupted."),
    ("one-setter", "30,60,setup", "29,59,setup", "W1 works on both the setup for J1 / 1 and the"),
    ("one-setter", "30,60,setup,W1: Setter", "30,60,setup", "needs 1 with Setter at 30, and has 0"),
    ("units", "J4,1,Bench #2", "J4,1,Bench #1", "Bench #1 has both J2 / 1 and J4 / 1 at 60."),
    ("speed", "0,60", "0,30", "A / 1 gets 30 of work, but needs 60."),
    ("cycles", "0,180", "0,150", "A / 1 gets 150 of work, but needs 180."),
    ("overlap", "10,110", "9,109", "starts at 9, before A / 1 has its first lot ready at 10."),
    ("overlap-fast-successor", "110,210", "109,209", "with the last lot of A / 1 before 210."),
    ("lots", "A,1,Saw 2,0,5,setup,,2 | ", "", "The setup for A (lot 2) / 1 is missing"),
    ("first-changeover", "0,30,c", "1,30,c", "changeover of 30 from Red to Blue on Booth"),
    ("changeover-crew", "30,60,c", "20,50,c", "W1 works on both the changeover for J1 / 1 and"),
    ("changeover-crew", "60,changeover,W1: Setter", "60,changeover", "needs 1 with Setter at 30"),
    ("receipt", "100,130", "99,129", "Steel runs short by 20 at 99, for A / 1."),
    ("lead-time", "200,230", "199,229", "Steel runs short by 1 at 199, for A / 1."),
    ("bill-of-materials", "50,70", "49,69", "Frame runs short by 10 at 49, for Bikes / 1."),
    ("tank", "50,60", "49,59", "Syrup reaches 2 at 59, from Mix 3 / 1, but its max is 1."),
    ("oven", "J4,1,Oven,60,120", "J4,1,Oven,0,60", "has a size of 4, but there is room for 3."),
    ("oven", "120,165", "60,120", "has J4 / 1 and S / 1, which are not of one family."),
    ("oven", "120,165", "120,170", "The batch on Oven at 120 lasts 50, but needs 45."),
    ("oven", "J3,1,Oven,0,60", "J3,1,Oven,1,61", "Oven has both J1 / 1 and J3 / 1 at 1."),
    ("no-buffer", "Saw,50,60", "Saw,49,59", "Saw has both the finished A / 1 (waiting for its"),
    ("outside-process", f"{TUE} 08:00", f"{MON} 08:00", "but is due back at Tue 9 Mar 08:00."),
    ("working-day-wait", MON, "2027-03-06", "less than its min wait of 1 working day after"),
    ("link-types", "5,15", "4,14", "P / 2 starts at 4, less than its lag of 5 after P / 1 starts"),
    ("link-types", "13,17", "12,16", "P / 3 ends at 16, less than its lag of 2 after P / 2 ends"),
    ("decimal-times", "1.25,4.25", "1.24,4.24", "B / 2 starts at 1.24, before B / 1 ends at 1.25."),
    ("finished-as-red", "5,15,changeover | B,1,Booth,15,20", "5,10", "from Red to Blue on Booth"),
    ("pieces-done", "0,140", "0,130", "A / 1 gets 30 of work from now on, but needs 40."),
    ("scrap", "100,180", "100,200", "A / 2 gets 100 of work, but needs 80."),
    ("set-aside", "A,1,Saw,120,130,setup | ", "", "The setup for A / 1 is missing: it takes 10."),
    ("set-aside", "Saw,0,50", "Saw,0,60", "A / 1 was set aside on Saw at 50, and has not run"),
    ("set-aside", " | A,1,Saw,130,190", "", "A / 1 was set aside, and its rest is not in the"),
    ("off-a-broken-machine", "100,110,setup", "95,105,setup", "A / 1 starts at 95, before now"),
    ("frozen-shift", "100,110", "99,109", "B / 1 starts at 99, in the period that is frozen until"),
    ("frozen-shift", "20,30", "21,31", "A / 1 starts at 21, but is frozen at 20."),
]  # fmt: skip


@pytest.mark.parametrize(("name", "old", "new", "finding"), BROKEN)
def test_each_broken_rule_is_named(name, old, new, finding):
    """Against the plan as it was: what is frozen follows from the Schedule table."""
    plan, schedule = case(name, BEST[name]).plan, case(name, changed(BEST[name], old, new)).schedule
    assert finding in "\n".join(problem.text for problem in check(plan, schedule).problems)


NIGHT = {
    "Settings": "setting,value\nstart,2027-03-15 18:00\nobjective,makespan + flow time",
    "Shifts": "shift,days,from,to\nNight,Mon-Fri,22:00,06:00\nLate,Mon-Fri,14:00,23:00",
    "Machines": "machine,shifts,batch size,rate,set up for\nOven,Night,10,30,Soft",
    "Workers": "worker,skills,shifts\nAnn,Set; Load,Late\nBo,Load,Night\nCy,Load,Night",
    "Pools": "pool,size\nPower,100",
    "Tariffs": "pool,days,from,to,price\nPower,daily,06:00,00:00,0.3\nPower,daily,00:00,06:00,0.1",
    "Changeovers": "from,to,time,cost,interrupt\nSoft,Hard,20,45,no",
    "Jobs": "job,quantity,release\nA,3,\nB,1,2027-03-15 22:20",
    "Routes": """
        route,step,machine,duration,setup,setup skills,skills,family,size,max duration,uses,cost
        A,1,Oven,3 h,30,Set,Load,Hard,2 per piece,4 h,Power: 10,
        B,1,Oven,4 h,10,-,Load x2,Hard,4,,Power: 20,5
    """,
}
NIGHT_BEST = (
    "B,1,Oven,15 22:00,15 22:20,changeover | A,1,Oven,15 22:20,15 22:50,setup,Ann: Set"
    " | A,1,Oven,15 22:50,16 02:50,,Bo: Load; Cy: Load"
    " | B,1,Oven,15 22:50,16 02:50,,Bo: Load; Cy: Load"
)


def at_night(rows, **tables):
    dated = rows.replace(",15 ", ",2027-03-15 ").replace(",16 ", ",2027-03-16 ")
    return scheduled(study(**NIGHT | tables), dated)


def test_a_batch_on_a_night_shift_with_a_setter():
    made = at_night(NIGHT_BEST)
    assert broken_rules(made) == []
    costs = {
        name: made.verdict.measures[f"{name} cost"] for name in ("machine", "changeover", "energy")
    }
    assert costs == {"machine": 4 * 30 + 5, "changeover": 45, "energy": 30 * (70 * 3 + 170) / 600}
    assert made.verdict.measures["flow time"] == 2 * 270


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("; Cy: Load", "", "The batch on Oven at Mon 15 Mar 22:50 needs 2 with Load"),
        ("A,1,Oven,15 22:50,16 02:50", "A,1,Oven,15 22:50,16 01:50", "but A / 1 leaves at"),
        ("15 22:20,15 22:50,setup", "15 22:20,15 22:30,setup", "gets 10 min, but needs 30 min."),
        ("22:50", "23:05", "The setup for A / 1 has Ann at Mon 15 Mar 23:00, who is off then."),
        ("22:00,15 22:20,ch", "21:59,15 22:19,ch", "one piece, directly before the operation."),
        ("15 22:20", "15 22:19", "B / 1 starts at Mon 15 Mar 22:19, before its release"),
    ],
)
def test_the_batch_keeps_every_rule(old, new, finding):
    assert finding in "\n".join(broken_rules(at_night(changed(NIGHT_BEST, old, new))))


def test_a_batch_may_not_outlast_a_member():
    made = at_night(NIGHT_BEST, Routes=changed(NIGHT["Routes"], "piece,4 h", "piece,3:59"))
    assert broken_rules(made) == [
        "The batch on Oven at Mon 15 Mar 22:50 lasts 4 h, but A / 1 may stay only 3 h 59 min."
    ]


def test_a_lot_waits_for_material_and_its_order_counts_once():
    made = study(
        Settings="setting,value\nobjective,tardiness + earliness + flow time\nsetup,on change",
        Jobs="job,quantity,lot size,due,weight,after\nA,5,3,10,2,\nB,1,,30,,A",
        Routes="route,step,machine,setup,per piece,consumes\nA,1,Saw,2,1,Steel: 2\nB,1,Saw,1,1,",
        Materials="material,stock\nSteel,7",
        Receipts="material,at,quantity\nSteel,12,3",
    )
    rows = "A,1,Saw,1,3,setup,,1 | A,1,Saw,3,6,,,1 | A,1,Saw,12,14,,,2"
    rows += " | B,1,Saw,14,15,setup | B,1,Saw,20,21"
    verdict = scheduled(made, rows).verdict
    assert verdict.problems == ()
    wanted = {"tardiness": 8, "late jobs": 1, "completion": 49, "earliness": 9, "flow time": 20}
    assert wanted.items() <= verdict.measures.items()
    assert broken_rules(scheduled(made, changed(rows, "12,14", "11,13"))) == [
        "Steel runs short by 3 at 11, for A (lot 2) / 1."
    ]
    assert broken_rules(scheduled(made, f"{rows} | A,1,Saw,10,12,setup,,2")) == [
        "The setup for A (lot 2) / 1 at 10 is not needed."
    ]
    assert broken_rules(scheduled(made, changed(rows, "12,14", "16,18"))) == [
        "B / 1 starts at 14, before A (lot 2) ends at 18.",
        "Saw has both B / 1 and A (lot 2) / 1 at 16.",
    ]


def test_a_setup_pauses_over_a_break_and_follows_the_step_before():
    made = study(
        Absences="resource,from,to\nMill,6,8",
        Routes="route,step,machine,duration,setup,interrupt\nA,1,Saw,5,,\nA,2,Mill,2,3,breaks",
    )
    rows = "A,1,Saw,0,5 | A,2,Mill,5,6,setup | A,2,Mill,8,10,setup | A,2,Mill,10,12"
    assert broken_rules(scheduled(made, rows)) == []
    early = changed(rows, "5,6,setup | A,2,Mill,8,10", "4,6,setup | A,2,Mill,8,9")
    assert broken_rules(scheduled(made, early)) == ["A / 2 starts at 4, before A / 1 ends at 5."]


def test_jobs_without_buffers_may_swap_machines():
    made = study(
        Routes="route,step,machine,duration,blocks\nA,1,X,2,yes\nA,2,Y,1,\nB,1,Y,3,yes\nB,2,X,1,"
    )
    assert scheduled(made, "A,1,X,0,2 | B,1,Y,0,3 | A,2,Y,3,4 | B,2,X,3,4").valid


def test_finished_work_still_blocks_its_machine():
    made = study(
        Settings="setting,value\nnow,4",
        Routes="route,step,machine,duration,blocks\nA,1,X,2,yes\nA,2,Y,1,\nB,1,X,3,",
        Progress="job,step,started,finished\nA,1,0,2",
    )
    assert scheduled(made, "A,1,X,0,2 | A,2,Y,5,6 | B,1,X,5,8").valid
    assert not scheduled(made, "A,1,X,0,2 | A,2,Y,6,7 | B,1,X,5,8").valid


def test_work_under_way_has_consumed_and_has_sent_its_first_lot_ahead():
    made = study(
        Settings="setting,value\nnow,6",
        Jobs="job,quantity\nA,10",
        Materials="material\nSteel",
        Routes="route,step,machine,per piece,overlap,consumes\nA,1,X,1,5,Steel: 1\nA,2,Y,1,,",
        Progress="job,step,started,pieces done\nA,1,0,6",
    )
    assert scheduled(made, "A,1,X,0,10 | A,2,Y,6,16").valid


@pytest.mark.parametrize(
    ("tables", "best"),
    [
        (
            {
                "Settings": "setting,value\nobjective,10 tardiness + earliness",
                "Jobs": "job,due\nA,10\nB,10",
                "Routes": "route,step,machine,duration\nA,1,Saw,1\nB,1,Saw,3",
            },
            (1,),
        ),
        (
            {
                "Settings": 'setting,value\nobjective,"tardiness, energy cost"',
                "Jobs": "job,due\nA,10",
                "Pools": "pool,size\nPower,5",
                "Tariffs": "pool,from,to,price\nPower,0,6,3\nPower,6,8,1\nPower,8,20,2",
                "Routes": "route,step,machine,duration,uses\nA,1,Oven,3,Power: 1",
            },
            (0, 4),
        ),
        (
            {
                "Workers": "worker,skills\nAnn,Set",
                "Routes": "route,step,machine,duration,setup,setup skills\n"
                "A,1,X,2,1,Set\nB,1,Y,2,1,Set",
            },
            (4,),
        ),
        (
            {
                "Machines": "machine,batch size,set up for\nOven,2,Soft",
                "Changeovers": "time\n2",
                "Routes": "route,step,machine,duration,family\nA,1,Oven,2,Hard\nB,1,Oven,3,Hard",
            },
            (5,),
        ),
    ],
)
def test_trying_everything_finds_optima_that_are_known(tables, best):
    assert optimum(study(**tables).plan).score == best


def test_the_best_schedules_of_random_plans_need_every_piece():
    rules = ["setups", "changeovers", "batches", "blocks"]
    plans = [rule_plan(seed, rules, shape=(1, 1)) for seed in range(12)]
    solved = [(plan, best.schedule.pieces) for plan in plans if (best := optimum(plan))]
    assert len(solved) >= 8
    for plan, pieces in solved:
        for at in range(len(pieces)):
            assert not check(plan, Schedule(pieces[:at] + pieces[at + 1 :])).valid
