"""The compiled search: simulated annealing, whose moves give a few trains new routes."""


def warm_up() -> None:
    """numba loads only when the search is first asked for."""
    from .walker import compile_kernels

    compile_kernels()
