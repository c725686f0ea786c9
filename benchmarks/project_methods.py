"""Projects: every named method on the same small public files, and the two builders' searches."""

from math import inf
from pathlib import Path
from statistics import mean
from typing import Any

from _harness import (
    best_known,
    cell,
    first_term,
    parser,
    print_header,
    print_machine,
    print_row,
    warm_up,
)

from ganttry.engine import Solver, Status, load, solve
from ganttry.plugins.jobshop.solvers import ShopSearch
from ganttry.plugins.projects import labour, montoya
from ganttry.plugins.projects.solvers import Automatic, Breeding

SETS: dict[str, tuple[str, int, tuple[Solver[Any, Any], ...]]] = {
    "skills": ("mspsp/set-2c/*.dzn", 22, (Automatic(), *montoya.SOLVERS)),
    "labour": ("lcsp/instances/Ins_4o_2[137]j_A.dzn", 1, (Automatic(), *labour.SOLVERS)),
    "builders": ("rcpsp/j120/*.sm", 19, (Breeding(), ShopSearch())),
}
"""Every so many of the files that match, and the solvers to compare on them."""
_SECONDS = 5


def compare(name: str, data: Path, seconds: float, threads: int, seed: int) -> None:
    pattern, stride, rivals = SETS[name]
    known = best_known(data / pattern.split("/")[0])
    paths = sorted(data.glob(pattern))[::stride]
    bests = [known.get(p.stem) or known[f"{p.parent.name}/{p.stem}"] for p in paths]
    studies = [load(path) for path in paths]
    warm_up(studies[0])
    title = f"{name}: {len(paths)} files, {seconds:g} s"
    print_header(title, ["Solver", "Proven", "Makespan above best", "Bound below best", "Seconds"])
    for solver in rivals:
        results = [
            solve(s, solver, time_limit=seconds, threads=threads, seed=seed) for s in studies
        ]
        pairs = list(zip(results, bests, strict=True))
        above = mean((first_term(r) or inf) / best - 1 for r, best in pairs)
        below = mean(1 - (r.bound or 0) / best for r, best in pairs)
        proven = sum(result.status is Status.OPTIMAL for result in results)
        taken = mean(result.seconds for result in results)
        shares = [cell(100 * share, ".1f", "%") for share in (above, below)]
        print_row([solver.title, str(proven), *shares, cell(taken, ".1f")])


def main() -> None:
    arguments = parser(__doc__, SETS).parse_args()
    print_machine()
    for name in arguments.sets or SETS:
        seconds = arguments.time_limit or _SECONDS
        compare(name, arguments.data, seconds, arguments.threads, arguments.seed)


if __name__ == "__main__":
    main()
