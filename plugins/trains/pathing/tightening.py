"""Taking out every wait that has no reason."""

from ganttry.engine.kernels import by_reference, kernel

from .occupation import lift_train, place_train
from .paths import find_path, reset_limits
from .records import Numbers, Traffic


@kernel
def tighten(whole: Traffic, departures: Numbers) -> None:
    """Bring valid departures forward until every train has its earliest path between the others."""
    traffic = by_reference(whole)
    first_leg = traffic.line.first_leg
    trains = len(first_leg) - 1
    for train in range(trains):
        place_train(traffic, train, departures)
    train = unchanged = 0
    while unchanged < trains:
        lift_train(traffic, train)
        reset_limits(traffic, train)
        find_path(traffic, train, 0)
        place_train(traffic, train, traffic.path)
        unchanged += 1
        for leg in range(first_leg[train], first_leg[train + 1]):
            if departures[leg] != traffic.path[leg]:
                departures[leg], unchanged = traffic.path[leg], 1
        train = (train + 1) % trains
