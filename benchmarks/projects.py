"""Projects: quality and proofs on public files, beside PyJobShop and a plain CP-SAT model."""

from collections.abc import Callable
from math import inf
from pathlib import Path
from statistics import mean
from time import sleep
from typing import NamedTuple

import pyjobshop
from _harness import best_known, cell, parser, print_header, print_machine, print_row, warm_up
from ortools.sat.python import cp_model

from ganttry.engine import Result, Solving, Status, Study, load
from ganttry.plugins.projects.reading import project_of

Peer = Callable[[Path, Study, float, int], float | None]


def by_pyjobshop(path: Path, _study: Study, seconds: float, threads: int) -> float | None:
    data = pyjobshop.read(path, instance_format="psplib")
    result = pyjobshop.solve(data, time_limit=seconds, num_workers=threads, display=False)
    return result.objective if result.best.tasks else None


def by_cumulative(_path: Path, study: Study, seconds: float, threads: int) -> float | None:
    """One interval for each level stretch of a profile, and CP-SAT's own settings."""
    project, model = project_of(study.plan), cp_model.CpModel()
    makespan = model.new_int_var(0, project.horizon, "")
    starts = [model.new_int_var(0, project.horizon, "") for _ in project.activities]
    intervals, amounts = [], []
    for start, activity in zip(starts, project.activities, strict=True):
        model.add(makespan >= start + activity.shortest)
        for earlier, wait in activity.after:
            model.add(start >= starts[earlier] + project.activities[earlier].shortest + wait)
        for use in activity.ways[0].uses:
            length = use.end - use.start
            intervals.append(model.new_fixed_size_interval_var(start + use.start, length, ""))
            amounts.append(use.amount)
    model.add_cumulative(intervals, amounts, project.sizes[0])
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value * project.unit if is_solved else None


class Sample(NamedTuple):
    """Every `stride`-th of the files that match, in order of name."""

    pattern: str
    stride: int
    seconds: float = 10
    peer: Peer | None = None


SAMPLES = {
    "multi-skill": Sample("mspsp/set-2?/*.dzn", 7, 60),
    "labour-small": Sample("lcsp/instances/Ins_4o_2[137]j_A.dzn", 1),
    "labour": Sample("lcsp/instances/Ins_[681]*.dzn", 2, peer=by_cumulative),
    "j30": Sample("rcpsp/j30/*.sm", 1),
    "j120": Sample("rcpsp/j120/*.sm", 7, peer=by_pyjobshop),
    "multi-mode": Sample("rcpsp/mm_j[23]0/*.mm", 3),
}
_EARLY_SECONDS = 10


def run(name: str, sample: Sample, data: Path, threads: int, seed: int) -> None:
    folder = data / sample.pattern.split("/")[0]
    known = best_known(folder)
    columns = ["File", "Best known", "At 10 s", "Gap", "Bound", "Proven in", "Peer"]
    print_header(f"{name}, {sample.seconds:g} s", columns)
    gaps, proofs, peer_gaps, leads = [], 0, [], []
    for path in sorted(data.glob(sample.pattern))[:: sample.stride]:
        study, best = load(path), known.get(path.stem) or known[f"{path.parent.name}/{path.stem}"]
        warm_up(study)
        makespan, result = _solve(study, sample.seconds, threads, seed)
        theirs = sample.peer(path, study, sample.seconds, threads) if sample.peer else None
        proof = result.seconds if result.status is Status.OPTIMAL else None
        gaps.append(100 * (makespan - best) / best)
        proofs += proof is not None
        if theirs:
            peer_gaps.append(100 * (theirs - best) / best)
            leads.append(100 * (theirs - makespan) / theirs)
        figures = [cell(best), cell(makespan), cell(gaps[-1], ".2f", "%"), cell(result.bound)]
        print_row([path.stem, *figures, cell(proof, ".1f", " s"), cell(theirs)])
    print(f"\nMean gap {mean(gaps):.2f}%; {proofs} of {len(gaps)} proven optimal.")
    if leads:
        print(f"On the {len(leads)} that the peer solved, its mean gap is {mean(peer_gaps):.2f}%,")
        print(f"and Ganttry's makespans are {mean(leads):.1f}% shorter on average.")


def _solve(study: Study, seconds: float, threads: int, seed: int) -> tuple[float, Result]:
    """The makespan after ten seconds, and the final result."""
    solving, makespan = Solving(study, time_limit=seconds, threads=threads, seed=seed), inf
    while not solving.finished and solving.result.seconds < _EARLY_SECONDS:
        sleep(0.05)
    if score := solving.result.study.score:
        makespan = float(score[0])
    return makespan, solving.wait()


def main() -> None:
    arguments = parser(__doc__, SAMPLES).parse_args()
    print_machine()
    for name in arguments.sets or SAMPLES:
        sample = SAMPLES[name]._replace(seconds=arguments.time_limit or SAMPLES[name].seconds)
        run(name, sample, arguments.data, arguments.threads, arguments.seed)


if __name__ == "__main__":
    main()
