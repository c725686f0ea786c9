"""The tables of an airline plan."""

from ganttry.engine.tables import CellType, Column, TableSpec

_CARRIER = ("carrier",)
_airline = Column(
    "airline", CellType.NAME, "Whose flight.", required=True, synonyms=_CARRIER, refers=("airline",)
)
_departure = Column(
    "departure",
    CellType.TEXT,
    "Such as 07:30 or 0.25.",
    required=True,
    synonyms=("time", "departs"),
)

SETTINGS = TableSpec.of_settings(
    Column("name", help="What the plan is called."),
    Column("opens", help="When the airport opens: a time such as 06:00, or 0 if blank."),
    Column("closes", help="When it closes: a time such as 22:00, or 1 if blank."),
    Column(
        "delay cost",
        CellType.NUMBER,
        "A passenger's loss from leaving an hour, or one unit, off the ideal time; 1 if blank.",
    ),
)
AIRLINES = TableSpec(
    "Airlines",
    (
        Column(
            "airline",
            CellType.NAME,
            "Its name.",
            required=True,
            synonyms=("name", *_CARRIER),
            defines="airline",
        ),
        Column("flights", CellType.WHOLE, "How many flights it has in a day; 1 if blank."),
    ),
    "The rivals on the route.",
)
DEMAND = TableSpec(
    "Demand",
    (
        Column("from", help="The opening time if blank."),
        Column("to", help="The closing time if blank."),
        Column(
            "share",
            CellType.NUMBER,
            "Its passengers, on any scale.",
            required=True,
            synonyms=("passengers",),
        ),
    ),
    "When passengers would like to leave. Rows that overlap add up. Without rows, demand is even.",
)
PINS = TableSpec(
    "Pins", (_airline, _departure), "Flights that no solver or best response may move."
)
DEPARTURES = TableSpec("Departures", (_airline, _departure), "One row per flight.", result=True)

TABLES = (SETTINGS, AIRLINES, DEMAND, PINS, DEPARTURES)
