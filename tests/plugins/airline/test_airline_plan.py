"""Reading, checking and repairing airline plans, and the command line on them."""

import json
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.engine import Drag, Focus, Study, load, save
from ganttry.plugins.airline.plan import Flight
from ganttry.resources import FOLDER
from support.airlines import leaving, route

CLOCK = "opens,06:00; closes,22:00"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"airlines": "A,3"}, "Airlines: add at least two airlines"),
        ({"airlines": "A,1; A,2"}, 'Airlines, row 3, airline: "A" is listed twice.'),
        ({"airlines": "A,0; B,1"}, "Airlines, row 2, flights: an airline has at least one"),
        ({"airlines": "A,999999999; B,1"}, "the limit is 120"),
        ({"settings": "opens,06:00"}, 'add the setting "closes"'),
        ({"settings": "opens,22:00; closes,01:00"}, "as 25:00"),
        ({"settings": "delay cost,0"}, "it must be above 0"),
        ({"demand": "0,2,1"}, 'Demand, row 2, to: "2" is outside the airport\'s day, 0 to 1.'),
        ({"demand": "0.5,0.2,1"}, "it must be after 0.5"),
        ({"demand": "0,1,0"}, "nobody wants to fly"),
        ({"demand": "0,1,-1"}, '"-1" is negative'),
        ({"demand": "0,1,"}, "this cell is blank"),
        ({"pins": "A,07:00"}, '"07:00" is a time of day'),
        ({"pins": "C,0.5"}, 'there is no airline "C"'),
        ({"pins": "A,0.1; A,0.2"}, "Pins, row 3, airline: A has more pins than flights"),
        ({"settings": CLOCK, "departures": "A,7.5"}, "Write it like 07:30"),
    ],
)
def test_a_fault_is_named(tables, message):
    study = route(**tables)
    assert study.schedule is None
    assert [message in fault.text for fault in study.faults] == [True]


@pytest.mark.parametrize("suffix", ["", ".xlsx", ".ganttry"])
@pytest.mark.parametrize("settings", [CLOCK, "opens,6; closes,22; decimal,comma"])
def test_departures_are_saved_exactly(tmp_path, suffix, settings):
    study = route(settings=settings)
    times = ("A", "20.75"), ("B", "6.1" if study.plan.day.clock else "6.125")
    save(study.with_schedule(leaving(*times)), tmp_path / f"plan{suffix}")
    assert load(tmp_path / f"plan{suffix}").schedule == leaving(*times)


def test_every_broken_rule_is_named_and_repaired():
    study = route("A,1; B,2; C,1", pins="C,0.5", departures="A,1.5; A,0.3; X,0.1; B,0.9; C,0.6")
    assert [problem.text for problem in study.problems] == [
        "A 1 leaves at 1.5, outside the airport's day, 0 to 1.",
        'Departures: there is no airline "X".',
        "A has 1 flight, but Departures lists 2.",
        "B has 2 flights, but Departures lists 1.",
        "C is pinned to leave at 0.5, but has no flight then.",
    ]
    assert "gain from moving" not in study.verdict.measures
    assert study.desk.figures()[0].value == "Not valid"
    assert len([m for m in study.desk.chart("Day").panels[0].markers if m.item]) == 5
    repaired = study.accept(study.desk.repair())
    assert repaired.valid
    assert set(leaving(("A", 1), ("B", 0.9), ("C", 0.5))) < set(repaired.schedule)


def test_a_valid_schedule_is_not_moved_by_a_repair():
    study = route(departures="A,0.1; B,0.2")
    assert study.accept(study.desk.repair()) is study


def performed(study, title, *items):
    (command,) = (c for c in study.desk.commands(Focus("Day", items)) if c.title == title)
    return command.perform({})


def test_rivals_respond_around_the_selected_airline_and_the_pins():
    study = route("A,1; B,1; C,1", pins="C,1", departures="A,0.1; B,0.2; C,1")
    after = study.accept(performed(study, "Let rivals respond", Flight("A", 1)))
    assert after.schedule == leaving(("A", 0.1), ("B", 0.55), ("C", 1))
    assert after.desk.figures()[0].value == "Not an equilibrium"
    after = study.accept(performed(study, "Let every airline respond"))
    assert sorted(time for _, time in after.schedule) == [Fraction(1, 5), Fraction(3, 5), 1]
    assert after.desk.figures()[0].value == "Equilibrium, given the pins"
    assert "cannot be moved" in study.desk.drag(Drag("Day", Flight("C", 1), 0, "C", "C")).refusal


def test_equilibria_are_compared_from_the_best_for_passengers():
    lines = [c.text for c in performed(route(departures="A,0; B,1"), "Compare equilibria").changes]
    assert lines == ["Passenger loss 0.02083. Profits: A 0.125, B 0.125"]


def test_the_profit_curve_is_the_papers_formula():
    curve = route(departures="A,0.1; B,0.75").desk.chart("Day").panels[2].lines[0]
    earlier = [(at / 1000, profit) for at, profit in curve.points if at <= 750]
    assert [profit for _, profit in earlier] == pytest.approx(
        [(0.75 - z) * ((z + 0.75) / 2) ** 2 for z, _ in earlier]
    )


def test_a_new_plan_asks_for_airlines():
    kind = route().kind
    assert "add at least two airlines" in Study.of(kind.blank(), kind).faults[0].text


def test_the_command_line_solves_and_checks_the_example(tmp_path):
    def ganttry(*words):
        result = CliRunner().invoke(app, [*map(str, words), "--json"])
        assert result.exit_code == 0
        return json.loads(result.stdout)

    out = tmp_path / "solved.xlsx"
    solved = ganttry("solve", FOLDER / "examples/shuttle-route", "--time-limit", 60, "--out", out)
    assert (solved["status"], solved["objective"]["gain from moving"]) == ("optimal", 0)
    assert ganttry("check", out)["objective"] == solved["objective"]
    assert ganttry("repair", out)["moved"] == 0


def test_a_csv_file_of_any_name_is_known_by_its_columns(tmp_path):
    save(route(airlines="A,2; B,1"), tmp_path / "rivals.csv")
    assert load(tmp_path / "rivals.csv").plan.flights == {"A": 2, "B": 1}


def test_the_measures_are_printed_once_and_in_a_column(tmp_path):
    (tmp_path / "airlines.csv").write_text("airline\nA\nB\n")
    (tmp_path / "departures.csv").write_text("airline,departure\nA,0.4\nB,0.6\n")
    lines = CliRunner().invoke(app, ["check", str(tmp_path)]).output.splitlines()
    measures = [line for line in lines if line.startswith("  ")]
    assert measures[0].split() == ["passenger", "loss", "0.043333"]
    assert len({len(line) for line in measures}) == 1
