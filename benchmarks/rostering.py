"""Rostering on Curtois and Qu's shift scheduling instances, against the best known penalties.

python benchmarks/rostering.py DATA_FOLDER

Each runs to a proof or to the time limit. `--only 19 22` picks instances by number.
"""

from statistics import mean

import _harness as harness

from ganttry.engine import load

SETS = {"small": range(1, 13), "large": range(13, 25)}
TIME_LIMIT = 60
COLUMNS = ("Instance", "Workers × days × shifts", "Best known", "Penalty", "Gap", "Bound")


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
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the instances")
    arguments = parser.parse_args()
    folder, limit = arguments.data / "roster", arguments.time_limit or TIME_LIMIT
    best = harness.best_known(folder)
    harness.print_machine()
    for title in arguments.sets or SETS:
        numbers = [number for number in SETS[title] if number in (arguments.only or [number])]
        if not numbers:
            continue
        heading = f"Rostering, {title}: {limit:g} s"
        harness.print_header(heading, (*COLUMNS, "Status", "First valid", "Time"))
        gaps = []
        for path in (folder / "instances" / f"Instance{number}.txt" for number in numbers):
            if path.exists():
                study = load(path)
                harness.warm_up(study)
                measured = harness.measure(
                    study, time_limit=limit, threads=arguments.threads, seed=arguments.seed
                )
                gaps.append(report(path.stem, best[path.stem], measured))
        valid = [gap for gap in gaps if gap is not None]
        average = harness.cell(mean(valid) if valid else None, ".2f", "%")
        print(f"\nValid: {len(valid)} of {len(gaps)}. Mean gap: {average}.")


if __name__ == "__main__":
    main()
