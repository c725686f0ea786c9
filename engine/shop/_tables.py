"""The tables of a shop plan."""

from ..tables import CellType, Column, TableSpec
from ..tables._settings import COMMON_SETTINGS
from ._doubt_settings import DOUBT_SETTINGS
from ._plan import Interrupt, Repair, Staffing
from ._rules import (
    batches,
    changeovers,
    costs,
    floor,
    hours,
    links,
    materials,
    orders,
    outside,
    own,
    pace,
    setups,
    splits,
    tariffs,
    units,
)
from ._rules.cells import WiderColumn, or_pieces, or_working_days, without_pieces
from ._schedule import Activity

TEXT, NAME, NAMES, NUMBER, WHOLE, DURATION, RATE, TIME, CHOICE = CellType

_JOB = (
    "order",
    "job id",
    "job no",
    "job name",
    "order id",
    "order no",
    "order number",
    "work order",
)
_STEP = ("operation", "op", "op no", "operation id", "operation no", "step no", "task", "sequence")
_MACHINE = ("work centre", "work center", "machine id", "machine name", "resource", "workstation")
_LENGTH = ("processing time", "time", "run time", "work")
_WORKER = ("employee", "operator", "person", "name")

RULE_COLUMNS: dict[str, tuple[Column, ...]] = {
    "Settings": (
        *setups.SETTINGS,
        *outside.SETTINGS,
        *floor.SETTINGS,
        *DOUBT_SETTINGS,
        *own.SETTINGS,
    ),
    "Jobs": (*orders.JOBS, *costs.JOBS),
    "Routes": (
        *(*setups.ROUTES, *pace.ROUTES, *links.ROUTES, *outside.ROUTES, *costs.ROUTES),
        *(*materials.ROUTES, *batches.ROUTES),
    ),
    "Machines": (
        *(*units.MACHINES, *pace.MACHINES, *changeovers.MACHINES, *costs.MACHINES),
        *batches.MACHINES,
    ),
    "Changeovers": changeovers.CHANGEOVERS,
    "Progress": floor.PROGRESS,
}
"""With `RULE_TABLES`, what bears on a schedule and was a note in version 1 of the document."""
RULE_TABLES = (materials.MATERIALS, materials.RECEIPTS, tariffs.TARIFFS, splits.SPLITS)

_job = Column("job", NAME, "The job.", required=True, synonyms=_JOB, refers=("job",))
_step = Column("step", NAME, "Its step. Blank for a maintenance task.", synonyms=_STEP)
_shifts = Column("shifts", NAMES, "Blank for always.", synonyms=("shift",), refers=("shift",))
_skills = Column(
    "skills",
    NAMES,
    "The crew, such as: Welding x2; Inspection",
    synonyms=("skill",),
    refers=("skill",),
)
_alternative = Column(
    "alternative", WHOLE, "Which of the step's rows in Routes, if the machine leaves it open."
)


def _machine(help_: str, required: bool = False) -> Column:
    return Column("machine", NAME, help_, required=required, synonyms=_MACHINE, refers=("machine",))


SETTINGS = TableSpec.of_settings(
    *COMMON_SETTINGS,
    Column("now", TIME, "Nothing may start before it, except what Progress lists."),
    Column(
        "objective",
        TEXT,
        "What to minimise, in order of priority, such as: 10 tardiness + completion, makespan",
        choices=("tardiness, makespan", "makespan", "late jobs, tardiness", "completion"),
    ),
    Column(
        "staffing",
        CHOICE,
        "Whether a crew may hand over during an operation (the default), is dedicated to it, "
        "or is posted at one machine for each option that it takes.",
        choices=tuple(Staffing),
    ),
    Column(
        "repair",
        CHOICE,
        "How other work gives way to a drag or a disruption. Blank to keep the order.",
        choices=tuple(Repair),
    ),
    Column("options", CHOICE, "How many options each worker takes.", choices=("any", "one")),
    Column("rest", DURATION, "The least time between two options that one worker takes."),
    Column("makespan slack", TEXT, "Such as 5%: what later terms may add to the makespan."),
    *RULE_COLUMNS["Settings"],
)
JOBS = TableSpec(
    "Jobs",
    (
        Column("job", NAME, "The order's name.", required=True, synonyms=_JOB, defines="job"),
        Column(
            "route",
            NAME,
            "The job's name if blank.",
            synonyms=("routing", "product", "part"),
            refers=("route",),
        ),
        WiderColumn(
            "quantity",
            NUMBER,
            "Pieces; 1 if blank.",
            synonyms=("qty", "pieces"),
            reads=without_pieces,
        ),
        Column("release", TIME, "Its earliest start.", synonyms=("release date", "release time")),
        Column("due", TIME, "When it should end.", synonyms=("due date", "due time")),
        Column("deadline", TIME, "When it must end."),
        Column("weight", NUMBER, "How much its lateness counts; 1 if blank."),
        Column(
            "after", NAMES, "Jobs that must end first.", synonyms=("predecessors",), refers=("job",)
        ),
        WiderColumn("lag", DURATION, "The least time after those jobs.", reads=or_working_days),
        Column("holds", NAMES, "A pool of which it holds one unit throughout.", refers=("pool",)),
        *RULE_COLUMNS["Jobs"],
        *orders.JOB_LABELS,
    ),
    "The orders. Without any, each route is one job.",
    synonyms=("Orders", "Work orders"),
)
ROUTES = TableSpec(
    "Routes",
    (
        Column(
            "route",
            NAME,
            "The route's name.",
            required=True,
            synonyms=("routing", "job", *_JOB),
            defines="route",
        ),
        Column(
            "step",
            NAME,
            "Rows with one route and step are alternatives.",
            required=True,
            synonyms=_STEP,
        ),
        Column(
            "machine",
            NAMES,
            "Machines or groups, any one of which can do it; blank for none.",
            synonyms=(*_MACHINE, "machines"),
            refers=("group", "machine"),
        ),
        Column("duration", DURATION, "Work for any quantity: 90, 1:30, 1.5 h.", synonyms=_LENGTH),
        Column("per piece", RATE, "More work for each piece.", synonyms=("cycle time", "per unit")),
        Column("family", NAME, "For changeovers.", defines="family", refers=("family",)),
        _skills,
        Column(
            "uses", NAMES, "Pools, such as: Power: 40; Labour: 12 for 1, 6 for 2", refers=("pool",)
        ),
        Column("spends", NAMES, "Budgets, such as: Money: 400; Steel: 3", refers=("budget",)),
        Column(
            "after",
            NAMES,
            "Steps that must end first, or links such as 10 SS+2 h. Blank is the step above; "
            '"-" is none.',
            synonyms=("predecessors",),
        ),
        WiderColumn(
            "min wait", DURATION, "The least time since those steps ended.", reads=or_working_days
        ),
        Column("max wait", DURATION, "The most time since those steps ended."),
        Column(
            "interrupt",
            CHOICE,
            "Whether it may pause: no, over breaks (the default when dated), or at any time.",
            choices=tuple(Interrupt),
        ),
        Column("unmanned start", DURATION, "Work at the start that needs nobody."),
        Column("unmanned end", DURATION, "Work at the end that needs nobody."),
        *RULE_COLUMNS["Routes"],
        *orders.STEP_LABELS,
    ),
    "The steps of each product, in order. This is the only table that a plan must have.",
    synonyms=("Routings", "Routing", "Operations"),
)
MACHINES = TableSpec(
    "Machines",
    (
        Column(
            "machine",
            NAME,
            "Its name.",
            required=True,
            synonyms=(*_MACHINE, "name"),
            defines="machine",
        ),
        Column(
            "group",
            NAME,
            "Machines that can stand in for each other.",
            synonyms=("machine group",),
            defines="group",
            refers=("group",),
        ),
        _shifts,
        *RULE_COLUMNS["Machines"],
        Column("code", TEXT, "What the ERP calls it, for the planned dates that go back."),
    ),
    "A machine that only Routes names is always on.",
    synonyms=("Work centres", "Work centers"),
)
WORKERS = TableSpec(
    "Workers",
    (
        Column("worker", NAME, "Their name.", required=True, synonyms=_WORKER, defines="worker"),
        Column(
            "skills",
            NAMES,
            "Separated by ;",
            synonyms=("skill",),
            defines="skill",
            refers=("skill",),
        ),
        _shifts,
    ),
    "The people, each serving one skill on one operation at a time.",
    synonyms=("Employees", "Operators", "Staff"),
)
SHIFTS = TableSpec(
    "Shifts",
    (
        Column(
            "shift",
            NAME,
            "Rows of one name add up.",
            required=True,
            synonyms=("name",),
            defines="shift",
        ),
        *hours.COLUMNS,
    ),
    "Working hours. A break is a gap between two rows.",
)
OPTIONS = TableSpec(
    "Options",
    (
        Column(
            "worker",
            NAME,
            "Who may be given it.",
            required=True,
            synonyms=_WORKER,
            refers=("worker",),
        ),
        Column(
            "shift", NAME, "A shift, or a whole work pattern.", required=True, refers=("shift",)
        ),
        Column("skill", NAME, "The only skill that they serve in it.", refers=("skill",)),
        Column("cost", NUMBER, "What it adds to the labour cost."),
        Column("pinned", CHOICE, "Whether it has to be taken.", choices=("yes", "no")),
    ),
    "Shifts that the solver may give, beyond those in Workers.",
)
ABSENCES = TableSpec(
    "Absences",
    (
        Column(
            "resource",
            NAME,
            "Blank for a holiday of all workers, and of machines with shifts.",
            synonyms=("worker", "machine"),
            refers=("machine", "worker"),
        ),
        Column("from", TIME, "When it begins.", required=True, synonyms=("start",)),
        Column("to", TIME, "When it is over.", required=True, synonyms=("end", "until")),
        Column("reason", TEXT, "For people to read."),
    ),
    "Leave, breakdowns and holidays.",
)
POOLS = TableSpec(
    "Pools",
    (
        Column("pool", NAME, "Its name.", required=True, synonyms=("name",), defines="pool"),
        Column("size", WHOLE, "How many there are.", required=True, synonyms=("capacity",)),
    ),
    "Anything counted: fixtures, labour, power.",
)
BUDGETS = TableSpec(
    "Budgets",
    (
        Column("budget", NAME, "Its name.", required=True, synonyms=("name",), defines="budget"),
        Column(
            "size",
            WHOLE,
            "How much the whole plan may spend.",
            required=True,
            synonyms=("limit", "amount"),
        ),
    ),
    "Anything that is used up: money, material.",
)
CHANGEOVERS = TableSpec(
    "Changeovers",
    (
        Column(
            "machine",
            NAME,
            "A machine or group; blank for all.",
            synonyms=_MACHINE,
            refers=("group", "machine"),
        ),
        Column(
            "from",
            NAME,
            "Blank for any other family.",
            synonyms=("from family",),
            refers=("family",),
        ),
        Column(
            "to", NAME, "Blank for any other family.", synonyms=("to family",), refers=("family",)
        ),
        Column(
            "time",
            DURATION,
            "Spent while the machine is on.",
            required=True,
            synonyms=("duration",),
        ),
        *RULE_COLUMNS["Changeovers"],
    ),
    "Time between two families on a machine. The most specific row wins.",
    synonyms=("Setups",),
)
MAINTENANCE = TableSpec(
    "Maintenance",
    (
        Column("task", NAME, "Its name.", required=True, synonyms=("name",), defines="job"),
        _machine("The machine that it occupies.", required=True),
        Column("duration", DURATION, "Uninterrupted work.", required=True),
        Column("earliest", TIME, "Its earliest start."),
        Column("latest", TIME, "Its latest start."),
        _skills,
    ),
    "Uninterrupted work that starts within a window.",
)
PINS = TableSpec(
    "Pins",
    (
        _job,
        _step,
        Column("start", TIME, "When its work starts."),
        _machine("Where it runs."),
        orders.LOT,
    ),
    "What no solver or repair may change.",
)
PROGRESS = TableSpec(
    "Progress",
    (
        _job,
        _step,
        _machine("Where it ran. Needed if the step has a choice."),
        Column("started", TIME, "When it began.", required=True),
        Column("finished", TIME, "Blank while it is under way."),
        WiderColumn(
            "remaining",
            DURATION,
            "Work left now, or such as 10 pcs. If blank, it has run since it began.",
            reads=or_pieces,
        ),
        _alternative,
        *RULE_COLUMNS["Progress"],
        orders.LOT,
    ),
    "What has really happened.",
)
STINTS = TableSpec(
    "Stints",
    (
        Column("job", NAME, "The order, or its lot.", required=True),
        Column("step", NAME, "Which of its steps."),
        Column("machine", NAME, "Where."),
        Column("from", TIME, "When the stint began.", required=True),
        Column("to", TIME, "When it was over.", required=True),
        Column("workers", NAMES, "Who did it."),
        Column("changeover to", NAME, "The family, if it was a changeover and not work."),
        Column("remaining", DURATION, "What was left of the changeover then."),
    ),
    "Written as the clock moves on: what was done for an operation before its start in Progress.",
)
SCHEDULE = TableSpec(
    "Schedule",
    (
        _job,
        _step,
        Column("kind", CHOICE, "Work if blank.", choices=tuple(Activity)),
        _machine("Where."),
        Column("start", TIME, "When the piece begins.", required=True),
        Column("end", TIME, "When it is over.", required=True),
        Column("workers", NAMES, "Such as: W01: Turning; W07: Rigging", refers=("worker", "skill")),
        _alternative,
        orders.LOT,
    ),
    "The result: a row for each unbroken piece with one crew.",
    result=True,
)
ROSTER = TableSpec(
    "Roster",
    (
        Column("worker", NAME, "Who.", required=True, synonyms=_WORKER, refers=("worker",)),
        Column("shift", NAME, "The option that they take.", required=True, refers=("shift",)),
        Column("skill", NAME, "The only skill that they serve in it.", refers=("skill",)),
        _machine("Where they are posted."),
    ),
    "The result: the options taken.",
    result=True,
)

TABLES = (
    JOBS, ROUTES, MACHINES, WORKERS, SHIFTS, OPTIONS, ABSENCES, POOLS, BUDGETS, CHANGEOVERS,
    MAINTENANCE, *RULE_TABLES, PINS, PROGRESS, STINTS, SETTINGS, SCHEDULE, ROSTER,
)  # fmt: skip
