"""What was stored keeps its meaning, even where its notes have the name of a rule."""

from pathlib import Path

import pytest

from ganttry.engine import Focus, Study, adopt, load, save
from ganttry.engine._scenarios import switched
from ganttry.engine.shop import _read
from support import document, errors, perform

SAMPLES = Path(__file__).parents[1] / "samples"
NOTES = SAMPLES / "notes-1.ganttry"
SAW = "route,step,machine,duration\nA,1,Saw,10"


def test_the_notes_of_version_1_stay_notes_in_every_scenario():
    made = load(NOTES)
    for each in (made, Study.of(switched(made.document, "Other"))):
        assert (each.valid, each.score) == (True, (30,))
    assert made.document.get("Jobs").columns == ("job", "note: status", "customer")
    assert made.document.get("Materials (note)").rows == (("Steel", "0"),)
    assert made.plan.jobs["A"].customer == "Works"


@pytest.mark.parametrize("name", ["again.ganttry", "again.xlsx", "again"])
def test_they_stay_notes_once_saved(tmp_path, name):
    made = load(NOTES)
    save(made, tmp_path / name)
    again = load(tmp_path / name)
    assert (again.valid, again.score) == (True, (30,))


def test_the_window_offers_to_put_them_to_use():
    made = load(NOTES)
    assert [c.title for c in made.desk.commands(Focus()) if c.group == "Notes"] == [
        "Use the table Materials",
        "Use status in Jobs",
        "Use setup in Routes",
        "Use cost in Routes",
        "Use frozen until in Settings",
    ]
    made = made.accept(perform(made, "Use status"))
    made = made.accept(perform(made, "Use setup"))
    assert (list(made.plan.jobs), made.plan.operations["A", "1"].modes[0].setup) == (["A"], 5)
    assert "is not a number" in perform(made, "Use cost").refusal


def test_a_document_of_version_2_opens_and_is_written_the_same(tmp_path):
    made = load(SAMPLES / "version-2.ganttry")
    assert (made.valid, made.score, made.plan.not_open) == (True, (15,), {"B": "done"})
    save(made, tmp_path / "again.ganttry")
    assert (tmp_path / "again.ganttry").read_text() == (SAMPLES / "version-2.ganttry").read_text()


@pytest.mark.parametrize(
    ("tables", "note"),
    [
        ({"Jobs": "job,status\nA,released"}, "status"),
        ({"Routes": "route,step,machine,duration,Setup (h)\nA,1,Saw,10,see sheet"}, "Setup (h)"),
        ({"Routes": "route,step,machine,duration,lead time\nA,1,Saw,10,3"}, "lead time"),
        ({"Routes": "route,step,machine,duration,consumes\nA,1,Saw,10,oil"}, "consumes"),
        ({"Machines": "machine,units,speed\nSaw,mm,1"}, "units"),
        ({"Jobs": "job,description (en),description (de)\nA,Shaft,Welle"}, "description (en)"),
        ({"Materials": "code,supplier\nS235,Mill"}, "Materials"),
        ({"Settings": "setting,value\nsetup,by hand"}, "setup"),
    ],
)
def test_what_does_not_fit_in_a_workbook_stays_a_note(tables, note):
    made = adopt(document(**{"Routes": SAW} | tables))
    assert errors(made) == []
    assert f'So "{note}" is not used, and is kept as a note.' in made.faults[0].text
    assert made.plan.operations["A", "1"].modes[0].work == 10
    assert made.kind.features(made.plan).keys() == {"makespan"}


def test_a_slip_in_what_the_plan_relies_on_is_an_error():
    routes = "route,step,duration,consumes\nA,1,10,Steal: 2"
    assert errors(adopt(document(Routes=routes, Materials="material\nSteel")))


def test_sound_tables_with_rules_are_read_once(monkeypatch):
    reads, read = [], _read._read_plan
    monkeypatch.setattr(_read, "_read_plan", lambda *given: reads.append(1) or read(*given))
    made = adopt(document(Routes="route,step,machine,duration,setup\nA,1,Saw,10,5"))
    assert (made.plan.operations["A", "1"].modes[0].setup, len(reads)) == (5, 1)
