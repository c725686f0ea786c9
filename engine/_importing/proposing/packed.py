"""Steps that are not a row each: pairs and lists in cells, and logs with a row for each event."""

from ..cells import names
from ..recipe import WILDCARD, Field
from ..shop.spelt_out import PAIR
from ..targets import MACHINE_AND_TIME, MACHINES_IN_TURN, TIMES_IN_TURN
from ..values import Sort, sort_of
from ..words import word_for
from .draft import Draft, Profile

_SEPARATORS = (",", ";", "->", "→", ">", "-", "|", " ")


def pairs_in_cells(draft: Draft) -> bool:
    """A column for each step, with cells such as `(M1, 3)`."""
    profiles = [p for p in draft.free[1:] if p.is_text and all(map(PAIR.fullmatch, p.sample))]
    if len(profiles) < 2 or any(p.score("machine", "duration") for p in draft.free):
        return False
    draft.take_all(profiles, Field(WILDCARD, MACHINE_AND_TIME, header="step"))
    return True


def lists_in_cells(draft: Draft) -> bool:
    """A row for each job, with a list of its machines and an equally long one of their times."""
    for times in (p for p in draft.free if p.score("duration") and draft.profiles[0].is_unique):
        for machines in (p for p in draft.free if p is not times):
            separators = _separator(machines), _separator(times)
            lists = [_lists(p, s) for p, s in zip((machines, times), separators, strict=True) if s]
            if len(lists) == 2 and _go_together(*lists):
                draft.take(machines, MACHINES_IN_TURN, separator=separators[0])
                draft.take(times, TIMES_IN_TURN, separator=separators[1], unit=times.heading.unit)
                return True
    return False


def _separator(profile: Profile) -> str:
    return next((s for s in _SEPARATORS if any(s in text for text in profile.sample)), "")


def _lists(profile: Profile, separator: str) -> list[list[str]]:
    return [names(cell, separator) for cell in profile.cells[:200]]


def _go_together(machines: list[list[str]], times: list[list[str]]) -> bool:
    are_numbers = all(sort_of(time) is Sort.NUMBER for some in times for time in some)
    return are_numbers and list(map(len, machines)) == list(map(len, times))


def take_events(draft: Draft) -> None:
    """One column of moments, and one that says whether each is a start or an end."""
    moments = [profile for profile in draft.free if profile.sort is Sort.DATE]
    for profile in (p for p in draft.free if len(moments) == 1 and len(p.values) == 2):
        events = {text: word_for("columns", text) for text in profile.values}
        if set(events.values()) == {"start", "end"}:
            draft.take(moments[0], "start", by_content=False)
            draft.take(profile, "event", values=events, by_content=False)
            return
