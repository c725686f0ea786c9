"""The public API as lines of text, and whether one state of it breaks the promises of another.

A line is a name, with its parameters as in `solve(study, solver=, *, seed=)`, where `=` marks
those that may be left out. To add what is new to `public_api.txt`, run
`python -m support.api` in `tests/`.
"""

import dataclasses
import inspect
import re
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

import typer

from ganttry.desktop.cli import app
from ganttry.engine.shop import FEATURES, RULES

PROMISED = Path(__file__).parents[1] / "public_api.txt"
MODULES = [
    f"ganttry.engine{suffix}"
    for suffix in (
        *("", ".charts", ".hooks", ".kernels", ".shop", ".tables", ".testing"),
        *(".toolkit", ".toolkit.cpsat", ".toolkit.highs", ".words"),
    )
]
_MADE_BY_THE_ENGINE = {
    *("Candidate", "Outcome", "Record", "Result", "Run", "Study", "TradeOff"),
    *("Calendar", "Job", "Link", "Machine", "Maintenance", "Mode", "Operation", "Option"),
    *("Pin", "Progress", "ShopPlan", "Usage", "Worker"),
    *("Changeover", "Material", "Tariff", "WorkingDays"),
}
"""Their members are promised, and their constructors are not."""
_ASSIGNED = re.compile(r"self\.(\w+)(?=(?:: [^=\n]+)? = |, self)")
_PROTOCOLS = ("__getitem__", "__iter__")
_ABSTRACT = " must be written"


def public_api():
    lines = [f"shop feature: {name}" for name in FEATURES | RULES]
    for module in map(import_module, MODULES):
        for name in module.__all__:
            lines += _of_name(f"{module.__name__}.{name}", getattr(module, name))
    lines += map(_of_command, typer.main.get_command(app).commands.values())
    return sorted(set(lines))


def breaches(promised, present):
    """What code that was written to the `promised` lines could trip over."""
    before, now = (dict(map(_parsed, lines)) for lines in (promised, present))
    found = [f"{name} is gone" for name in before if name not in now and _ABSTRACT not in name]
    for name in now.keys() - before.keys():
        if name.endswith(_ABSTRACT) and name.rpartition(".")[0] in before:
            found.append(f"{name} by every subclass now")
    for name in before.keys() & now.keys():
        found += (f"{name}: {fault}" for fault in _faults(before[name], now[name]))
    return sorted(found)


def _of_name(path, thing):
    if not (inspect.isclass(thing) and thing.__module__.startswith("ganttry")):
        yield path + _signature(thing)
    elif issubclass(thing, Enum):
        yield path
        yield from (f"{path}.{member.name} is {member.value}" for member in thing)
    else:
        is_made_by_callers = thing.__name__ not in _MADE_BY_THE_ENGINE
        yield path + (_signature(thing) if is_made_by_callers else "")
        for name in _members(thing):
            yield f"{path}.{name}{_signature(getattr(thing, name, None))}"
        yield from (f"{path}.{n}{_ABSTRACT}" for n in getattr(thing, "__abstractmethods__", ()))


def _members(cls):
    """Inherited ones too, and those that are only annotated or are set by the constructor."""
    names = set()
    for base in (base for base in cls.__mro__ if base.__module__.startswith("ganttry")):
        names |= {*vars(base), *inspect.get_annotations(base)}
        if "__init__" in vars(base) and not dataclasses.is_dataclass(base):
            names |= set(_ASSIGNED.findall(inspect.getsource(base.__init__)))
    return [name for name in names if not name.startswith("_") or name in _PROTOCOLS]


def _signature(thing):
    is_ours = getattr(thing, "__module__", "").startswith("ganttry")
    if not is_ours or not (inspect.isroutine(thing) or inspect.isclass(thing)):
        return ""
    bare = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(thing).parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]
    marked = [p if p.default is p.empty else p.replace(default=...) for p in bare]
    return str(inspect.Signature(marked)).replace("Ellipsis", "")


def _of_command(command):
    words = {"argument": [], "option": ["*"]}
    for parameter in (p for p in command.params if not getattr(p, "hidden", False)):
        words[parameter.param_type_name] += [
            n + "=" * (not parameter.required) for n in parameter.opts
        ]
    listed = ", ".join(words["argument"] + words["option"]).removesuffix("*").removesuffix(", ")
    return f"ganttry {command.name}({listed})"


def _parsed(line):
    name, _, parameters = line.removesuffix(")").partition("(")
    return name, parameters.split(", ") if parameters else []


def _faults(before, now):
    was_required, is_required = (_required(parameters) for parameters in (before, now))
    for name in sorted(is_required.keys() | was_required.keys()):
        if name not in is_required:
            yield f"{name} is gone"
        elif is_required[name] and not was_required.get(name):
            yield f"{name} has to be given now"
    if _positional(now)[: len(_positional(before))] != _positional(before):
        yield "the positions have changed"


def _required(parameters):
    return {p.rstrip("="): not p.endswith("=") and p[0] != "*" for p in parameters if p != "*"}


def _positional(parameters):
    names = [parameter.rstrip("=") for parameter in parameters]
    return names[: next((at for at, name in enumerate(names) if name[0] == "*"), None)]


if __name__ == "__main__":
    if broken := breaches(PROMISED.read_text().splitlines(), public_api()):
        sys.exit("\n".join(broken))
    PROMISED.write_text("\n".join(public_api()) + "\n")
