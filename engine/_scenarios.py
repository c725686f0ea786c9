"""Named variants of one plan, which travel with its document."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from ._problems import InputError, did_you_mean
from .tables import Document
from .tables._table import Scenario, Scenarios

FIRST_NAME = "Base"
_ALONE = Scenarios((Scenario(FIRST_NAME),), FIRST_NAME)


def scenarios_of(document: Document) -> Scenarios:
    """A document that never had any is its own one scenario."""
    return document._scenarios or _ALONE


def current(document: Document) -> Scenario:
    return named(document, scenarios_of(document).current)


def named(document: Document, name: str) -> Scenario:
    """The scenario with its tables, whatever the name's case. Raises InputError."""
    scenarios = scenarios_of(document)
    for scenario in scenarios.each:
        if same_name(scenario.name, name):
            is_current = scenario.name == scenarios.current
            return scenario._replace(tables=document.tables) if is_current else scenario
    names = scenarios.names
    hint = did_you_mean(name, names) or f" The plan has {', '.join(names)}."
    raise InputError(f'There is no scenario "{name}".{hint}')


def switched(document: Document, name: str) -> Document:
    """The document with that scenario's tables as its own, and the present ones set aside."""
    wanted, left = named(document, name), current(document)
    if wanted.name == left.name:
        return document
    changed = {left.name: left, wanted.name: wanted._replace(tables=())}
    each = tuple(changed.get(s.name, s) for s in scenarios_of(document).each)
    scenarios = scenarios_of(document)._replace(each=each, current=wanted.name)
    return replace(document, tables=wanted.tables, _scenarios=scenarios)


def added(document: Document, name: str, solver: str = "") -> Document:
    """With a copy of the current scenario, which becomes the current one.

    The `solver` is noted for both, unless there is one already.
    """
    document = replace(document, _scenarios=scenarios_of(document))
    document = with_solver(document, current(document).solver or solver)
    scenarios, name = scenarios_of(document), _checked(document, name)
    each = (*scenarios.each, current(document)._replace(name=name))
    return switched(replace(document, _scenarios=scenarios._replace(each=each)), name)


def renamed(document: Document, name: str) -> Document:
    """With another name for the current scenario."""
    name = _checked(document, name, own=scenarios_of(document).current)
    return _with_current(document, current(document)._replace(name=name))


def removed(document: Document) -> Document:
    """Without the current scenario. The one before it takes its place."""
    scenarios = scenarios_of(document)
    if len(scenarios.each) == 1:
        raise InputError("The only scenario cannot be deleted.")
    at = scenarios.names.index(scenarios.current)
    document = switched(document, scenarios.names[at - 1 if at else 1])
    left = scenarios_of(document)
    return replace(document, _scenarios=left._replace(each=left.each[:at] + left.each[at + 1 :]))


def with_solver(document: Document, solver: str) -> Document:
    """With the current scenario's solver noted, if the document has scenarios."""
    if document._scenarios is None:
        return document
    return _with_current(document, current(document)._replace(solver=solver))


def with_baseline(document: Document, name: str) -> Document:
    return replace(document, _scenarios=scenarios_of(document)._replace(baseline=name))


def with_baseline_kept(document: Document, old: Document, name: str) -> Document:
    """With the old tables as the baseline, in place of any other scenario of that name."""
    scenarios = scenarios_of(document)
    name = free_name(document, name) if same_name(name, scenarios.current) else name
    others = (each for each in scenarios.each if not same_name(each.name, name))
    each = (Scenario(name, current(old).solver, old.tables), *others)
    return replace(document, _scenarios=Scenarios(each, scenarios.current, name))


def free_name(document: Document, wanted: str) -> str:
    """With a number, if a scenario has that name."""
    names = scenarios_of(document).names
    offers = (f"{wanted} {number}" if number > 1 else wanted for number in count(1))
    return next(offer for offer in offers if not any(same_name(offer, name) for name in names))


def fresh_name(names: Sequence[str]) -> str:
    offers = (f"Scenario {number}" for number in count(len(names) + 1))
    return next(offer for offer in offers if not any(same_name(offer, name) for name in names))


def left_out(document: Document, suffix: str) -> str:
    """What to tell of a file with this suffix that holds only the current scenario, if anything."""
    scenarios = scenarios_of(document)
    others = [name for name in scenarios.names if name != scenarios.current]
    if not others or suffix.lower() == ".ganttry":
        return ""
    return (
        f'It holds only the scenario "{scenarios.current}". '
        f"A .ganttry document also keeps {', '.join(others)}."
    )


def same_name(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()


def _checked(document: Document, name: str, own: str = "") -> str:
    name = " ".join(name.split())
    if not name:
        raise InputError("A scenario needs a name.")
    if any(same_name(name, other) for other in scenarios_of(document).names if other != own):
        raise InputError(f'There is a scenario "{name}" already.')
    return name


def _with_current(document: Document, scenario: Scenario) -> Document:
    scenarios, scenario = scenarios_of(document), scenario._replace(tables=())
    each = tuple(scenario if s.name == scenarios.current else s for s in scenarios.each)
    baseline = scenario.name if scenarios.baseline == scenarios.current else scenarios.baseline
    return replace(document, _scenarios=Scenarios(each, scenario.name, baseline))
