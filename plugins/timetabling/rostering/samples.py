"""Roster plans for the conformance kit. The optima follow as the notes say."""

from ganttry.engine import Sample

_CONTRACT = "worker, max work, min days on, max days on, min days off, max weekends"
_WEEK = {
    "Settings": "setting, value\ndays, 5",
    "Shifts": "shift, length, not followed by\nEarly, 8\nLate, 8, Early",
    "Workers": f"{_CONTRACT}\nAnn, 32\nBob, 32",
    "Cover": "shift, people\nEarly, 1\nLate, 1",
}
# Ann comes from a Night. One more is allowed, and then the Early is too soon: either stays open.
_NIGHTS = {
    "Settings": "setting, value\nstart, 2027-03-01\ndays, 2\nrest, 11 h",
    "Shifts": "shift, from, to, max in a row\nEarly, 06:00, 14:00\nNight, 22:00, 06:00, 2",
    "Workers": "worker\nAnn",
    "Cover": "day, shift, people\nMon, Night, 1\nTue, Early, 1",
    "History": "worker, day, shift\nAnn, 2027-02-28, Night",
}


def samples() -> list[Sample]:
    # Two people can work 8 of the 10 shifts, and each one left open costs 100.
    duties = [f"Ann, {day}, Early\nBob, {day}, Late" for day in range(4)]
    week = _WEEK | {"Roster": "\n".join(["worker, day, shift", *duties])}
    # Ann would rather have two days off than one, and it is cheaper to refuse her one.
    wishes = {"Requests": "worker, day, wish, weight\nAnn, 0, off, 3\nAnn, 1, off, 5"}
    pins = "worker, day, shift\nAnn, 0; 1; 2,"
    all_pins = f"{pins}\nAnn, 3; 4, Early\nBob, 0; 1; 2, Late\nBob, 3; 4,"
    # The least work takes all five days, and the Late that Ann has to begin with bars Early.
    overworked = {
        "Workers": "worker, min work, max shifts\nAnn, 40, Late: 2",
        "Pins": "worker, day, shift\nAnn, 0, Late",
    }
    # Only Ann is senior, and her week holds three of the five shifts that want one.
    skills = {
        "Workers": "worker, skills, max weekly work\nAnn, Senior, 24\nBob",
        "Cover": "shift, people, skill\nEarly, 1, Senior",
    }
    # Ann wants no Late at all, but two of the five are the least that is fair.
    fair = {
        "Settings": "setting, value\ndays, 5\nfair share, Late",
        "Cover": "shift, people\nLate, 1",
        "Requests": "worker, day, shift, wish, weight\nAnn, Mon-Fri, Late, off, 2",
    }
    return [
        Sample("a short week", week, optimum=(200,)),
        Sample("nothing to cover", _WEEK | {"Cover": "shift, people"}, optimum=(0,)),
        Sample("requests", _WEEK | wishes, optimum=(203,)),
        Sample("a contract that cannot be kept", _WEEK | overworked, infeasible=True, pinned=True),
        Sample("days pinned free", _WEEK | {"Pins": pins}, optimum=(400,), pinned=True),
        Sample("all pinned", _WEEK | {"Pins": all_pins}, optimum=(500,), pinned=True),
        Sample("rest and history", _NIGHTS, optimum=(100,)),
        Sample("skills and weekly hours", _WEEK | skills, optimum=(200,)),
        Sample("a fair share", _WEEK | fair, optimum=(4,)),
        Sample("a large ward", _ward()),
    ]


def _ward() -> dict[str, str]:
    contracts = (f"W{n}, {200 + 8 * (n % 5)}, {2 + n % 2}, 5, 2, 3" for n in range(24))
    wishes = (f"W{n % 24}, {n * 11 % 41}, off, {1 + n % 3}" for n in range(120))
    return {
        "Settings": "setting, value\ndays, 42",
        "Shifts": _WEEK["Shifts"] + "\nNight, 10, Early; Late",
        "Workers": "\n".join([_CONTRACT, *contracts]),
        "Cover": "shift, people\nEarly, 6\nLate, 5\nNight, 3",
        "Requests": "\n".join(["worker, day, wish, weight", *wishes]),
    }
