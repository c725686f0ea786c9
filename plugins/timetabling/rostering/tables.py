"""The tables of a roster plan."""

from ganttry.engine.tables import CellType, Column, TableSpec

TEXT, NAME, NAMES = CellType.TEXT, CellType.NAME, CellType.NAMES
WHOLE, DURATION = CellType.WHOLE, CellType.DURATION

_WORKER = ("employee", "nurse", "person", "name")
_DAY = ("date", "days")

_worker = Column("worker", NAME, "Who.", required=True, synonyms=_WORKER, refers=("worker",))
_days = Column(
    "day", NAMES, "Dates or day numbers, or weekdays such as Mon-Fri.", required=True, synonyms=_DAY
)


def _shift(help_: str, required: bool = False) -> Column:
    return Column("shift", NAME, help_, required=required, refers=("shift",))


SETTINGS = TableSpec.of_settings(
    Column("name", help="What the plan is called."),
    Column("start", CellType.TIME, "The first day. Without it, days count from Monday, 0."),
    Column("days", WHOLE, "How many days the roster covers.", synonyms=("horizon",)),
    Column("rest", help="The least time between two shifts, such as 11 h."),
    Column(
        "fair share", NAMES, "What to share evenly, such as: Night; weekends", refers=("shift",)
    ),
    Column("fair weight", WHOLE, "The penalty for each one outside a fair share; 10 if blank."),
)
SHIFTS = TableSpec(
    "Shifts",
    (
        Column("shift", NAME, "Its name.", required=True, synonyms=("name",), defines="shift"),
        Column("length", DURATION, "The work that it counts as.", synonyms=("duration",)),
        Column("not followed by", NAMES, "Shifts barred on the next day.", refers=("shift",)),
        Column("from", help="When it starts, such as 22:00."),
        Column("to", help="When it ends: on the next day, unless that is after its start."),
        Column("max in a row", WHOLE, "The most days in a row with this shift."),
    ),
    "The kinds of shift. Nobody works more than one a day.",
)
WORKERS = TableSpec(
    "Workers",
    (
        Column("worker", NAME, "The name.", required=True, synonyms=_WORKER, defines="worker"),
        Column("shifts", NAMES, "The shifts that they take. Blank for all.", refers=("shift",)),
        Column("max shifts", NAMES, "Such as: Night: 4; Late: 10", refers=("shift",)),
        Column("min work", DURATION, "The least work over the whole roster."),
        Column("max work", DURATION, "The most work over the whole roster."),
        Column("min days on", WHOLE, "The shortest run of working days."),
        Column("max days on", WHOLE, "The longest run of working days."),
        Column("min days off", WHOLE, "The shortest run of days off."),
        Column("max weekends", WHOLE, "The most weekends with work on either day."),
        Column("min weekly work", DURATION, "The least work from Monday to Sunday."),
        Column("max weekly work", DURATION, "The most work from Monday to Sunday."),
        Column("skills", NAMES, "For the cover.", defines="skill", refers=("skill",)),
    ),
    "The people and their contracts. A blank cell is no limit.",
    synonyms=("Staff", "Employees", "Nurses"),
)
COVER = TableSpec(
    "Cover",
    (
        Column("day", NAMES, "Blank for every day. A date outranks a weekday.", synonyms=_DAY),
        _shift("The shift.", required=True),
        Column(
            "people",
            WHOLE,
            "How many are wanted.",
            required=True,
            synonyms=("requirement", "wanted"),
        ),
        Column("under", WHOLE, "The penalty for each one too few; 100 if blank."),
        Column("over", WHOLE, "The penalty for each one too many; 1 if blank, or 0 with a skill."),
        Column("skill", NAME, "Count only the people who have it.", refers=("skill",)),
    ),
    "How many people each shift wants.",
    synonyms=("Coverage",),
)
REQUESTS = TableSpec(
    "Requests",
    (
        _worker,
        _days,
        _shift("Blank for any shift."),
        Column("wish", CellType.CHOICE, "To be on, or off.", required=True, choices=("on", "off")),
        Column("weight", WHOLE, "The penalty for each day that it is not met; 1 if blank."),
    ),
    "Wishes, which are met where the cover allows.",
    synonyms=("Wishes",),
)
DAYS_OFF = TableSpec(
    "Days off",
    (
        _worker,
        _days,
        Column("last day", NAME, "For a stretch: it runs from the day up to and including this."),
        Column("counts as", DURATION, "The work that each of the days counts as; none if blank."),
        Column("reason", help="Such as leave, or illness."),
    ),
    "Days on which someone cannot work.",
    synonyms=("Leave",),
)
PINS = TableSpec(
    "Pins",
    (_worker, _days, _shift("Blank to keep the day free.")),
    "What no solver or repair may change.",
)
HISTORY = TableSpec(
    "History",
    (
        _worker,
        Column("day", NAME, "A date, or -1 for the day before.", required=True, synonyms=_DAY),
        _shift("The shift worked. Blank for a day off."),
    ),
    "The end of the last roster. From its first day on, a day without a row was off.",
)
ROSTER = TableSpec(
    "Roster",
    (
        _worker,
        Column("day", NAME, "A date, or a day's number.", required=True, synonyms=_DAY),
        _shift("The shift worked.", required=True),
    ),
    "Who works when.",
    result=True,
)

TABLES = (SETTINGS, SHIFTS, WORKERS, COVER, REQUESTS, DAYS_OFF, PINS, HISTORY, ROSTER)
