"""The settings that settle doubts. Each one's first choice holds while it is blank."""

from ..tables import CellType, Column


def _choice(name: str, help_: str, *choices: str) -> Column:
    return Column(name, CellType.CHOICE, help_, choices=choices)


REPEATED_STEP = _choice(
    "repeated step", "What rows of one route and step are.", "alternative", "again", "parallel"
)
STEP_ORDER = _choice("step order", "Which of the two orders the steps.", "rows", "numbers")
UNLISTED_ROUTES = _choice(
    "unlisted routes", "What becomes of routes that no row of Jobs names.", "ignore", "jobs"
)
DATE_ALONE = _choice(
    "date alone",
    "What a date without a time means in a due date, a deadline or the end of an absence.",
    "start of day",
    "end of day",
)
WORKING_DAY = Column(
    "working day", help="How much work a duration of one day is.", choices=("24 h", "8 h")
)
DURATION_UNIT = _choice("duration unit", "Of durations that state none.", "min", "h", "s", "d")
COLON_TIME = _choice("colon time", "Settles a duration such as 45:00.", "h:mm", "mm:ss")
LIST_SEPARATOR = _choice("list separator", "With a comma, both separate names.", ";", ",")
BLANK_AFTER = _choice(
    "blank after", "What a step with a blank after follows.", "step above", "none"
)
RUN_TIME = _choice("run time", "What the duration in Routes is for.", "per order", "per piece")
HOLIDAYS = _choice("holidays", "Which machines a holiday stops.", "with shifts", "all")

DOUBT_SETTINGS = (
    REPEATED_STEP, STEP_ORDER, UNLISTED_ROUTES, DATE_ALONE, WORKING_DAY, DURATION_UNIT, COLON_TIME,
    LIST_SEPARATOR, BLANK_AFTER, RUN_TIME, HOLIDAYS,
)  # fmt: skip
