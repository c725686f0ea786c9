"""The commands of a planner's day."""

import json

import openpyxl
import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.engine import load, save
from support import study


@pytest.fixture
def plan(tmp_path):
    made = study(
        Routes="route, step, machine, per piece\nP, 1, M, 10",
        Jobs="job, route, due, release\nA, P, 10, \nB, P, 15, 2",
        Schedule="job, step, machine, start, end\nA, 1, M, 0, 10\nB, 1, M, 10, 20",
    )
    save(made, tmp_path / "plan.ganttry")
    return tmp_path / "plan.ganttry"


def run(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)))
    assert result.exit_code == status, result.output
    return json.loads(result.stdout) if "--json" in arguments else result.output


def test_explain_accounts_for_the_time_from_the_release(plan):
    (order,) = run("explain", plan, "--json")["orders"]
    causes = [{"cause": "work", "time": 10}, {"cause": "machine", "time": 8, "resource": "M"}]
    assert (order["job"], order["late"], order["causes"]) == ("B", 5, causes)
    assert run("explain", plan, "A").startswith("A ends 10\n  10 of work.")
    assert 'no order "Z"' in run("explain", plan, "Z", status=2)


def test_load_gives_what_is_needed_by_the_end_of_each_period(plan):
    rows = run("load", plan, "--by", "week", "--json")["rows"]
    found = [(row["to"], row["available"], row["scheduled"], row["needed"]) for row in rows]
    assert found == [(5, 5, 5, 5), (10, 5, 5, 15), (15, 5, 5, 20), (20, 5, 5, 20)]


def test_orders_come_with_the_least_slack_first(plan):
    assert run("orders", plan, "--json")["orders"] == [
        {"job": "B", "status": "late", "due": 15, "end": 20, "slack": -5},
        {"job": "A", "status": "on time", "due": 10, "end": 10, "slack": 0},
    ]


def test_a_bottleneck_costs_the_lateness_that_another_machine_would_save(plan):
    assert run("bottlenecks", plan, "--json")["bottlenecks"] == [
        {"resource": "M", "type": "machine", "cost": 5, "waited": 8, "orders": ["B"]}
    ]


@pytest.mark.parametrize(
    ("command", "header"),
    [("explain", "Order"), ("orders", "Order"), ("load", "Resource"), ("bottlenecks", "Resource")],
)
def test_an_answer_is_also_a_report(plan, command, header):
    run(command, plan, "--out", plan.with_suffix(".xlsx"))
    assert openpyxl.load_workbook(plan.with_suffix(".xlsx")).active["A1"].value == header


def test_promise_saves_the_plan_with_the_order(plan):
    answer = run("promise", plan, "--route", "P", "--due", 99, "--out", plan, "--json")
    assert [answer[name] for name in ("end", "on time", "moved", "delayed")] == [30, True, 0, []]
    assert (load(plan).valid, answer["objective"]["tardiness"]) == (True, 5)


def test_a_new_day_needs_no_window(plan):
    answer = run("new-day", plan, "--now", 12, "--time-limit", 5, "--out", plan, "--json")
    assert (answer["now"], answer["moved"], len(load(plan).plan.progress)) == (12, 0, 2)
    assert run("compare", plan, "--json")["baseline"] == "Yesterday"
