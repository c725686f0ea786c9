"""No save destroys a planner's file."""

import os
import shutil
import stat
from pathlib import Path

import pytest

from ganttry.engine import InputError, Study, load, save
from ganttry.engine._files.saving import write_files
from ganttry.engine._scenarios import added
from support import built, study

BOOK = Path(__file__).parent / "samples" / "workbooks" / "with-formulas-and-notes.xlsx"
FLAT = "job,step,machine,duration\nA,1,Saw,3\nB,1,Saw,4\n"
OLD = {"Routes": FLAT, "Jobs": "job,due\nA,3\nB,9", "Pins": "job,step,start\nA,1,0"}
NEW = {"Routes": FLAT.replace("A,", "C,"), "Jobs": "job,due\nC,5\nB,9"}


def copies(folder):
    return sorted(file.read_bytes() for file in folder.rglob("ganttry-copies/*"))


def test_a_schedule_saved_over_its_plan_leaves_a_copy_and_says_where(tmp_path):
    (path := tmp_path / "flat.csv").write_bytes(FLAT.encode())
    (warning,) = save(built(load(path)), path)
    assert Path(warning.partition(" is kept as ")[2]).read_bytes() == FLAT.encode()


def test_a_planners_workbook_is_kept_byte_for_byte(tmp_path):
    path = Path(shutil.copy(BOOK, tmp_path))
    save(built(load(path)), path)
    assert copies(tmp_path) == [BOOK.read_bytes()]


def test_copies_made_in_one_second_are_all_kept(tmp_path):
    for text in ("one", "two", "three"):
        write_files(tmp_path / "report.xlsx", lambda draft, text=text: draft.write_text(text))
    assert copies(tmp_path) == [b"one", b"two"]


@pytest.mark.parametrize("name", ["plan.ganttry", "plan.xlsx", "folder"])
def test_a_new_schedule_for_the_same_tables_needs_no_copy_but_another_plan_does(tmp_path, name):
    solved = built(study(Routes=FLAT))
    later = "job,step,kind,machine,start,end,workers\nA,1,work,Saw,10,13\nB,1,work,Saw,13,17"
    for each in (study(Routes=FLAT), solved, study(Routes=FLAT, Schedule=later), solved):
        assert save(each, tmp_path / name) == []
    assert save(built(study(**NEW)), tmp_path / name)
    assert copies(tmp_path)


def test_other_scenarios_are_kept(tmp_path):
    save(Study.of(added(study(Routes=FLAT).document, "Rush")), path := tmp_path / "plan.ganttry")
    before = path.read_bytes()
    assert save(built(load(path)), path) == []
    path.write_bytes(before)
    save(built(study(Routes=FLAT)), path)
    assert copies(tmp_path) == [before]


def test_a_folder_keeps_unrelated_tables_and_older_baks(tmp_path):
    for name in ("jobs.csv", "pins.csv", "pins.csv.bak", "schedule.csv"):
        (tmp_path / name).write_text(name)
    assert len(save(built(study(**NEW)), tmp_path)) == 4
    assert copies(tmp_path) == [b"jobs.csv", b"pins.csv.bak", b"schedule.csv"]
    assert (tmp_path / "pins.csv.bak").read_text() == "pins.csv"


def test_a_table_in_other_letters_is_replaced_on_a_disk_that_ignores_case(tmp_path, monkeypatch):
    def replace(draft, target):
        same = (f for f in Path(target).parent.iterdir() if f.name.lower() == target.name.lower())
        os.rename(draft, next(same, target))  # noqa: PTH104

    (tmp_path / "Routes.csv").write_text(FLAT)
    monkeypatch.setattr(Path, "replace", replace)
    save(study(**NEW), tmp_path)
    assert list(load(tmp_path).plan.jobs) == ["C", "B"]
    assert (tmp_path / "Routes.csv.bak").read_text() == FLAT


@pytest.mark.parametrize("renames", range(7))
def test_a_kill_among_a_folders_renames_leaves_one_whole_plan(tmp_path, monkeypatch, renames):
    old, new, left = study(**OLD), study(**NEW), iter(range(renames))
    save(old, tmp_path / "plan")

    def dying(rename):
        def renamed(*paths):
            if next(left, None) is None:
                raise KeyboardInterrupt
            return rename(*paths)

        return renamed

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", dying(Path.replace))
        patch.setattr(Path, "rename", dying(Path.rename))
        with pytest.raises(KeyboardInterrupt):
            save(new, tmp_path / "plan")
            raise KeyboardInterrupt
    assert load(tmp_path / "plan").plan == (old if renames < 3 else new).plan
    save(old, tmp_path / "plan")
    assert (load(tmp_path / "plan").plan, load(tmp_path / "plan").faults) == (old.plan, ())


@pytest.mark.skipif(os.name != "posix", reason="it reads the mode")
def test_a_draft_is_in_an_ordinary_folder(tmp_path):
    (tmp_path / "ordinary").mkdir()
    modes = [(tmp_path / "ordinary").stat().st_mode]
    write_files(tmp_path / "a.txt", lambda draft: modes.append(draft.parent.stat().st_mode))
    assert stat.S_IMODE(modes[0]) == stat.S_IMODE(modes[1])


def test_a_workbook_that_is_open_in_excel_is_named_and_left(tmp_path, monkeypatch):
    path, replace = Path(shutil.copy(BOOK, tmp_path / "orders.xlsx")), Path.replace
    (tmp_path / "~$orders.xlsx").touch()

    def locked(draft, target):
        if target == path:
            raise PermissionError(13, "Access is denied", str(draft), None, str(target))
        return replace(draft, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        with pytest.raises(InputError, match=r"not saved: orders\.xlsx is open in Excel"):
            save(study(Routes=FLAT), path)
    assert (path.read_bytes(), len(list(tmp_path.iterdir()))) == (BOOK.read_bytes(), 2)
    assert "seems to be open in Excel" in save(study(Routes=FLAT), path)[-1]
