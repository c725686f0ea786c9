"""Small random projects, and their shortest makespans by trying everything."""

import random
from collections import Counter
from itertools import combinations, product

from . import study


def random_project(seed, *, steps=5, crews=False, pools=True, profiles=False, ways=1, waits=False):
    """With several `ways`, there are two budgets. Every step can be done by itself."""
    dice = random.Random(seed)
    workers = [dice.sample("XYZ", dice.randint(1, 2)) for _ in range(dice.randint(2, 4))]
    rows, spent = ["route, step, duration, after, min wait, skills, uses, spends"], Counter()
    for step in range(steps):
        after = "; ".join(f"S{other}" for other in range(step) if dice.random() < 0.2) or "-"
        wait = dice.randint(0, 2) if waits and after != "-" else ""
        for way in range(ways):
            duration = dice.randint(1, 4)
            team = dice.sample(workers, dice.randint(1, 2)) if crews else []
            needs = Counter(dice.choice(known) for known in team)
            skills = "; ".join(f"{skill} x{count}" for skill, count in needs.items())
            uses = f"P: {dice.randint(1, 4)}; Q: {dice.randint(1, 3)}" if pools else ""
            if profiles:
                uses = "P: " + ", ".join(f"{dice.randint(1, 5)} for 1" for _ in range(duration))
            spends = {"M": dice.randint(1, 5), "N": dice.randint(1, 5)} if ways > 1 else {}
            spent.update(spends if way == step % ways else {})
            spending = "; ".join(f"{budget}: {amount}" for budget, amount in spends.items())
            rows.append(f'J, S{step}, {duration}, {after}, {wait}, {skills}, "{uses}", {spending}')
    tables = {"Settings": "setting, value\nstaffing, dedicated", "Pools": "pool, size\nP, 6\nQ, 4"}
    if ways > 1:
        tables["Budgets"] = f"budget, size\nM, {spent['M']}\nN, {spent['N']}"
    else:
        rows = [row.rpartition(",")[0] for row in rows]
    if crews:
        people = (f"W{number}, {'; '.join(known)}" for number, known in enumerate(workers))
        tables["Workers"] = "\n".join(("worker, skills", *people))
    return study(Routes="\n".join(rows), **tables)


def shortest_makespan(plan):
    """Of a plan of one job. Every way, start and crew is tried for ever longer makespans."""
    operations = list(plan.operations.values())
    longest = sum(max(mode.work for mode in o.modes) + 2 for o in operations)
    return next(
        (end for end in range(longest + 1) if _fits(plan, operations, end, {}, Counter())), None
    )


def _fits(plan, operations, limit, ends, used):
    if not operations:
        return True
    operation, *others = operations
    ready = max((ends[link.before] + link.min_wait for link in operation.after), default=0)
    for mode in operation.modes:
        for start, team in product(range(ready, limit - mode.work + 1), _teams(plan, mode)):
            more = used + Counter(dict(mode.spends))
            more.update((name, start + t) for name in team for t in range(mode.work))
            for use in mode.uses:
                more.update({(use.pool, start + t): use.amount for t in range(use.start, use.end)})
            within = all(
                amount <= (plan.budgets[key] if key in plan.budgets else plan.pools.get(key[0], 1))
                for key, amount in more.items()
            )
            if within and _fits(
                plan, others, limit, ends | {operation.key: start + mode.work}, more
            ):
                return True
    return False


def _teams(plan, mode):
    by_skill = [
        combinations([name for name, w in plan.workers.items() if skill in w.skills], count)
        for skill, count in mode.skills
    ]
    teams = (sum(choice, ()) for choice in product(*by_skill))
    return sorted({tuple(sorted(team)) for team in teams if len(set(team)) == len(team)})
