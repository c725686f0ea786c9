import re

import pytest

from ganttry.engine import load
from ganttry.plugins.timetabling.rostering.plan import Duty, Roster
from support.rosters import random_ward, valid_lines, week


def broken(made):
    return [problem.text for problem in made.verdict.problems if not problem.warning]


@pytest.mark.parametrize(
    ("column", "value", "line", "finding"),
    [
        ("shifts", "E", ".L.....", "works L on day 1, but does not take that shift"),
        ("shifts", "", ".LE....", "works E on day 2, which may not follow L"),
        ("max shifts", "L: 1", "L.L....", "works L 2 times, but max shifts allows 1"),
        ("min work", 16, "E......", "works 8 in all, but min work is 16"),
        ("max work", 8, "EE.....", "works 16 in all, but max work is 8"),
        ("max days on", 2, "EEE.EE.", "works for 3 days from day 0, but max days on is 2"),
        ("min days on", 2, "E..E..E", "works for 1 day from day 3, but min days on is 2"),
        ("min days off", 2, ".EE.EE.", "is off for 1 day from day 3, but min days off is 2"),
        ("max weekends", 0, ".....EE", "works 1 weekend, but max weekends is 0"),
    ],
)
def test_a_broken_rule_is_named(column, value, line, finding):
    made = week({"Ann": line}, Workers=f"worker, {column}\nAnn, {value}")
    assert broken(made) == [f"Ann {finding}."]


def test_days_off_and_pins_are_rules():
    made = week(
        {"Ann": "E......"}, Days_off="worker, day\nAnn, 0", Pins="worker,day,shift\nBob,2,L"
    )
    assert broken(made) == [
        "Ann works E on day 0, which is a day off.",
        "Bob is off on day 2, but is pinned to L.",
    ]
    assert made.verdict.problems[0].items == (Duty("Ann", 0, "E"),)


def test_any_roster_is_judged_and_can_be_repaired():
    made = week(Roster="worker, day, shift\nEve,0,E\nAnn,0,X\nAnn,9,E\nBob,1,E\nBob,1,L\nBob,1,L")
    assert len(broken(made)) == 5
    assert made.accept(made.desk.repair()).valid


def test_too_few_people_is_a_warning_that_names_the_shift_and_the_days():
    made = week(
        {"Ann": "EEEEE..", "Bob": "E.L...."}, Requests="worker,day,wish,weight\nBob,2,off,7"
    )
    assert made.valid
    assert made.verdict.measures == {"penalty": 2 * 100 + 1 + 1 + 7}
    assert made.problems[0].text == "E has too few people on day 5 (0 of 1) and day 6 (0 of 1)."


def test_a_contract_that_cannot_be_met_is_an_obstacle():
    made = week(Workers="worker, min work, max days on\nAnn, 48, 2")
    assert made.obstacles[0].text.startswith("Ann must work 48, but the days off and the other")


def test_a_pin_on_a_day_off_is_an_obstacle():
    made = week(Days_off="worker, day\nAnn, 0", Pins="worker, day, shift\nAnn, 0, L")
    assert [p.text for p in made.obstacles] == ["Ann is pinned to L on day 0, which is a day off."]


def test_leave_that_counts_as_nothing_can_leave_a_week_too_short():
    made = week(Workers="worker, min weekly work\nAnn, 32", Days_off="worker, day\nAnn, Mon-Thu")
    assert "must work 32 a week, but that from day 0 leaves at most 24" in made.obstacles[0].text


def test_an_obstacle_is_never_wrong():
    wards = [random_ward(seed, days=5, workers=1) for seed in range(100)]
    blocked = [made.plan for made in wards if made.obstacles]
    assert len(blocked) > 10
    assert not any(valid_lines(plan, plan.workers["W0"]) for plan in blocked)


def test_published_rosters_cost_what_their_author_says(data_folder):
    paths = sorted((data_folder / "roster" / "heuristic_rosters").glob("*.out"))
    if not paths:
        pytest.skip("the folder of benchmark files has no rosters")
    for path in paths:
        made, duties = load(data_folder / "roster" / "instances" / path.stem), []
        for text in path.read_text().splitlines():
            if text.startswith("Final solution"):
                verdict = made.with_schedule(Roster(tuple(duties))).verdict
                assert (verdict.valid, verdict.measures["penalty"]) == (True, int(text.split()[-1]))
                duties = []
            elif row := re.fullmatch(r" *(\w+): (.*)", text):
                cells = enumerate(re.findall("..", row[2]))
                duties += [Duty(row[1], day, s.rstrip("=")) for day, s in cells if s != " ."]
