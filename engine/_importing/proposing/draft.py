"""A block's columns, with what their names and content say, and the part made of them so far."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

from ..blocks import Block
from ..cells import names
from ..recipe import Field, Part
from ..values import Conventions, Sort, sort_of
from ..words import LIKELY, heading

_SAMPLE = 300
_RIVAL = 0.2
"""A header does not have a meaning if it has another that scores this much more."""


class Profile:
    """One column, without the rows that are no data."""

    def __init__(self, header: str, cells: Sequence[str]) -> None:
        self.header, self.cells, self.heading = header, cells, heading(header)

    @cached_property
    def values(self) -> dict[str, None]:
        """The different ones, in order."""
        return dict.fromkeys(filter(None, self.cells))

    @cached_property
    def sample(self) -> list[str]:
        spread = islice(self.values, 0, None, 1 + len(self.values) // _SAMPLE)
        return [text for text in spread if sort_of(text) is not Sort.BLANK]

    @cached_property
    def sort(self) -> Sort:
        """What most of its cells are, so that a typing error does not hide it."""
        cells = self.cells if len(self.cells) <= _SAMPLE else self.sample
        sorts = Counter(sort_of(text) for text in cells if not text.startswith("#"))
        del sorts[Sort.BLANK]
        if not sorts:
            return Sort.BLANK
        lengths = sorts[Sort.NUMBER] + sorts[Sort.DURATION] + sorts[Sort.CLOCK]
        if sorts[Sort.DURATION] and 3 * lengths >= 2 * sorts.total():
            return Sort.DURATION
        sort, count = sorts.most_common(1)[0]
        return sort if 3 * count >= 2 * sorts.total() else Sort.TEXT

    @cached_property
    def numbers(self) -> list[float]:
        """Of the sample."""
        found, conventions = [], Conventions(self.sample)
        for text in self.sample:
            try:
                found.append(float(conventions.number(text)))
            except ValueError:
                continue
        return found

    @cached_property
    def filled(self) -> float:
        return 1 - self.cells.count("") / len(self.cells) if self.cells else 0

    @property
    def is_number(self) -> bool:
        return self.sort is Sort.NUMBER

    @property
    def is_whole(self) -> bool:
        return self.is_number and all(text.isdecimal() for text in self.sample)

    @property
    def is_length(self) -> bool:
        return self.sort in (Sort.NUMBER, Sort.DURATION, Sort.CLOCK)

    @property
    def is_time(self) -> bool:
        return self.sort in (Sort.DATE, Sort.NUMBER, Sort.BLANK)

    @property
    def is_text(self) -> bool:
        return self.sort is Sort.TEXT

    @property
    def is_name(self) -> bool:
        """Numbers such as 1.2 or 20270311 may be names too, if a header says so."""
        looks_so = self.is_text or self.is_whole or self.heading.best >= 0.9
        return bool(self.values) and (looks_so or all(t.isdecimal() for t in self.sample))

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def is_nameless(self) -> bool:
        """Whether only its content can say what it is."""
        return self.heading.best < LIKELY and bool(self.values)

    def score(self, *meanings: str) -> float:
        score = self.heading.score(*meanings)
        return score if score >= max(LIKELY, self.heading.best - _RIVAL) else 0

    def share_in(self, others: Iterable[str]) -> float:
        """How many of its different values are among the others, from 0 to 1."""
        known = {text.casefold() for text in others}
        return sum(text.casefold() in known for text in self.values) / max(1, len(self.values))

    def entries(self, separator: str) -> set[str]:
        return {name for text in self.values for name in names(text, separator)}

    @cached_property
    def continued(self) -> "Profile":
        """With each blank filled from the row above."""
        cells, above = [], ""
        for cell in self.cells:
            cells.append(above := cell or above)
        return self if self.filled == 1 else Profile(self.header, cells)

    def within(self, key: "Profile") -> list[list[str]]:
        """Its cells, for each value of the key."""
        groups = defaultdict[str, list[str]](list)
        for name, cell in zip(key.continued.cells, self.cells, strict=True):
            groups[name].append(cell)
        return list(groups.values())

    def follows(self, key: "Profile") -> bool:
        """Whether it has at most one value for each of the key's."""
        pairs = {pair for pair in zip(key.continued.cells, self.cells, strict=True) if pair[1]}
        return len(pairs) == len({name for name, _ in pairs})


class Draft:
    def __init__(self, block: Block, profiles: Sequence[Profile] | None = None) -> None:
        self.block, self.table = block, ""
        self.fields: list[Field] = []
        self.join: tuple[str, ...] = ()
        self.profiles = _profiles(block) if profiles is None else profiles
        self.free = list(self.profiles)

    def fresh(self) -> "Draft":
        """One to try something on."""
        return Draft(self.block, self.profiles)

    def named(self, *meanings: str, fits: Callable[[Profile], bool] = bool) -> Profile | None:
        """The free column whose header says so best, among those whose content fits."""
        found = (each for each in self.free if each.score(*meanings) and fits(each))
        return max(found, key=lambda each: each.score(*meanings), default=None)

    def nameless(self, fits: Callable[[Profile], bool]) -> list[Profile]:
        return [each for each in self.free if each.is_nameless and fits(each)]

    def is_called(self, *meanings: str) -> bool:
        name = self.block.name
        return max(heading(n).score(*meanings) for n in (name, name.removesuffix("s"))) >= LIKELY

    def take(self, profile: Profile | None, target: str, **how: Any) -> Profile | None:
        if profile is not None:
            each = Field(profile.header, target, by_content=profile.is_nameless)
            self.fields.append(replace(each, **how))
            self.use(profile)
        return profile

    def take_all(self, profiles: Sequence[Profile], pattern: Field) -> None:
        self.fields.append(pattern)
        self.use(*profiles)

    def use(self, *profiles: Profile) -> None:
        self.free = [each for each in self.free if each not in profiles]

    def field(self, target: str) -> Field | None:
        return next((each for each in self.fields if each.target == target), None)

    def column(self, *targets: str) -> Profile | None:
        """The one that is read as the first of these that any is."""
        fields = (each for target in targets if (each := self.field(target)))
        return next((p for each in fields for p in self.profiles if p.header == each.source), None)

    def has(self, *targets: str) -> bool:
        return any(each.target in targets or each.header in targets for each in self.fields)

    def values(self, *targets: str) -> set[str]:
        """The names that these targets will hold, from cells and from headers."""
        part, found = self.part(), set[str]()
        for profile in self.profiles:
            pattern = part.field_of(profile.header)
            for each in self.fields:
                if each.header in targets and each is pattern:
                    found.add(each.part_of(profile.header) or "")
                elif each.target in targets and (each is pattern or each.source == profile.header):
                    found |= profile.entries("" if each.plus else each.separator)
        return found

    def change(self, old: Field, **how: Any) -> None:
        self.fields[self.fields.index(old)] = replace(old, **how)

    def read_like(self, other: "Draft") -> None:
        """For a block with the same headers. A route that is named after its block has its own."""
        unread = {profile.header for profile in other.free}
        self.free = [profile for profile in self.profiles if profile.header in unread]
        self.fields = [
            replace(each, value=self.block.name) if each.value and each.target == "route" else each
            for each in other.fields
        ]

    def part(self) -> Part:
        if not self.table and not self.fields:
            return Part(self.block.name)
        order = {profile.header: at for at, profile in enumerate(self.profiles)}
        fields = [*self.fields, *(Field(profile.header) for profile in self.free)]
        fields.sort(key=lambda each: order.get(each.source, len(order)))
        return Part(self.block.name, self.table, tuple(fields), join=self.join)


def _profiles(block: Block) -> list[Profile]:
    kept = [at for at, number in enumerate(block.numbers) if number not in block.left_out]
    return [
        Profile(header, [cells[at] for at in kept] if block.left_out else cells)
        for header, cells in block.columns.items()
    ]
