"""The setting `own rules`, and what the rules that it names say of the plan."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..._plugins.refusal import cause_of
from ..._plugins.registry import installed
from ..._problems import InputError, Place, did_you_mean
from ...tables import Reader, Record, TableSpec
from .._own.extensions import ShopRule
from .._own.stated import OwnRules, called
from .._own.stating import MisstatedError, Stating
from .._plan import ShopPlan
from .._rules.own import SETTING


def rules_named(reader: Reader, settings: Record, known: Sequence[ShopRule]) -> OwnRules:
    by_name = {rule.name.casefold(): rule for rule in known}
    names = {name.casefold(): name for name in settings.get(SETTING, ())}
    missing = missing_rules(names.values(), known)
    for need in missing.values():
        settings.complain(SETTING, need[0].lower() + need[1:], warning=True)
    for rule in (rule for name, rule in by_name.items() if name not in names):
        if place := _first_use(reader, rule):
            cause = f'{called(rule)} is not in use. Add {rule.name} to the setting "{SETTING}".'
            reader.complain(place, cause, warning=True)
    return OwnRules(tuple(by_name[name] for name in names if name in by_name), missing=missing)


def missing_rules(names: Iterable[str], known: Sequence[ShopRule]) -> dict[str, str]:
    """Those that no plugin brings, each with what to tell the planner."""
    there = {rule.name.casefold() for rule in known}
    return {name: _need(name, known) for name in names if name.casefold() not in there}


def with_statements(plan: ShopPlan, settings: Record) -> ShopPlan:
    stating = Stating(plan)
    for rule in plan._own.rules:
        try:
            stating.add(called(rule), rule.statements(plan))
        except MisstatedError as error:
            settings.complain(SETTING, f"{called(rule)} {error}")
        except InputError as error:
            problems = (replace(p, text=f"{rule.title}: {p.text}") for p in error.problems)
            raise InputError(*problems) from error
        except (Exception, SystemExit) as error:
            settings.complain(SETTING, f"{called(rule)} failed: {cause_of(error)}")
    own = replace(plan._own, statements=tuple(stating.statements))
    for measure, words in own.costs.items():
        if measure not in plan.objective.measures:
            cause = f"{words} has costs, which no solver avoids until the objective has {measure}."
            settings.complain(SETTING, cause, warning=True)
    for name in (measure.name for measure in own.measures):
        if not any(name in solver.features for solver in installed().solvers):
            cause = (
                f'no solver here can lower "{name}", which is a plugin\'s measure. It scores '
                "schedules, but the plan cannot be solved while it is in the objective."
            )
            settings.complain("objective", cause, warning=True)
    return replace(plan, _own=own) if own.statements else plan


def _need(name: str, known: Sequence[ShopRule]) -> str:
    absent = ", ".join(p.name for p in installed().plugins if p.error or not p.on)
    return (
        f'This plan has the rule "{name}", and no plugin here brings it. So no schedule can be '
        f"called valid.{did_you_mean(name, [rule.name for rule in known])}"
        + (f" Plugins that are off or did not load: {absent}." if absent else "")
    )


def _first_use(reader: Reader, rule: ShopRule) -> Place | None:
    """A table or a column of the rule that has been filled in."""
    document = reader.document
    for spec in rule.tables:
        if spec.table(document).rows:
            return Place(spec.name)
    for name, columns in rule.columns.items():
        spec = TableSpec(name, tuple(columns))
        table = spec.table(document)
        for header in spec.headers(table).values():
            at = table.columns.index(header)
            if any(row[at].strip() for row in table.rows):
                return Place(table.name, None, header)
    return None
