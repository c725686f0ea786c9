"""Outside plugins, installed as pip would install them, or dropped into the user's folder."""

import os
import sys
from contextlib import contextmanager
from textwrap import dedent

from ganttry.engine._plugins import registry
from ganttry.engine._plugins.folders import plugin_folder
from ganttry.engine._plugins.plugin import USER_PREFIX

HEAD = """
import ctypes, os, sys, time
from ganttry.engine import Format, Kind, Objective, Solver, Verdict
from ganttry.engine.hooks import hookimpl
from ganttry.engine.shop import FEATURES, Schedule, build
from ganttry.engine.tables import CellType, Column, TableSpec
"""
SOLVER = """
class Mine(Solver):
    name, title, kind, features = "{name}", "{name}".title(), "shop", frozenset(FEATURES)

    def solve(self, run):
        run.offer(build(run.plan))
        {solve}
    {member}

@hookimpl
def ganttry_solvers():
    return [Mine()]
"""
KIND = """
GUESTS = TableSpec("Guests", (Column("guest", CellType.NAME),))

class Party(Kind):
    name, title, tables = "{name}", "{name}".title(), (GUESTS,)
    claims = lambda self, document: document.get("Guests") is not None
    read_plan = lambda self, reader: tuple(row["guest"] for row in reader.rows(GUESTS))
    read_schedule = lambda self, plan, reader: None
    write_schedule = lambda self, plan, schedule: ()
    objective = lambda self, plan: Objective(())
    check = lambda self, plan, schedule: Verdict((), dict())
    {member}

@hookimpl
def ganttry_kinds():
    return [Party()]
"""


def solver(name, *, top="", solve="", member=""):
    """A plugin's text. `top` runs on import, and `solve` once a valid schedule is offered."""
    return f"{HEAD}{dedent(top)}\n{SOLVER.format(name=name, solve=solve, member=member)}"


def kind(name, *, member=""):
    return HEAD + KIND.format(name=name, member=member)


class Outside:
    def __init__(self, site):
        self.site = site

    def install(self, name, text, version="1.2"):
        package, info = self.site / f"outside_{name}", self.site / f"outside_{name}.dist-info"
        for folder in (package, info):
            folder.mkdir(exist_ok=True)
        (package / "__init__.py").write_text(text)
        facts = f"Metadata-Version: 2.1\nName: outside-{name}\nVersion: {version}\n"
        (info / "METADATA").write_text(facts)
        (info / "entry_points.txt").write_text(f"[ganttry.plugins]\n{name} = outside_{name}\n")

    def drop(self, name, text):
        plugin_folder().mkdir(parents=True, exist_ok=True)
        (plugin_folder() / f"{name}.py").write_text(text)


@contextmanager
def outside_plugins(site, monkeypatch):
    """Afterwards this process has the plugins that it had before."""
    site.mkdir()
    monkeypatch.setattr(registry, "_registry", registry.installed())
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv(
        "PYTHONPATH", str(site), prepend=os.pathsep if os.getenv("PYTHONPATH") else None
    )
    yield Outside(site)
    for name in [name for name in sys.modules if name.startswith(("outside_", USER_PREFIX))]:
        del sys.modules[name]
