"""The tutorial's rule, measure and report, as plugins that come and go."""

import pytest

from ganttry.engine import InputError, load, save, solve, solvers
from ganttry.engine._plugins.registry import installed, reload, switch
from ganttry.plugins.jobshop.solvers import CpSat
from support import broken_rules, study
from support.authors import python_blocks, tutorial_file
from support.hearing import hear
from support.own_rules import under

SHOP = {
    "Routes": "route,step,machine,duration\nDoor,Paint,Booth,2",
    "Jobs": "job,route,colour,release\nA,Door,red,0\nB,Door,red,0\nC,Door,blue,5",
    "Settings": "setting,value\nown rules,no-two-reds",
}
HEAD = "job,step,machine,start,end\n"
REDS_FIRST = f"{HEAD}A,Paint,Booth,0,2\nB,Paint,Booth,2,4\nC,Paint,Booth,5,7"
PARTED = f"{HEAD}A,Paint,Booth,0,2\nC,Paint,Booth,5,7\nB,Paint,Booth,7,9"


@pytest.fixture(autouse=True)
def booth(outside, monkeypatch):
    monkeypatch.setattr("ganttry.engine._plugins.registry.try_out", lambda plugins: None)
    for name in ("booth", "booth_figures"):
        outside.drop(name, tutorial_file(f"{name}.py"))
    reload()


@pytest.mark.parametrize("solver", ["automatic", "cp-sat", "earliest-due"])
def test_solvers_put_the_blue_job_between_the_red_ones(solver):
    made = solve(study(**SHOP), solver, time_limit=120, threads=1).study
    assert (made.valid, made.score) == (True, (9,))
    assert made.schedule.work["C", "Paint"][0].start == 5
    assert len(made.schedule.pieces) == 3


def test_a_plan_that_does_not_name_the_rule_is_only_told_of_it():
    made = study(**SHOP | {"Settings": "setting,value", "Schedule": REDS_FIRST})
    assert made.valid
    assert [fault.text for fault in made.faults] == [
        'Jobs, colour: the rule "No two reds in a row" is not in use. '
        'Add no-two-reds to the setting "own rules".'
    ]


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "plan"])
def test_without_its_plugin_a_plan_opens_and_is_not_valid(tmp_path, name):
    save(study(**SHOP, Schedule=PARTED), tmp_path / name)
    switch("booth", False)
    reload()
    made = load(tmp_path / name)
    (problem,) = broken_rules(made)
    assert (len(made.schedule.pieces), made.valid) == (3, False)
    assert problem.startswith('This plan has the rule "no-two-reds", and no plugin here brings it.')
    assert problem.endswith("Plugins that are off or did not load: booth.")
    assert all("whose plugin is missing" in each.misfit for each in solvers(made))
    save(made, tmp_path / name)
    switch("booth", True)
    reload()
    assert load(tmp_path / name).plan._own.statements
    assert load(tmp_path / name).valid


def test_the_measure_and_the_report_show_where_they_apply():
    made = study(**SHOP, Schedule=PARTED)
    assert ("Colour changes", "2") in [(f.label, f.value) for f in made.desk.figures()]
    assert "Paint list" in made.desk.reports()
    lines = made.desk.report("Paint list").lines("Booth")
    assert [cells for _, cells in lines] == [("A", "red"), ("C", "blue"), ("B", "red")]
    other = study(Routes="route,step,machine,duration\nA,1,M,2", Schedule=f"{HEAD}A,1,M,0,2")
    assert "colour changes" not in other.verdict.measures
    assert "Paint list" not in other.desk.reports()


def test_a_measure_in_the_objective_scores_and_needs_a_solver_that_knows_it():
    settings = "setting,value\nobjective,makespan + 10 colour changes"
    made = study(**SHOP | {"Settings": settings, "Schedule": REDS_FIRST})
    assert made.score == (17,)
    assert "a rule that states it as costs" in solvers(made)[0].misfit
    assert 'no solver here can lower "colour changes"' in made.faults[-1].text


def test_a_failing_measure_or_report_costs_only_itself(monkeypatch):
    monkeypatch.setattr(installed().measures[0], "value", lambda *_: -1)
    monkeypatch.setattr(installed().reports[0], "listing", lambda *_: 1 / 0)
    made = study(**SHOP, Schedule=PARTED)
    assert made.valid
    assert "-1 is not a number of 0 or more" in installed().problems[0].text
    with pytest.raises(InputError, match='"booth_figures" failed to make the report "Paint list"'):
        made.desk.report("Paint list")


def test_what_would_clash_does_not_load(outside):
    rule, figures = tutorial_file("booth.py"), tutorial_file("booth_figures.py")
    cases = {
        "copy": (rule, 'Another plugin has the rule "no-two-reds"'),
        "due": (rule.replace('Column("colour"', 'Column("due"'), "which has one of that name"),
        "pins": (rule.replace('{"Jobs": [', '{"Pins": ['), 'adds columns to "Pins"'),
        "span": (figures.replace('"colour changes"', '"makespan"'), '"makespan" already'),
    }
    for name, (text, _) in cases.items():
        outside.drop(name, text)
    registry = reload()
    for name, (_, words) in cases.items():
        assert words in registry.plugin(name).error


def test_the_references_rule_has_the_measure_lowered():
    (code,) = python_blocks("own-rules.md")
    exec(code, names := {})
    made = under(names["FewColourChanges"](), objective="makespan + 10 changeover cost", **SHOP)
    measures = made.with_schedule(hear(CpSat(), made.plan).schedule).verdict.measures
    assert measures["colour changes"] == measures["changeover cost"] == 1
