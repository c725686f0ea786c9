"""Cut generation, after Guyon et al., section 4.

The master chooses a roster, and a maximum flow tests it. A minimum cut shows where it falls short.
Energetic cuts start the master off: those that its linear relaxation needs go in at once, and the
others as soon as a roster breaks them.
"""

from .cuts import Cut, Energy, cut_for
from .flow import Network
from .incumbent import Incumbent
from .master import Master
from .workload import Flags, Roster, Workload


class Separation:
    def __init__(self, load: Workload) -> None:
        self._load, self._energy, self._network = load, Energy(load), Network(load)

    def by_energy(self, roster: Roster) -> list[Cut]:
        return self._cuts(self._energy.bottlenecks(roster), roster)

    def by_flow(self, roster: Roster) -> list[Cut]:
        return self._cuts(self._network.bottlenecks(roster), roster)

    def by_both(self, roster: Roster) -> list[Cut]:
        return self.by_energy(roster) + self.by_flow(roster)

    def _cuts(self, bottlenecks: list[Flags], roster: Roster) -> list[Cut]:
        cuts = (cut_for(self._load, cells) for cells in bottlenecks)
        return [cut for cut in cuts if cut.excludes(roster)]


def minimise(best: Incumbent) -> None:
    separation = Separation(best.load)
    master = Master(best, separation.by_both)
    master.cut_relaxation(separation.by_energy)
    master.close(best.is_open)
