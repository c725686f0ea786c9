"""Small random plans, whose cheapest roster is found by trying them all, tick by tick."""

import random
from functools import cache
from itertools import combinations, product

import networkx as nx
import pytest

from support import study
from support.hearing import hear

SHIFTS = {
    "Early": {0, 1, 2, 3},
    "Middle": {3, 4, 5, 6, 7},
    "Late": {8, 9, 10, 11},
    "Split": {0, 1, 6, 7, 8},
}


class Tiny:
    def __init__(self, seed):
        dice = random.Random(seed)
        self.one, self.rest = dice.random() < 0.6, dice.choice([0, 0, 2])
        self.skills = {"U": "AB", **{name: dice.choice(["A", "B", "AB"]) for name in "VWX"}}
        self.certain = {w: dice.choice(["", "", "", *dice.sample(list(SHIFTS), 1)]) for w in "UVWX"}
        self.absent = dice.choice("UVWX"), dice.randrange(11)
        self.options = [
            (w, shift, dice.choice(["", "", own[0]]), dice.randint(1, 9), dice.random() < 0.04)
            for w, own in self.skills.items()
            for shift in dice.sample(list(SHIFTS), 3 if self.one else 2)
        ]
        self.jobs = []
        for _ in range(dice.randint(3, 6)):
            work, release = dice.randint(1, 4), dice.randrange(8)
            deadline = min(12, release + work + dice.randint(0, 4))
            self.jobs.append((dice.choice("AB"), work, release, deadline))

    def plan(self):
        def table(header, rows):
            return "\n".join([header, *(",".join(map(str, row)) for row in rows)])

        settings = {"objective": "labour cost", "options": "one" if self.one else "any"}
        workers = [(w, ";".join(own), self.certain[w]) for w, own in self.skills.items()]
        options = [(*row[:4], "yes" if row[4] else "") for row in self.options]
        jobs = [(f"J{number}", *job) for number, job in enumerate(self.jobs)]
        return study(
            Settings=table("setting,value", [*settings.items(), ("rest", self.rest)]),
            Shifts=table("shift,from,to", [(s, t, t + 1) for s in SHIFTS for t in SHIFTS[s]]),
            Workers=table("worker,skills,shifts", workers),
            Absences=table("resource,from,to", [(*self.absent, self.absent[1] + 1)]),
            Options=table("worker,shift,skill,cost,pinned", options),
            Routes=table(
                "route,skills,duration,step,interrupt", [(*j[:3], 1, "any") for j in jobs]
            ),
            Jobs=table("job,release,deadline", [(j[0], *j[3:]) for j in jobs]),
        ).plan

    def ways(self, worker):
        own = [option for option in self.options if option[0] == worker]
        for size in [1] if self.one else range(len(own) + 1):
            for taken in combinations(own, size):
                ticks = (product(SHIFTS[a[1]], SHIFTS[b[1]]) for a, b in combinations(taken, 2))
                is_rested = all(abs(a - b) > self.rest for pairs in ticks for a, b in pairs)
                if is_rested and all(option in taken for option in own if option[4]):
                    yield taken

    def is_enough(self, roster):
        able = {(w, t): self.skills[w] for w, s in self.certain.items() for t in SHIFTS.get(s, ())}
        able |= {(w, t): only or self.skills[w] for w, s, only, *_ in roster for t in SHIFTS[s]}
        able.pop(self.absent, None)
        graph = nx.DiGraph()
        graph.add_node("done")
        for job, (skill, work, release, deadline) in enumerate(self.jobs):
            places = [p for p in able if release <= p[1] < deadline and skill in able[p]]
            if len({tick for _, tick in places}) < work:
                return False
            graph.add_edge("to do", job, capacity=work)
            for place in places:
                nx.add_path(graph, [job, (job, place[1]), place, "done"], capacity=1)
        return nx.maximum_flow_value(graph, "to do", "done") == sum(job[1] for job in self.jobs)


@cache
def least_cost(seed):
    tiny = Tiny(seed)
    rosters = [sum(ways, ()) for ways in product(*map(tiny.ways, tiny.skills))]
    priced = sorted((sum(option[3] for option in roster), roster) for roster in rosters)
    return next((cost for cost, roster in priced if tiny.is_enough(roster)), None)


@pytest.mark.parametrize("seed", range(60))
def test_the_least_cost_is_found_and_proven(solver, seed):
    outcome, cost = hear(solver, Tiny(seed).plan()), least_cost(seed)
    if cost is None:
        assert outcome.reason
        assert outcome.schedule is None
    else:
        assert (outcome.score, outcome.optimal, outcome.reason) == ((cost,), True, None)
        assert max(outcome.bounds) == cost


def test_the_plans_include_both_possible_and_impossible_ones():
    assert 10 < [least_cost(seed) for seed in range(60)].count(None) < 40
