"""The tables of a course plan."""

from ganttry.engine.tables import CellType, Column, TableSpec

NAME, NAMES, WHOLE = CellType.NAME, CellType.NAMES, CellType.WHOLE

_course = Column("course", NAME, "The course.", required=True, refers=("course",))
_day = Column("day", NAME, "A day's name, or its number from 0.", required=True)
_period = Column(
    "period", NAME, "A period's name, or its number from 0.", required=True, synonyms=("time",)
)

SETTINGS = TableSpec.of_settings(
    Column("name", help="What the plan is called."),
    Column("days", help="How many, or their names, such as Mon-Fri."),
    Column(
        "periods",
        help="How many in a day, or their names, such as 08:00; 10:00; 14:00",
        synonyms=("periods per day",),
    ),
)
COURSES = TableSpec(
    "Courses",
    (
        Column("course", NAME, "Its name.", required=True, synonyms=("name",), defines="course"),
        Column(
            "teacher",
            NAMES,
            "Who gives it: one, or several together.",
            synonyms=("teachers", "lecturer"),
            defines="teacher",
            refers=("teacher",),
        ),
        Column("lectures", WHOLE, "How many in a week.", required=True),
        Column("min days", WHOLE, "The days to spread them over.", synonyms=("min working days",)),
        Column("students", WHOLE, "How many attend."),
        Column("rooms", NAMES, "The rooms that it can use. Blank for all.", refers=("room",)),
    ),
    "What is taught. Each lecture takes one period.",
)
ROOMS = TableSpec(
    "Rooms",
    (
        Column("room", NAME, "Its name.", required=True, synonyms=("name",), defines="room"),
        Column("capacity", WHOLE, "Its seats.", required=True, synonyms=("seats",)),
    ),
    "Where lectures take place, one at a time.",
)
CURRICULA = TableSpec(
    "Curricula",
    (
        Column(
            "curriculum",
            NAME,
            "Rows of one name add up.",
            required=True,
            synonyms=("name", "class"),
        ),
        Column("courses", NAMES, "Its courses.", synonyms=("course",), refers=("course",)),
    ),
    "Courses that the same students take, and so cannot meet at once.",
)
UNAVAILABILITY = TableSpec(
    "Unavailability",
    (
        Column("course", NAME, "A course that cannot meet.", refers=("course",)),
        Column("teacher", NAME, "A teacher who is away.", refers=("teacher",)),
        Column("room", NAME, "A room that is closed.", refers=("room",)),
        Column("day", NAMES, "Such as Mon; Wed-Fri. Blank for every day.", synonyms=("days",)),
        Column("period", NAMES, "Blank for the whole day.", synonyms=("periods", "time")),
        Column("reason", help="A note."),
    ),
    "When a course, a teacher or a room is not to be had. A row that names none is for everyone.",
    synonyms=("Unavailable",),
)
PINS = TableSpec(
    "Pins",
    (_course, Column("room", NAME, "Blank for any room.", refers=("room",)), _day, _period),
    "Lectures that no solver or repair may move.",
)
LECTURES = TableSpec(
    "Lectures",
    (_course, Column("room", NAME, "The room.", required=True, refers=("room",)), _day, _period),
    "The timetable: one row for each lecture.",
    result=True,
)

TABLES = (SETTINGS, COURSES, ROOMS, CURRICULA, UNAVAILABILITY, PINS, LECTURES)
