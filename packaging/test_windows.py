"""The unpacked Windows folder, used as a planner would. `.ci/windows folder` runs this."""

import ctypes
import json
import struct
import subprocess
import time
import zipfile
from ctypes.wintypes import BOOL, HWND, LPARAM
from pathlib import Path

import psutil
import pytest

ROUTES = "job,step,machine,duration\nA,1,Säge,3\nA,2,Fräse,2\nB,1,Fräse,4\n"
PLUGIN = """
from ganttry.engine import Solver
from ganttry.engine.hooks import hookimpl
from ganttry.engine.kernels import compiled, kernel
from ganttry.engine.shop import FEATURES, build

@kernel
def doubled(number):
    return 2 * number

class Mine(Solver):
    name, title, kind, features = "{name}", "Mine", "shop", frozenset(FEATURES)

    def solve(self, run):
        run.offer(build(run.plan))
        run.prove_bound(compiled(doubled)(2))

@hookimpl
def ganttry_solvers():
    return [Mine()]
"""
_GRAPHICAL, _CLOSE = 2, 0x10


@pytest.fixture
def unpacked(pytestconfig):
    return Path(pytestconfig.getoption("--unpacked"))


@pytest.fixture(params=["--unpacked", "--read-only"])
def folder(request):
    folder = Path(request.config.getoption(request.param))
    if request.param == "--read-only":
        with pytest.raises(OSError):
            (folder / "trial").touch()
    return folder


@pytest.fixture(autouse=True)
def new_user(tmp_path, monkeypatch):
    """One who has another Python, whose settings would break this one."""
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(tmp_path))
    monkeypatch.delenv("GANTTRY_KERNEL_CACHE", raising=False)
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plan(tmp_path):
    (path := tmp_path / "Woche für März.csv").write_text(ROUTES, "utf-8")
    return path


def ganttry(folder, *arguments):
    command = [folder / "cli" / "ganttry.exe", *arguments, "--json"]
    return json.loads(subprocess.check_output(command))


def until(found):
    give_up = time.monotonic() + 300
    while not (answer := found()):
        assert time.monotonic() < give_up
        time.sleep(0.2)
    return answer


def window_titled(title):
    found, user = [], ctypes.windll.user32

    @ctypes.WINFUNCTYPE(BOOL, HWND, LPARAM)
    def look_at(window, _):
        user.GetWindowTextW(HWND(window), text := ctypes.create_unicode_buffer(200), 200)
        if text.value == title and user.IsWindowVisible(HWND(window)):
            found.append(HWND(window))
        return True

    user.EnumWindows(look_at, 0)
    return found[0] if found else None


def test_a_double_click_opens_no_console(unpacked):
    for name in ("Ganttry.exe", "python/pythonw.exe"):
        program = (unpacked / name).read_bytes()
        (header,) = struct.unpack_from("<I", program, 0x3C)
        assert struct.unpack_from("<H", program, header + 92) == (_GRAPHICAL,)


def test_a_dropped_plan_opens_and_closing_leaves_no_process(folder, plan, tmp_path):
    """Explorer passes a dropped file as an argument, and gives the program no input or output."""
    process = subprocess.Popen([folder / "Ganttry.exe", plan])
    window = until(lambda: window_titled("Woche für März – Ganttry"))
    until(lambda: len(psutil.Process(process.pid).children(recursive=True)) > 1)  # warming up
    family = psutil.Process(process.pid).children(recursive=True)
    assert family[0].name() == "pythonw.exe"
    ctypes.windll.user32.PostMessageW(window, _CLOSE, 0, 0)
    assert process.wait(120) == 0
    until(lambda: not any(member.is_running() for member in family))
    assert "Traceback" not in (tmp_path / "ganttry" / "Logs" / "ganttry.log").read_text("utf-8")


def test_a_solve_writes_a_workbook_and_a_pdf(folder, plan):
    options = "--solver", "cp-sat", "--time-limit", "100", "--out", "März.xlsx"
    assert ganttry(folder, "solve", plan, *options)["status"] == "optimal"
    assert ganttry(folder, "check", "März.xlsx")["problems"] == []
    subprocess.check_call([folder / "cli/ganttry.exe", "convert", "März.xlsx", "--out", "März.pdf"])
    assert Path("März.pdf").read_bytes().startswith(b"%PDF")


def test_a_plugin_in_the_folder_is_compiled_and_cached(unpacked, folder, plan, tmp_path):
    (unpacked / "plugins" / "mine.py").write_text(PLUGIN.format(name="mine"))
    assert ganttry(folder, "solve", plan, "--solver", "mine", "--time-limit", "200")["bound"] == 4
    cache = folder / "plugins" / "__pycache__"
    assert any((cache if folder == unpacked else tmp_path / "ganttry").rglob("*doubled*.nbc"))


def test_pip_installs_a_plugin(unpacked, plan):
    about = "shop_rules-1.dist-info"
    with zipfile.ZipFile(wheel := "shop_rules-1-py3-none-any.whl", "w") as files:
        files.writestr("shop_rules.py", PLUGIN.format(name="ours"))
        files.writestr(f"{about}/METADATA", "Metadata-Version: 2.1\nName: shop-rules\nVersion: 1")
        files.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        files.writestr(f"{about}/entry_points.txt", "[ganttry.plugins]\nours = shop_rules")
        files.writestr(f"{about}/RECORD", "")
    pip = [unpacked / "python" / "python.exe", "-I", "-m", "pip", "install", "--no-index"]
    subprocess.run([*pip, wheel], check=True)
    assert ganttry(unpacked, "solve", plan, "--solver", "ours", "--time-limit", "200")["bound"] == 4
