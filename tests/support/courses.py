"""Small course plans, and their optimum by trying everything."""

from itertools import chain, combinations, product
from random import Random

from ganttry.engine import Sample, adopt
from ganttry.plugins.courses.check import check
from ganttry.plugins.courses.plan import Lecture

COURSES = "course,teacher,lectures,min days,students,rooms"
PLACES = "course,room,day,period"
AWAY = "course,teacher,room,day,period"
SCHOOL = {
    "Settings": "setting,value\ndays,Mon-Tue\nperiods,08:00; 10:00; 12:00",
    "Courses": f"{COURSES}\nArt,Ann,2,2,20\nLaw,Bob,2,2,10\nMusic,Ann,1,1,10",
    "Rooms": "room,capacity\nHall,20\nDen,10",
    "Curricula": "curriculum,courses\nFirst,Art; Law",
    "Lectures": f"""{PLACES}
Art,Hall,Mon,08:00
Law,Den,Mon,10:00
Music,Den,Mon,12:00
Art,Hall,Tue,08:00
Law,Den,Tue,10:00""",
}
"""Its timetable is valid, and has no penalty."""


def school(**tables):
    """With some tables replaced, or with None left out."""
    merged = {name: text for name, text in (SCHOOL | tables).items() if text is not None}
    return adopt(Sample("", merged).document)


def random_school(seed, courses=3, days=2, periods=2, rooms=2):
    dice = Random(seed)
    names = [f"C{n}" for n in range(courses)]

    def when():
        return f"{dice.randrange(days)},{dice.randrange(periods)}"

    def room():
        return dice.choice(["", "", "", f"R{dice.randrange(rooms)}"])

    def rows(head, lines):
        return "\n".join([head, *lines])

    def course(name):
        lectures, spread = dice.randint(1, days), dice.randint(1, days)
        return f"{name},T{dice.randrange(2 * courses)},{lectures},{spread},{dice.randint(5, 12)}"

    some = dice.sample(names, dice.randint(0, 2))
    return school(
        Settings=f"setting,value\ndays,{days}\nperiods,{periods}",
        Courses=rows(COURSES, (f"{course(name)},{room()}" for name in names)),
        Rooms=rows("room,capacity", (f"R{n},{dice.randint(6, 12)}" for n in range(rooms))),
        Curricula=rows(
            "curriculum,courses",
            (f"Q{n},{';'.join(dice.sample(names, 2))}" for n in range(courses - 1)),
        ),
        Unavailability=rows(AWAY, (f"{dice.choice(names)},,,{when()}", f",,R0,{when()}")),
        Pins=rows(PLACES, (f"{name},{room()},{when()}" for name in some)),
        Lectures=None,
    )


def least_penalty(plan):
    """None if no timetable is valid."""

    def ways(course):
        for slots in combinations(plan.week.slots, course.lectures):
            for rooms in product(course.rooms, repeat=course.lectures):
                yield [Lecture(course.name, *place) for place in zip(slots, rooms, strict=True)]

    timetables = (list(chain(*parts)) for parts in product(*map(ways, plan.courses.values())))
    roomy = (t for t in timetables if len({(each.slot, each.room) for each in t}) == len(t))
    verdicts = (check(plan, tuple(timetable)) for timetable in roomy)
    return min((verdict.measures["penalty"] for verdict in verdicts if verdict.valid), default=None)
