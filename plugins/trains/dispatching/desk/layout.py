"""What the trains' operations tell of how the tracks lie. A plan has no map."""

from ..plan import DispatchPlan, Train


def tracks_in_order(plan: DispatchPlan) -> list[str]:
    """Along the train with the most operations, with the others' tracks fitted in."""
    order: list[str] = []
    for train in sorted(plan.trains.values(), key=lambda train: -len(train.operations)):
        own = list(dict.fromkeys(track for each in train.operations for track in each.tracks))
        index = {track: at for at, track in enumerate(order)}
        known = [index[track] for track in own if track in index]
        if known and known[0] > known[-1]:
            own.reverse()
        beside = min(known[0], known[-1]) - 0.5 if known else len(order)
        places = dict[str, float](index)
        for track in own:
            beside = places.setdefault(track, beside)
        order = sorted(places, key=places.__getitem__)
    return order


def alternatives(train: Train) -> list[list[int]]:
    """For each operation, those that a route can take in its stead: never with it, and about as
    far along."""
    operations = train.operations
    depth, later = [0] * len(operations), [0] * len(operations)
    for at, operation in enumerate(operations):
        for following in operation.successors:
            depth[following] = max(depth[following], depth[at] + 1)
    for at in reversed(range(len(operations))):
        for following in operations[at].successors:
            later[at] |= later[following] | 1 << following
    found = []
    for at in range(len(operations)):
        apart = [
            other
            for other in range(len(operations))
            if other != at and not later[min(at, other)] >> max(at, other) & 1
        ]
        nearest = min((abs(depth[other] - depth[at]) for other in apart), default=0)
        found.append([other for other in apart if abs(depth[other] - depth[at]) == nearest])
    return found
