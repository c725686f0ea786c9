"""Cut generation, arranged so that the master problem is solved seldom and quickly.

Guyon et al. spend nearly all their time solving the master again. Here its linear relaxation is
first cut until it is at least as strong as the compact model's, which leaves few cuts for the
integer rounds to find. A round that is chasing rosters known to fall short is broken off, and
HiGHS's costly aids are kept for plans that turn out to be hard.
"""

from ganttry.engine.toolkit import for_seconds

from .generation import Separation
from .incumbent import Incumbent
from .master import Master

_PATIENCE_SECONDS = 0.5
_LEAN_SECONDS = 8.0
_COSTLY_AIDS = (
    "mip_allow_restart",
    "mip_detect_symmetry",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
)


def minimise(best: Incumbent) -> None:
    separation = Separation(best.load)
    master = Master(best, separation.by_both)
    master.cut_relaxation(lambda roster: separation.by_energy(roster) or separation.by_flow(roster))
    lean = for_seconds(min(_LEAN_SECONDS, best.record.remaining() / 2), best.is_open)
    for is_aided, wanted in ((False, lean), (True, best.is_open)):
        master.program.configure(**dict.fromkeys(_COSTLY_AIDS, is_aided))
        master.close(wanted, _PATIENCE_SECONDS)
