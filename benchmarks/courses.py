"""Course timetabling on the ITC-2007 track 3 instances, against the competition's winner.

python benchmarks/courses.py DATA_FOLDER

The winner's means are Müller's, as given by Lindahl in the proceedings of MISTA 2015.
"""

from statistics import mean

import _harness as harness

from ganttry.engine import load

WINNER = (
    *(5.0, 61.3, 94.8, 42.8, 343.5, 56.8, 33.9),
    *(46.5, 113.1, 21.3, 0.0, 351.6, 73.9, 61.8),
    *(94.8, 41.2, 86.6, 91.7, 68.8, 34.3, 108.0),
)
SETS = {"early": range(1, 8), "late": range(8, 15), "hidden": range(15, 22)}
TIME_LIMIT = 60
COLUMNS = ("Instance", "Lectures", "Best known", "Winner's mean", "Penalty", "Bound", "Status")


def report(name: str, best: int | None, winner: float, measured: harness.Measured) -> float | None:
    """Print the instance's row, and return its penalty."""
    result = measured.result
    penalty = float(result.study.score[0]) if result.solved else None
    harness.print_row(
        [
            name,
            harness.cell(sum(course.lectures for course in result.study.plan.courses.values())),
            harness.cell(best),
            harness.cell(winner, ".1f"),
            harness.cell(penalty),
            harness.cell(result.bound),
            result.status,
            harness.cell(measured.first_seconds, ".1f", " s"),
            harness.cell(result.seconds, ".1f", " s"),
        ]
    )
    return penalty


def main() -> None:
    arguments = harness.parser(__doc__, SETS).parse_args()
    folder, limit = arguments.data / "ctt", arguments.time_limit or TIME_LIMIT
    best, pairs = harness.best_known(folder), []
    harness.print_machine()
    harness.print_header(f"Course timetabling: {limit:g} s", (*COLUMNS, "First valid", "Time"))
    for number in (number for title in arguments.sets or SETS for number in SETS[title]):
        path, winner = folder / "instances" / f"comp{number:02}.ctt", WINNER[number - 1]
        if path.exists():
            study = load(path)
            harness.warm_up(study)
            measured = harness.measure(
                study, time_limit=limit, threads=arguments.threads, seed=arguments.seed
            )
            pairs.append((report(path.stem, best.get(path.stem), winner, measured), winner))
    valid = [(ours, winner) for ours, winner in pairs if ours is not None]
    print(f"\nAt or below the winner's mean: {sum(a <= b for a, b in valid)} of {len(pairs)}.")
    if valid:
        ours, winners = map(mean, zip(*valid, strict=True))
        print(f"Mean penalty: {ours:.1f}, against the winner's {winners:.1f}.")


if __name__ == "__main__":
    main()
