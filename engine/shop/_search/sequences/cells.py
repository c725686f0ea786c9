"""Logged writes to the cells, and the stocks that are kept in them.

A *stock* is a pool, a material or the room in a tank: parcels of an amount that is there from a
time on, each with the task that left it. Its first two cells are the count of parcels in use and
the most that fit. Taking leaves the earliest parcels to the tasks further down the list.
"""

from ....kernels import kernel
from ..._core.records import NEVER, NONE
from .records import State

TIME, AMOUNT, SOURCE = range(3)
PARCEL, HEADER = 3, 2


@kernel
def write(s: State, cell: int, value: int) -> None:
    trial = s.trial[0]
    entry = s.log[trial.log]
    entry.cell, entry.value = cell, s.cells[cell]
    s.cells[cell] = value
    trial.log += 1


@kernel
def has_room(s: State) -> bool:
    """Whether the log can take one more piece of work."""
    if s.trial[0].log + s.model.margin < len(s.log):
        return True
    s.trial[0].overflow = 1
    return False


@kernel
def undo(s: State, since: int) -> None:
    """Take back the trial's writes from this one on."""
    trial = s.trial[0]
    for index in range(trial.log - 1, since - 1, -1):
        s.cells[s.log[index].cell] = s.log[index].value
    trial.log = since


@kernel
def wind(s: State, position: int) -> None:
    """Bring the cells, with no trial's writes in them, to a position of the current list."""
    at, wanted = s.kept_marks[s.trial[0].wound_to].log, s.kept_marks[position].log
    step = 1 if wanted > at else -1
    for index in range(at - (step < 0), wanted - (step < 0), step):
        entry = s.log[index]
        s.cells[entry.cell], entry.value = entry.value, s.cells[entry.cell]
    s.trial[0].wound_to = position


@kernel
def available(s: State, stock: int, amount: int, time: int) -> tuple[int, int]:
    """When the stock has that much, from a time on, and the task that it waits for if any."""
    first, cells, source = stock + HEADER, s.cells, NONE
    while time < NEVER:
        there, soonest, giver = 0, NEVER, NONE
        for parcel in range(first, first + PARCEL * cells[stock], PARCEL):
            if cells[parcel + TIME] <= time:
                there += cells[parcel + AMOUNT]
            elif cells[parcel + AMOUNT] and cells[parcel + TIME] < soonest:
                soonest, giver = cells[parcel + TIME], cells[parcel + SOURCE]
        if there >= amount:
            break
        time, source = soonest, giver
    return time, source


@kernel
def take(s: State, stock: int, amount: int, time: int) -> bool:
    """Returns whether there was that much by then."""
    first, cells = stock + HEADER, s.cells
    while amount:
        latest, since = NONE, -NEVER
        for parcel in range(first, first + PARCEL * cells[stock], PARCEL):
            if cells[parcel + AMOUNT] and since < cells[parcel + TIME] <= time:
                latest, since = parcel, cells[parcel + TIME]
        if latest == NONE:
            return False
        taken = min(amount, cells[latest + AMOUNT])
        write(s, latest + AMOUNT, cells[latest + AMOUNT] - taken)
        amount -= taken
    return True


@kernel
def give(s: State, stock: int, amount: int, time: int, task: int) -> None:
    first, cells = stock + HEADER, s.cells
    parcel, last = first, first + PARCEL * cells[stock]
    while parcel < last and cells[parcel + AMOUNT]:
        parcel += PARCEL
    if parcel == last and cells[stock] < cells[stock + 1]:
        write(s, stock, cells[stock] + 1)
    elif parcel == last:
        parcel = _merge_earliest(s, first, last)
    write(s, parcel + TIME, time)
    write(s, parcel + AMOUNT, amount)
    write(s, parcel + SOURCE, task)


@kernel
def _merge_earliest(s: State, first: int, last: int) -> int:
    """Free a parcel by adding it to the next in time, which can only make tasks wait longer."""
    cells, earliest, second = s.cells, first, first + PARCEL
    for parcel in range(first + PARCEL, last, PARCEL):
        if cells[parcel + TIME] < cells[earliest + TIME]:
            earliest, second = parcel, earliest
        elif cells[parcel + TIME] < cells[second + TIME]:
            second = parcel
    write(s, second + AMOUNT, cells[second + AMOUNT] + cells[earliest + AMOUNT])
    return earliest
