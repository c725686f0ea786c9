"""What comes of following a recipe: rows that know where they came from, and what is amiss."""

from collections import Counter
from dataclasses import dataclass, field

from .._problems import Problem
from .blocks import Block
from .recipe import Part
from .values import Conventions

_MOST_PROBLEMS = 200


@dataclass(frozen=True)
class Question:
    """What a setting would settle. Unless a reading is `taken` meanwhile, nothing comes in."""

    setting: str
    message: str
    choices: tuple[str, ...] = ()
    taken: str = ""

    @property
    def in_words(self) -> str:
        others = " or ".join(f'"{choice}"' for choice in self.choices if choice != self.taken)
        advice = f'set "{self.setting}" to {others or "one, such as 2027-03-15 06:00"}.'
        return f"{self.message} {f'If not, {advice}' if self.taken else f'To go on, {advice}'}"


@dataclass(eq=False)
class Reading:
    """One block as one part reads it. Each of its rows is either read or `left_out`."""

    part: Part
    block: Block
    conventions: Conventions
    left_out: dict[int, str] = field(default_factory=dict)
    """The reason, by the row's number."""

    @property
    def count(self) -> int:
        return len(self.block.numbers) - len(self.left_out)

    @property
    def reasons(self) -> Counter[str]:
        return Counter(self.left_out.values())

    def names_left_out(self, target: str) -> set[str]:
        """What the rows that are left out have in a column."""
        each = self.part.field(target)
        cells = self.block.columns.get(self.block.header(each.source) or "", []) if each else []
        return {c for c, n in zip(cells, self.block.numbers, strict=False) if n in self.left_out}

    def place(self, number: int, target: str = "") -> str:
        """A row or a cell, in the export's own words."""
        source = each.source if (each := self.part.field(target)) and target else target
        return ", ".join(filter(None, (self.block.name, f"row {number}", source)))


class Row(dict[str, str]):
    """Cells by their target. It has no blank ones."""

    __slots__ = ("number", "reading")
    reading: Reading
    number: int

    def made(self, cells: dict[str, str]) -> "Row":
        """Another row from the same place."""
        row = Row(cells)
        row.reading, row.number = self.reading, self.number
        return row

    def place(self, target: str = "") -> str:
        return self.reading.place(self.number, target)

    def leave_out(self, reason: str) -> None:
        self.reading.left_out.setdefault(self.number, reason)


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    failed: bool = False

    def error(self, text: str) -> None:
        self.failed = True
        if len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(Problem(text))

    def warn(self, text: str) -> None:
        if len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(Problem(text, warning=True))

    def doubt(self, setting: str, message: str, *choices: str) -> None:
        """The first choice is taken meanwhile."""
        self.questions.setdefault(setting, Question(setting, message, choices, choices[0]))

    def ask(self, setting: str, message: str, *choices: str) -> None:
        self.failed = True
        self.questions.setdefault(setting, Question(setting, message, choices))
