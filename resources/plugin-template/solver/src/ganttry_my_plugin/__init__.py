"""What this plugin brings to Ganttry."""

from ganttry.engine.hooks import hookimpl

from .solver import MyPluginSolver

GANTTRY_API = 1


@hookimpl
def ganttry_solvers() -> list[MyPluginSolver]:
    return [MyPluginSolver()]
