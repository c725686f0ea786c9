"""The compiled search for projects: priority lists, bred and improved forwards and backwards."""

from ganttry.engine.toolkit import Wanted

from ..best import Best


def improve(best: Best, wanted: Wanted) -> None:
    from .nursery import improve

    improve(best, wanted)
