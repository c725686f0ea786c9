"""The tables of a rail plan."""

from ganttry.engine.tables import CellType, Column, TableSpec

NAME, NAMES, NUMBER, WHOLE = CellType.NAME, CellType.NAMES, CellType.NUMBER, CellType.WHOLE
DURATION, TIME = CellType.DURATION, CellType.TIME

KEEP_THE_ORDER, MOVE_FEW = "keep the order", "move as few as possible"

_RUN_TIME = ("running time", "time", "duration")


def _station(name: str, help_: str, *synonyms: str) -> Column:
    return Column(name, NAME, help_, required=True, synonyms=synonyms, refers=("station",))


_train = Column("train", NAME, "Which train.", required=True, refers=("train",))
_ends = (_station("from", "One end of the section."), _station("to", "Its other end."))

SETTINGS = TableSpec.of_settings(
    Column("name", help="What the plan is called."),
    Column("start", TIME, "When the plan begins. Without it, time counts units from 0."),
    Column("timezone", help="Such as Europe/Berlin. UTC if blank.", synonyms=("tz",)),
    Column(
        "objective",
        help="What to minimise, in order of priority.",
        choices=("tardiness, makespan", "tardiness", "makespan"),
    ),
    Column(
        "precision",
        CellType.CHOICE,
        "Blank for minutes, unless a time or a duration has seconds.",
        choices=("minutes", "seconds"),
    ),
    Column(
        "repair",
        CellType.CHOICE,
        "How other trains give way to a drag, a delay or a closure. Blank to keep the order.",
        choices=(KEEP_THE_ORDER, MOVE_FEW),
    ),
    Column("operator", help="Who runs the trains, for a GTFS feed."),
    Column("website", help="The operator's, for a GTFS feed."),
)
STATIONS = TableSpec(
    "Stations",
    (
        Column("station", NAME, "Its name.", required=True, synonyms=("name",), defines="station"),
        Column("km", NUMBER, "Its place along the line, for the diagram.", synonyms=("distance",)),
        Column("tracks", WHOLE, "How many trains it holds at once. Blank for any number."),
        Column("latitude", help="In degrees, for a GTFS feed.", synonyms=("lat",)),
        Column("longitude", help="In degrees, for a GTFS feed.", synonyms=("lon", "lng")),
        Column("note", help="Anything, such as where the figures come from."),
    ),
    "Stations, loops, junctions and signals: wherever a train can wait.",
)
SECTIONS = TableSpec(
    "Sections",
    (
        *_ends,
        Column(
            "tracks",
            WHOLE,
            "An even number is half for each direction; an odd number serves both. 1 if blank.",
        ),
        Column("run time", DURATION, "From end to end.", required=True, synonyms=_RUN_TIME),
        Column("headway", DURATION, "How long it stays clear behind a train."),
        Column(
            "block signals",
            CellType.CHOICE,
            "Yes if trains may follow one another on a track, a headway apart.",
            synonyms=("block signalling", "block signaling"),
            choices=("yes", "no"),
        ),
        Column("note", help="Anything, such as where the figures come from."),
    ),
    "The line between neighbouring stations.",
)
TRAINS = TableSpec(
    "Trains",
    (
        Column(
            "train", NAME, "Its name or number.", required=True, synonyms=("name",), defines="train"
        ),
        _station("from", "Where it starts.", "origin"),
        _station("to", "Where it ends.", "destination"),
        Column("via", NAMES, "Stations to pass. Blank for the quickest way.", refers=("station",)),
        Column(
            "class",
            NAME,
            "Such as Freight.",
            synonyms=("category",),
            defines="class",
            refers=("class",),
        ),
        Column("earliest", TIME, "It does not leave before this."),
        Column("due", TIME, "When it should arrive."),
        Column("weight", NUMBER, "What each minute late counts; 1 if blank."),
    ),
    "The trains to run.",
)
RUN_TIMES = TableSpec(
    "Run times",
    (
        Column("class", NAME, "Which class of train.", synonyms=("category",), refers=("class",)),
        *_ends,
        Column(
            "run time",
            DURATION,
            "Both ways, unless the way back has a row.",
            required=True,
            synonyms=_RUN_TIME,
        ),
        Column("train", NAME, "One train, in place of a class.", refers=("train",)),
    ),
    "Run times that differ from the section's.",
)
STOPS = TableSpec(
    "Stops",
    (
        _train,
        _station("station", "Where it stops."),
        Column("dwell", DURATION, "The least stay."),
        Column("earliest", TIME, "It does not leave before this."),
    ),
    "Where trains stop for passengers or goods.",
)
CLOSURES = TableSpec(
    "Closures",
    (
        *_ends,
        Column("start", TIME, "When it closes.", required=True),
        Column("end", TIME, "When it opens again.", required=True),
        Column("reason", help="Such as track work."),
    ),
    "Times at which no train is in a section.",
)
PINS = TableSpec(
    "Pins",
    (
        _train,
        Column("station", NAME, "Blank for where it starts.", refers=("station",)),
        Column("departure", TIME, "When it leaves there.", required=True),
    ),
    "What no solver or repair may change.",
)
FEED = TableSpec(
    "Feed",
    (
        Column("file", help="Such as trips.txt."),
        Column("key", help="What ties the row to the plan."),
        Column("train", NAME, "The train that it is about.", refers=("train",)),
        Column("station", NAME, "The station that it is about.", refers=("station",)),
        Column("record", help="The row itself, with commas."),
    ),
    "What else an imported GTFS feed said. It is written back on export, and needs no editing.",
)
TIMETABLE = TableSpec(
    "Timetable",
    (
        _train,
        _station("station", "Where it stops or passes."),
        Column("arrival", TIME, "Blank where it starts."),
        Column("departure", TIME, "Blank where it ends."),
    ),
    "When each train is at each station.",
    result=True,
)

TABLES = (SETTINGS, STATIONS, SECTIONS, TRAINS, RUN_TIMES, STOPS, CLOSURES, PINS, FEED, TIMETABLE)
