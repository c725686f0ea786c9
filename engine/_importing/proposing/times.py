"""Columns of times: their units, whether they are for each piece, and dates in two columns."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..cells import MINUTES_AND_SECONDS, SERIAL
from ..recipe import WILDCARD, Field, Guess
from ..values import SECONDS, Sort, sort_of
from ..words import heading, tokens, word_for
from .draft import Draft, Profile

LENGTHS = ("duration", "per piece", "setup", "lead time", "min wait", "time")
_WORDS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_SERIALS = 36_526, 73_050
"""The years 2000 to 2099, as a spreadsheet counts days."""


def time_field(each: Field, profile: Profile, sheet: str = "") -> Field:
    """With what the header, or else the sheet's name, says of its unit."""
    words = profile.heading
    unit = words.unit or heading(sheet).unit
    target = "per piece" if words.per_piece and each.target == "duration" else each.target
    each = replace(each, target=target, unit=unit)
    colon = next((t for t in profile.sample if sort_of(t) is Sort.CLOCK and t.count(":") == 1), "")
    if colon and unit == "min":
        message = f'{profile.header}: "{colon}" is taken as minutes and seconds.'
        readings = {MINUTES_AND_SECONDS: {}, "h:mm": {"unit": "min"}}
        guesses = (*each.guesses, Guess("colon time", message, readings))
        return replace(each, unit=MINUTES_AND_SECONDS, guesses=guesses)
    return each


def take_length(draft: Draft, profile: Profile | None, target: str) -> None:
    """With the column that holds its unit: the next such one, or else the last before it."""
    if profile is None:
        return
    each = time_field(Field(profile.header, target, by_content=profile.is_nameless), profile)
    at = draft.profiles.index(profile)
    beside = (*draft.profiles[at + 1 :], *reversed(draft.profiles[:at]))
    if not each.unit and profile.is_number and (units := next(filter(_holds_units, beside), None)):
        is_per_piece = all(heading(f"({text})").per_piece for text in units.values)
        target = "per piece" if is_per_piece and each.target == "duration" else each.target
        each = replace(each, target=target, unit_column=units.header)
        draft.use(units)
    if target in ("duration", "per piece") and (base := draft.named("base", fits=_is_number)):
        each = replace(each, target="per piece", per_column=base.header)
        draft.use(base)
    draft.fields.append(each)
    draft.use(profile)


def take_pace(draft: Draft) -> bool:
    """A time per piece, or a speed that gives one."""
    each = draft.named("per piece", "duration", fits=lambda p: p.is_length and _is_per_piece(p))
    if each:
        take_length(draft, each, "per piece")
    elif speed := draft.named("speed", fits=_is_number):
        message = f"{draft.block.name}, {speed.header}: no unit is given. Taken as pieces a minute."
        readings = {unit: {"unit": f"pieces per {unit}"} for unit in ("min", "h", "s", "d")}
        guess = Guess("speed unit", message, readings)
        draft.take(speed, "per piece", unit="pieces per min", guesses=(guess,))
    return draft.has("per piece")


def _is_per_piece(profile: Profile) -> bool:
    return bool(profile.heading.per_piece or profile.score("per piece"))


def _is_number(profile: Profile) -> bool:
    return profile.is_number


def _holds_units(profile: Profile) -> bool:
    known = [bool(word_for("units", t) or heading(f"({t})").unit) for t in profile.sample[:20]]
    is_called = profile.score("unit") or "unit" in tokens(profile.header)
    return profile.is_text and (all(known) or (bool(is_called) and any(known)))


def take_moment(draft: Draft, profile: Profile | None, target: str, **how: Any) -> None:
    """With the time of day, if the next column has it."""
    if profile is None:
        return
    at = draft.profiles.index(profile)
    clock = next((p for p in draft.profiles[at + 1 : at + 2] if p.sort is Sort.CLOCK), None)
    is_time_of_day = clock in draft.free and clock and not clock.heading.unit
    if clock and is_time_of_day and profile.sort is Sort.DATE and _is_about_it(clock, profile):
        how["plus"] = (clock.header,)
        draft.use(clock)
    elif profile.is_number:
        is_serial = all(_SERIALS[0] <= n <= _SERIALS[1] for n in profile.numbers)
        how["unit"] = profile.heading.unit or SERIAL * is_serial
    draft.take(profile, target, **how)


def _is_about_it(clock: Profile, date: Profile) -> bool:
    shared = set(tokens(clock.header)) & set(tokens(date.header))
    return bool(shared) or clock.is_nameless or len(tokens(clock.header)) == 1


def guess_units(drafts: Sequence[Draft], *, dated: bool) -> None:
    """A bare number needs a unit if the plan has dates, or other times have one."""
    lengths = [(d, each) for d in drafts for each in d.fields if each.target in LENGTHS]
    work = [each for _, each in lengths if each.target != "lead time"]
    stated = [unit for each in work if (unit := each.unit.split(" ")[0]) in SECONDS]
    if not dated and not any(each.unit or each.unit_column for _, each in lengths):
        return
    for draft, each in lengths:
        profiles = [p for p in draft.profiles if draft.part().field_of(p.header) is each]
        is_bare = not each.unit_column and (not each.unit or each.unit.startswith("per"))
        if is_bare and any(profile.is_number for profile in profiles):
            unit = _likeliest(draft, each, stated)
            place = draft.block.name + f", {each.source}" * (each.source != WILDCARD)
            message = f"{place}: no unit is given. Taken as {_WORDS[unit]}."
            units = dict.fromkeys((unit, *SECONDS))
            readings = {name: {"unit": f"{name} {each.unit}".strip()} for name in units}
            guesses = (*each.guesses, Guess("duration unit", message, readings))
            draft.change(each, guesses=guesses, **readings[unit])


def _likeliest(draft: Draft, each: Field, stated: Sequence[str]) -> str:
    """Whole steps and setups with fractions are in hours, and a project's tasks in days."""
    if each.target == "lead time":
        return "d"
    if stated:
        return stated[0]
    whole_steps = (draft.column(target) for target in ("setup", "duration"))
    numbers = [number for profile in whole_steps if profile for number in profile.numbers]
    if numbers and max(numbers) <= 100 and any(number % 1 for number in numbers):
        return "h"
    return "d" if draft.has("after") and not draft.has("machine") else "min"
