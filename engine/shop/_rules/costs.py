"""The measures that price a schedule, and the columns that only they read."""

from ...tables import CellType, Column

JOBS = (Column("early weight", CellType.NUMBER, "How much ending early counts; 1 if blank."),)
ROUTES = (Column("cost", CellType.NUMBER, "What taking this alternative costs, once."),)
MACHINES = (Column("rate", CellType.NUMBER, "The cost of an hour of work."),)
MEASURES = ("earliness", "flow time", "changeover cost", "machine cost", "energy cost")
FEATURES = {measure: f"the objective {measure}" for measure in MEASURES}
