"""Set Ganttry up in `.venv` beside this file, and then run it or its tests.

python run.py             open the window on an example
python run.py test        run the tests; further arguments go to pytest
python run.py ARGUMENTS   the same as `ganttry ARGUMENTS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MISSING_LIBRARIES = (
    "from ganttry.desktop.system.display import missing_libraries as missing;"
    "raise SystemExit(missing(for_window=False))"
)


def python(*arguments: str, folder: Path | None = None) -> int:
    return subprocess.call([str(PYTHON), *arguments], cwd=folder)


def set_up(extras: str) -> None:
    """Install, unless that was done for this very pyproject.toml."""
    stamp = ENVIRONMENT / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing Ganttry and its libraries. This is done once.", flush=True)
    if not PYTHON.exists():
        try:
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            PYTHON.unlink(missing_ok=True)
            sys.exit("Python lacks venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    if python("-m", "pip", "install", "--quiet", "--editable", f".{extras}", folder=ROOT):
        sys.exit("The installation failed: see above.")
    python("-P", "-m", "ganttry.engine._bytecode")
    stamp.write_text(wanted)


def test(arguments: list[str]) -> int:
    set_up("[test]")
    if python("-P", "-m", "ganttry.desktop", "warm-up"):
        sys.exit("Compiling failed: see above.")
    if python("-c", MISSING_LIBRARIES):
        print("Until then, the tests of the window are left out.", flush=True)
        arguments = ["-p", "no:pytest-qt", "--ignore", "tests/desktop/ui", *arguments]
    return python("-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments, folder=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script meets whatever Python there is
        sys.exit("Ganttry needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    set_up("")
    return python("-P", "-m", "ganttry.desktop", *(arguments or ["example"]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
