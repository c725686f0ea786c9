import inspect
import re
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from ganttry.engine import load
from ganttry.resources import EXAMPLES

ROOT = Path(__file__).parents[1]
MODULES = ["", ".charts", ".hooks", ".kernels", ".shop", ".tables", ".testing"]
MODULES += [".toolkit", ".toolkit.cpsat", ".toolkit.highs"]


def public_api():
    """Every public name, member and parameter, a line each."""
    for suffix in MODULES:
        module = import_module(f"ganttry.engine{suffix}")
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            yield from _lines(path, thing)
            members = {**vars(thing), **thing.__annotations__} if _is_our_class(thing) else {}
            for member in sorted(member for member in members if not member.startswith("_")):
                yield from _lines(f"{path}.{member}", vars(thing).get(member))


def _is_our_class(thing):
    return inspect.isclass(thing) and thing.__module__.startswith("ganttry")


def _lines(path, thing):
    yield path
    if inspect.isfunction(thing):
        for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
            place = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{position}: "
            if parameter.name != "self":
                yield f"{path}({place}{parameter.name})"


def test_the_public_api_is_exactly_what_is_promised():
    """Add to public_api.txt on purpose, and never take from it."""
    assert set(public_api()) == set((ROOT / "tests" / "public_api.txt").read_text().splitlines())


@pytest.mark.parametrize("suffix", MODULES)
def test_the_reference_has_a_row_for_each_public_name_and_for_no_other(suffix):
    module = import_module(f"ganttry.engine{suffix}")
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
    imports = [
        line
        for file in (ROOT / "plugins").rglob("*.py")
        for line in file.read_text("utf-8").splitlines()
        if "import" in line and "ganttry.engine" in line
    ]
    assert imports
    assert [line for line in imports if "._" in line] == []


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_every_example_opens_without_a_warning(example):
    assert load(example.path).faults == ()
