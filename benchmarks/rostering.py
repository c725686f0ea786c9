"""Rostering on Curtois and Qu's shift scheduling instances, against the best known penalties.

python benchmarks/rostering.py DATA_FOLDER

The instances of up to four weeks and 60 workers run to a proof or to the time limit. The larger
ones stop at their first valid roster, unless --full is given.
"""

from statistics import mean

import _harness as harness

from ganttry.engine import Solving, Study, load

SETS = {"small": range(1, 13), "large": range(13, 25)}
TIME_LIMIT = 60
COLUMNS = ("Instance", "Workers × days × shifts", "Best known", "Penalty", "Gap", "Bound")


def until_valid(study: Study, *, time_limit: float, threads: int, seed: int) -> harness.Measured:
    solving = Solving(study, time_limit=time_limit, threads=threads, seed=seed)
    first = harness.first_schedule(solving)
    solving.stop()
    solving.wait()
    return harness.Measured(first, first.seconds if first.solved else None, 0)


def report(name: str, best: int, measured: harness.Measured) -> float | None:
    """Print the instance's row, and return its gap."""
    result, plan = measured.result, measured.result.study.plan
    penalty = harness.first_term(result)
    gap = harness.gap(penalty, best)
    harness.print_row(
        [
            name,
            f"{len(plan.workers)} × {plan.period.days} × {len(plan.shifts)}",
            harness.cell(best),
            harness.cell(penalty),
            harness.cell(gap, ".2f", "%"),
            harness.cell(result.bound or None),
            result.status,
            harness.cell(measured.first_seconds, ".1f", " s"),
            harness.cell(result.seconds, ".1f", " s"),
        ]
    )
    return gap


def main() -> None:
    parser = harness.parser(__doc__, SETS)
    parser.add_argument("--full", action="store_true", help="give the large ones the whole limit")
    arguments = parser.parse_args()
    folder, limit = arguments.data / "roster", arguments.time_limit or TIME_LIMIT
    best = harness.best_known(folder)
    harness.print_machine()
    for title in arguments.sets or SETS:
        is_full = title == "small" or arguments.full
        run = harness.measure if is_full else until_valid
        heading = f"Rostering, {title}: {f'{limit:g} s' if is_full else 'the first valid roster'}"
        harness.print_header(heading, (*COLUMNS, "Status", "First valid", "Time"))
        gaps = []
        for path in (folder / "instances" / f"Instance{number}.txt" for number in SETS[title]):
            if path.exists():
                study = load(path)
                harness.warm_up(study)
                measured = run(
                    study, time_limit=limit, threads=arguments.threads, seed=arguments.seed
                )
                gaps.append(report(path.stem, best[path.stem], measured))
        valid = [gap for gap in gaps if gap is not None]
        average = harness.cell(mean(valid) if valid else None, ".2f", "%")
        print(f"\nValid: {len(valid)} of {len(gaps)}. Mean gap: {average}.")


if __name__ == "__main__":
    main()
