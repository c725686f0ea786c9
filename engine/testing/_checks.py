"""The promises of a solver, a function for each. Each raises BreachError.

Waits end at the first moment that they can, and the limits on them are generous: a sound solver
passes quickly, and still passes on a busy machine.
"""

from collections.abc import Callable
from time import sleep

from .._problems import InputError
from .._solving.solving import Solving
from .._study import Study
from ._bench import Bench, Case
from ._hearing import Hearing, beats, shown

_AMPLE = 120.0
"""Seconds to find a first schedule in, or to return in where promptness is not being tested."""
_GRACE = 2.0
"""Seconds for returning after the time limit or Stop."""
_TRIES = 3
"""A solver is late only if it is late this often: once may be an import, or the machine."""
_MOMENT = 0.15
"""Seconds of search, in which to say something false."""
_GLANCE = 0.01
_LARGEST_SEED = 2**31 - 1


def results(bench: Bench) -> None:
    """Valid schedules and true claims, on plans that have a known optimum or no schedule."""
    cases = [case for case in bench.fitting if not case.is_hard and not case.sample.pinned]
    found = [_tried(bench, case, at) for at, case in enumerate(cases)]
    if not any(study and _has_work(study) for study in found):
        raise bench.breach(
            "fits no sample that has work in it, no pins and a known optimum, so its claims were "
            "not tested. Declare the `features` that it honours, or pass `samples` of your own."
        )


def pins(bench: Bench) -> None:
    """Pins are kept by a solver that claims them, and no other is given a pinned plan."""
    for at, case in enumerate(case for case in bench.cases if case.sample.pinned):
        if "pins" not in bench.solver.features and not bench.misfit(case):
            raise bench.breach(
                f'does not claim the feature "pins", yet would be given the pinned sample '
                f'"{case.sample.name}". The kind has to report "pins" in its `features`.'
            )
        if case in bench.fitting:
            _tried(bench, case, at)


def start(bench: Bench) -> None:
    """It ends no worse than the schedule that it was given, even if it is stopped at once."""
    if not bench.solver.resumes:
        return  # it is never given one
    starts = [(case, case.start) for case in bench.solvable if case.start]
    for case, given in starts or [(bench.largest_known, _searched(bench, bench.largest_known))]:
        hearing = _first_heard(bench, case, start=given)
        score, before = hearing.result.study.score or (), given.score or ()
        if hearing.result.solved and beats(before, score):
            raise hearing.breach(
                f"was given a start that scores {shown(before)}, and ended with {shown(score)}. "
                "Offer `run.start` first, if there is one."
            )


def seeds(bench: Bench) -> None:
    """On one thread, a seed decides the first schedule. Later ones may depend on the clock."""
    one, other = (_first_heard(bench, bench.largest_known, seed=_LARGEST_SEED) for _ in range(2))
    if _rows(one.first) != _rows(other.first):
        raise one.breach(
            "began with different schedules in two runs with the same seed. "
            "Draw every random number from `run.seed`."
        )


def time_limit(bench: Bench) -> None:
    for _ in range(_TRIES):
        hearing = bench.hear(bench.hardest, time_limit=_MOMENT, threads=2)
        hearing.wait(_MOMENT + _GRACE, patient=True)
        if hearing.has_returned:
            return
        hearing.stop()
    raise hearing.breach(
        f"was still running {_GRACE:g} s after its time limit. Return once `run.remaining` is zero."
    )


def stop(bench: Bench) -> None:
    for _ in range(_TRIES):
        hearing = bench.hear(bench.hardest, time_limit=_AMPLE, threads=2)
        hearing.wait(_MOMENT)
        hearing.stop()
        hearing.wait(_GRACE, patient=True)
        if hearing.has_returned:
            return
    raise hearing.breach(
        f"was still running {_GRACE:g} s after Stop. Stop sets `run.remaining` to zero, "
        "so read that again and again, and not only at the beginning."
    )


def process(bench: Bench) -> None:
    """It solves in a fresh process, as it does for a planner."""
    case = bench.solvable[0]
    try:
        solving = Solving(
            case.study, bench.solver, time_limit=_AMPLE, threads=1, options=bench.options
        )
    except InputError as error:
        raise bench.breach(f"could not be started: {error}") from error
    while not (solving.finished or solving.result.solved):
        sleep(_GLANCE)
    solving.stop()
    result = solving.wait()
    errors = [problem.text for problem in result.problems if not problem.warning]
    if errors or not result.solved:
        raise bench.breach(
            f'failed on the sample "{case.sample.name}" in a process of its own. '
            f"{' '.join(errors) or 'It offered no valid schedule.'} That process imports the "
            "solver's class by name, so define it at the top of a module that can be imported."
        )


def _tried(bench: Bench, case: Case, turn: int) -> Study | None:
    """The best that a moment's search finds. Seeds and threads change from turn to turn."""
    seed, threads = (0, _LARGEST_SEED, 1)[turn % 3], 1 + turn % 2
    if case.sample.infeasible:
        hearing = bench.hear(case, time_limit=_AMPLE, seed=seed, threads=threads)
        hearing.wait(_MOMENT)
        _end(hearing)
        return None
    best = _searched(bench, case, seed, threads)
    saved = Study.of(best.document, best.kind)
    if _has_work(best) and not (saved.valid and saved.score == best.score):
        raise bench.breach(
            f'gave a schedule for the sample "{case.sample.name}" that is not the same once it is '
            f"written to tables and read again. {' '.join(map(str, saved.problems[:1]))}"
        )
    return best


def _searched(bench: Bench, case: Case, seed: int = 0, threads: int = 1) -> Study:
    hearing = bench.hear(case, time_limit=_AMPLE, seed=seed, threads=threads)
    _await_schedule(hearing)
    hearing.wait(_MOMENT, lambda: hearing.is_at_optimum)
    hearing.wait(_GLANCE)
    _end(hearing)
    return hearing.result.study


def _first_heard(bench: Bench, case: Case, seed: int = 0, start: Study | None = None) -> Hearing:
    hearing = bench.hear(case, time_limit=_AMPLE, seed=seed, start=start)
    if start:  # it need not offer anything unless that is better
        hearing.wait(_GRACE, lambda: hearing.result.solved)
    else:
        _await_schedule(hearing)
    _end(hearing)
    return hearing


def _await_schedule(hearing: Hearing) -> None:
    hearing.wait(_AMPLE, lambda: hearing.result.solved, patient=True)
    if not hearing.result.solved:
        nearest = hearing.result.study.verdict
        cause = f" Its partial one breaks a rule: {nearest.problems[0]}" if nearest else ""
        raise hearing.breach(f"offered no valid schedule, although there is one.{cause}")


def _end(hearing: Hearing) -> None:
    hearing.stop()
    hearing.wait(_GRACE * _TRIES * 2, patient=True)
    if not hearing.has_returned:
        raise hearing.breach("did not return after Stop. Return once `run.remaining` is zero.")


def _rows(study: Study | None) -> list[list[tuple[str, ...]]]:
    tables = study.kind.write_schedule(study.plan, study.schedule) if study else ()
    return [sorted(table.rows) for table in tables]


def _has_work(study: Study) -> bool:
    return any(_rows(study))


CHECKS: dict[str, Callable[[Bench], None]] = {
    check.__name__: check for check in (results, pins, start, seeds, time_limit, stop, process)
}
