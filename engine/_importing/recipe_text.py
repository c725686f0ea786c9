"""A recipe as TOML: in a file of its own, or line by line in a table of the plan."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._files.saving import write_files
from .._formats import Source
from .._problems import InputError, did_you_mean, in_plain_words
from ..tables import Document, Table
from ..tables._table import RECIPE_TABLE
from .recipe import WILDCARD, Field, Part, Recipe

VERSION = 1
_INTRODUCTION = "# How Ganttry reads an export. See Importing in the manual."
_FIELD_KEYS: dict[str, tuple[str, type]] = {
    "from": ("source", str),
    "value": ("value", str),
    "to": ("target", str),
    "header": ("header", str),
    "plus": ("plus", list),
    "separator": ("separator", str),
    "fill": ("fill", bool),
    "unit": ("unit", str),
    "unit_from": ("unit_column", str),
    "per_from": ("per_column", str),
    "values": ("values", dict),
    "leave_out": ("leave_out", list),
    "blank": ("blank", list),
}
"""Each key's attribute, and its type in TOML."""
_PART_KEYS: dict[str, tuple[str, type]] = {
    "sheet": ("sheet", str),
    "header_row": ("header_row", int),
    "table": ("table", str),
    "join": ("join", list),
}
_TYPES = {
    str: "text in quotes",
    list: "a list of texts",
    bool: "true or false",
    dict: "a table of texts",
    int: "a whole number",
}


def read_recipe(path: Path) -> Recipe:
    try:
        return from_text(Source(path).text, path.name)
    except OSError as error:
        raise InputError(f"{path}: {in_plain_words(error)}") from error


def save_recipe(recipe: Recipe, path: Path) -> list[str]:
    """Gives warnings, which say where a copy of what it replaces is."""

    def write(draft: Path) -> None:
        draft.write_text(as_text(recipe), "utf-8", newline="\n")

    warnings: list[str] = []
    write_files(path, write, warn=warnings.append)
    return warnings


def recipe_in(document: Document) -> Recipe | None:
    """The one that a plan keeps."""
    table = document.get(RECIPE_TABLE)
    if table is None or not table.rows:
        return None
    return from_text("\n".join(row[0] for row in table.rows), RECIPE_TABLE)


def as_table(recipe: Recipe) -> Table:
    lines = ((line.strip(),) for line in _lines(recipe) if line)
    return Table(RECIPE_TABLE, ("recipe",), tuple(lines))


def as_text(recipe: Recipe) -> str:
    return "\n".join(_lines(recipe)) + "\n"


def from_text(text: str, place: str) -> Recipe:
    try:
        content = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{place}: this is not a recipe, which is TOML: {error}.") from error
    if content.pop("version", VERSION) != VERSION:
        raise InputError(f"{place}: the recipe is for a newer Ganttry. Please upgrade.")
    blocks = _tables(content.pop("block", None), f"{place}: it needs a [[block]] for each table.")
    settings = _attributes(content, {"settings": ("settings", dict)}, place)
    parts = (_part(block, f"{place}, block {n}") for n, block in enumerate(blocks, 1))
    return Recipe(tuple(parts), **settings)


def _lines(recipe: Recipe) -> Iterator[str]:
    yield from (_INTRODUCTION, f"version = {VERSION}")
    if recipe.settings:
        yield from ("", "[settings]", *_pairs(recipe.settings))
    for part in recipe.parts:
        yield from ("", "[[block]]", *_pairs(_stated(part, _PART_KEYS)))
        if part.table:
            yield "columns = ["
            yield from (f"  {_toml(_stated(each, _FIELD_KEYS))}," for each in part.fields)
            yield "]"


def _stated(owner: object, keys: Mapping[str, tuple[str, type]]) -> dict[str, object]:
    return {key: value for key, (name, _) in keys.items() if (value := getattr(owner, name))}


def _pairs(values: Mapping[str, object]) -> Iterator[str]:
    for key, value in values.items():
        yield f"{key if re.fullmatch('[A-Za-z0-9_]+', key) else _toml(key)} = {_toml(value)}"


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pairs(value))} }}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _part(content: dict[str, Any], place: str) -> Part:
    columns = _tables(content.pop("columns", []), f"{place}: columns must be a list of {{ … }}.")
    fields = tuple(_field(column, f"{place}, column {n}") for n, column in enumerate(columns, 1))
    return replace(Part("", fields=fields), **_attributes(content, _PART_KEYS, place))


def _field(content: dict[str, Any], place: str) -> Field:
    made = replace(Field(""), **_attributes(content, _FIELD_KEYS, place))
    if bool(made.source) == bool(made.value):
        raise InputError(f'{place}: it needs either "from" or "value".')
    if made.header and made.source.count(WILDCARD) != 1:
        raise InputError(f'{place}: with "header", "from" needs one {WILDCARD}, as in "Time *".')
    return made


def _tables(content: object, complaint: str) -> list[dict[str, Any]]:
    if not isinstance(content, list) or not all(isinstance(each, dict) for each in content):
        raise InputError(complaint)
    return content


def _attributes(
    content: Mapping[str, Any], keys: Mapping[str, tuple[str, type]], place: str
) -> dict[str, Any]:
    found = {}
    for key, value in content.items():
        if key not in keys:
            raise InputError(f'{place}: "{key}" means nothing here.{did_you_mean(key, keys)}')
        name, type_ = keys[key]
        inner = value.values() if type(value) is dict else value if type(value) is list else ()
        if type(value) is not type_ or any(type(v) not in (str, int, float) for v in inner):
            raise InputError(f'{place}: "{key}" must be {_TYPES[type_]}.')
        if isinstance(value, dict):
            value = {source: str(text) for source, text in value.items()}
        found[name] = tuple(map(str, value)) if type_ is list else value
    return found
