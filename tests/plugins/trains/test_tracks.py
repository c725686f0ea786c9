"""Sections with many tracks, and block signals."""

import random
from itertools import combinations, product

import pytest

from ganttry.plugins.trains.holds import fit, hold_on
from ganttry.plugins.trains.pathing import Dispatcher
from ganttry.plugins.trains.solvers import Automatic
from support import study
from support.rail import hear, timed


def section(tracks, trains, *, signals="no"):
    """Ten minutes long, with a headway of two. Each train has its origin and its run time."""
    ways = {"A": "A, B", "B": "B, A"}
    rows = list(enumerate(trains))
    return study(
        Sections="from, to, run time, tracks, headway, block signals\n"
        f"A, B, 10, {tracks}, 2, {signals}",
        Trains="\n".join(["train, from, to", *(f"T{n}, {ways[at]}" for n, (at, _) in rows)]),
        **{
            "Run times": "\n".join(
                ["train, from, to, run time", *(f"T{n}, A, B, {time}" for n, (_, time) in rows)]
            )
        },
    )


def problems(tracks, *runs, signals="no"):
    made = section(tracks, [(at, end - start) for at, start, end in runs], signals=signals)
    made = timed(made, {f"T{n}": [start] for n, (_, start, _) in enumerate(runs)})
    return [problem.text for problem in made.problems]


def test_four_tracks_are_two_in_each_direction():
    up, down = ("A", 0, 10), ("B", 0, 10)
    assert problems(4, up, up, down, down) == []
    assert problems(4, up, up, ("A", 5, 15)) == [
        "T2 enters A–B at 5, but the 2 tracks in its direction are taken by T0 and T1."
    ]


def test_three_tracks_serve_both_directions():
    up, down = ("A", 0, 10), ("B", 0, 10)
    assert problems(3, up, up, down) == problems(3, up, up, up) == []
    assert problems(3, up, up, down, down)


@pytest.mark.parametrize(
    ("second", "problem"),
    [
        (("A", 2, 12), None),
        (("A", 1, 12), "T1 enters A–B at 1, 1 behind T0, but the headway is 2."),
        (("A", 3, 11), "T1 leaves A–B at 11, 1 behind T0, but the headway is 2."),
        (("A", 3, 7), "T1 enters A–B at 3, and overtakes T0 on the same track."),
        (("B", 5, 15), "T0 and T1 are on the same track of A–B from 5 to 10."),
        (("B", 11, 21), "T1 enters A–B at 11, 1 after T0 has left it, but the headway is 2."),
        (("B", 12, 22), None),
    ],
)
def test_under_block_signals_trains_follow_but_neither_meet_nor_overtake(second, problem):
    assert problems(1, ("A", 0, 10), second, signals="yes") == [problem] * bool(problem)


@pytest.mark.parametrize(
    ("tracks", "signals", "makespan"),
    [(1, "no", 70), (1, "yes", 30), (2, "yes", 16), (3, "no", 22), (4, "no", 22), (4, "yes", 12)],
)
def test_four_trains_up_and_two_down_take_as_long_as_the_tracks_allow(tracks, signals, makespan):
    plan = section(tracks, [("A", 10)] * 4 + [("B", 10)] * 2, signals=signals).plan
    outcome = hear(Automatic(), plan)
    assert (outcome.score, outcome.optimal) == ((makespan,), True)


@pytest.mark.parametrize("seed", range(150))
def test_a_timetable_is_valid_exactly_if_each_train_can_be_given_a_track(seed):
    draw = random.Random(seed)
    tracks, signals = draw.choice((1, 3, 3, 4, 6)), draw.random() < 0.8
    runs = [(draw.choice("AAB"), draw.randrange(18), draw.randint(1, 14)) for _ in range(6)]
    runs = runs[: 3 if tracks == 1 else 6]
    made = section(tracks, [(at, time) for at, _, time in runs], signals="yes" if signals else "no")

    def share_a_track(one, other):
        (at, start, time), (other_at, other_start, other_time) = sorted(
            (one, other), key=lambda run: run[1]
        )
        if at != other_at and tracks % 2 == 0:
            return True
        if at == other_at and signals:
            return other_start >= start + 2 and other_start + other_time >= start + time + 2
        return other_start >= start + time + 2

    def have_tracks(runs):
        clashes = [
            (a, b)
            for a, b in combinations(range(len(runs)), 2)
            if not share_a_track(runs[a], runs[b])
        ]
        choices = product(range(tracks if tracks % 2 else tracks // 2), repeat=len(runs))
        return any(all(given[a] != given[b] for a, b in clashes) for given in choices)

    times = {f"T{n}": [start] for n, (_, start, _) in enumerate(runs)}
    assert timed(made, times).valid == have_tracks(runs)
    if tracks % 2:
        holds = [hold_on(made.plan.sections["A", "B"], at, t, t + time) for at, t, time in runs]
        assert fit(holds, tracks) == have_tracks(runs)
    *others, (at, _, time) = runs
    if have_tracks(others):
        dispatcher, (*names, last) = Dispatcher(made.plan), times
        for name in names:
            dispatcher.add(name, times[name])
        first = next(t for t in range(99) if have_tracks([*others, (at, t, time)]))
        assert dispatcher.earliest(last) == (first,)
