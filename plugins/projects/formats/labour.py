"""Labour-constrained projects (Cavalcante, de Souza, Savelsbergh, Wang and Wolsey), as MiniZinc.

An order is a chain of identical jobs. So it becomes a route of one step, with the order's labour
profile, and its jobs follow each other in the Jobs table.
"""

from itertools import groupby, islice

from ganttry.engine import Format, Limits, Source
from ganttry.engine.tables import Document, Table

from .dzn import Data, assigns
from .network import Network, settings


class Labour(Format):
    name = "Labour-constrained project"
    suffixes = (".dzn",)

    def recognises(self, source: Source) -> bool:
        return assigns(source, "njo", "djo", "trab")

    def read(self, source: Source) -> Document:
        data = Data(source)
        orders = data.number("no", 1)
        durations = data.numbers("djo", orders)
        needs = iter(data.numbers("trab", sum(durations)))
        routes = [
            (f"Order {order}", "Work", duration, _profile(list(islice(needs, duration))))
            for order, duration in enumerate(durations, start=1)
        ]
        return Document(
            (
                settings(source),
                _jobs(data, orders),
                Table.of("Routes", ("route", "step", "duration", "uses"), routes),
                Table.of("Pools", ("pool", "size"), [("Labour", data.number("L"))]),
            )
        )


def _profile(needs: list[int]) -> str:
    stages = [f"{people} for {len(list(periods))}" for people, periods in groupby(needs)]
    return f"Labour: {', '.join(stages)}" if stages else ""


def _jobs(data: Data, orders: int) -> Table:
    """The file numbers the jobs through all orders, and does not list the chains within them."""
    counts = data.row("njo", orders)
    jobs: list[tuple[int, int]] = []
    for order, count in enumerate(counts, start=1):
        places = count.number(f"value {order} of njo", 1, Limits.operations - len(jobs))
        jobs += [(order, place) for place in range(places)]
    network = Network(len(jobs))
    for number, (order, place) in enumerate(jobs, start=1):
        if place:
            network.link(number - 1, number, counts[order - 1])
    for row in data.matrix("prec", data.number("nprec"), 2):
        before, after = (word.number("a job in prec", 1, len(jobs)) for word in row)
        network.link(before, after, row[0])
    network.refuse_cycles("jobs")
    names = [f"Job {order}-{place + 1}" for order, place in jobs]
    rows = [
        (name, f"Order {order}", "; ".join(names[other - 1] for other in sorted(earlier)))
        for name, (order, _), earlier in zip(names, jobs, network.earlier.values(), strict=True)
    ]
    return Table.of("Jobs", ("job", "route", "after"), rows)
