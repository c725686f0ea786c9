"""Setting up CP-SAT, and running it so that it can be stopped."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from . import Wanted

__all__ = ["new_solver", "solve_while"]

_POLL_SECONDS = 0.02


def new_solver(workers: int, seed: int = 0, *, linear: bool = False) -> cp_model.CpSolver:
    """Set up to lean on the `linear` relaxation, or else to do without it, as suits most
    scheduling. Left alone, CP-SAT does neither on a few workers."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = workers
    parameters.random_seed = seed % 2**31
    parameters.catch_sigint_signal = False
    if linear:
        parameters.linearization_level = 2
        parameters.subsolvers.append("max_lp")
    elif workers == 1:
        parameters.linearization_level = 0
    else:
        parameters.extra_subsolvers.append("no_lp")
    return solver


def solve_while(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    wanted: Wanted,
    callback: cp_model.CpSolverSolutionCallback | None = None,
) -> cp_model.CpSolverStatus:
    """Solve to the end, or until that is no longer wanted."""
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, callback)
        while not wait([solving], _POLL_SECONDS).done:
            if not wanted():
                solver.stop_search()  # again and again: one sent too early is lost
    if (status := solving.result()) == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refused the model: {solver.solution_info()}")
    return status
