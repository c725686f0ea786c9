"""Dispatching plans: one by hand, and random DISPLIB problems with their least costs."""

from . import study

CROSSING = {
    "Train operations": """train,operation,tracks,duration,next
Up,In
Up,West,West,100,Loop 1;Loop 2
Up,Loop 1,Loop 1,20,East
Up,Loop 2,Loop 2,20
Up,East,East,100
Up,Out
Down,In
Down,East,East,100,Loop 1;Loop 2
Down,Loop 1,Loop 1,20,West
Down,Loop 2,Loop 2,20
Down,West,West,100
Down,Out""",
    "Delay costs": "train,operation,due\nUp,Out,220\nDown,Out,220",
    "Events": """train,operation,start
Up,In,0
Up,West,0
Down,In,0
Down,East,0
Up,Loop 1,100
Down,Loop 2,100
Up,East,120
Down,West,120
Up,Out,220
Down,Out,220""",
}


def crossing(**tables):
    """Two trains on time, which cross in a loop."""
    return study(**CROSSING | tables)


def random_problem(random, trains, strict=0.1):
    """With instants, releases, detours, trains on the line and, by `strict`, hard limits."""
    tracks, objective = [f"r{at}" for at in range(trains + 1)], []

    def operation(*successors, held=(1, 1, 2)):
        chosen = random.sample(tracks, random.choice(held))
        return {
            "min_duration": random.choice((0, 0, 2, 5)),
            "start_lb": random.choice((0, 0, 0, 6)),
            "resources": [
                {"resource": r, "release_time": random.choice((0, 0, 3))} for r in chosen
            ],
            "successors": list(successors),
        } | ({"start_ub": random.randint(6, 20)} if random.random() < strict else {})

    def train(number):
        shape = random.choice((((1, 2), (3,), (3,)), ((1, 2), (2,), (3,)), ((1,), (2,))))
        own = [operation(*successors) for successors in shape]
        own.append(operation(held=[random.random() < strict]))
        on_line = [{"resource": tracks[number]}] * (random.random() < 0.5)
        own[0] |= {"start_lb": 0, "start_ub": 0, "resources": on_line}
        for at in (len(own) - 1, random.randrange(len(own))):
            cost = {"threshold": random.randint(0, 9), "coeff": random.randint(0, 3)}
            cost |= {"increment": random.choice((0, 4)), "train": number, "operation": at}
            objective.append({"type": "op_delay"} | cost)
        return own

    return {"trains": [train(number) for number in range(trains)], "objective": objective}


def least_by_trial(problem):
    """Each event is as early as its place in the list allows. None if no list is valid."""
    trains, costs, seen = problem["trains"], [], set()

    def extend(now, places, closed, cost):
        if (state := (now, places, closed, cost)) in seen:
            return
        seen.add(state)
        running = [trains[train][at] if at >= 0 else None for train, (at, _) in enumerate(places)]
        if all(each and not each["successors"] for each in running):
            costs.append(cost)
        for train, before in enumerate(running):
            held = {t for n, each in enumerate(running) if n != train for t in _releases(each)}
            for at in before["successors"] if before else [0]:
                after = trains[train][at]
                own = _releases(after)
                waits = (until for t, who, until in closed if t in own and who != train)
                time = max(now, places[train][1], after["start_lb"], *waits)
                if held.isdisjoint(own) and time <= after.get("start_ub", time):
                    moved = (*places[:train], (at, time + after["min_duration"]))
                    freed = {(t, train, time + gap) for t, gap in _releases(before).items()}
                    still = frozenset(each for each in closed | freed if each[2] > time)
                    added = _cost(problem, train, at, time)
                    extend(time, moved + places[train + 1 :], still, cost + added)

    extend(0, ((-1, 0),) * len(trains), frozenset(), 0)
    return min(costs, default=None)


def _releases(operation):
    resources = operation["resources"] if operation else ()
    return {each["resource"]: each.get("release_time", 0) for each in resources}


def _cost(problem, train, at, time):
    return sum(
        each["coeff"] * (time - each["threshold"]) + each["increment"]
        for each in problem["objective"]
        if (each["train"], each["operation"]) == (train, at) and time >= each["threshold"]
    )
