"""Plugins and solvers in words, for the command line and the window alike. No Qt."""

from typing import Any

from ganttry.engine import Solver
from ganttry.engine._plugins.plugin import Plugin


def state(plugin: Plugin) -> str:
    return "off" if not plugin.on else "did not load" if plugin.error else "on"


def troubles(plugin: Plugin) -> list[str]:
    return [plugin.error] if plugin.error else plugin.mishaps


def contents(plugin: Plugin) -> list[str]:
    """What it brings, and how many solvers."""
    lists = {
        "Kinds of plan": [kind.title for kind in plugin.kinds],
        "File formats": [format_.name for format_ in plugin.formats],
        "Shop rules": [f"{rule.title} ({rule.name})" for rule in plugin.rules],
        "Measures": [measure.name for measure in plugin.measures],
        "Reports": [report.name for report in plugin.reports],
        "Solvers": [str(len(plugin.solvers))] if plugin.solvers else [],
    }
    return [f"{what}: {', '.join(names)}." for what, names in lists.items() if names]


def features(solver: Solver[Any, Any]) -> str:
    listed = ", ".join(sorted(solver.features))
    return f"For {solver.kind} plans. Features: {listed or 'none'}."


def options(solver: Solver[Any, Any]) -> list[str]:
    lines = []
    for column, default in solver.options:
        facts = [" or ".join(column.choices), default and f"{default} by default"]
        known = ", ".join(filter(None, facts))
        lines.append(f"Option {column.name}{known and f' ({known})'}. {column.help}".strip())
    return lines
