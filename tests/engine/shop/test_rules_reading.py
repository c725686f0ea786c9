"""The columns of the factory rules and of reports from the floor: what they mean, and bad cells."""

from datetime import datetime
from fractions import Fraction
from itertools import pairwise

import openpyxl
import pytest

from ganttry.engine import Place, Study, adopt, load
from ganttry.engine._solver import misfit
from ganttry.engine._study import term_in_units
from ganttry.engine.shop import FEATURES, RULES, Key, Link, LinkType, Pin
from ganttry.engine.shop._desk.edits import with_pins
from support import MONDAY, document, errors, study
from support.rule_plans import rule_study
from support.solvers import Scripted

A1, A2 = Key("A", "1"), Key("A", "2")
SAW = "route,step,machine,duration\nA,1,Saw,10"


def mode(made, key=A1):
    return made.plan.operations[key].modes[0]


def warnings(made):
    return [fault.text for fault in made.faults if fault.warning]


def test_speed_slows_the_cycles_but_not_the_setup():
    made = study(
        Jobs="job,quantity\nA,25 pcs",
        Machines="machine,speed\nPress,0.8",
        Routes="route,step,machine,setup,duration,per piece,pieces per cycle\nA,1,Press,7,1,6,10",
    )
    assert (mode(made).setup, mode(made).work) == (7, 24)  # 19 / 0.8 is 23.75


@pytest.mark.parametrize(
    ("cell", "crew"), [("", (("Run", 1),)), ("-", ()), ("set x2", (("Set", 2),))]
)
def test_the_crew_of_a_setup(cell, crew):
    routes = f"route,step,duration,setup,skills,setup skills\nA,1,5,1,Run,{cell}"
    assert mode(study(Routes=routes, Workers="worker,skills\nAnn,Run; Set")).setup_skills == crew


@pytest.mark.parametrize(
    ("cell", "share"),
    [("25%", Fraction(1, 4)), ("0.25", Fraction(1, 4)), ("10 pcs", Fraction(1, 4)), ("40", None)],
)
def test_an_overlap_is_a_share(cell, share):
    routes = f"route,step,duration,overlap\nA,1,5,{cell}"
    assert mode(study(Routes=routes, Jobs="job,quantity\nA,40")).overlap == share


@pytest.mark.parametrize(
    ("cell", "link"),
    [
        ("10 SS+2 h", Link(Key("A", "10"), 120, None, LinkType.SS)),
        ("10ff", Link(Key("A", "10"), 0, None, LinkType.FF)),
        ("10 FS-1 d", Link(Key("A", "10"), -1440)),
        ("10 SF + 2 working days", Link(Key("A", "10"), 0, None, LinkType.SF, 2)),
        ("10 SS", Link(Key("A", "10 SS"))),
    ],
)
def test_links_of_project_tools(cell, link):
    routes = f"route,step,duration,after\nA,10,5,-\nA,10 SS,5,-\nA,2,5,{cell}"
    assert study(Routes=routes, Settings=MONDAY).plan.operations[A2].after == (link,)


def test_a_renamed_step_keeps_its_typed_links():
    made = study(Routes="route,step,duration,after\nA,10,5,-\nA,100,5,-\nA,2,5,10 SS+2; 100 FF")
    edited = made.kind.edit(made.document, Place("Routes", 0, "step"), "Cut")
    assert edited.get("Routes").rows[2][3] == "Cut SS+2; 100 FF"


def test_the_name_of_a_work_centre_stands_for_its_units():
    plan = study(
        Settings="setting,value\nnow,5",
        Machines="machine,units,group\nMill,2,Cutting\nSaw,,Cutting",
        Routes="route,step,machine,duration,family\nA,1,Mill,9,Red\nB,1,Mill,9,Blue\nC,1,Cutting,9,",
        Absences="resource,from,to\nMill,20,30\nMill #2,40,50",
        Changeovers="machine,time\nMill,3\nMill #2,4",
        Progress="job,step,machine,started\nA,1,Mill,0\nB,1,,1",
        Pins="job,step,machine\nC,1,Mill",
    ).plan
    first, second = plan.machines["Mill #1"], plan.machines["Mill #2"]
    assert (first.calendar.gaps(0, 99), second.calendar.gaps(0, 99)) == (
        [(20, 30)],
        [(20, 30), (40, 50)],
    )
    assert (first.changeovers["Red", "Blue"], second.changeovers["Red", "Blue"]) == (3, 4)
    assert [progress.machine for progress in plan.progress.values()] == ["Mill #1", "Mill #2"]
    assert [mode.machine for mode in plan.modes_left(Key("C", "1"))] == ["Mill #1", "Mill #2"]


def test_lots_in_pins_and_progress():
    plan = study(
        Settings="setting,value\nnow,1",
        Jobs="job,quantity,lot size\nA,25,10",
        Routes="route,step,machine,per piece\nA,1,Saw,1\nA,2,X; Y,1",
        Pins="job,step,machine,start\nA,2,Y,40",
        Progress="job,step,lot,started\nA,1,3,0",
    ).plan
    assert [(job.order, job.lot, job.quantity) for job in plan.jobs.values()] == [
        ("A", 1, 10),
        ("A", 2, 10),
        ("A", 3, 5),
    ]
    assert list(plan.pins.values()) == [Pin(40, "Y"), Pin(None, "Y"), Pin(None, "Y")]
    assert plan.progress[Key("A (lot 3)", "1")].remaining == 4


def test_one_lot_is_unpinned_and_another_pinned_anew():
    made = study(
        Jobs="job,quantity,lot size\nA,3,1",
        Routes="route,step,machine,per piece\nA,1,X; Y,1",
        Pins="job,step,machine,start\nA,1,Y,4",
    )
    first, second, third = made.plan.operations
    edited = with_pins(made.document, made.plan, {second: None, third: Pin(9, "X")})
    assert Study.of(edited).plan.pins == {first: Pin(4, "Y"), third: Pin(9, "X")}


def test_a_percentage_in_a_workbook_is_no_number_of_pieces(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["job", "quantity", "step", "duration", "overlap"])
    for step, share in enumerate((1, 0.25), 1):
        book.active.append(["A", 40, step, 8, share])
        book.active.cell(step + 1, 5).number_format = "0%"
    book.save(tmp_path / "plan.xlsx")
    made = load(tmp_path / "plan.xlsx")
    assert (mode(made).overlap, mode(made, A2).overlap) == (None, Fraction(1, 4))


def test_an_order_that_is_done_has_left_its_machine_set_up_and_its_budget_spent():
    plan = study(
        Settings="setting,value\nnow,9",
        Jobs="job,status,after,route\nA,done,,\nB,,A,\nC,cancelled,,gone",
        Machines="machine,set up for\nM,Blue",
        Budgets="budget,size\nMoney,5",
        Routes="route,step,machine,duration,family,spends\nA,1,M,5,Red,Money: 2\nB,1,M,5,Blue,",
        Progress="job,step,started,finished\nA,1,0,5",
        Pins="job,step,start\nC,1,4",
    ).plan
    assert (list(plan.jobs), plan.not_open) == (["B"], {"A": "done", "C": "cancelled"})
    assert (plan._set_up_now["M"].family, plan.budgets_left) == ("Red", {"Money": 3})


def test_a_machine_is_set_up_for_what_left_it_last():
    plan = study(
        Settings="setting,value\nnow,9",
        Routes="route,step,machine,duration,family,interrupt\nA,1,M,5,Red,any\nB,1,M,2,Blue,",
        Progress="job,step,started,finished\nA,1,0,7\nB,1,2,4",
    ).plan
    assert plan._set_up_now["M"].family == "Red"


def test_part_is_the_route_unless_there_is_one():
    assert study(Routes=SAW, Jobs="job,part\nJ,A").plan.jobs["J"].route == "A"
    made = study(Routes=SAW, Jobs="job,route,part,customer\nJ,A,P-7,Works")
    job = made.plan.jobs["J"]
    assert (job.route, job.part, job.customer, made.faults) == ("A", "P-7", "Works", ())


def test_a_flat_table_keeps_what_differs_by_step_with_the_steps():
    made = study(Plan="job,step,duration,status,customer\nA,1,5,done,Works\nA,2,5,open,Works")
    assert (made.plan.jobs["A"].customer, made.plan.not_open) == ("Works", {})


@pytest.mark.parametrize(
    ("start", "days", "end"),
    [
        ("2027-03-15 10:30", 4, "2027-03-19 10:30"),
        ("2027-03-19 23:59", 1, "2027-03-22 23:59"),
        ("2027-03-20 10:00", 1, "2027-03-23 00:00"),
        ("2027-03-25 10:00", 1, "2027-03-30 10:00"),
    ],
)
def test_working_days_skip_weekends_and_holidays_and_keep_the_time_of_day(start, days, end):
    plan = study(Routes=SAW, Settings=MONDAY, Absences="from,to\n2027-03-26,2027-03-30").plan
    later = plan.days_later(plan.clock.time(datetime.fromisoformat(start)), days)
    assert plan.clock.cell(later) == end


@pytest.mark.parametrize("week", ["Mon-Fri", "Mon-Sun", "Sun-Thu"])
@pytest.mark.parametrize("change", ["2027-03-26", "2027-10-29"])
def test_a_later_start_never_ends_earlier_even_as_the_clocks_change(week, change):
    settings = f"setting,value\nstart,{change}\ntimezone,Europe/Berlin\nworking week,{week}"
    plan = study(Routes=SAW, Settings=settings).plan
    ends = [plan.days_later(time, 1) for time in range(0, 4 * 1440, 10)]
    assert all(first <= second for first, second in pairwise(ends))


def test_decimal_times_are_exact_and_costs_keep_their_weight():
    made = study(
        Settings="setting,value\nobjective,makespan + machine cost",
        Jobs="job,quantity,release\nA,3,0.5",
        Machines="machine,rate\nSaw,2",
        Routes="route,step,machine,per piece\nA,1,Saw,0.125",
        Schedule="job,step,machine,start,end\nA,1,Saw,0.5,0.875",
    )
    assert made.valid
    assert term_in_units(made, 0, made.score[0]) == 0.875 + 2 * 0.375


def test_a_fraction_per_piece_alone_is_still_rounded_up():
    made = study(Jobs="job,quantity\nA,3", Routes="route,step,per piece\nA,1,0.25")
    assert (made.plan.clock.scale, mode(made).work) == (1, 1)


def test_a_single_stretch_of_a_tariff_wins_over_the_week():
    made = study(
        Settings=MONDAY,
        Pools="pool,size\nPower,9",
        Tariffs="""
            pool,days,from,to,price
            Power,Mon-Fri,06:00,22:00,3
            Power,,2027-03-15 07:00,2027-03-15 08:00,1
        """,
        Routes="route,step,duration,uses\nA,1,3 h,Power: 2",
        Schedule="job,step,start,end\nA,1,2027-03-15 06:00,2027-03-15 09:00",
    )
    assert made.verdict.measures["energy cost"] == 2 * (3 + 1 + 3)


def floor(progress, **tables):
    return study(
        **{
            "Settings": "setting,value\nnow,30",
            "Jobs": "job,quantity\nA,100\nB,100",
            "Machines": "machine,speed\nX,\nY,50%",
            "Materials": "material\nPart",
            "Routes": """
                route,step,machine,setup,per piece,produces
                A,1,X; Y,10,1,Part: 1
                A,2,X,,1,Part: 2
                B,1,X,,1,
            """,
            "Progress": f"job,step,machine,started,stopped,remaining,pieces done,scrap\n{progress}",
        }
        | tables
    )


@pytest.mark.parametrize(
    ("cells", "left"),
    [
        (",,,", [(0, 80)]),
        (",10 pcs,,", [(0, 10)]),
        (",,10 pcs,", [(0, 90)]),
        (",7,10,", [(0, 7)]),
        (",,10,5", [(0, 85)]),
        ("25,,,", [(10, 85), (10, 170)]),
        ("25,,40,", [(10, 60), (10, 120)]),
        (",,100,", []),
    ],
)
def test_the_setup_and_work_that_a_report_leaves(cells, left):
    assert [(m.setup, m.work) for m in floor(f"A,1,X,0,{cells}").plan.modes_left(A1)] == left


def test_scrap_makes_the_order_short_and_later_steps_smaller():
    made = floor("A,1,X,0,,,10,5")
    assert made.plan.jobs["A"].short == 5
    assert (mode(made).produces, mode(made, A2).produces) == ((("Part", 95),), (("Part", 190),))
    assert mode(made, A2).work == 95


def test_two_operations_under_way_on_one_machine_are_named():
    assert warnings(floor("A,1,X,0\nB,1,X,20")) == [
        "Progress, row 2, machine: A / 1 and B / 1 are under way on X at once. "
        'Fill in "stopped" for what was set aside, or "finished".'
    ]
    assert warnings(floor("A,1,X,0,20\nB,1,X,20")) == []


def test_the_frozen_period_takes_in_work_whose_changeover_begins_in_it():
    plan = study(
        Settings="setting,value\nfrozen until,12",
        Routes="route,step,machine,duration\nA,1,M,9\nB,1,M,5\nC,1,M,5",
        Schedule="job,step,kind,machine,start,end\nA,1,,M,0,9\nB,1,changeover,M,9,14\nB,1,,M,14,19\nC,1,,M,19,24",
    ).plan
    assert plan.pins == {A1: Pin(0, "M", True), Key("B", "1"): Pin(14, "M", True)}


def with_cell(column, text):
    return f'route,step,machine,duration,{column}\nA,1,Saw,10,\nA,2,Saw,10,"{text}"'


@pytest.mark.parametrize(
    ("tables", "error"),
    [
        ({"Machines": "machine,speed\nSaw,0"}, "Machines, row 2, speed: it must be above 0."),
        ({"Machines": "machine,speed\nSaw,80"}, 'Write a share like "80%".'),
        ({"Machines": "machine,units\nSaw,0"}, 'units: "0" is not from 1 to 1,000.'),
        ({"Machines": "machine,units\nSaw,2\nSaw #1,"}, '"Saw #1", which is listed too.'),
        ({"Routes": "route,step,setup,per piece\nA,1,5,"}, "the step has no duration."),
        ({"Routes": with_cell("overlap", "120%")}, "is more than all of the work."),
        ({"Routes": with_cell("after", "7 SS+2")}, 'there is no step in the route A called "7".'),
        ({"Routes": with_cell("after", "1 SS+soon")}, 'row 3, after: "soon" is not a duration.'),
        ({"Routes": with_cell("min wait", "2 working days")}, "working days need a dated plan."),
        ({"Routes": with_cell("min wait", "1.5 working days")}, "not a whole number of working"),
        ({"Routes": with_cell("lead time", "5")}, "has no duration or setup of its own."),
        ({"Routes": with_cell("min wait", "0.1234567")}, "has more than six decimals."),
        (
            {"Routes": "route,step,machine,duration,lead time\nA,1,Saw,5,\nA,2,Saw,,5"},
            "it makes Saw a supplier, but another row uses Saw as a machine.",
        ),
        (
            {"Routes": with_cell("consumes", "Steal: 2"), "Materials": "material\nSteel"},
            'there is no material "Steal". Did you mean "Steel"?',
        ),
        ({"Materials": "material,min,max\nSteel,5,4"}, 'max: "4" is below the min, 5.'),
        (
            {"Routes": with_cell("size", "4"), "Machines": "machine,batch size\nSaw,3"},
            "its size is 4, but Saw takes only 3.",
        ),
        (
            {"Routes": with_cell("max duration", "9"), "Machines": "machine,batch size\nSaw,3"},
            "max duration: it is shorter than the step's work.",
        ),
        (
            {"Pools": "pool,size\nP,1", "Tariffs": "pool,from,to,price\nP,0,9,1\nP,8,12,2"},
            "Tariffs, row 3, from: another row gives P a price at the same time.",
        ),
        ({"Jobs": "job,quantity,lot size\nA,1000000000,1"}, "operations, and the limit is"),
        (
            {"Jobs": "job,quantity,lot size\nA,4,2", "Progress": "job,step,started\nA,1,0"},
            "A runs in lots. Say which, from 1 to 2.",
        ),
        ({"Progress": "job,step,started,scrap\nA,1,0,2"}, "more than what reaches A / 1, 1."),
        ({"Progress": "job,step,started,stopped\nA,1,0,2"}, 'is after the setting "now", 0.'),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(tables, error):
    assert error in "\n".join(errors(Study.of(document(**{"Routes": SAW} | tables))))


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"Materials": "material,stock,min\nSteel,2,5"}, "so 2 is taken as the min."),
        (
            {
                "Settings": "setting,value\nnow,5",
                "Materials": "material\nSteel",
                "Receipts": "material,at,quantity\nSteel,4,1",
            },
            "this is before now, so it is left out.",
        ),
        ({"Jobs": "job,route,status,after\nH,A,hold,\nA,,,H"}, "H is on hold, so A is scheduled"),
        ({"Routes": with_cell("max duration", "20")}, "only on a machine with a batch size"),
    ],
)
def test_what_is_not_taken_as_it_stands_gets_a_warning(tables, warning):
    assert warning in "\n".join(warnings(adopt(document(**{"Routes": SAW} | tables))))


def test_a_solver_that_claims_all_the_older_features_is_unfit_for_each_rule():
    assert Scripted.features == frozenset(FEATURES)
    assert not FEATURES.keys() & RULES.keys()
    seen = set()
    for made in map(rule_study, range(250)):
        features = made.kind.features(made.plan)
        seen |= (rules := features.keys() & RULES.keys())
        assert bool(misfit(Scripted(None), made.plan, features)) == bool(rules)
    assert RULES.keys() - seen == {"working days", "own rules"}
