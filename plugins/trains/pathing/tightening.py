"""Taking out every wait that has no reason."""

from ganttry.engine.kernels import by_reference, kernel

from .occupation import lift_train, place_train
from .paths import find_path, reset_limits
from .records import Numbers, Traffic


@kernel
def tighten(whole: Traffic, departures: Numbers) -> bool:
    """Give each train of a valid timetable its earliest path between the others. Whether any has
    moved: if so, another pass may gain more."""
    traffic = by_reference(whole)
    first_leg = traffic.line.first_leg
    for train in range(len(first_leg) - 1):
        place_train(traffic, train, departures)
    has_moved = False
    for train in range(len(first_leg) - 1):
        lift_train(traffic, train)
        reset_limits(traffic, train)
        find_path(traffic, train, 0)
        place_train(traffic, train, traffic.path)
        for leg in range(first_leg[train], first_leg[train + 1]):
            if departures[leg] != traffic.path[leg]:
                departures[leg], has_moved = traffic.path[leg], True
    return has_moved
