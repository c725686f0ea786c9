"""The blocks around the steps and orders: machines, people, shifts, absences and bookings."""

from collections.abc import Callable

from ..recipe import WILDCARD, Field, Guess
from ..shop.resources import HOURS
from ..targets import WORK
from ..values import Sort
from ..words import SURE, is_a, tokens, word_for
from .draft import Draft, Profile
from .grids import day_columns, marked_columns, take_marks
from .machines import list_separator
from .times import take_length, take_moment, take_pace


def _pair(draft: Draft, fits: Callable[[Profile], bool]) -> tuple[Profile, Profile] | None:
    """A start and an end, by their names or else by their order."""
    start, end = draft.named("start", fits=fits), draft.named("end", fits=fits)
    if start and end and start is not end:
        return start, end
    both = [profile for profile in draft.free if fits(profile)]
    return (both[0], both[1]) if len(both) == 2 else None


def as_shifts(draft: Draft) -> Draft | None:
    draft = draft.fresh()
    hours = _pair(draft, lambda p: p.sort is Sort.CLOCK)
    if hours is None or draft.named("job", "route", "step", "machine", "worker", "date"):
        return None
    draft.use(*hours)
    days = draft.named("days", fits=_holds_days) or next(filter(_holds_days, draft.free), None)
    draft.take(days, "days", by_content=False)
    name = draft.named("shift") or next((p for p in draft.free if p.is_name), None)
    if name is None or (len(name.values) > 20 and not name.score("shift")):
        return None
    draft.table = "Shifts"
    for profile, target in ((name, "shift"), (hours[0], "from"), (hours[1], "to")):
        draft.take(profile, target, by_content=False, fill=profile is name and name.filled < 1)
    if not days and (columns := day_columns(draft)):
        take_marks(draft, columns, "days")
    elif not days:
        message = f"{draft.block.name}: no days are given. Taken as Monday to Friday."
        readings = {days: {"value": days} for days in ("Mon-Fri", "Mon-Sat", "Mon-Sun")}
        guess = Guess("shift days", message, readings)
        draft.fields.append(Field("", "days", value="Mon-Fri", guesses=(guess,)))
    return draft


def _holds_days(profile: Profile) -> bool:
    firsts = (next(iter(tokens(text)), "") for text in profile.sample)
    is_named = bool(profile.score("days"))
    return profile.is_text and (is_named or all(word_for("weekdays", word) for word in firsts))


def as_changeovers(draft: Draft) -> Draft | None:
    """A row for each pair of families."""
    draft = draft.fresh()
    before, after = (
        next((p for p in draft.free if p.is_name and _begins_with(p, side)), None)
        for side in ("start", "end")
    )
    if before is None or after is None or before.share_in(after.values) < 0.5:
        return None
    draft.take(before, "from", by_content=False)
    draft.take(after, "to", by_content=False)
    draft.take(draft.named("machine", "group"), "machine")
    time = draft.named("setup", "duration", fits=lambda p: p.is_length)
    take_length(draft, time or next(iter(draft.nameless(lambda p: p.is_length)), None), "time")
    draft.table = "Changeovers"
    is_travel = before.score("machine") or (before.is_number and not draft.is_called("setup"))
    return draft if draft.has("time") and not is_travel and not draft.named("job") else None


def _begins_with(profile: Profile, meaning: str) -> bool:
    first = next(iter(tokens(profile.header)), "")
    return word_for("columns", first) == meaning and profile.sort is not Sort.DATE


def as_machines(draft: Draft, steps: Draft, shifts: set[str]) -> Draft | None:
    """One of its columns has the names that the steps use: of machines, codes or groups."""
    draft, used = draft.fresh(), steps.values("machine", "alternative")

    is_about_them = draft.is_called("machine") or bool(draft.named("speed", "per piece"))

    def match(profile: Profile) -> float:
        is_named = bool(profile.score("machine", "group"))
        shared = len(used.intersection(profile.values))
        is_key = profile.is_text or is_named or (profile is draft.profiles[0] and is_about_them)
        return (
            shared + is_named / 2
            if is_key and 2 * shared >= min(len(used), len(profile.values)) > 0
            else 0
        )

    key = max(draft.free, key=match)
    if not match(key) or draft.named(
        "job",
        "route",
        "step",
        "worker",
        "start",
        "date",
        fits=lambda p: p is not key and p.heading.best >= SURE,
    ):
        return None
    draft.table = "Machines"
    draft.use(key)
    _take_shifts(draft, shifts)
    if not _take_names(draft, key):
        return None
    if not draft.has("group"):
        group = draft.named("group", "machine", fits=lambda p: p.is_text and not p.is_unique)
        draft.take(group, "group")
    count = draft.named("count", "quantity", fits=lambda p: p.is_whole and max(p.numbers) < 100)
    draft.take(count or draft.named("machine", fits=_counts_machines), "units")
    if steps.has(*WORK):
        draft.take(draft.named("speed", fits=_is_share), "speed")
    else:
        take_pace(draft)
    return draft


def _take_names(draft: Draft, key: Profile) -> bool:
    others = [p for p in draft.free if p.is_unique and p.is_name and not _counts_machines(p)]
    machines = [p for p in others if p.score("machine") or (p.is_nameless and p.is_text)]
    names = [p for p in others if p.is_text and (p.heading.is_name or p.score("description"))]
    if key.is_unique and names and not key.heading.is_name:
        draft.take(key, "code", by_content=False)
        draft.take(names[0], "machine", by_content=False)
    elif key.is_unique:
        draft.take(key, "machine", by_content=False)
    elif machines or names:
        draft.take((machines or names)[0], "machine")
        draft.take(key, "group", by_content=False)
    return draft.has("machine")


def _counts_machines(profile: Profile) -> bool:
    is_plural = profile.header.casefold().endswith(("machines", "maschinen", "máquinas"))
    return is_plural and profile.is_whole


def _is_share(profile: Profile) -> bool:
    """Of the usual pace. A "rate" may as well be money."""
    is_factor = profile.is_number and min(profile.numbers) > 0 and max(profile.numbers) <= 3
    is_percent = bool(profile.values) and all(text.endswith("%") for text in profile.values)
    return "rate" not in tokens(profile.header) and (is_factor or is_percent)


def _take_shifts(draft: Draft, shifts: set[str]) -> None:
    known = {name.casefold() for name in shifts}
    off = {text for p in draft.free for text in p.sample if is_a("off", text) or is_a("no", text)}

    def fits(profile: Profile) -> bool:
        entries = profile.entries(list_separator(profile, shifts)) - off
        return all(entry.casefold() in known or HOURS.fullmatch(entry) for entry in entries)

    columns = day_columns(draft)
    if columns and all(map(fits, columns)) and any(each.values for each in columns):
        free = tuple(sorted(off.intersection(t for each in columns for t in each.values)))
        draft.take_all(columns, Field(WILDCARD, "shifts", header="day", blank=free))
        return
    options = [p for p in draft.free if p.score("shift") or p.is_text]
    options = [p for p in options if p.values and (fits(p) or (p.score("shift") and shifts))]
    if shifts and options:
        draft.take(options[0], "shifts", separator=list_separator(options[0], shifts))


def as_workers(draft: Draft, steps: Draft, shifts: set[str]) -> Draft | None:
    draft = draft.fresh()
    needed = {text.casefold() for profile in steps.profiles for text in profile.sample}
    name = draft.named("worker", fits=lambda p: p.is_name)
    marks = [p for p in marked_columns(draft) if p is not name and p is not draft.profiles[0]]
    has_skills = 2 * sum(p.header.casefold() in needed for p in marks) >= max(1, len(marks))
    if name is None and (has_skills or draft.is_called("worker", "skills") or day_columns(draft)):
        name = next((p for p in draft.free if p.is_name and p.is_unique), None)
    if name is None or draft.named("job", "step", "start", fits=lambda p: p.heading.best >= SURE):
        return None
    draft.table = "Workers"
    draft.take(name, "worker", by_content=False)
    _take_shifts(draft, shifts)
    listed = draft.named("skills", fits=lambda p: p.is_text and p not in marks)
    listed = listed or next(
        (p for p in draft.free if p.is_text and _mostly_in(p, needed) and p not in marks), None
    )
    if listed:
        draft.take(listed, "skills", separator=list_separator(listed))
    elif marks and not draft.has("day") and (has_skills or len(marks) > 1):
        take_marks(draft, marks, "skills")
    return draft if draft.has("skills", "shifts") else None


def _mostly_in(profile: Profile, known: set[str]) -> bool:
    entries = profile.entries(list_separator(profile))
    return 2 * sum(entry.casefold() in known for entry in entries) > len(entries)


def as_absences(draft: Draft, resources: set[str]) -> Draft | None:
    draft = draft.fresh()
    if draft.named("job", "route", "step", fits=lambda p: p.heading.best >= SURE):
        return None
    who = next((p for p in draft.free if p.is_name and p.share_in(resources) > 0.8), None)
    dates = [p for p in draft.free if p.sort is Sort.DATE]
    span = _pair(draft, lambda p: p.sort is Sort.DATE) or (dates * 2 if len(dates) == 1 else None)
    is_named = draft.is_called("reason") or draft.named("reason") is not None
    if not span or not is_named or (who is None and draft.named("machine", "worker")):
        return None
    draft.table = "Absences"
    draft.take(who, "resource", by_content=False)
    take_moment(draft, span[0], "from", by_content=False)
    take_moment(draft, span[1], "to", by_content=False)
    draft.take(draft.named("reason", "description", fits=lambda p: p.is_text), "reason")
    return draft


def as_progress(draft: Draft, jobs: set[str], steps: Draft) -> Draft | None:
    """The floor's bookings. A mere start and end may be an old plan, so something must say so."""
    draft = draft.fresh()
    job = draft.named("job", fits=lambda p: p.share_in(jobs) >= 0.5 or not p.values)
    step = draft.named(
        "step", "sequence", fits=lambda p: p.share_in(steps.values("step")) >= 0.5 or not p.values
    )
    is_named = draft.is_called("started")
    started = draft.named("started", *["start"] * is_named, fits=lambda p: p.is_time)
    if not (job and step and started):
        return None
    draft.table = "Progress"
    draft.take(job, "job")
    draft.take(step, "step")
    take_moment(draft, started, "started")
    take_moment(draft, draft.named("finished", "end", fits=lambda p: p.is_time), "finished")
    draft.take(draft.named("machine"), "machine")
    for name in ("pieces done", "scrap"):
        draft.take(draft.named(name, fits=lambda p: p.is_number or not p.values), name)
    return draft
