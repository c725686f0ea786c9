"""Rail plans for the conformance kit. The optima are published, or follow as the notes say."""

from ganttry.engine import Sample


def samples() -> list[Sample]:
    # The trains cross in the middle, and neither waits.
    loop = _line([4, 4], each_way=1)
    timetable = """train, station, arrival, departure
        Up 1, S0, , 0\nUp 1, S1, 4, 4\nUp 1, S2, 8
        Down 1, S2, , 0\nDown 1, S1, 4, 4\nDown 1, S0, 8"""
    # With nowhere to cross, one train runs after the other, and the heavier goes first.
    due = {
        "Stations": "station, tracks\nS0\nS1, 1\nS2",
        "Trains": "train, from, to, due, weight\nUp 1, S0, S2, 8, 1\nDown 1, S2, S0, 8, 3",
    }
    pins = "train, station, departure\nUp 1, S0, 3"
    all_pins = f"{pins}\nUp 1, S1, 9\nDown 1, S2, 1\nDown 1, S1, 7"
    # Both must set out at once, and they cannot cross.
    head_on = due | {"Pins": "train, departure\nUp 1, 0\nDown 1, 0"}
    few_loops = {"Stations": "station, tracks\nS0\nS1, 1\nS2, 2\nS3, 1\nS4, 2\nS5"}
    return [
        Sample("one loop", loop | {"Timetable": timetable}, optimum=(8,)),
        Sample("no trains", _line([4, 4], each_way=0), optimum=(0,)),
        Sample("an even line", _line([3, 3, 3], each_way=2), optimum=(18,)),
        Sample("no loop, and due times", loop | due, optimum=(8, 16)),
        Sample("one pin", loop | {"Pins": pins}, optimum=(11,), pinned=True),
        Sample("all pinned", loop | {"Pins": all_pins}, optimum=(13,), pinned=True),
        Sample("pinned head on", loop | head_on, infeasible=True, pinned=True),
        Sample("Harbering's example", _line([10, 3, 4, 3, 10], each_way=2), optimum=(44,)),
        Sample("an uneven line", _line([10, 7, 9, 6, 10], each_way=3) | few_loops),
        Sample("a busy line", _busy_line()),
    ]


def _line(run_times: list[int], each_way: int) -> dict[str, str]:
    end = f"S{len(run_times)}"
    sections = (f"S{at}, S{at + 1}, {time}" for at, time in enumerate(run_times))
    trains = (f"Up {n}, S0, {end}\nDown {n}, {end}, S0" for n in range(1, each_way + 1))
    return {
        "Sections": "\n".join(["from, to, run time", *sections]),
        "Trains": "\n".join(["train, from, to", *trains]),
    }


def _busy_line() -> dict[str, str]:
    ends = ("S0, S7", "S7, S0")
    trains = (f"T{n}, {ends[n % 2]}, {7 * n}, {7 * n + 50}, {1 + n % 3}" for n in range(20))
    return _line([6, 9, 4, 8, 7, 5, 9], each_way=0) | {
        "Stations": "\n".join(["station, tracks", *(f"S{at}, 2" for at in range(8))]),
        "Trains": "\n".join(["train, from, to, earliest, due, weight", *trains]),
    }
