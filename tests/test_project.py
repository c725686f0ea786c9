import ast
import re
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from ganttry.engine import load
from ganttry.resources import EXAMPLES
from support.api import MODULES, PROMISED, breaches, public_api

ROOT = Path(__file__).parents[1]


def test_no_promise_of_the_public_api_is_broken():
    assert breaches(PROMISED.read_text().splitlines(), public_api()) == []


def test_nothing_is_public_by_accident():
    """If it is meant to be public for good, run `python -m support.api` in this folder."""
    assert public_api() == PROMISED.read_text().splitlines()


@pytest.mark.parametrize(
    ("before", "after", "breach"),
    [
        ("f(a)", "f(a=, b=, *, c=)", None),
        ("f(a, *, b=)", "f(a, b=)", None),
        ("Kind(); Kind.check must be written", "Kind()", None),
        ("f(a)", "g(a)", "f is gone"),
        ("f(a=)", "f(a)", "f: a has to be given now"),
        ("f(a)", "f(a, *, b)", "f: b has to be given now"),
        ("f(a, b=)", "f(a, *, b=)", "f: the positions have changed"),
        ("f(a, b=)", "f(a, c=, b=)", "f: the positions have changed"),
        ("ganttry solve(plan, *, --out=)", "ganttry solve(plan)", "ganttry solve: --out is gone"),
        ("Look.WORK is work", "Look.WORK is busy", "Look.WORK is work is gone"),
        ("K()", "K(); K.f must be written", "K.f must be written by every subclass now"),
    ],
)
def test_growth_is_told_from_a_break(before, after, breach):
    assert breaches(before.split("; "), after.split("; ")) == ([breach] if breach else [])


@pytest.mark.parametrize("name", MODULES)
def test_the_reference_has_a_row_for_each_public_name_and_for_no_other(name):
    module = import_module(name)
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    section = page.split(f"\n## `{module.__name__}`\n")[1].split("\n## ")[0]
    first_cells = "".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE))
    assert sorted(re.findall(r"`(\w+)[^`]*`", first_cells)) == sorted(module.__all__)


def test_every_package_is_in_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = ("engine", "plugins", "desktop", "resources")
    found = [init.parent for name in folders for init in (ROOT / name).rglob("__init__.py")]
    found = [folder for folder in found if "plugin-template" not in folder.parts]
    assert set(listed) == {".".join(("ganttry", *f.relative_to(ROOT).parts)) for f in found}


def test_plugins_import_public_names_only():
    files = [*(ROOT / "plugins").rglob("*.py"), *(ROOT / "resources").rglob("*.py")]
    imported = {
        f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    public = {f"{module}.{name}" for module in MODULES for name in import_module(module).__all__}
    of_the_engine = {name for name in imported if name.startswith("ganttry.engine")}
    assert of_the_engine
    assert of_the_engine - public - set(MODULES) == set()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_every_example_opens_without_a_warning(example):
    assert load(example.path).faults == ()
