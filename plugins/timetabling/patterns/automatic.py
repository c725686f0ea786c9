"""Cut generation, arranged so that the master problem is solved seldom and quickly.

Guyon et al. spend nearly all their time solving the master again. Here its linear relaxation is
first cut until it is as strong as the compact model's, which leaves few cuts for the integer
rounds to find. Those do without HiGHS's costly heuristics, and one that is chasing rosters already
known to fall short is broken off.
"""

from .generation import Separation
from .incumbent import Incumbent
from .master import Master

_PATIENCE_SECONDS = 0.5
_LEAN = dict.fromkeys(
    (
        "mip_allow_restart",
        "mip_detect_symmetry",
        "mip_heuristic_run_feasibility_jump",
        "mip_heuristic_run_rens",
        "mip_heuristic_run_rins",
        "mip_heuristic_run_root_reduced_cost",
    ),
    False,
)


def minimise(best: Incumbent) -> None:
    separation = Separation(best.load)
    master = Master(best, separation.by_both)
    master.program.configure(**_LEAN)
    master.cut_relaxation(lambda roster: separation.by_energy(roster) or separation.by_flow(roster))
    master.close(_PATIENCE_SECONDS)
