"""The menu on a column's header, in which the planner says how it is read."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from ganttry.engine._importing import corrections
from ganttry.engine._importing.blocks import Block
from ganttry.engine._importing.cells import UNITS
from ganttry.engine._importing.corrections import GRIDS, LEAVE_OUT
from ganttry.engine._importing.recipe import NOTE, Field, Part
from ganttry.engine._importing.targets import TIMED, targets
from ganttry.engine.tables import CellType

from ...widgets.parts import literal

_USUAL = (
    *("job", "route", "step", "name", "machine", "duration", "per piece", "setup", "quantity"),
    *("due", "release", "weight", "status", "skills"),
)
_FEW, _MOST_VALUES = 14, 40
_MEANINGS = {"status": ("open", "hold"), "weight": ("1", "2", "3", "4", "5", "8", "10")}
_SEPARATORS = {"Semicolon": "", "Comma": ",", "Space": " ", "Slash": "/", "Bar": "|"}


class ColumnMenu(QMenu):
    """`change` is given the part as it is to be. With `may_join`, another block feeds its table."""

    def __init__(
        self,
        parent: QWidget,
        part: Part,
        block: Block,
        header: str,
        change: Callable[[Part], None],
        *,
        may_join: bool,
    ) -> None:
        super().__init__(parent)
        self.setToolTipsVisible(True)
        self._part, self._block, self._header, self._change = part, block, header, change
        self._field = part.field_of(header) or Field(header)
        self._add_targets()
        self.addSeparator()
        column = targets(part.table).get(self._field.target)
        if column and column.type in TIMED:
            self._add_units()
        if column and column.type is CellType.NAMES:
            lists = self.addMenu("Names are separated by")
            for name, separator in _SEPARATORS.items():
                self._add_setting(lists, name, separator=separator)
        if column and column.type is CellType.TIME:
            self._add_columns(self.addMenu("The time of day is in"), "plus", as_list=True)
        if not self._field.header:
            self._add_values()
            fills = partial(corrections.with_field, *self._place, fill=not self._field.fill)
            self._add(self, "A blank continues the row above", fills, self._field.fill)
        if grids := GRIDS.get(part.table):
            menu = self.addMenu("There is a column like this for each")
            for grid, meaning in grids.items():
                is_so = meaning == (self._field.header, self._field.target)
                self._add(menu, grid, partial(corrections.with_grid, *self._place, grid), is_so)
        if may_join and column:
            is_joined = column.name in part.join
            join = partial(corrections.with_join, part, column.name, joined=not is_joined)
            self._add(self, f"Match the rows of {part.table} by this column", join, is_joined)

    @property
    def _place(self) -> tuple[Part, Block, str]:
        return self._part, self._block, self._header

    def _add(
        self, menu: QMenu, text: str, made: Callable[[], Part], is_so: bool, tip: str = ""
    ) -> None:
        entry = menu.addAction(literal(text), lambda: self._change(made()))
        entry.setCheckable(True)
        entry.setChecked(is_so)
        entry.setToolTip(tip)

    def _add_setting(self, menu: QMenu, text: str, **how: Any) -> None:
        is_so = all(getattr(self._field, name) == value for name, value in how.items())
        self._add(menu, text, partial(corrections.with_field, *self._place, **how), is_so)

    def _add_targets(self) -> None:
        known, own = targets(self._part.table), self._field.target
        usual = [name for name in _USUAL if name in known] if len(known) > _FEW else list(known)
        usual += [own] * (own in known and own not in usual)
        rest = sorted(name for name in known if name not in usual)

        def add(menu: QMenu, target: str, text: str) -> None:
            made = partial(corrections.with_target, *self._place, target)
            if self._field.header and target in known:
                made = partial(corrections.with_field, *self._place, target=target)
            self._add(
                menu, text, made, target == own, known[target].help if target in known else ""
            )

        for name in usual:
            add(self, name, name)
        more = self.addMenu("Something else") if rest else self
        for name in rest:
            add(more, name, name)
        add(self, NOTE, "Keep as a note")
        add(self, "", "Do not read")

    def _add_units(self) -> None:
        menu = self.addMenu("Unit")
        for unit in dict.fromkeys((*UNITS, self._field.unit)):
            self._add_setting(menu, unit or "None", unit=unit, unit_column="")
        menu.addSeparator()
        self._add_columns(menu.addMenu("As in the column"), "unit_column")
        self._add_columns(menu.addMenu("For the number of pieces in"), "per_column")

    def _add_columns(self, menu: QMenu, name: str, *, as_list: bool = False) -> None:
        self._add_setting(menu, "None", **{name: () if as_list else ""})
        for header in islice(self._block.columns, _MOST_VALUES):
            if header != self._header:
                self._add_setting(menu, header, **{name: (header,) if as_list else header})

    def _add_values(self) -> None:
        each = self._field
        meanings = _MEANINGS.get(each.target)
        menu = self.addMenu("Its values mean" if meanings else "Leave out the rows where it is")
        texts = dict.fromkeys(self._block.columns[self._header])
        for text in islice(texts, _MOST_VALUES):
            mean = partial(corrections.with_value, *self._place, text)
            is_left_out = text in each.leave_out
            if not (meanings and text):
                meaning = "" if is_left_out else LEAVE_OUT
                words = text or ("Leave out blanks" if meanings else "(blank)")
                self._add(menu, words, partial(mean, meaning), is_left_out)
                continue
            now = LEAVE_OUT if is_left_out else each.values.get(text, "?" if each.values else text)
            choices = menu.addMenu(literal(f"{text}: {now}"))
            for meaning in (*meanings, LEAVE_OUT):
                self._add(choices, meaning, partial(mean, meaning), meaning == now)
