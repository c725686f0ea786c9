"""The bundled examples and icons. Nothing in here is public API."""

from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent


class Example(NamedTuple):
    name: str
    title: str
    summary: str
    group: str

    @property
    def path(self) -> Path:
        return FOLDER / "examples" / self.name


def _group(group: str, *examples: tuple[str, str, str]) -> list[Example]:
    return [Example(*example, group) for example in examples]


EXAMPLES = (
    *_group(
        "Shops",
        ("machine-shop", "Machine shop", "80 orders, with shifts, skills and changeovers"),
        ("multitask-cell", "Multitask cell", "Fixtures, maintenance and unmanned nights"),
        ("job-shop", "Job shop", "12 jobs on 8 machines, as early as possible"),
        ("print-shop", "Print shop", "Due dates, and a choice of machines"),
        ("assembly-plant", "Assembly plant", "Bicycles from a bill of materials, in lots"),
        ("heat-treatment", "Heat treatment", "Fill the furnaces when power is cheap"),
    ),
    *_group(
        "Shifts and rosters",
        ("overtime", "Overtime", "An overloaded shop: which extra shifts pay?"),
        ("artigues-ejs1", "Posted crews", "A job shop and its roster: makespan or cost?"),
        ("guyon-example", "Work patterns", "The cheapest patterns for three jobs"),
        ("ward", "Ward", "15 nurses over four weeks, with requests"),
    ),
    *_group(
        "Projects",
        ("house", "House", "26 activities share the trades and a crane"),
        ("plant-shutdown", "Plant shutdown", "Where does a limited budget buy most time?"),
        ("software-release", "Software release", "Teams from eight people with several skills"),
        ("batch-plant", "Batch plant", "Batches whose need for labour rises and falls"),
        ("montoya-example", "Web site", "Four activities for four people, from Montoya"),
    ),
    *_group(
        "Other plans",
        ("branch-line", "Branch line", "48 trains in a day, mostly on single track"),
        ("junction", "Junction", "Dispatching 12 trains, with a choice of platforms"),
        ("harbering-example", "Single track", "Two trains each way, and where they cross"),
        ("faculty", "Faculty", "A week of lectures: 30 courses in six rooms"),
        ("shuttle-route", "Shuttle route", "Three airlines compete for two daily peaks"),
        ("ishii-duopoly", "Two airlines", "Departures and fares, from Ishii and Nakagawa"),
    ),
)
"""The first one opens a new installation. Those of one group stand together."""
