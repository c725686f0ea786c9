"""Outside plugins, sound and otherwise."""

import json
import sys

import pytest

from ganttry.engine import InputError, Place, Study, adopt, load, read, save, solve, solvers
from ganttry.engine._plugins import trial
from ganttry.engine._plugins.folders import plugin_folder
from ganttry.engine._plugins.registry import installed, reload, switch
from ganttry.engine.tables import Document, Table
from support import study
from support.plugins import HEAD, kind, solver

ROUTES = "route, step, machine, duration\nA, 1, M, 3\nB, 1, M, 4"
GUESTS = Document((Table.of("Guests", ["guest"], [["Ann"], ["Bo"]]),))
SEGFAULT = "ctypes.memmove(0, b'x', 1) if os.name == 'posix' else os._exit(11)"


@pytest.fixture(autouse=True)
def patient_trials(monkeypatch):
    monkeypatch.setattr(trial, "_SECONDS", 300)


def test_plugins_that_cannot_load_say_why_and_leave_the_rest_working(outside):
    cases = {
        "raising": (solver("x", top="1 / 0"), "ZeroDivisionError: division by zero."),
        "exiting": (solver("x", top="os._exit(7)"), "its process ended with code 7"),
        "crashing": (solver("x", top=SEGFAULT), "It crashed while loading"),
        "newer": ("from ganttry.engine import Novelty\nGANTTRY_API = 9", "needs version 9 of"),
        "vague": (solver("x", top="GANTTRY_API = '1.x'"), "'1.x', which is no version"),
        "untitled": (solver("x", member="del title"), "Mine needs `title`"),
        "rival": (kind("shop"), 'Another plugin has the kind of plan "shop"'),
    }
    for name, (text, _) in cases.items():
        outside.install(name, text)
    outside.install("sound", solver("sound"))
    outside.drop("jobshop", "")
    registry = reload()
    for name, (_, words) in cases.items():
        assert words in registry.plugin(name).error
    assert "has its name" in registry.plugins[-1].error
    assert len(registry.problems) == len(cases) + 1
    assert "outside_raising" not in sys.modules
    sound = registry.plugin("sound")
    assert (sound.version, sound.origin) == ("1.2", "package outside-sound")
    assert solve(study(Routes=ROUTES), "sound", time_limit=60).study.valid


def test_a_hang_on_import_is_waited_for_once(outside, monkeypatch):
    monkeypatch.setattr(trial, "_SECONDS", 0.5)
    outside.install("hanging", solver("x", top="time.sleep(600)"))
    assert "still loading after 0.5 s" in reload().plugin("hanging").error
    monkeypatch.setattr(trial, "Process", None)
    assert "still loading" in reload().plugin("hanging").error


def test_a_trial_is_repeated_only_when_the_plugin_changes(outside, monkeypatch):
    outside.drop("mine", solver("mine", top="os._exit(3)"))
    assert reload().plugin("mine").error
    outside.drop("mine", solver("mine"))
    assert not reload().plugin("mine").error
    monkeypatch.setattr(trial, "Process", None)
    assert reload().plugin("mine").solvers


@pytest.mark.parametrize(
    ("deed", "words"),
    [
        (SEGFAULT, "crashed: its process ended"),
        ("run.offer(Schedule(build(run.plan).pieces[1:]))", "returned an invalid schedule"),
    ],
)
def test_a_solver_that_fails_costs_only_its_run(outside, deed, words):
    outside.install("bad", solver("bad", solve=deed))
    reload()
    before = study(Routes=ROUTES)
    result = solve(before, "bad", time_limit=60)
    assert words in result.problems[0].text
    assert result.study.valid
    assert result.study.document.get("Routes") == before.document.get("Routes")


def test_a_solver_that_hangs_is_ended(outside):
    outside.install("slow", solver("slow", solve="time.sleep(600)"))
    reload()
    result = solve(study(Routes=ROUTES), "slow", time_limit=0.2)
    assert "did not stop at its time limit" in result.problems[0].text


def test_a_single_file_solves_with_its_options_and_hides_no_module(outside):
    options = """options = (
        (Column("width", CellType.WHOLE), "3"),
        (Column("mode", CellType.CHOICE, choices=("quick", "deep")), "quick"),
        (Column("note"), ""),
    )"""
    top = "from ._words import SAY\n__version__ = '0.3'"
    outside.drop("_words", "SAY = 'got'")
    deed = "raise ValueError(f'{SAY} {run.options}')"
    outside.drop("random", solver("echo", top=top, member=options, solve=deed))
    assert (reload().plugin("random").version, installed().problems) == ("0.3", [])
    shop = study(Routes=ROUTES)
    result = solve(shop, "echo", time_limit=60, options={"Mode": "DEEP"})
    assert "got {'width': 3, 'mode': 'deep', 'note': None}" in result.problems[0].text
    for given, words in (
        ({"widht": 2}, 'has no option "widht". Did you mean "width"?'),
        ({"width": 2.5}, 'option "width": "2.5" is not a whole number.'),
        ({"mode": "x"}, '"x" is not one of quick, deep.'),
    ):
        with pytest.raises(InputError) as error:
            solve(shop, "echo", options=given)
        assert words in str(error.value)


def test_questions_that_raise_stop_no_plan_from_opening_or_solving(outside, tmp_path):
    rude = "objection = preference = lambda self, plan: sys.exit(1)"
    nosy = """
class Nosy(Format):
    name = "Nosy"
    recognises = lambda self, source: 1 / 0

@hookimpl
def ganttry_formats():
    return [Nosy()]
"""
    text = kind("party", member="claims = lambda self, document: [][0]")
    outside.install("rude", text + solver("automatic", member=rude) + nosy)
    reload()
    (tmp_path / "plan.csv").write_text(ROUTES + "\n")
    automatic, misfit = solvers(load(tmp_path / "plan.csv"))[0]
    assert (type(automatic).__name__, misfit) == ("Automatic", None)
    assert [problem.text for problem in installed().problems] == [
        'The plugin "rude" failed to look at a file: ZeroDivisionError: division by zero.',
        'The plugin "rude" failed to look at the tables: IndexError: list index out of range.',
        'The plugin "rude" failed to rank its solver: SystemExit: 1.',
    ]


def test_an_objection_or_a_reader_that_raises_becomes_a_message(outside):
    failing = "{} = lambda self, it: 1 / 0"
    text = kind("party", member=failing.format("read_plan"))
    outside.install("frail", text + solver("frail", member=failing.format("objection")))
    reload()
    with pytest.raises(InputError, match='"frail" failed to look at the plan: ZeroDivisionError'):
        solve(study(Routes=ROUTES), "frail")
    opened = adopt(GUESTS)
    assert (opened.plan, opened.document) == (None, GUESTS)
    assert "failed to read the tables" in opened.faults[0].text


def test_a_plugin_that_opens_a_plan_as_it_loads_does_load(outside):
    top = "from ganttry.engine import solvers\nKNOWN = solvers()"
    outside.drop("eager", solver("eager", top=top))
    assert reload().plugin("eager").solvers


def test_a_document_waits_whole_for_its_plugin_and_no_other_kind_takes_it(outside, tmp_path):
    outside.drop("party", kind("party"))
    reload()
    path = tmp_path / "plan.ganttry"
    save(adopt(GUESTS), path)
    outside.drop("hotel", kind("hotel"))
    switch("party", False)
    assert adopt(GUESTS).kind.name == "party"
    assert reload().plugin("hotel").kinds[0].claims(GUESTS)
    with pytest.raises(InputError, match='needs the plugin "party", which is switched off'):
        load(path)

    (plugin_folder() / "party.py").rename(tmp_path / "party.py")
    reload()
    waiting = adopt(read(path))
    assert [str(fault) for fault in waiting.faults] == [
        'This plan needs the plugin "party", which is not installed.'
    ]
    edited = waiting.kind.edit(waiting.document, Place("Guests", 1, "guest"), "Cy")
    save(waiting.with_document(edited), path)
    assert json.loads(path.read_text())["plugin"] == "party"

    (tmp_path / "party.py").rename(plugin_folder() / "party.py")
    switch("party", True)
    reload()
    assert (load(path).kind.name, load(path).plan) == ("party", ("Ann", "Cy"))


def test_no_plan_names_the_table_of_each_kind(outside):
    outside.drop("party", kind("party"))
    outside.drop("empty", HEAD)
    assert "It has no hooks" in reload().plugin("empty").error
    with pytest.raises(InputError) as error:
        Study.of(Document())
    for words in ("Shop plan: Routes (route,", "Party: Guests (guest).", "did not load: empty."):
        assert words in str(error.value)


@pytest.mark.parametrize(("name", "words"), [("core", "stays on"), ("trans", 'mean "trains"')])
def test_a_switch_that_cannot_be_made_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        switch(name, False)


def test_a_slow_start_of_python_is_not_held_against_a_plugin(outside, monkeypatch):
    outside.drop("mine", solver("mine"))
    with monkeypatch.context() as slow:
        slow.setattr(trial, "_STARTING_SECONDS", 0)
        assert "did not start" in reload().plugin("mine").error
    assert not reload().plugin("mine").error
