"""Scenarios travel with the document."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from ganttry.engine import InputError, Study, adopt, load, read, save, solve
from ganttry.engine import _scenarios as scenarios
from ganttry.engine.tables import Document, Table

SAMPLE = Path(__file__).parent / "samples" / "scenarios-1.ganttry"
NAMES = ["Base", "Second saw", "Another solver"]


def test_the_saved_sample_opens_and_is_written_the_same(tmp_path):
    study = load(SAMPLE)
    assert scenarios.scenarios_of(study.document).names == NAMES
    ends = [Study.of(scenarios.switched(study.document, name)).score[-1] for name in NAMES]
    assert ends == [9, 6, 6]
    save(study, tmp_path / "again.ganttry")
    written = SAMPLE.read_text().replace('"version": 1', '"version": 2')
    assert (tmp_path / "again.ganttry").read_text() == written


def test_a_table_that_scenarios_share_is_written_once():
    assert SAMPLE.read_text().count('["job", "due"]') == 1


def test_solving_and_saving_keeps_the_other_scenarios(tmp_path):
    before = load(SAMPLE).document
    save(solve(load(SAMPLE), "shortest", time_limit=60).study, tmp_path / "solved.ganttry")
    after = load(tmp_path / "solved.ganttry").document
    assert after._scenarios == before._scenarios


def test_an_edit_that_builds_a_new_document_keeps_them():
    study = load(SAMPLE)
    edited = study.with_document(Document(study.document.tables[:1]))
    assert scenarios.scenarios_of(edited.document).names == NAMES


def test_a_missing_plugin_keeps_them(tmp_path):
    path = tmp_path / "foreign.ganttry"
    path.write_text(text := SAMPLE.read_text().replace('"kind": "shop"', '"kind": "kilns"'))
    save(adopt(read(path)), path)
    assert path.read_text() == text


def test_a_copy_changes_by_itself_and_can_be_renamed_and_removed():
    first = Document((Table("Routes", ("route",), (("A",),)),))
    both = replace(scenarios.added(first, " More  saws "), tables=())
    assert scenarios.switched(both, "base").tables == first.tables
    assert scenarios.scenarios_of(scenarios.renamed(both, "Less")).names == ["Base", "Less"]
    assert scenarios.removed(both).tables == first.tables
    for name, words in (("more saws", "already"), (" ", "needs a name")):
        with pytest.raises(InputError, match=words):
            scenarios.added(both, name)
    with pytest.raises(InputError, match="only scenario"):
        scenarios.removed(first)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda c: c.update(scenarios=3), "list of scenarios"),
        (lambda c: c["scenarios"].pop(), "not among"),
        (lambda c: c["scenarios"][0].pop("tables"), "scenario 1: it needs"),
        (lambda c: c["scenarios"][1].update(name="base"), "already"),
        (lambda c: c["scenarios"][1]["tables"][0].update({"same as": "X"}), "no earlier"),
    ],
)
def test_damaged_scenarios_are_refused(tmp_path, damage, words):
    content = json.loads(SAMPLE.read_text())
    damage(content)
    (path := tmp_path / "damaged.ganttry").write_text(json.dumps(content))
    with pytest.raises(InputError, match=words):
        read(path)
