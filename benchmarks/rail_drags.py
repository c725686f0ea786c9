"""How far a train's drag or a closure delays others, how long a preview takes, and a frame.

python benchmarks/rail_drags.py [delays] [speed]      (under `xvfb-run` where there is no display)
"""

import statistics
import sys
import time
from collections.abc import Iterator
from random import Random

from _harness import print_header, print_machine, print_row
from trains import generated_line
from window import frame_times

from ganttry.desktop.charts.paths.view import PathsView
from ganttry.desktop.widgets import theme
from ganttry.desktop.window.app import application
from ganttry.engine import Drag, Focus, Proposal, Study, load, solve
from ganttry.engine.charts import Paths
from ganttry.plugins.trains.reading import setting_changed
from ganttry.plugins.trains.tables import KEEP_THE_ORDER, MOVE_FEW
from ganttry.resources import EXAMPLES

REACH = 30
"""Minutes either way."""
DRAGS, CLOSURES = 100, 15
"""On each line."""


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


def ten_minute_drags(study: Study, shift: int) -> Iterator[tuple[object, Proposal]]:
    draw, bars = Random(shift), diagram(study).bars
    for number in range(DRAGS):
        bar = draw.choice(bars)
        drag = Drag(
            "Diagram", bar.item, bar.start + shift, bar.row, bar.row, onward=number % 2 == 1
        )
        yield bar.item, study.desk.drag(drag)


def half_hour_closures(study: Study) -> Iterator[tuple[object, Proposal]]:
    draw, bars, cell = Random(0), diagram(study).bars, study.plan.clock.cell
    close = next(each for each in study.desk.commands(Focus()) if each.title.startswith("Close"))
    for _ in range(CLOSURES):
        section, start = draw.choice(list(study.plan.sections.values())), draw.choice(bars).start
        typed = {"section": str(section), "start": cell(start), "end": cell(start + 30)}
        yield None, close.perform(typed)


def largest_delay(study: Study, dragged: object, proposal: Proposal) -> int:
    """Of any departure of another train."""
    after = study.accept(proposal)
    assert after.valid
    return max(
        int(new.departure - old.departure)
        for name, calls in study.schedule.calls.items()
        if name != dragged
        for old, new in zip(calls[:-1], after.schedule.calls[name], strict=False)
    )


def print_delays(name: str, lines: list[Study]) -> None:
    changes = {
        "10 min later": lambda study: ten_minute_drags(study, 10),
        "10 min earlier": lambda study: ten_minute_drags(study, -10),
        "closed for 30 min": half_hour_closures,
    }
    for method in (KEEP_THE_ORDER, MOVE_FEW):
        studies = [line.edited(setting_changed(line.document, "repair", method)) for line in lines]
        found = {
            change: [
                largest_delay(study, dragged, proposal)
                for study in studies
                for dragged, proposal in proposals(study)
                if not proposal.refusal
            ]
            for change, proposals in changes.items()
        }
        found["10 min either way"] = found["10 min later"] + found["10 min earlier"]
        for change, delays in found.items():
            tenths = statistics.quantiles(delays, n=10, method="inclusive")
            figures = (f"{value:.0f} min" for value in (tenths[4], tenths[8], max(delays)))
            print_row([name, change, method, str(len(delays)), *figures])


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
    solved = solve(load(branch_line.path), time_limit=3).study
    sets = sys.argv[1:] or ["delays", "speed"]
    print_machine()
    if "delays" in sets:
        columns = ["Lines", "Change", "Repair", "Landed", "Median", "90th percentile", "Largest"]
        print_header("The largest delay to another train", columns)
        print_delays(branch_line.name, [solved])
        lines = (generated_line(48, 10, gap=20 + seed, seed=seed) for seed in range(5))
        print_delays("5 like it", [solve(line, time_limit=2).study for line in lines])
    if "speed" in sets:
        print_speeds(branch_line.name, solved)


def print_speeds(name: str, solved: Study) -> None:
    large = solve(generated_line(500, 40), "first-in").study
    columns = ["Median", "95th percentile", "Longest"]
    print_header("Previews", ["Plan", *columns, "Landed as asked", "Trains moved, median"])
    print_drags(name, solved, 300)
    print_drags("500 trains on 40 stations", large, 30)
    print_header("Panning 500 trains on 40 stations", ["Frame", *columns])
    application()
    print_frames(large)


if __name__ == "__main__":
    main()
