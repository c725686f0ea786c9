"""One thread's arrays, and the calls into the compiled search."""

from collections.abc import Sequence
from typing import Any, NamedTuple, get_args, get_type_hints

import numpy as np

from ....kernels import compiled, new_dice
from ..._core.arrays import as_array
from ..._core.records import NONE, Term
from .annealing import anneal
from .model import Layout
from .moves import MOVES
from .records import Choice, Guide, Piece, State

_WRITES_PER_TASK = 24
_KINDS = {name: get_args(hint) for name, hint in get_type_hints(State).items()}


class Solution(NamedTuple):
    """Timing it gives a schedule with this `score`: its faults, and then each term."""

    score: tuple[float, ...]
    order: Any
    choices: Any
    starts: Any


def choices_for(modes: Sequence[int] | Any) -> Any:
    choices = np.repeat(as_array([Choice(NONE)], Choice), len(modes))
    choices["mode"] = modes
    return choices


class Sequencer:
    def __init__(self, layout: Layout, seed: int = 0, *, writes_down: bool = False) -> None:
        self._layout, self._writes_down, self._roominess = layout, writes_down, 1
        self._anneal = compiled(anneal)
        self.state: Any = self._new_state()
        self.state.dice[:] = new_dice(seed)
        self.course: Any = self.state.course[0]

    @property
    def score(self) -> tuple[float, ...]:
        return tuple(self.state.score.tolist())

    @property
    def best_score(self) -> tuple[float, ...]:
        return tuple(self.state.best_score.tolist())

    @property
    def cost(self) -> float:
        """The one that is annealed."""
        last = self.state.kept_marks[-1]
        return float(last["cost"] + self.state.weights["makespan"][0] * last["makespan"])

    def current(self) -> Solution:
        s = self.state
        return Solution(self.score, s.order.copy(), s.kept_choices.copy(), s.kept["first"].copy())

    def best(self) -> Solution:
        """Since it was last forgotten."""
        s = self.state
        return Solution(
            self.best_score, s.best_order.copy(), s.best_choices.copy(), s.best_starts.copy()
        )

    def forget_best(self) -> None:
        self.state.best_score[:] = np.inf

    def aim(self, weights: Term, guide: Guide) -> None:
        """It holds from the next `load` on."""
        self.state.weights[:], self.state.guide[:] = (
            as_array([weights], Term),
            as_array([guide], Guide),
        )

    def load(self, order: Any, choices: Any) -> bool:
        """Make this the current list, if it can be timed."""
        while True:
            s = self.state
            s.queue[:], s.choices[:] = order, choices
            s.trial["pieces"] = 0 if self._writes_down else NONE
            is_timed = self._anneal(s, 0)
            if not s.trial["overflow"][0]:
                return is_timed
            self._grow()

    def anneal(self, effort: int) -> None:
        self._anneal(self.state, effort)
        if self.state.trial["overflow"][0]:
            _, order, choices, _ = self.current()
            self._grow()
            self.load(order, choices)

    def _grow(self) -> None:
        self._roominess *= 4
        fresh = self._new_state()
        renewed = ("cells", "log", "pieces", "marks", "kept_marks", "trial", "notes")
        self.state = self.state._replace(**{name: getattr(fresh, name) for name in renewed})

    def _new_state(self) -> State:
        layout, shop = self._layout, self._layout.hours.shop
        modes: Any = shop.modes
        tasks, levels = len(shop.tasks), len(shop.terms) + 1
        writes = self._roominess * (_WRITES_PER_TASK * tasks + 4 * layout.model.margin)
        sizes = dict.fromkeys(("trial", "weights", "guide", "course", "dice"), 1) | {
            "log": 2 * writes,
            "marks": tasks + 1,
            "kept_marks": tasks + 1,
            "crew": int((modes["last_seat"] - modes["first_seat"]).max(initial=1)),
            "pieces": writes // 4 if self._writes_down else 0,
            "odds": MOVES,
            "score": levels,
            "best_score": levels,
        }
        parts = {
            name: np.repeat(as_array([_blank(*kind)], *kind), sizes.get(name, tasks))
            for name, kind in _KINDS.items()
            if kind
        }
        parts["best_score"][:] = np.inf
        parts["kept_choices"]["mode"] = np.asarray(shop.tasks)["first_mode"]
        parts["trial"]["log"] = writes
        parts |= {"cells": layout.cells()}
        return State(shop, layout.model, **parts)  # type: ignore[arg-type]

    def pieces(self) -> list[Piece]:
        s = self.state
        return [Piece(*row) for row in s.pieces[: s.trial["pieces"][0]].tolist()]


def _blank(kind: Any) -> Any:
    return kind(NONE) if kind is Choice else kind()
