"""The tables of a dispatching plan."""

from ganttry.engine.tables import CellType, Column, TableSpec

NAME, NAMES, WHOLE, TIME = CellType.NAME, CellType.NAMES, CellType.WHOLE, CellType.TIME

_train = Column("train", NAME, "Which train.", required=True, refers=("train",))
_operation = Column("operation", NAME, "Which of its operations.", required=True)

SETTINGS = TableSpec.of_settings(
    Column("name", help="What the plan is called."),
    Column("start", TIME, "When the plan begins. Without it, time counts units from 0."),
    Column("timezone", help="Such as Europe/Berlin. UTC if blank.", synonyms=("tz",)),
)
OPERATIONS = TableSpec(
    "Train operations",
    (
        Column("train", NAME, "Its name.", required=True, defines="train", refers=("train",)),
        Column("operation", NAME, "A name of its own within the train.", required=True),
        Column("tracks", NAMES, "What it holds alone.", defines="track", refers=("track",)),
        Column("duration", CellType.DURATION, "The least time until the next operation."),
        Column("release", help="How long its tracks stay closed after it: one time, or one each."),
        Column("earliest", TIME, "It does not start before this."),
        Column("latest", TIME, "It does not start after this."),
        Column("next", NAMES, "The operations to choose from. Blank for the train's next row."),
    ),
    "Each train's routes, from its first row to its last.",
)
COSTS = TableSpec(
    "Delay costs",
    (
        _train,
        _operation,
        Column("due", TIME, "When the operation should start. Blank for the plan's start."),
        Column("weight", WHOLE, "For each second, or unit, past that. 1 if blank."),
        Column("penalty", WHOLE, "Counted once, if it starts at that time or later."),
    ),
    "What it costs to be late, or to take a route.",
)
PINS = TableSpec(
    "Pins",
    (_train, _operation, Column("start", TIME, "Blank to fix only that the route takes it.")),
    "What no solver or repair may change.",
)
EVENTS = TableSpec(
    "Events",
    (
        _train,
        _operation,
        Column("start", TIME, "When it starts, which ends the one before.", required=True),
        Column("order", WHOLE, "Among events at one instant, the lowest comes first."),
    ),
    "The route that each train takes, and when.",
    result=True,
)

TABLES = (SETTINGS, OPERATIONS, COSTS, PINS, EVENTS)
