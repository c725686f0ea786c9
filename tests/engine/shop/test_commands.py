import pytest

from ganttry.engine import Focus, InputError, load, solve
from ganttry.engine.shop import Key
from ganttry.resources import EXAMPLES
from support import built, perform, spans, study

A1, A2, B1, C1 = Key("A", "1"), Key("A", "2"), Key("B", "1"), Key("C", "1")


def line(**more):
    """Three jobs back to back on M. A goes on to N, within 1."""
    tables = {
        "Routes": """
            route, step, machine, duration, max wait
            A, 1, M, 4,
            A, 2, N, 2, 1
            B, 1, M, 4,
            C, 1, M, 4,
        """,
        "Schedule": """
            job, step, machine, start, end
            A, 1, M, 0, 4
            A, 2, N, 4, 6
            B, 1, M, 4, 8
            C, 1, M, 8, 12
        """,
    }
    return study(**tables | more)


def carried_out(made, proposal):
    after = made.accept(proposal)
    if proposal.to_solve:
        after = after.with_schedule(solve(proposal.to_solve, time_limit=60).study.schedule)
    assert after.valid, after.problems
    return after


def starts(made):
    return [made.schedule.work[key][0].start for key in (A1, A2, B1, C1)]


def break_down(made, machine, start, end, repair):
    values = {"machine": machine, "from": str(start), "to": str(end), "repair": repair}
    return carried_out(made, perform(made, "A machine breaks", **values))


def test_right_shift_moves_the_fewest_and_stn_recovery_the_least_far():
    assert starts(break_down(line(), "M", 0, 1, "Right Shift Affected")) == [12, 16, 4, 8]
    assert starts(break_down(line(), "M", 0, 1, "STN-recovery")) == [1, 5, 5, 9]


@pytest.mark.parametrize("repair", ["automatic", "Right Shift Affected", "STN-recovery"])
def test_a_delay_reaches_back_through_a_max_wait(repair):
    after = break_down(line(), "N", 0, 20, repair)
    assert (spans(after, "A", "1"), spans(after, "A", "2")) == ([(15, 19)], [(20, 22)])
    assert after.document.get("Absences").rows == (("N", "0", "20", "Breakdown"),)


def test_a_pin_that_cannot_hold_stays_with_the_reason():
    pinned = carried_out(line(), perform(line(), "Pin time and machine", Focus(items=(B1,))))
    after = pinned.accept(perform(pinned, "A machine breaks", **{"from": "4", "to": "6"}))
    assert spans(after, "B") == [(4, 8)]
    assert after.problems[0].text == "B / 1 is pinned to 4, but M is off then."
    assert after.problems[0].items == (B1,)


def test_freezing_pins_all_that_starts_earlier():
    after = carried_out(line(), perform(line(), "Freeze", before="5"))
    assert set(after.plan.pins) == {A1, A2, B1}
    assert carried_out(after, perform(after, "Remove all pins")).plan.pins == {}


def test_advancing_the_clock_records_progress_and_moves_nothing():
    after = carried_out(line(), perform(line(), "Advance", now="5"))
    progress = {key: (p.finished, p.remaining) for key, p in after.plan.progress.items()}
    assert progress == {A1: (4, 0), A2: (None, 1), B1: (None, 3)}
    assert (after.plan.now, starts(after)) == (5, starts(line()))
    with pytest.raises(InputError, match="already at 5"):
        perform(after, "Advance", now="3")


def test_finished_work_never_moves_and_solving_changes_no_input():
    made = built(load(EXAMPLES[0].path))
    later = carried_out(made, perform(made, "Advance", now="2027-03-17 11:00"))
    solved = solve(solve(later, time_limit=2).study, time_limit=1).study
    assert solved.valid
    assert solved.document.without("Schedule") == later.document.without("Schedule")
    for key, progress in later.plan.progress.items():
        assert solved.schedule.work[key][0].start == made.schedule.work[key][0].start
        assert progress.finished in (None, solved.schedule.work[key][-1].end)


def test_an_overrun_pushes_what_follows():
    proposal = perform(line(), "This operation overruns", Focus(items=(B1,)), remaining="3")
    after = carried_out(line(), proposal)
    assert (spans(after, "B")[-1][1], spans(after, "C")) == (11, [(11, 15)])


def test_a_rush_order_tells_its_date_and_whom_it_delays():
    made = line(Pins="job, step, start\nA, 1, 0")
    proposal = perform(made, "A rush order", route="B", due="8")
    assert spans(carried_out(made, proposal), "Rush 1") == [(4, 8)]
    assert proposal.summary.startswith("Rush 1 can meet its date: it ends 8. It delays B by ")
    assert "Without delaying any, it would end 16." in proposal.summary


def test_cancelling_leaves_a_gap_and_compressing_closes_it():
    after = carried_out(line(), perform(line(), "Cancel B", Focus(items=(B1,))))
    assert (list(after.plan.jobs), spans(after, "C")) == (["A", "C"], [(8, 12)])
    assert spans(carried_out(after, perform(after, "Compress")), "C") == [(4, 8)]


URGENT_C = "job, due\nA, 99\nB, 99\nC, 4"


def test_reoptimising_a_selection_holds_the_rest():
    made = line(Jobs=URGENT_C)
    after = carried_out(made, perform(made, "Re-optimise", Focus(items=(B1, C1))))
    assert (starts(after), after.plan.pins) == ([0, 4, 8, 4], {})


@pytest.mark.parametrize(("price", "tardiness"), [("100", 8), ("0.5", 0)])
def test_a_price_on_changes_decides_whether_they_are_made(price, tardiness):
    made = line(Jobs=URGENT_C)
    assert carried_out(made, perform(made, "Solve with a price", price=price)).score[0] == tardiness
