"""Reports from the floor, the frozen period and a new day."""

from datetime import time
from itertools import count

import openpyxl
import pytest

from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.engine import Focus, InputError, Result, load, save
from ganttry.engine._importing.reimport import reimport
from ganttry.engine._scenarios import named
from ganttry.engine.shop import Key, build
from ganttry.engine.shop._answers.searching import improved
from ganttry.engine.shop._calendar import merge
from ganttry.engine.shop._desk import new_day, replanning
from ganttry.engine.shop._desk.floor import lists_command
from ganttry.engine.shop._placing.search import PlacingSearch
from ganttry.engine.tables import Document
from support import MONDAY, built, clock_times, document, perform, spans, study

A1, A2, B1, C1 = Key("A", "1"), Key("A", "2"), Key("B", "1"), Key("C", "1")


def line(**more):
    """On M, A runs 0-110 with its setup, B until 220 and C until 330. A goes on to N."""
    routes = """
        route, step, machine, setup, per piece
        A, 1, M, 10, 1
        A, 2, N, , 1
        B, 1, M, 10, 1
        C, 1, M, 10, 1
    """
    jobs = "job, quantity, due\nA, 100, 300\nB, 100, 400\nC, 100, 900"
    return built(study(**{"Routes": routes, "Jobs": jobs} | more))


def done(made, title, key=None, **values):
    after = made.accept(perform(made, title, Focus(items=(key,) if key else ()), **values))
    assert after.valid, after.problems
    return after


def ends(made):
    return [made.schedule.work[key][-1].end for key in (A1, A2, B1, C1)]


def test_a_count_of_pieces_tells_what_is_left():
    after = done(line(), "Report pieces", A1, counted="100", **{"pieces done": "60 pcs"})
    assert (after.plan.now, ends(after)) == (100, [140, 240, 250, 360])


def test_scrap_makes_the_next_step_shorter():
    after = done(line(), "Report done", A1, scrap="20")
    assert (spans(after, "A", "2"), after.plan.jobs["A"].short) == ([(110, 190)], 20)


def test_work_that_is_set_aside_is_set_up_again_and_the_clock_knows_it():
    aside = done(line(), "Set aside", A1, stopped="50", **{"pieces done": "40"})
    assert (spans(aside, "A")[-1], aside.schedule.setups[A1][-1].start) == ((60, 120), 50)
    later = done(aside, "Advance", now="70")
    progress = later.plan.progress[A1]
    assert (progress.stopped, progress.remaining, ends(later)) == (None, 50, ends(aside))
    drawn = [bar[2:4] for bar in later.desk.chart("Machines").bars if bar.item == A1]
    assert (merge(drawn), later.desk.figures()) == ([(0, 120)], aside.desk.figures())


@pytest.mark.parametrize(("now", "end"), [("5", 45), ("10", 40), ("20", 40)])
def test_what_a_setter_has_begun_may_wait_for_its_operator(now, end):
    """Ann runs A until 30. What is left of B's setup is taken for work of hers."""
    made = study(
        Routes="route,step,machine,setup,duration,skills,setup skills\n"
        "A,1,M,,30,Run,\nB,1,N,10,10,Run,Set",
        Workers="worker, skills\nAnn, Run\nBo, Set",
        Schedule="job,step,kind,machine,start,end,workers\nA,1,,M,0,30,Ann: Run\n"
        "B,1,setup,N,0,10,Bo: Set\nB,1,,N,30,40,Ann: Run",
    )
    after = done(made, "Advance", now=now)
    assert spans(after, "B")[-1][1] == build(after.plan).extent[1] == end


def painting():
    """A runs until 10, the change to blue takes Ann until 40, and B ends at 50."""
    return built(
        study(
            Routes="route,step,machine,duration,family\nA,1,M,10,Red\nB,1,M,10,Blue",
            Jobs="job, after\nA,\nB, A",
            Workers="worker, skills\nAnn, Wash",
            Changeovers="from,to,duration,skills\nRed,Blue,30,Wash\nBlue,Red,50,\nRed,Pink,5,",
        )
    )


@pytest.mark.parametrize("times", [["25"], ["40"], ["15", "30"], ["25", "45"], ["25", "60"]])
def test_a_changeover_that_is_under_way_goes_on(times):
    made = painting()
    for now in times:
        made = done(made, "Advance", now=now)
    for each in (made, made.with_schedule(build(made.plan))):
        assert (each.valid, spans(each, "B")[-1][1]) == (True, 50)
    assert merge(bar[2:4] for bar in made.desk.chart("Machines").bars) == [(0, 50)]


def test_half_a_changeover_is_no_short_cut_to_another_family():
    made = done(painting(), "Advance", now="25")
    machine, state = made.plan.machines["M"], made.plan._set_up_now["M"]
    assert [machine.changeovers[state.family, each] for each in ("Blue", "Red")] == [15, 50]


def test_a_report_undoes_a_changeover_that_was_assumed():
    assumed = done(painting(), "Advance", now="25")
    assert spans(done(assumed, "Report done", A1, finished="20"), "B") == [(55, 65)]


@pytest.mark.parametrize("now", [5, 10, 60, 110, 115, 400])
def test_the_clock_moves_nothing_and_starts_with_the_setup(now):
    after = done(line(), "Advance", now=str(now))
    assert (after.plan.progress[A1].started, ends(after)) == (0, ends(line()))


def test_the_clock_keeps_stocks_and_purchases_true():
    made = built(
        study(
            Routes="route,step,machine,duration,consumes,produces\nP,1,M,10,Steel: 2.5,Part: 1",
            Jobs="job, route\nA, P\nB, P\nC, P",
            Materials="material, stock, lead time\nSteel, 3, 20\nPart, ,",
            Receipts="material, at, quantity\nSteel, 5, 2",
        )
    )
    after = done(made, "Advance", now="15")
    steel, part = after.plan.materials.values()
    assert (steel.stock, steel.receipts, part.stock, after.faults) == (0, ((20, 2.5),), 1, ())
    assert after.schedule.extent == (0, 30)


def test_the_clock_takes_decimal_times():
    made = built(study(Routes="route, step, machine, duration\nA, 1, M, 2.25"))
    assert done(made, "Advance", now="1.5").document.get("Progress").rows[0][5] == "0.75"


def test_a_report_beats_what_the_clock_assumed():
    assumed = done(line(), "Advance", now="150")
    assert assumed.plan.progress.keys() == {A1, A2, B1}
    running = done(assumed, "Report pieces", A1, **{"pieces done": "90"})
    assert (list(running.plan.progress), ends(running)) == ([A1], [160, 260, 270, 380])
    late = done(assumed, "Report done", A1, finished="130")
    assert (late.plan.progress[B1].started, ends(late)) == (130, [130, 230, 240, 350])


def test_an_imported_report_is_no_longer_assumed():
    assumed = done(line(), "Advance", now="150")
    fresh = document(Progress="job, step, started, finished\nA, 1, 0, 100")
    table = reimport(assumed, fresh).study.document.get("Progress")
    assert [row[table.columns.index("assumed")] for row in table.rows] == ["", "yes", "yes"]


def test_two_under_way_on_one_machine_are_named_and_one_can_be_set_aside():
    running = done(line(), "Report started", A1)
    proposal = perform(running, "Report started", Focus(items=(C1,)), started="50")
    assert proposal.summary.startswith("A / 1 and C / 1 are under way on M at once.")
    assert proposal.offers[0].title == "Set A / 1 aside"
    after = running.accept(proposal).accept(proposal.offers[0].perform({}))
    assert after.valid, after.problems
    assert (after.plan.progress[A1].stopped, spans(after, "C")[-1][1]) == (50, 160)


def test_work_can_be_taken_off_a_machine_that_has_broken_down():
    routes = "route, step, machine, setup, per piece\nA, 1, M; N, 10, 1"
    running = done(built(study(Routes=routes, Jobs="job, quantity\nA, 100")), "Advance", now="60")
    machine = running.plan.progress[A1].machine
    proposal = perform(running, "A machine breaks", machine=machine, to="5000")
    after = running.accept(proposal).accept(proposal.offers[0].perform({}))
    assert (after.valid, spans(after, "A")[-1]) == (True, (70, 120))
    rows = {bar.end: bar.row for bar in after.desk.chart("Machines").bars}
    assert rows[60] == machine != rows[120]


def test_work_under_way_is_only_said_to_end_later():
    running = done(days(), "Advance", now="2027-03-15 09:00")
    proposal = perform(running, "A worker is ill", to="2027-03-15 10:00")
    assert proposal.changes[0].text == "A / 1: ends 1 h later"


def test_a_promise_moves_nothing_that_is_over():
    later = done(line(), "Advance", now="115")
    proposal = perform(later, "Promise", route="A", quantity="1")
    assert {change.item for change in proposal.changes}.isdisjoint(later.plan.progress)


def test_nothing_new_is_put_into_a_frozen_period():
    frozen = done(line(), "Freeze", before="150")
    after = done(frozen, "Promise", route="A", quantity="1")
    assert after.schedule.setups["New order 1", "1"][0].start >= 220
    assert done(frozen, "End the frozen").plan.pins == {}


def test_a_breakdown_offers_to_release_just_what_it_affects():
    frozen = done(line(), "Freeze", before="300")
    proposal = perform(frozen, "A machine breaks", machine="N", **{"from": "100", "to": "120"})
    release = proposal.offers[0].perform({})
    after = frozen.accept(proposal).accept(release)
    assert after.valid, after.problems
    assert release.summary.startswith("Released 1 frozen operation: A / 2.")
    assert (ends(after), after.plan.pins[A2].start) == ([110, 220, 220, 330], 120)


def test_a_release_that_costs_something_offers_to_replan_the_rest():
    frozen = done(line(), "Freeze", before="300")
    broken = frozen.accept(perform(frozen, "A machine breaks", machine="N", to="250"))
    (offer,) = perform(broken, "Release").offers
    plan = offer.perform({}).to_solve.plan
    assert (plan.objective.terms[0], plan.pins[B1].frozen) == ({"tardiness": 1, "changes": 1}, True)


def days(**more):
    """A shift of 8 h. A takes from Monday to Tuesday 08:00, and B and C follow."""
    tables = {
        "Settings": MONDAY,
        "Shifts": "shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00",
        "Machines": "machine, shifts\nM, Day",
        "Workers": "worker, skills, shifts\nAnn, Mill, Day",
        "Routes": "route,step,machine,setup,per piece,skills,name\nP,1,M,1 h,1 h,Mill,Rough",
        "Jobs": """
            job, route, quantity, due, customer
            A, P, 9, 2027-03-17 00:00, Acme
            B, P, 3, 2027-03-18 00:00, Acme
            C, P, 9, 2027-03-19 00:00, Bolt
        """,
    }
    return built(study(**tables | more))


def test_the_past_stays_as_it_was_drawn():
    later = done(days(), "Advance", now="2027-03-16 07:00")
    solved = later.with_schedule(build(later.plan))
    assert solved.valid
    assert clock_times(solved, "A")[:2] == [("Mon 07:00", "Mon 14:00"), ("Tue 06:00", "Tue 07:00")]
    assert solved.schedule.work[A1][0].crew == (("Ann", "Mill"),)
    assert solved.desk.figures() == days().desk.figures()


def test_work_that_began_late_is_not_drawn_through_the_night():
    started = done(days(), "Report started", A1, started="2027-03-15 08:00")
    values = {"counted": "2027-03-16 06:00", "started": "2027-03-15 09:00", "pieces done": "4"}
    after = done(started, "Report pieces", A1, **values)
    assert clock_times(after, "A") == [("Mon 09:00", "Mon 14:00"), ("Tue 06:00", "Tue 11:00")]


def lists(made, path, **cells):
    save_printout(Printout(made, "Shop", "Dispatch by machine", is_report=True), path)
    book = openpyxl.load_workbook(path)
    headers = [cell.value for cell in book["M"][1]]
    for name, value in cells.items():
        book["M"].cell(3, headers.index(name.replace("_", " ")) + 1, value)
    book.save(path)
    return [path]


def test_a_dispatch_list_has_a_row_for_each_operation_of_its_days():
    listing = Printout(days(), "Shop", "Dispatch by machine", is_report=True, days=1).content
    ((_, cells),) = listing.lines("M")
    row = dict(zip(listing.columns, cells, strict=True))
    assert (row["Name"], row["Customer"], row["Remarks"]) == ("Rough", "Acme", "Setup 1 h")
    assert (f"{row['End']:%a %H}", row["Due"].isoformat()) == ("Tue 08", "2027-03-16")


def test_a_filled_in_list_comes_back_as_progress(tmp_path):
    paths = lists(days(), tmp_path / "a.xlsx", Started=time(6, 30), Finished="9:15", Scrap=1)
    after = days().accept(lists_command(days(), paths).perform({}))
    assert after.valid
    assert clock_times(after, "A") == [("Mon 06:30", "Mon 14:00"), ("Tue 06:00", "Tue 09:15")]
    assert after.plan.jobs["A"].short == 1


def test_a_cell_of_a_list_that_cannot_be_read_is_named(tmp_path):
    paths = lists(days(), tmp_path / "a.xlsx", Finished="soon")
    with pytest.raises(InputError, match=r'a\.xlsx, M, row 3, Finished: "soon"'):
        lists_command(days(), paths).perform({})


def test_a_new_day_takes_a_free_solve_and_puts_back_what_need_not_move(monkeypatch):
    """The free solve has C first, where it is on time, and moves the work on N for nothing."""
    tables = {
        "Routes": "route,step,machine,duration\nA,1,M,10\nB,1,M,10\nC,1,M,10\nD,1,N,5\nE,1,N,5",
        "Jobs": "job, due\nA, 30\nB, 30\nC, 10\nD, 30\nE, 30",
    }

    def with_starts(*starts):
        rows = zip("ABCDE", "MMMNN", starts, (10, 10, 10, 5, 5), strict=True)
        lines = "".join(f"\n{job},1,{on},{at},{at + work}" for job, on, at, work in rows)
        return study(**tables, Schedule=f"job,step,machine,start,end{lines}")

    PlacingSearch.warm_up()
    old, free = with_starts(0, 10, 20, 0, 5), with_starts(10, 20, 0, 5, 0)
    monkeypatch.setattr(replanning, "_solved", lambda *_: Result(free, "automatic"))

    def by_looks_at_the_clock(*arguments, **more):
        return improved(*arguments, count(step=0.004).__next__, **more)

    monkeypatch.setattr(replanning, "improved", by_looks_at_the_clock)
    new = replanning.replanned(old, old.schedule, 1, seconds=10)
    assert [spans(new, job)[0][0] for job in "ABCDE"] == [20, 10, 0, 0, 5]
    assert replanning.replanned(old, old.schedule, 11, seconds=10).schedule == old.schedule


def test_a_new_day_keeps_the_next_shift_and_yesterdays_plan(tmp_path):
    monday = days()
    jobs = monday.document.get("Jobs")
    rush = jobs.with_rows([*jobs.rows, ("D", "P", "1", "2027-03-16 12:00", "")])
    update = reimport(monday, monday.document.with_tables(rush).without("Schedule"))
    paths = lists(monday, tmp_path / "a.xlsx", Pieces_done=7)
    values = {field.name: text for field, text in new_day.fields(monday.plan)}
    day = new_day.new_day(monday, values, update, paths, seconds=5)
    assert day.study.valid
    assert day.summary.startswith("It is Tue 16 Mar 06:00. 1 operation reported, 0 taken")
    assert (day.moved, clock_times(day.study, "D")[0][0][:3]) == (0, "Thu")
    assert reimport(day.study, Document((rush,))).study.plan.jobs["D"].release == 24 * 60
    save(day.study, tmp_path / "week.ganttry")
    again = load(tmp_path / "week.ganttry").document
    assert again._scenarios.compared_with == "Yesterday"
    assert named(again, "Yesterday").tables == monday.document.tables
