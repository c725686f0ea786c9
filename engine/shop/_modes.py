"""An operation's modes by machine, without going through all the machines of a large group."""

from collections.abc import Sequence

from ._plan import Key, Mode, ShopPlan


class ModeIndex:
    def __init__(self, plan: ShopPlan) -> None:
        self._plan = plan
        self._by_machine: dict[int, dict[str | None, list[Mode]]] = {}
        """By the identity of the modes, which the operations of like jobs share."""

    def left_on(self, key: Key, machine: str | None) -> Sequence[Mode]:
        """Those of `ShopPlan.modes_left` that are on the machine."""
        if key in self._plan.progress:
            return [mode for mode in self._plan.modes_left(key) if mode.machine == machine]
        modes = self._plan.operations[key].modes
        if len(modes) == 1:
            return modes if modes[0].machine == machine else ()
        if (index := self._by_machine.get(id(modes))) is None:
            index = self._by_machine[id(modes)] = {}
            for mode in modes:
                index.setdefault(mode.machine, []).append(mode)
        return index.get(machine, ())
