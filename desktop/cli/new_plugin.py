"""`ganttry new-plugin`: a package to start from, written from the template in the resources."""

import re
import shutil
from pathlib import Path
from typing import Annotated

import typer

from ganttry.engine import InputError
from ganttry.engine._plugins.registry import installed
from ganttry.engine._problems import in_plain_words
from ganttry.resources import FOLDER

from .arguments import reporting

_TEMPLATE = FOLDER / "plugin-template"
_NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")
_LONGEST_NAME = 30


def new_plugin(
    name: Annotated[str, typer.Argument(help="Such as beam-search.", show_default=False)],
    rule: Annotated[
        bool, typer.Option("--rule", help="A shop's own rule, in place of a solver.")
    ] = False,
) -> None:
    """Write a plugin to start from, with a solver or a rule and tests, into a new folder NAME."""
    with reporting(False):
        _check(name)
        _write(name, Path(name), "rule" if rule else "solver")
    print(
        f'The plugin is in the folder "{name}". To install it and run its tests:\n\n'
        f'    cd {name}\n    pip install --editable ".[test]"\n    pytest'
    )


def _check(name: str) -> None:
    if not _NAME.fullmatch(name) or len(name) > _LONGEST_NAME:
        nearest = "-".join(re.findall("[a-z0-9]+", name.lower()))
        is_usable = _NAME.fullmatch(nearest) and len(nearest) <= _LONGEST_NAME
        raise InputError(
            f'"{name}" cannot be the name of a plugin. Use up to {_LONGEST_NAME} small letters, '
            f'digits and hyphens, a letter first: "{nearest if is_usable else "beam-search"}".'
        )
    if Path(name).exists():
        raise InputError(f'"{name}" exists already. Choose another name, or another folder.')
    registry = installed()
    if registry.plugin(name) or any(solver.name == name for solver in registry.solvers):
        raise InputError(f'There is a plugin or a solver "{name}" already. Choose another name.')
    if any(rule.name == name for rule in registry.rules):
        raise InputError(f'There is a rule "{name}" already. Choose another name.')


def _write(name: str, folder: Path, sort: str) -> None:
    found = (file for part in ("common", sort) for file in (_TEMPLATE / part).rglob("*"))
    files = [file for file in found if file.is_file() and "__pycache__" not in file.parts]
    is_ours = False
    try:
        folder.mkdir()
        is_ours = True
        for file in files:
            inside = "/".join(file.relative_to(_TEMPLATE).parts[1:]).replace(
                "gitignore", ".gitignore"
            )
            target = folder / _named(inside, name)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(_named(file.read_text("utf-8"), name), "utf-8")
    except OSError as error:
        if is_ours:
            shutil.rmtree(folder, ignore_errors=True)
        cause = in_plain_words(error)
        raise InputError(f'The folder "{folder}" was not written: {cause}') from error


def _named(text: str, name: str) -> str:
    """The text with the name wherever the template has its own, spelt in the same way."""
    words = name.split("-")
    joined = "".join(word.capitalize() for word in words)
    spellings = {
        "my-plugin": name,
        "my_plugin": "_".join(words),
        "MyPluginRule": joined.removesuffix("Rule") + "Rule",
        "MyPluginSolver": joined.removesuffix("Solver") + "Solver",
        "My plugin": " ".join(words).capitalize(),
    }
    return re.sub("|".join(spellings), lambda match: spellings[match[0]], text)
