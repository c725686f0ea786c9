"""Seeded undated plans that mix the factory rules, written as tables.

At the default size, `rule_optima.optimum` can try every schedule of most of them.
"""

from collections import defaultdict
from itertools import pairwise
from random import Random

from ganttry.engine import Study
from ganttry.engine.tables import Document, Table

RULES = (
    *("setups", "on change", "overlap", "links", "blocks", "outside", "lots", "units", "speed"),
    *("changeovers", "materials", "batches", "costs", "earliness", "flow time", "tariffs"),
    *("floor", "frozen"),
)
"""Working days need a dated plan, and are not among them."""
_OLDER = ("crews", "breaks", "pools", "waits", "releases", "deadlines", "alternatives", "pins")
_SHAPES = [(2,), (1, 1), (2, 1), (2, 1), (2, 1), (1, 1, 1), (1, 1, 1), (3,), (2, 2)]


def rule_study(seed, rules=None, *, shape=None):
    """With these of `RULES`, or a few at random. `shape` has the number of steps of each job."""
    dice = Random(f"rules {seed}")
    has = set(dice.sample(RULES, dice.choice([1, 2, 3, 3, 4, 5])) if rules is None else rules)
    has |= {rule for rule in _OLDER if dice.random() < 0.25}
    has |= {"setups"} if "on change" in has else set()
    while True:
        made = Study.of(_Tables(dice, has, shape or dice.choice(_SHAPES)).document())
        if made.plan is not None and (shape or len(made.plan.operations) <= 4):
            return made.with_schedule(None)


def rule_plan(seed, rules=None, *, shape=None):
    return rule_study(seed, rules, shape=shape).plan


class _Tables:
    def __init__(self, dice, has, shape):
        self.dice, self.has, self.shape = dice, has, shape
        self.span = 3 * sum(shape)
        """About how long the plan takes."""
        self.rows, self.settings = defaultdict(list), {}
        self.machines = [f"M{n}" for n in range(1, max(2, len(shape) // 2) + 1)]

    def document(self):
        self._resources()
        routes = {}
        for number, steps in enumerate(self.shape, 1):
            shares = self.has & {"on change", "batches"} and steps in routes and self._odds(0.6)
            if not shares:
                routes[steps] = f"R{number}"
                for step in range(1, steps + 1):
                    self._step(routes[steps], step)
            self._job(number, routes[steps])
        self._changeovers()
        self._materials()
        self._facts()
        self.settings["objective"] = self._objective()
        self.rows["Settings"] = [{"setting": k, "value": v} for k, v in self.settings.items()]
        return Document(tuple(_table(name, rows) for name, rows in self.rows.items() if rows))

    def _odds(self, chance):
        return self.dice.random() < chance

    def _if(self, rule, chance, *values):
        return self.dice.choice(values) if rule in self.has and self._odds(chance) else None

    def _resources(self):
        for machine in self.machines:
            row = {"machine": machine, "units": self._if("units", 0.5, 2)}
            row["speed"], row["rate"] = (
                self._if("speed", 0.6, "50%", 2),
                self._if("costs", 0.7, 1, 2),
            )
            row["batch size"] = self._if("batches", 1 if machine == "M1" else 0.3, 2, 3)
            row["set up for"] = self._if("changeovers", 0.6, "Red", "Blue")
            self.rows["Machines"].append(row)
        workers = {"Ann": "Set; Run", "Bo": "Run"} if self._odds(0.5) else {"Ann": "Set; Run"}
        self.rows["Workers"] = [{"worker": name, "skills": s} for name, s in workers.items()]
        for name in [*self.machines, *workers]:
            if start := self._if("breaks", 0.6, *range(1, self.span)):
                end = start + self.dice.randint(1, 2)
                self.rows["Absences"].append({"resource": name, "from": start, "to": end})
        if self.has & {"pools", "tariffs"}:
            self.rows["Pools"] = [{"pool": "Power", "size": 3}, {"pool": "Jig", "size": 1}]
        if "tariffs" in self.has:
            times = [0, *sorted(self.dice.sample(range(1, self.span + 3), 2)), 10 * self.span]
            for start, end in pairwise(times):
                price = self.dice.choice([0, 1, 2, 3, "0.5"]) if end < times[-1] else 2
                row = {"pool": "Power", "from": start, "to": end, "price": price}
                self.rows["Tariffs"].append(row)
        self.settings["setup"] = "on change" if "on change" in self.has else ""
        self.settings["staffing"] = self._if("crews", 0.3, "dedicated") or ""

    def _step(self, route, step):
        dice, row = self.dice, {"route": route, "step": step}
        if step > 1:
            link = self._if("links", 0.9, "SS", "SS+1", "FF", "FF+2", "SF+4", "FS-1", "SS-1")
            row["after"] = link and f"{step - 1} {link}"
            row["min wait"] = self._if("waits", 0.4, 1)
            row["max wait"] = self._if("waits", 0.5, 1, 2)
        row["consumes"] = self._if("materials", 0.6, "Part: 1", "Part: 1", "Part: 0.5", "Part: -1")
        row["produces"] = self._if("materials", 0.4, "Part: 1", "Part: 1", "Part: -1")
        if lead_time := self._if("outside", 0.4, 1, 2, 4):
            self.rows["Routes"].append(row | {"machine": "Plater", "lead time": lead_time})
            return
        favoured = ["M1"] * 2 * bool(self.has & {"batches", "changeovers", "on change"})
        machines = [dice.choice(self.machines + favoured)]
        if self._if("alternatives", 0.6, True) or self._if("costs", 0.6, True):
            machines = dice.sample(self.machines, 2)
        for machine in machines:
            self.rows["Routes"].append(row | {"machine": machine} | self._work())

    def _work(self):
        row = {"duration": self.dice.randint(1, 3)}
        if self.has & {"lots", "floor"} and self._odds(0.6):
            row = {"per piece": 1}
        row["skills"] = self._if("crews", 0.6, "Run")
        row["interrupt"] = self._if("breaks", 0.7, "breaks", "breaks", "breaks", "any")
        row["setup"] = self._if("setups", 0.8, 1, 1, 2)
        row["setup skills"] = self._if("setups", 0.6, "Set", "Set", "-")
        row["overlap"] = self._if("overlap", 0.8, "25%", "50%")
        row["blocks"] = self._if("blocks", 0.8, "yes")
        row["cost"] = self._if("costs", 0.6, 1, 3)
        row["family"] = self._if("changeovers", 0.85, "Red", "Blue")
        row["family"] = row["family"] or self._if("batches", 0.7, "Red", "Red", "Red", "Blue")
        row["size"], row["max duration"] = (
            self._if("batches", 0.3, 2),
            self._if("batches", 0.3, 2, 3),
        )
        uses = "Power: 1", "Power: 2", "Power: 2 for 1, 1 for 1"
        row["uses"] = self._if("tariffs", 0.9, *uses) or self._if("pools", 0.7, *uses)
        return row

    def _job(self, number, route):
        row = {"job": f"J{number}", "route": route, "due": self.dice.randint(2, self.span + 1)}
        row["weight"], row["early weight"] = self.dice.randint(1, 2), self._if("earliness", 0.4, 2)
        row["release"] = self._if("releases", 0.6, 1, 2, 3)
        row["deadline"] = self._if("deadlines", 0.6, *range(self.span - 2, self.span + 4))
        row["holds"] = self._if("pools", 0.3, "Jig")
        row["after"] = self._if("waits", 0.3, f"J{number - 1}") if number > 1 else None
        row["quantity"] = self._if("floor", 1, 2, 3)
        if number == len(self.shape) and "lots" in self.has:
            row["quantity"], row["lot size"] = self.dice.choice([(2, 1), (3, 2)])
        self.rows["Jobs"].append(row)

    def _changeovers(self):
        for pair in (("Red", "Blue"), ("Blue", "Red"), ("Red", "Red")):
            if "changeovers" in self.has and self._odds(0.3 if pair[0] == pair[1] else 0.9):
                row = {"from": pair[0], "to": pair[1], "time": self.dice.choice([0, 1, 1, 2])}
                row["skills"] = self._if("changeovers", 0.4, "Set")
                row["interrupt"] = self._if("changeovers", 0.4, "no")
                self.rows["Changeovers"].append(row | {"cost": self.dice.randint(0, 3)})

    def _materials(self):
        if "materials" not in self.has:
            return
        stock = self.dice.randint(0, 2)
        row = {"material": "Part", "stock": stock, "max": self._if("materials", 0.4, stock + 1)}
        self.rows["Materials"] = [row | {"lead time": self._if("materials", 0.3, 3, 6)}]
        for _ in range(self.dice.choice([0, 1, 1, 2]) * max(1, len(self.shape) // 3)):
            at, quantity = self.dice.randint(3, self.span), self.dice.randint(1, 2)
            self.rows["Receipts"].append({"material": "Part", "at": at, "quantity": quantity})

    def _facts(self):
        dice, now = self.dice, 0
        steps = [row for row in self.rows["Routes"] if row["route"] == "R1"]
        lot = {"lot": 1} if "lot size" in self.rows["Jobs"][0] else {}

        def named(row):
            return {"job": "J1", "step": row["step"], "machine": row["machine"]} | lot

        if "floor" in self.has:
            now = self.settings["now"] = dice.randint(2, 3)
            report = dice.choice(
                [
                    {"finished": now - 1, "scrap": dice.randint(0, 1)},
                    {"stopped": now - 1, "pieces done": 1},
                    {"stopped": now, "remaining": 2},
                    {"pieces done": 1},
                    {"remaining": 2},
                ]
            )
            row = steps[0] if self._odds(0.7) else dice.choice(steps)
            self.rows["Progress"].append(named(row) | {"started": 0} | report)
        if "frozen" in self.has:
            start = now + dice.randint(0, 3)
            self.settings["frozen until"] = now + dice.randint(1, 5)
            self.rows["Schedule"].append(named(steps[0]) | {"start": start, "end": start + 1})
        if start := self._if("pins", 0.8, *range(now + 1, now + self.span - 2)):
            self.rows["Pins"].append(named(dice.choice(steps)) | {"start": start})

    def _objective(self):
        usual = self.dice.choice(["makespan", "makespan", "tardiness", "completion", "late jobs"])
        priced = {
            "earliness": "earliness",
            "flow time": "flow time",
            "tariffs": "energy cost",
            "costs": "machine cost",
            "changeovers": self.dice.choice(["changeover cost", "changeover"]),
        }
        others = " + ".join(measure for rule, measure in priced.items() if rule in self.has)
        usual = "tardiness" if "earliness" in self.has and self._odds(0.7) else usual
        forms = [f"{usual} + {others}", f"2 {usual} + {others}", f"{usual}, {others}"]
        return self.dice.choice([*forms, f"{others}, {usual}"]) if others else usual


def _table(name, rows):
    columns = list(
        dict.fromkeys(c for row in rows for c, value in row.items() if value is not None)
    )
    return Table.of(name, columns, ([row.get(column) for column in columns] for row in rows))
