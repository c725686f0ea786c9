"""Doing as the author of a plugin does: following the manual, and running commands."""

import os
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.M | re.S)


def python(*arguments, cwd, path=None, status=0):
    """All that the interpreter prints. `path` is a further folder to import from."""
    folders = filter(None, (path and str(path), os.environ.get("PYTHONPATH")))
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders), "COLUMNS": "200"}
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


def ganttry(*arguments, **where):
    return python("-m", "ganttry.desktop", *arguments, **where)


def tutorial_file(name):
    """The text of one of the files that the tutorial on plugins writes."""
    return "".join(b for b in python_blocks("writing-plugins.md") if b.startswith(f"# {name}\n"))
