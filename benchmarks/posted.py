"""Posted crews, together and in sequence, and the worth of overtime in a real shop.

python benchmarks/posted.py CASES_FOLDER
"""

import _harness as harness

from ganttry.engine import Result, load, solve
from ganttry.resources import FOLDER

PLANS = ("artigues-ejs1", "posted-10x10", "posted-8x8")


def outcome(result: Result) -> str:
    return " and ".join(map(str, result.study.score)) if result.solved else "no valid roster"


def main() -> None:
    arguments = harness.parser(__doc__, [*PLANS, "overtime"]).parse_args()
    sets = arguments.sets or [*PLANS, "overtime"]
    how = {"threads": arguments.threads, "seed": arguments.seed}
    harness.print_machine()
    columns = ["Plan", "Automatic", "Status", "Time", "Schedule, then roster"]
    harness.print_header("Makespan and labour cost", columns)
    for name in (name for name in sets if name in PLANS):
        study, limit = load(arguments.data / name), arguments.time_limit or 20
        best, plain = (
            solve(study, s, time_limit=limit, **how) for s in ("automatic", "sequential")
        )
        harness.print_row(
            [name, outcome(best), best.status, f"{best.seconds:.1f} s", outcome(plain)]
        )
    if "overtime" in sets:
        study = load(FOLDER / "examples" / "overtime")
        harness.warm_up(study)
        without = study.with_document(study.document.without("Options"))
        harness.print_header(
            "Overtime", ["Extra shifts", "Taken", "Cost", "Tardiness", "Objective"]
        )
        for name, variant in (("None", without), ("Chosen", study)):
            found = solve(variant, time_limit=arguments.time_limit or 10, **how).study
            values = (found.verdict.measures[m] for m in ("labour cost", "tardiness"))
            numbers = (len(found.schedule.roster), *values, found.score[0])
            harness.print_row([name, *(f"{number:,}" for number in numbers)])


if __name__ == "__main__":
    main()
