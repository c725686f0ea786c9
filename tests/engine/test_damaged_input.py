"""Whatever is wrong with a file or a cell, it ends in a message or in a study that works."""

import shutil
from functools import cache
from pathlib import Path
from random import Random

import pytest

from ganttry.engine import Format, adopt, load, save
from ganttry.engine._files.opening import Opening
from ganttry.engine._plugins.registry import installed
from ganttry.resources import EXAMPLES
from support import built, document
from support.damage import damaged, open_and_use, use, with_hostile_cells, zipped

SAMPLES = Path(__file__).parent / "samples"
SEEDS = {
    "Ganttry document": ("house.ganttry", "scenarios-1.ganttry"),
    "Workbook": ("house.xlsx",),
    "CSV table": ("flat.csv",),
    "Folder of CSV tables": ("house",),
    "JSPLIB job shop": ("shop.jsp",),
    "FJSPLIB flexible job shop": ("shop.fjs",),
    "PSPLIB project": ("project.mm",),
    "Multi-skill project": ("skills.dzn",),
    "Labour-constrained project": ("labour.dzn",),
    "Microsoft Project XML": ("fitting.xml",),
    "GanttProject file": ("shed.gan",),
    "Shift scheduling benchmark": ("ward.txt",),
    "GTFS feed": ("gtfs", "gtfs.zip"),
    "DISPLIB problem or solution": ("siding.json",),
    "ITC-2007 course plan": ("term.ctt",),
    "ITC-2007 course timetable": ("term.sol",),
}
"""A sound file for each format that is read."""
MOST_ROWS = 150


def write_seeds(folder):
    shutil.copytree(SAMPLES / "seeds", folder, dirs_exist_ok=True)
    shutil.copy(SAMPLES / "scenarios-1.ganttry", folder)
    house = built(load(next(example.path for example in EXAMPLES if example.name == "house")))
    for name in ("house", "house.ganttry", "house.xlsx"):
        save(house, folder / name)
    feed = {file.name: file.read_bytes() for file in sorted((folder / "gtfs").iterdir())}
    (folder / "gtfs.zip").write_bytes(zipped(feed))


@cache
def examples():
    return [load(example.path) for example in EXAMPLES]


def small_studies(kind):
    studies = [adopt(sample.document) for sample in kind.samples()]
    studies += [study for study in examples() if study.kind.name == kind.name]
    return [s for s in studies if sum(len(table.rows) for table in s.document) <= MOST_ROWS]


def opens_when_damaged(path, seed):
    random = Random(seed)
    file = random.choice(sorted(path.iterdir())) if path.is_dir() else path
    sound = file.read_bytes()
    file.write_bytes(damaged(sound, random))
    try:
        return open_and_use(path, path.parent)
    finally:
        file.write_bytes(sound)


def test_every_format_that_is_read_has_a_sound_seed(tmp_path):
    write_seeds(tmp_path)
    readers = {f.name for f in installed().formats if type(f).read is not Format.read}
    assert readers == set(SEEDS)
    for format_, names in SEEDS.items():
        for name in names:
            assert Opening(tmp_path / name).format.name == format_
            assert load(tmp_path / name).plan is not None


@pytest.mark.parametrize("name", [name for names in SEEDS.values() for name in names])
def test_a_damaged_file_is_refused_or_works(name, tmp_path):
    write_seeds(tmp_path)
    trials = 15 if name.endswith(".xlsx") else 40
    opened = [opens_when_damaged(tmp_path / name, seed) for seed in range(trials)]
    assert not all(opened)


@pytest.mark.parametrize("kind", installed().kinds, ids=lambda kind: kind.name)
def test_a_hostile_cell_is_a_fault_or_works(kind, tmp_path):
    studies, random = small_studies(kind), Random(0)
    edited = [with_hostile_cells(random.choice(studies), random) for _ in range(100)]
    for study in edited:
        use(study, tmp_path)
    assert {study.plan is None for study in edited} == {True, False}


def test_a_step_that_the_plan_lacks_makes_no_job_late():
    made = adopt(
        document(
            Routes="route, step, machine, duration\nA, 1, Saw, 2",
            Jobs="job, due\nA, 3",
            Schedule="job, step, machine, start, end\nA, 9, Saw, 4, 6",
        )
    )
    assert made.verdict.measures["late jobs"] == 0
    assert [found.title for found in made.desk.explain(None)] == ["Bottlenecks"]
