"""Train dispatching on DISPLIB's problems, against the best known costs and plain CP-SAT.

python benchmarks/dispatching.py DATA_FOLDER

The peer is CP-SAT with its default settings on the model of the whole plan, with no first schedule
and no search beside it. Its time includes building the model.
"""

import csv
import time
from pathlib import Path
from statistics import mean

import _harness as harness
from ortools.sat.python import cp_model

from ganttry.engine import Solving, Study, load
from ganttry.plugins.trains.dispatching.routing.network import network_of
from ganttry.plugins.trains.dispatching.solvers.model import Model
from ganttry.plugins.trains.dispatching.solvers.scopes import whole

SETS = ("smi", "nor1", "nor2", "nor3", "nor4", "swi", "wab")
TIME_LIMIT = 30
COLUMNS = ("Problem", "Trains", "Best known", "Cost", "Gap", "Status", "First valid", "Time")


def plain_cp_sat(study: Study, *, time_limit: float, threads: int, seed: int) -> float | None:
    ends, network = time.monotonic() + time_limit, network_of(study.plan)
    model = Model(study.plan, network, whole(network))
    if not model.build(lambda: time.monotonic() < ends):
        return None
    model.model.minimize(model.cost())
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, ends - time.monotonic())
    solver.parameters.num_workers, solver.parameters.random_seed = threads, seed
    if solver.solve(model.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    solved = study.with_schedule(model.events(solver))
    return float(solved.score[0]) if solved.valid and solved.score else None


def until_valid(study: Study, *, time_limit: float, threads: int, seed: int) -> harness.Measured:
    solving = Solving(study, time_limit=time_limit, threads=threads, seed=seed)
    first = harness.first_schedule(solving)
    solving.stop()
    solving.wait()
    return harness.Measured(first, first.seconds if first.solved else None, 0)


def best_known(folder: Path) -> dict[str, int]:
    with (folder / "best_known.csv").open(newline="", encoding="utf-8") as file:
        return {Path(row["instance"]).stem: int(row["best"]) for row in csv.DictReader(file)}


def gap(cost: float | None, best: int) -> float | None:
    """There is none to a best of 0, unless that is reached."""
    return 0.0 if cost == best else harness.gap(cost, best) if best else None


def main() -> None:
    parser = harness.parser(__doc__, SETS)
    parser.add_argument("--problem", action="append", help="repeatable; only these, by name")
    parser.add_argument("--first", action="store_true", help="stop at the first valid schedule")
    parser.add_argument("--no-peer", action="store_true", help="leave plain CP-SAT out")
    arguments = parser.parse_args()
    folder, limit = arguments.data / "displib", arguments.time_limit or TIME_LIMIT
    how = {"time_limit": limit, "threads": arguments.threads, "seed": arguments.seed}
    with_peer, best = not (arguments.no_peer or arguments.first), best_known(folder)
    harness.print_machine()
    harness.print_header(f"DISPLIB, {limit:g} s", (*COLUMNS, *["Plain CP-SAT"] * with_peer))
    gaps: dict[str, list[float | None]] = {}
    for name in sorted(arguments.problem or best):
        if (family := name.partition("_")[0]) not in (arguments.sets or SETS):
            continue
        began, study = time.monotonic(), load(folder / f"{name}.json")
        reading = time.monotonic() - began
        harness.warm_up(study)
        result, first, _ = (until_valid if arguments.first else harness.measure)(study, **how)
        cost = harness.first_term(result)
        gaps.setdefault(family, []).append(gap(cost, best[name]))
        harness.print_row(
            [
                name,
                *map(harness.cell, (len(study.plan.trains), best[name], cost)),
                harness.cell(gaps[family][-1], ".2f", "%"),
                result.status,
                harness.cell(first and first + reading, ".1f", " s"),
                harness.cell(result.seconds, ".1f", " s"),
                *([harness.cell(plain_cp_sat(study, **how))] if with_peer else []),
            ]
        )
    for family, found in gaps.items():
        known = [each for each in found if each is not None]
        average = harness.cell(mean(known) if known else None, ".2f", "%")
        print(f"\n{family}: a mean gap of {average}, over {len(known)} of {len(found)}.")


if __name__ == "__main__":
    main()
