"""How long the preview of a train's drag takes, and a frame of the space-time diagram.

python benchmarks/rail_drags.py            (under `xvfb-run` where there is no display)
"""

import statistics
import time
from random import Random

from _harness import print_header, print_machine, print_row
from trains import generated_line
from window import frame_times

from ganttry.desktop.charts.paths.view import PathsView
from ganttry.desktop.widgets import theme
from ganttry.desktop.window.app import application
from ganttry.engine import Drag, Study, load, solve
from ganttry.engine.charts import Paths
from ganttry.resources import EXAMPLES

REACH = 30
"""Minutes either way."""


def diagram(study: Study) -> Paths:
    chart = study.desk.chart("Diagram")
    assert isinstance(chart, Paths)
    return chart


def print_drags(name: str, study: Study, count: int) -> None:
    """Every other drag takes a whole train. The first one includes the desk's preparation."""
    draw, bars, times, moved = Random(0), diagram(study).bars, [], []
    for number in range(count):
        bar = draw.choice(bars)
        start = bar.start + draw.choice((-1, 1)) * draw.randint(1, REACH)
        drag = Drag("Diagram", bar.item, start, bar.row, bar.row, onward=number % 2 == 1)
        began = time.perf_counter()
        proposal = study.desk.drag(drag)
        times.append(1000 * (time.perf_counter() - began))
        assert study.accept(proposal).valid
        if not proposal.refusal:
            moved.append(sum(change.moved for change in proposal.changes))
    landed = f"{len(moved)} of {count}"
    print_row([name, *spread(times), landed, f"{statistics.median(moved):g}"])


def print_frames(study: Study) -> None:
    theme.apply("Light")
    view = PathsView()
    view.resize(1366, 700)
    view.show()
    application().processEvents()
    view.present(diagram(study))
    print_row(["As it opens", *spread(frame_times(view))])
    view.fit()
    print_row(["All in view", *spread(frame_times(view))])


def spread(milliseconds: list[float]) -> list[str]:
    slow = statistics.quantiles(milliseconds, n=20, method="inclusive")[-1]
    return [f"{ms:.0f} ms" for ms in (statistics.median(milliseconds), slow, max(milliseconds))]


def main() -> None:
    branch_line = next(example for example in EXAMPLES if example.path.name == "branch-line")
    large = solve(generated_line(500, 40), "first-in").study
    columns = ["Median", "95th percentile", "Longest"]
    print_machine()
    print_header("Previews", ["Plan", *columns, "Landed as asked", "Trains moved, median"])
    print_drags(branch_line.name, solve(load(branch_line.path), time_limit=3).study, 300)
    print_drags("500 trains on 40 stations", large, 30)
    print_header("Panning 500 trains on 40 stations", ["Frame", *columns])
    application()
    print_frames(large)


if __name__ == "__main__":
    main()
