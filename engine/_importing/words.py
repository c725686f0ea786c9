"""What a header says, in any of the languages of `words.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

from rapidfuzz import fuzz, process

SURE, LIKELY = 0.95, 0.55
"""Scores of a header's meaning: it is one of the listed words, or it holds or resembles one."""

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"\d+|[a-z]+|[^\W\da-z_]+|/")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNMARKED = str.maketrans("ıłøº°", "ilooo")
_LONGEST = 80
_LAST_ONLY = {"std", "mn", "sn", "tag", "ora", "dag", "seg", "hur", "dia"}
"""These are units only at the end of a header, as are single letters: "Std time" is not hours."""


@dataclass(frozen=True)
class Heading:
    meanings: Mapping[str, float]
    """Each with a score up to 1."""
    unit: str = ""
    """As a recipe writes it: `h`, `min per 100` or `pieces per h`."""
    per_piece: bool | None = None
    """Whether it says that a time is for each piece, or for the whole order. None if neither."""
    is_code: bool = False
    is_name: bool = False

    def score(self, *meanings: str) -> float:
        return max(self.meanings.get(meaning, 0) for meaning in meanings)

    @property
    def best(self) -> float:
        return max(self.meanings.values(), default=0)


def tokens(text: str) -> list[str]:
    """Words and numbers, without case, accents or punctuation other than `/`."""
    letters = unicodedata.normalize("NFKD", _CAMEL.sub(" ", text)).casefold().translate(_UNMARKED)
    bare = "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")
    return _TOKEN.findall(unicodedata.normalize("NFC", bare))


@lru_cache(maxsize=1 << 14)
def compact(text: str) -> str:
    return "".join(tokens(text)) or text.strip()


def word_for(section: str, text: str) -> str:
    """The key of the list in that section of `words.toml` that holds the text, or a blank."""
    return _index(section).get(compact(text), [""])[0] if len(text) < _LONGEST else ""


def is_a(particle: str, text: str) -> bool:
    return len(text) < _LONGEST and particle in _index("particles").get(compact(text), ())


@lru_cache(maxsize=1 << 12)
def heading(header: str) -> Heading:
    if len(header) > _LONGEST:
        return Heading({})
    header = unicodedata.normalize("NFKC", header)
    asides = [tokens(aside) for aside in _BRACKETS.findall(header)]
    words = tokens(_BRACKETS.sub(" ", header))
    rest, unit, per_piece = _without_unit(words, is_aside=False)
    for aside in asides:
        others, its_unit, its_per_piece = _without_unit(aside, is_aside=True)
        unit, per_piece = its_unit or unit, per_piece if its_per_piece is None else its_per_piece
        rest += [word for word in others if "other" in _index("columns").get(word, ())]
    meanings = _meanings(
        [word for word in rest if word != "/" and not word.isdecimal()],
        is_time=bool(unit or per_piece),
    )
    meanings |= dict.fromkeys(_index("columns").get("".join(words), ()), 1.0)
    if (unit or per_piece) and max(meanings.get("other", 0), meanings.get("setup", 0)) < LIKELY:
        meanings["duration"] = max(meanings.get("duration", 0), 0.7 if rest else SURE)
    if unit.startswith("pieces"):
        meanings["per piece"] = 1.0
    is_code, is_name = (_has(particle, words) for particle in ("code", "name"))
    return Heading(meanings, unit, per_piece, is_code, is_name)


def _has(particle: str, words: Sequence[str]) -> bool:
    endings = (w[-n:] for w in words if not w.isascii() for n in (1, 2, 3))
    return any(is_a(particle, word) for word in (*words, *endings))


def _without_unit(words: list[str], *, is_aside: bool) -> tuple[list[str], str, bool | None]:
    """The other words, the unit, and whether it is per piece."""
    if words[-1:] in (["uph"], ["pph"]):
        return words[:-1], "pieces per h", True
    at = next((i for i, word in enumerate(words) if word == "/" or is_a("per", word)), len(words))
    before, after = words[:at], words[at + 1 :]
    if after and (unit := word_for("units", after[0])):
        is_rate = not before or is_a("piece", before[-1]) or _is_about(before, "quantity", "speed")
        return (before[:-1], f"pieces per {unit}", True) if is_rate else (["cost"], "", None)
    count = after.pop(0) if after and after[0].isdecimal() else ""
    per_piece: bool | None = None
    if count or (after and (is_a("piece", after[0]) or is_a("lot", after[0]))):
        per_piece = bool(count) or is_a("piece", after[0])
        words = before + after[1:]
    elif len(words) > 1 and words[-1] == "each":
        words, per_piece = words[:-1], True
    for i, word in reversed(list(enumerate(words))):
        is_weak = len(word) == 1 or word in _LAST_ONLY or not word.isascii()
        is_placed = is_aside or (0 < i == len(words) - 1 and len(word) < 2 + 2 * word.isascii())
        if (unit := word_for("units", word)) and (is_placed or not is_weak):
            per = f" per {count}" if count not in ("", "1") else ""
            rest = words[:i] + words[i + 1 :]
            pieces = [other for other in rest if is_a("piece", other) and other != "part"]
            is_each = True if pieces and per_piece is None else per_piece
            return [other for other in rest if other not in pieces], unit + per, is_each
    return words, f"per {count}" if count not in ("", "1") else "", per_piece


def _is_about(words: Sequence[str], *meanings: str) -> bool:
    return any(meaning in _index("columns").get(words[-1], ()) for meaning in meanings)


def _meanings(words: list[str], *, is_time: bool) -> dict[str, float]:
    found: dict[str, float] = {}
    for phrase, score in _phrases(words):
        is_vague = score < SURE and not is_time and is_a("vague", phrase)
        for meaning in () if is_vague else _index("columns")[phrase]:
            found[meaning] = max(score, found.get(meaning, 0))
    if len(found) > 1:
        found.pop("type", None)  # "Operation type" is about the operation
    if found.get("other", 0) >= LIKELY and max(found.values()) < SURE:
        return {"other": SURE}
    return found


def _phrases(words: list[str]) -> Iterator[tuple[str, float]]:
    """The listed phrases that the words are, hold or resemble, with a score for each."""
    index = _index("columns")
    plain = [w for w in words if not any(is_a(sort, w) for sort in ("code", "name", "filler"))]
    whole = "".join(plain)
    for stem in ("".join(words), whole, *_stems(whole)):
        if stem in index:
            yield stem, 1.0 if stem == "".join(words) else SURE
            return
    for first in range(len(plain)):
        for last in range(first + 1, len(plain) + 1):
            if (phrase := "".join(plain[first:last])) in index:
                yield phrase, 0.5 + 0.3 * len(phrase) / len(whole) + 0.1 * (last == len(plain))
    for phrase in _long_phrases():
        if any(phrase in word and phrase != word for word in plain):
            yield phrase, 0.45 + 0.3 * len(phrase) / len(whole) + 0.1 * whole.endswith(phrase)
    if near := process.extractOne(whole, _long_phrases(), scorer=fuzz.ratio, score_cutoff=84):
        yield near[0], near[1] / 110


def _stems(word: str) -> Iterator[str]:
    """Without a plural, or a "number" or "name" that is written on, as in Auftragsnummer."""
    yield word.removesuffix("s")
    for ending, sorts in _index("particles").items():
        is_long = len(ending) > 1 or not ending.isascii()
        if is_long and word.endswith(ending) and {"code", "name"}.intersection(sorts):
            yield (stem := word.removesuffix(ending))
            yield from (stem.removesuffix(link) for link in ("s", "n"))


@cache
def _long_phrases() -> list[str]:
    """Those that are not found inside other words by chance."""
    return [phrase for phrase in _index("columns") if len(phrase) >= (5 if phrase.isascii() else 2)]


@cache
def _index(section: str) -> dict[str, list[str]]:
    """The keys of the lists in which each phrase stands."""
    index: dict[str, list[str]] = {}
    for key, phrases in _lists()[section].items():
        for phrase in filter(None, map(str.strip, re.split("[,\n]", phrases))):
            spellings = {compact(phrase)}
            if section == "columns":
                words = tokens(phrase)
                spellings.add("".join(w for w in words if not is_a("filler", w)) or words[0])
                spellings.add(
                    compact(phrase.replace("ü", "ue").replace("ö", "oe").replace("ä", "ae"))
                )
            for spelling in spellings:
                index.setdefault(spelling, []).append(key)
    return index


@cache
def _lists() -> dict[str, dict[str, str]]:
    return tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8"))
