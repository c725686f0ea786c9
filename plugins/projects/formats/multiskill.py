"""Multi-skill projects, in the MiniZinc data of Young, Feydy and Schutt (2017)."""

from ganttry.engine import Excerpt, Format, Source
from ganttry.engine.tables import Document, Table

from .dzn import Data, assigns
from .network import Network, Way, settings


class MultiSkill(Format):
    """Each activity keeps one crew throughout, in which a worker serves one skill."""

    name = "Multi-skill project"
    suffixes = (".dzn",)

    def recognises(self, source: Source) -> bool:
        return assigns(source, "nActs", "sreq", "mastery")

    def read(self, source: Source) -> Document:
        data = Data(source)
        activities, skills = data.number("nActs", 1), data.number("nSkills", 1)
        durations = data.numbers("dur", activities)
        needs = zip(durations, data.matrix("sreq", activities, skills), strict=True)
        ways = {n: [Way(work, (_crew(n, row),))] for n, (work, row) in enumerate(needs, start=1)}
        mastery = data.matrix("mastery", data.number("nResources"), skills)
        workers = [(f"W{n}", _skills(n, row)) for n, row in enumerate(mastery, start=1)]
        return Document(
            (
                settings(source, ("staffing", "dedicated")),
                _network(data, activities).routes(ways, ("skills",)),
                Table.of("Workers", ("worker", "skills"), workers),
            )
        )


def _crew(activity: int, row: list[Excerpt]) -> str:
    entries = []
    for skill, word in enumerate(row, start=1):
        if people := word.number(f"the need of activity {activity} for skill {skill}", 0, 999_999):
            entries.append(f"S{skill} x{people}" if people > 1 else f"S{skill}")
    return "; ".join(entries)


def _skills(worker: int, row: list[Excerpt]) -> str:
    for word in row:
        if word.text not in ("true", "false", "1", "0"):
            raise word.error(f'the mastery of worker {worker} is "{word.text}", not true or false.')
    return "; ".join(f"S{n}" for n, word in enumerate(row, start=1) if word.text in ("true", "1"))


def _network(data: Data, activities: int) -> Network:
    network, links = Network(activities), data.number("nPrecs")
    for before, after in zip(data.row("pred", links), data.row("succ", links), strict=True):
        first = before.number("an activity in pred", 1, activities)
        network.link(first, after.number("an activity in succ", 1, activities), after)
    network.refuse_cycles("activities")
    return network
