"""Promising a date, load against capacity, and the list of orders."""

import pytest

from ganttry.engine import InputError
from ganttry.engine._listings import in_words
from ganttry.engine.shop._answers.capacity import Capacity
from ganttry.engine.shop._desk.promises import offer
from support import MONDAY, built, study


def shop(*dues):
    """Three orders of 10 each, back to back on one machine."""
    jobs = "\n".join(f"{name}, P, {due}" for name, due in zip("ABC", dues, strict=True))
    routes = "route, step, machine, per piece\nP, 1, M, 10"
    schedule = "job, step, machine, start, end\nA,1,M,0,10\nB,1,M,10,20\nC,1,M,20,30"
    return study(Routes=routes, Jobs=f"job, route, due\n{jobs}", Schedule=schedule)


def promised(made, **values):
    found = offer(made, {"job": "N", "route": "P", **values}, seconds=0.2)
    assert found.after.valid
    return found.promise.end, found.is_on_time, found.moved, list(found.promise.delayed)


def test_an_order_that_is_due_late_waits_its_turn():
    assert promised(shop(10, 20, 30), due="1000") == (40, True, 0, [])


def test_the_earliest_date_uses_the_slack_of_others():
    assert promised(shop(10, 30, 40)) == (20, True, 2, [])


def test_an_order_that_is_late_already_is_not_made_later():
    assert promised(shop(5, 5, 99)) == (30, True, 1, [])


def test_a_wanted_date_delays_as_little_as_it_can():
    assert promised(shop(10, 20, 30), due="30") == (30, True, 1, ["C"])


def test_a_date_that_no_schedule_meets_is_said_to_be_so():
    found = offer(shop(10, 20, 30), {"job": "N", "route": "P", "quantity": "2", "due": "19"}, 0.2)
    assert found.summary.startswith("N cannot meet its date: no schedule ends it before 20. It can")
    assert (found.promise.end, found.promise.delayed) == (50, {})


def test_an_unknown_route_is_named():
    with pytest.raises(InputError, match='Route: there is no route "Q"'):
        promised(shop(10, 20, 30), route="Q")


def week():
    """Two lathes with 8 h a day and one turner. Turning is followed by a day at the plater."""
    return built(
        study(
            Settings=MONDAY,
            Shifts="shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00",
            Machines="machine, group, shifts\nL1, Lathe, Day\nL2, Lathe, Day",
            Workers="worker, skills, shifts\nAnn, Turn, Day",
            Routes="""
                route, step, machine, duration, setup, skills, lead time
                P, 1, Lathe, 9 h, 1 h, Turn,
                P, 2, Plater, , , , 24 h
            """,
            Jobs="job, route, due\nA, P, 2027-03-17 14:00\nB, P, 2027-03-17 14:00\nC, P,",
        )
    )


def test_what_is_needed_goes_back_from_the_due_dates_through_working_hours():
    made = week()
    loads = {each.resource: each for each in Capacity(made.plan, made.schedule).loads("day")}
    lathe, turning = loads["Lathe"], loads["Turn"]
    assert list(loads) == ["Lathe", "L1", "L2", "Turn"]
    assert [time / 60 for time in lathe.available[:3]] == [16, 16, 16]
    assert [time / 60 for time in lathe.needed_by_then[:3]] == [4, 20, 20]
    assert [each.total() / 60 for each in turning.scheduled[:4]] == [8, 8, 8, 6]
    assert ([time / 60 for time in turning.short[:3]], any(lathe.short)) == ([0, 4, 0], False)


def test_a_cell_of_the_heat_map_leads_to_its_orders():
    heat = week().desk._overview("Load").scales["By day"]
    spot = heat.spots[heat.rows.index("Turn (skill)")][heat.columns.index("Tue 16 Mar")]
    assert (spot.label, spot.alert) == ("16 / 8 h", "4 h short")
    behind = spot.behind()
    assert {cells[0] for _, cells in behind.lines(behind.pages[0]) if cells[2]} == {"A", "B"}


def test_the_order_list_has_the_least_slack_first():
    listing = shop(5, 22, "").desk.report("Orders")
    lines = [[in_words(cell) for cell in cells[:3]] for _, cells in listing.lines("Orders")]
    assert lines == [["A", "Late", "-5"], ["B", "On time", "2"], ["C", "No due date", ""]]
