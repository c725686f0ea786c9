"""Exports written as text, and what the import makes of them in a form that is easy to compare."""

from pathlib import Path

from ganttry.engine._importing.blocks import blocks_in
from ganttry.engine._importing.importing import imported
from ganttry.engine._importing.proposing import propose

SAMPLES = Path(__file__).parents[1] / "engine" / "importing" / "samples"
START = {"start": "2027-03-01 06:00"}


def written(folder, **sheets):
    """A folder of CSV files. In their texts, ` | ` ends a line."""
    folder.mkdir(exist_ok=True)
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_text(text.replace(" | ", "\n") + "\n", "utf-8")
    return folder


def brought_in(*paths, settings=None):
    blocks = blocks_in(paths)
    return imported(blocks, propose(blocks, settings))


def routes(result):
    """Each job as `Saw 10+30, Mill|Lathe 20`: its steps' machines, setups and work."""
    assert result.sound, [str(error) for error in result.errors]
    plan = result.study.plan

    def step(operation):
        ways = {}
        for mode in operation.modes:
            times = (
                plan.clock.cell(t) if not plan.clock.dated else t for t in (mode.setup, mode.work)
            )
            ways.setdefault("{}+{}".format(*times).removeprefix("0+"), []).append(
                mode.machine or "-"
            )
        return " or ".join(f"{'|'.join(names)} {time}" for time, names in ways.items())

    return {job.name: ", ".join(map(step, job.operations)) for job in plan.jobs.values()}
