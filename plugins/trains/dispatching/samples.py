"""Dispatching plans for the conformance kit. The optima follow as the notes say."""

from ganttry.engine import Sample

_HEADER = "train, operation, tracks, duration, release, earliest, latest, next"


def samples() -> list[Sample]:
    # Alone, each needs 10 + 2 + 10. They cross in the loop, and neither waits.
    loop = _line(loops=1, each_way=1)
    one_by_one = """train, operation, start
        Up 1, Enter, 0\nDown 1, Enter, 0
        Up 1, Line 0, 0\nUp 1, Loop 1a, 10\nUp 1, Line 1, 12\nUp 1, Leave, 22
        Down 1, Line 1, 22\nDown 1, Loop 1a, 32\nDown 1, Line 0, 34\nDown 1, Leave, 44"""
    # One waits 10 for the other, and the release time of 3. The heavier goes first.
    one_track = {
        "Train operations": f"{_HEADER}\nA, In\nA, Run, T, 10, 3\nA, Out\n"
        "B, In\nB, Run, T, 10, 3\nB, Out",
        "Delay costs": "train, operation, due, weight\nA, Out, 10, 1\nB, Out, 10, 4",
    }
    # Face to face, they would have to swap. The siding lets B by, at its penalty.
    facing = f"""{_HEADER}
        A, Here, West, 5, , , 0\nA, There, East, 5\nA, Out
        B, Here, East, 5, , , 0"""
    siding = {
        "Train operations": f"{facing}, Aside; There\nB, Aside, Siding, 1\nB, There, West\nB, Out",
        "Delay costs": "train, operation, weight, penalty\nB, Aside, 0, 7",
    }
    swap = {"Train operations": f"{facing}\nB, There, West\nB, Out"}
    # Up 1 reaches the loop at 15. Down 1 waits there from 12, and is 3 late.
    pins = {"Pins": "train, operation, start\nUp 1, Line 0, 5\nUp 1, Loop 1b"}
    same_track = {"Pins": "train, operation, start\nUp 1, Loop 1a, 10\nDown 1, Loop 1a, 11"}
    return [
        Sample("one loop", loop | {"Events": one_by_one}, optimum=(0,)),
        Sample("no trains", {"Train operations": _HEADER}, optimum=(0,)),
        Sample("one track", one_track, optimum=(13,)),
        Sample("face to face, with a siding", siding, optimum=(7,)),
        Sample("face to face", swap, infeasible=True),
        Sample("pinned late", loop | pins, optimum=(8,), pinned=True),
        Sample("pinned to one track", loop | same_track, infeasible=True, pinned=True),
        Sample("a busy line", _line(loops=7, each_way=9)),
    ]


def _line(loops: int, each_way: int) -> dict[str, str]:
    """Single track with loops. A train leaves each end every 17, and is due when it could be."""
    operations, costs = [_HEADER], ["train, operation, due"]
    for number in range(each_way):
        for way, step in (("Up", 1), ("Down", -1)):
            train, start = f"{way} {number + 1}", 17 * number
            operations.append(f"{train}, Enter, , 0, , {start}")
            lines = range(loops + 1)[::step]
            for line in lines[:-1]:
                tracks = [f"Loop {max(line, line + step)}{side}" for side in "ab"]
                operations.append(
                    f"{train}, Line {line}, Line {line}, 10, , , , {';'.join(tracks)}"
                )
                operations += (f"{train}, {t}, {t}, 2, , , , Line {line + step}" for t in tracks)
            operations += [f"{train}, Line {lines[-1]}, Line {lines[-1]}, 10", f"{train}, Leave"]
            costs.append(f"{train}, Leave, {start + 12 * loops + 10}")
    return {"Train operations": "\n".join(operations), "Delay costs": "\n".join(costs)}
