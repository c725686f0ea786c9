"""Solvers with code to compile. They leave signs in the kernels' cache, and wait there for `go`."""

import os
from pathlib import Path

from ganttry.engine import Solver
from ganttry.engine.kernels import compiled, kernel
from ganttry.engine.shop import FEATURES, build

from .doomed import until


def sign(name):
    return Path(os.environ["GANTTRY_KERNEL_CACHE"], name)


@kernel
def doubled(number):
    return 2 * number


@kernel
def untyped(number):
    return number.nothing


class Cold(Solver):
    name, title, kind, features = "cold", "Cold", "shop", frozenset(FEATURES)

    def solve(self, run):
        run.offer(build(run.plan))
        sign("solving").touch()
        self.warm_up()


class Slow(Cold):
    def warm_up(self):
        dispatcher = compiled(doubled)
        compile_it = dispatcher._compiler.compile

        def slowly(*signature):
            with sign("compiling").open("a") as file:
                file.write("once")
            until(sign("go").exists)
            return compile_it(*signature)

        dispatcher._compiler.compile = slowly
        dispatcher(1)

    def warm_up_for(self, plan):
        sign(f"for {len(plan.operations)} operations").touch()


class Other(Cold):
    def warm_up(self):
        sign("other").touch()


class Loading(Cold):
    def solve(self, run):
        run.offer(build(run.plan))
        with run.compiling():
            sign("loading").touch()
            until(sign("go").exists)


class Faulty(Cold):
    def __init__(self, way):
        self.way = way

    def warm_up(self):
        os._exit(7) if self.way == "exits" else compiled(untyped)(1)
