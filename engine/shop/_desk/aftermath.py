"""What follows once something that has happened is in the tables: a repair, or what to do first."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Proposal
from ..._study import Study
from ...words import listed
from .._plan import Key, Repair, ShopPlan
from .._rules.floor import clashes
from .._tables import PROGRESS
from .edits import changed_tables, with_rows
from .freezing import release_command
from .proposals import Proposals


def repaired(before: Study, edited: Study, method: Repair | None = Repair.KEEP_ORDER) -> Proposal:
    """It is recorded even if no repair is found, as it has happened all the same."""
    proposal = _repair(edited, method)
    tables = changed_tables(before.document, edited.document)
    return replace(proposal, tables=tables)


def set_aside_commands(study: Study) -> list[Command]:
    """For each machine with two operations under way, the earlier first."""
    return [
        Command(f"Set {key} aside", partial(_set_aside, study, key, keys[-1]), "From the floor")
        for keys in clashes(study.plan).values()
        for key in keys
    ]


def off_a_broken_machine(study: Study, machine: str) -> tuple[Command, ...]:
    """The offer to set aside what is under way there, if another machine can do the rest."""
    plan: ShopPlan = study.plan
    return tuple(
        Command(f"Set {key} aside", partial(_set_aside, study, key, key), confirm=True)
        for key, progress in plan.progress.items()
        if progress.machine == machine and progress.finished is progress.stopped is None
        if any(mode.machine != machine for mode in plan.operations[key].modes)
    )


def clashes_in_words(plan: ShopPlan) -> str:
    return " ".join(
        f"{listed(map(str, keys))} are under way on {machine} at once."
        for machine, keys in clashes(plan).items()
    )


def _repair(study: Study, method: Repair | None) -> Proposal:
    plan: ShopPlan = study.plan
    if words := clashes_in_words(plan):
        summary = f"{words} Set one aside, or report it done."
        return Proposal(summary=summary, offers=tuple(set_aside_commands(study)))
    if method is None:
        return Proposal(summary="The conflicts stay.")
    proposal = Proposals(study).repair(method)
    if plan.frozen_until > plan.now and (proposal.refusal or proposal.to_solve):
        summary = f"It gets in the way of work that is frozen until {_until(plan)}."
        summary += " Just that can be released."
        return Proposal(summary=summary, offers=(release_command(study),))
    if proposal.refusal:
        return replace(proposal, refusal="", summary=f"Conflicts remain. {proposal.refusal}")
    return proposal


def _set_aside(study: Study, key: Key, last: Key, _: Mapping[str, str]) -> Proposal:
    """When the last one began or, if that is the one, now."""
    plan: ShopPlan = study.plan
    stopped = plan.now if key == last else plan.progress[last].started
    document = with_rows(
        study.document, plan, PROGRESS, {key: {"stopped": plan.clock.cell(stopped)}}
    )
    pieces = (p for p in study.schedule.pieces if p.key != key or p.start < stopped)
    cut = (p._replace(end=min(p.end, stopped)) if p.key == key else p for p in pieces)
    edited = study.edited(*document).with_schedule(replace(study.schedule, pieces=tuple(cut)))
    proposal = repaired(study, edited)
    return replace(proposal, summary=f"{key} is set aside. {proposal.summary}")


def _until(plan: ShopPlan) -> str:
    return plan.clock.show(plan.frozen_until)
