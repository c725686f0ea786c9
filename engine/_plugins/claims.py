"""Which kind of plan a document holds."""

from dataclasses import replace
from typing import Any

from .._kind import Kind
from .._problems import InputError
from ..tables import Document, TableSpec
from ..tables._table import Mark
from .guards import answer
from .missing import MissingKind
from .registry import installed

_COLUMNS_SHOWN = 8


def kind_of(document: Document) -> Kind[Any, Any]:
    """The kind that it was saved as or else, of those that claim it, the one that knows most."""

    def known(kind: Kind[Any, Any]) -> int:
        return sum(any(spec.is_called(table.name) for spec in kind.tables) for table in document)

    registry = installed()
    if mark := document._mark:
        named = next((kind for kind in registry.kinds if kind.name == mark.kind), None)
        return named or MissingKind(document, mark, registry.plugin(mark.plugin))
    if claimants := [kind for kind in registry.kinds if _claims(kind, document)]:
        return max(claimants, key=known)
    raise InputError(_no_plan(document))


def mark_of(kind: Kind[Any, Any]) -> Mark:
    if isinstance(kind, MissingKind):
        return kind.mark
    owners = (p.name for p in installed().plugins if any(k.name == kind.name for k in p.kinds))
    return Mark(kind.name, next(owners, ""))


def plugin_needed(kind: Kind[Any, Any], document: Document) -> str:
    """Which missing plugin a plan is waiting for, in sentences, if any."""
    return kind._plugin_needed(document)


def is_marked(document: Document) -> bool:
    """Whether it says itself which kind of plan it is."""
    return bool(document._mark)


def marked(document: Document, mark: Mark) -> Document:
    """The document as one of that kind of plan, whatever its tables look like."""
    return replace(document, _mark=mark)


def _claims(kind: Kind[Any, Any], document: Document) -> bool:
    return answer(kind, "look at the tables", lambda: bool(kind.claims(document)), False)


def _no_plan(document: Document) -> str:
    found = "; ".join(f"{t.name} ({', '.join(t.columns[:_COLUMNS_SHOWN])})" for t in document)
    needs = " ".join(f"{kind.title}: {_needs(kind)}." for kind in installed().kinds)
    absent = ", ".join(p.name for p in installed().plugins if p.error or not p.on)
    return (
        f"No plan was found. The tables found: {found or 'none'}. "
        f"Each kind of plan is known by its tables. {needs}"
        + (f" Plugins that are off or did not load: {absent}." if absent else "")
    )


def _needs(kind: Kind[Any, Any]) -> str:
    """A table that alone makes the kind claim a document or, without one, all of its inputs."""
    inputs = [spec for spec in kind.tables if not (spec.result or spec.settings)]
    telling = (spec for spec in inputs if _claims(kind, Document((spec.table(Document()),))))
    spec = next(telling, None)
    return _with_columns(spec) if spec else ", ".join(spec.name for spec in inputs)


def _with_columns(spec: TableSpec) -> str:
    names = [column.name for column in spec.columns]
    return f"{spec.name} ({', '.join(names[:4])}{', …' if names[4:] else ''})"
