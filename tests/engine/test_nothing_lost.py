"""Saves and solves that are cut short, in real processes."""

import json
import os
import subprocess
import sys

import psutil
import pytest

from ganttry.engine import InputError, Solving, load, save
from support import study
from support.doomed import PATIENCE, Stubborn, are_gone, kill, running, until

posix = pytest.mark.skipif(os.name != "posix", reason="it limits files or flushes a folder")
ROUTES = "route, step, machine, duration\nA, 1, M, 3\nB, 1, M, 4"
LONG_ROUTES = ROUTES + "".join(f"\nJob {n},1,M,5" for n in range(400))
TARGETS = ["plan.ganttry", "plan.xlsx", "tables"]
SOLVING = f"""
import time
from pathlib import Path
from ganttry.engine import Solving
from support import study
from support.doomed import Stubborn, until
way, sign, ending = sys.argv[1:]
solving = Solving(study(Routes={ROUTES!r}), Stubborn(way, sign), time_limit=500)
until(Path(sign).exists)
if ending == "stopped":
    solving.stop()
if ending == "out of time":
    solving._attempt._ends = time.monotonic()
if ending != "solving":
    solving.wait()
print(flush=True)
sys.stdin.read()
"""


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(
    ("way", "ending"),
    [
        ("holding the interpreter", "solving"),
        ("in a child", "solving"),
        ("compiling", "solving"),
        ("compiling", "out of time"),
    ],
)
def test_no_solver_outlives_a_kill(tmp_path, way, ending):
    with running(SOLVING, way, tmp_path / "sign", ending) as process:
        assert kill(process)


def test_a_compilation_reaches_the_cache_after_an_orderly_end(tmp_path):
    with running(SOLVING, "compiling", tmp_path / "sign", "out of time") as process:
        family = psutil.Process(process.pid).children(recursive=True)
        process.stdin.close()
        process.wait(PATIENCE)
    (tmp_path / "sign.go").touch()
    until(lambda: are_gone(family))
    assert (tmp_path / "sign.compiled").exists()


def test_a_compilation_that_was_stopped_ends_with_the_command(tmp_path):
    with running(SOLVING, "compiling", tmp_path / "sign", "stopped") as process:
        family = psutil.Process(process.pid).children(recursive=True)
        process.stdin.close()
        until(lambda: are_gone(family))
    assert family


def test_stop_ends_what_the_solver_started_and_logs_what_it_printed(tmp_path, caplog):
    caplog.set_level("INFO", "ganttry")
    before = set(psutil.Process().children(recursive=True))
    solver = Stubborn("in a child", tmp_path / "sign")
    solving = Solving(study(Routes=ROUTES), solver, time_limit=500)
    until((tmp_path / "sign").exists)
    family = set(psutil.Process().children(recursive=True)) - before
    solving.stop()
    assert solving.wait().solved
    until(lambda: are_gone(family))
    assert "Stuck." in caplog.text


@pytest.mark.parametrize("name", TARGETS)
def test_a_killed_save_leaves_the_old_plan_and_the_next_one_clears_up(tmp_path, name):
    old = study(Routes=ROUTES)
    save(old, tmp_path / name)
    script = f"""
        import os
        from ganttry.engine import save
        from support import study
        os.fsync = lambda _: (print(flush=True), sys.stdin.read())
        save(study(Routes={LONG_ROUTES!r}), sys.argv[1])
    """
    with running(script, tmp_path / name) as process:
        save(old, tmp_path / name)
        assert len(list(tmp_path.iterdir())) == 2, "a living process's draft is left alone"
        kill(process)
    assert len(load(tmp_path / name).document.get("Routes").rows) == 2
    save(old, tmp_path / name)
    assert list(tmp_path.iterdir()) == [tmp_path / name]


@posix
@pytest.mark.parametrize("name", TARGETS)
def test_a_full_disk_is_one_line_and_changes_nothing(tmp_path, name):
    import resource

    save(study(Routes=ROUTES), tmp_path / name)
    save(study(Routes=LONG_ROUTES), tmp_path / "long.ganttry")
    before = contents(tmp_path)
    done = subprocess.run(
        [sys.executable, "-B", "-m", "ganttry.desktop", "convert", "long.ganttry", "--out", name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert (done.returncode, done.stderr) == (2, f"{name} was not saved: file too large.\n")
    assert contents(tmp_path) == before


@posix
def test_a_save_reaches_the_disk_before_the_rename_and_its_folder_after(tmp_path, monkeypatch):
    path, synced = tmp_path / "plan.ganttry", []
    monkeypatch.setattr(os, "fsync", lambda at: synced.append((os.fstat(at).st_ino, path.exists())))
    save(study(Routes=ROUTES), path)
    assert synced[:2] == [(path.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


@pytest.mark.parametrize("name", TARGETS)
def test_a_read_only_file_is_not_replaced(tmp_path, name):
    save(study(Routes=ROUTES), path := tmp_path / name)
    (path / "routes.csv" if path.is_dir() else path).chmod(0o444)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is read-only"):
        save(study(Routes=LONG_ROUTES), path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "encoding", "content"),
    [
        ("plan.ganttry", "utf-8", {"format": "ganttry", "version": 99}),
        ("plan.ganttry", "utf-16", {"aims": "x" * 9000, "version": 99}),
        ("plan.xlsx", "utf-8-sig", {"version": 99, "format": "ganttry"}),
    ],
)
def test_a_newer_document_is_neither_read_nor_replaced(tmp_path, name, encoding, content):
    (path := tmp_path / name).write_text(json.dumps(content), encoding)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="newer Ganttry"):
        load(path)
    with pytest.raises(InputError, match="newer Ganttry"):
        save(study(Routes=ROUTES), path)
    assert contents(tmp_path) == before
