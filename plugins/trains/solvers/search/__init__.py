"""The compiled search: simulated annealing, whose moves give a few trains new paths.

numba loads only when the search is first asked for.
"""


def warm_up() -> None:
    from .annealer import compile_kernels

    compile_kernels()
