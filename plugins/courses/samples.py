"""Course plans for the conformance kit. The optima follow as the notes say."""

from ganttry.engine import Sample

_COURSES = "course, teacher, lectures, min days, students"
_PLACES = "course, room, day, period"
_TWO_DAYS = {
    "Settings": "setting, value\ndays, 2\nperiods, 3",
    "Courses": f"{_COURSES}\nArt, Ann, 2, 2, 25\nLaw, Bob, 2, 2, 10",
    "Rooms": "room, capacity\nHall, 20\nDen, 10",
    "Curricula": "curriculum, courses\nFirst, Art; Law",
}


def samples() -> list[Sample]:
    # Art is 5 seats short twice at best, and nothing else need cost anything.
    best = f"{_PLACES}\nArt, Hall, 0, 0\nLaw, Den, 0, 1\nArt, Hall, 1, 0\nLaw, Den, 1, 1"
    # In the Den it is 15 short, and then the Hall is worth a second room: 15 + 5 + 1.
    pin = f"{_PLACES}\nArt, Den, 0, 0"
    # With a free period between them, all four lectures are isolated: 10 + 4 * 2.
    apart = best.replace(", 1\n", ", 2\n").removesuffix("1") + "2"
    # Each two of the three courses fit into the six periods, but all three do not.
    triangle = {
        "Courses": f"{_COURSES}\nArt, Ann, 3\nLaw, Bob, 3\nMusic, Ann, 3",
        "Curricula": "curriculum, courses\nFirst, Art; Law\nSecond, Law; Music",
    }
    empty = {"Courses": _COURSES, "Curricula": "curriculum, courses"}
    return [
        Sample("two days", _TWO_DAYS | {"Lectures": best}, optimum=(10,)),
        Sample("no courses", _TWO_DAYS | empty, optimum=(0,)),
        Sample("one pin", _TWO_DAYS | {"Pins": pin}, optimum=(21,), pinned=True),
        Sample("all pinned", _TWO_DAYS | {"Pins": apart}, optimum=(18,), pinned=True),
        Sample("three rivals", _TWO_DAYS | triangle, infeasible=True),
        Sample("a large faculty", _faculty()),
    ]


def _faculty() -> dict[str, str]:
    courses = (f"C{n}, T{n % 41}, {3 + n % 2}, 3, {20 + n * 37 % 90}" for n in range(60))
    rooms = (f"R{n}, {40 + 8 * n}" for n in range(10))
    curricula = (f"Q{n}, C{n}; C{(7 * n + 3) % 60}; C{(13 * n + 29) % 60}" for n in range(60))
    return {
        "Settings": "setting, value\ndays, 5\nperiods, 5",
        "Courses": "\n".join([_COURSES, *courses]),
        "Rooms": "\n".join(["room, capacity", *rooms]),
        "Curricula": "\n".join(["curriculum, courses", *curricula]),
    }
