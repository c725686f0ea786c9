"""Following a recipe, from the blocks of an export to a plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain

from .._files.intake import check_document
from .._files.opening import adopt
from .._garbage import without_collecting
from .._problems import Doubt, InputError, Problem, doubts_in
from .._progress import report_progress
from .._study import Study
from ..tables import CellType, Document, Table
from ..tables._settings import setting_text, with_settings
from ..tables._specs import split_unit
from ..tables._table import fold
from .blocks import Block
from .findings import Findings, Question, Reading, Row
from .joining import joined
from .matching import matched
from .recipe import Part, Recipe
from .recipe_text import as_table
from .rows import NOTED, read_rows
from .shop import assemble
from .shop.orders import OF_JOBS, WITHOUT_STEPS
from .targets import WORK, is_known, is_own, table_names, targets
from .units import first_date, settle_units
from .values import Conventions, Sort, sort_of

_MOST_NAMED = 8
_NEEDED = {"Routes": ("route", "job"), "Jobs": ("job",)}


@dataclass(frozen=True)
class Imported:
    """All that came of a recipe. The plan may be used if it is `sound`."""

    recipe: Recipe
    readings: Sequence[Reading | None]
    """For each part of the recipe, unless its block was not found."""
    document: Document
    rows: Mapping[str, Sequence[Row]]
    """Beside each of a table's rows, the place that it came from."""
    problems: Sequence[Problem]
    questions: Sequence[Question]
    """Those that must be answered first, and then the doubts."""
    failed: bool
    """Whether the recipe could not be followed, as opposed to the plan having faults."""
    unit: str = ""
    """Of all the times, if the plan is undated and the export has said."""
    study: Study | None = None

    @property
    def errors(self) -> list[Problem]:
        asked = (Problem(question.in_words) for question in self.questions if not question.taken)
        return [*(problem for problem in self.problems if not problem.warning), *asked]

    @property
    def sound(self) -> bool:
        return self.study is not None and not self.errors


def imported(blocks: Sequence[Block], recipe: Recipe) -> Imported:
    """A new plan, which keeps the recipe."""
    return with_plan(as_tables(blocks, recipe))


def with_plan(result: Imported) -> Imported:
    """The slower half: the tables are read as a plan, and checked."""
    recipe = result.recipe
    asked = [question.setting for question in result.questions if not question.taken]
    lacks_only_start = asked == ["start"] and all(problem.warning for problem in result.problems)
    if result.failed and not lacks_only_start:
        return result
    settings = {n: text for n, text in recipe.settings.items() if fold(n) != fold(WITHOUT_STEPS)}
    if lacks_only_start:  # any will do to show the totals and the faults meanwhile
        settings["start"] = date.today().isoformat()
    document = with_settings(result.document, settings).with_tables(as_table(recipe))
    report_progress(None, "Checking the plan…")
    try:
        # Adopting a shop's tables would make a note of a column with a faulty cell.
        study = Study.of(document) if document.get("Routes") else adopt(document)
    except InputError as error:
        return replace(result, problems=(*result.problems, *error.problems), failed=True)
    return _with_study(result, study)


def of_study(study: Study) -> Imported:
    """For a file whose format needs no recipe."""
    return _with_study(Imported(Recipe(), (), study.document, {}, (), (), failed=False), study)


def _with_study(result: Imported, study: Study) -> Imported:
    """Its doubts become questions, unless the recipe has had the same."""
    asked = {question.setting for question in result.questions}
    doubts = [
        _as_question(d, result) for d in doubts_in(study.faults) if d.setting.name not in asked
    ]
    faults = (_in_source_words(f, result) for f in study.faults if not isinstance(f, Doubt))
    problems, questions = (*result.problems, *faults), (*result.questions, *doubts)
    return replace(result, study=study, problems=problems, questions=questions)


def _as_question(doubt: Doubt, result: Imported) -> Question:
    finding = _in_source_words(Problem(doubt.finding, doubt.place), result)
    taken, effect = doubt.readings[0]
    message = f"{finding} As it stands, {effect}."
    return Question(doubt.setting.name, message, tuple(dict(doubt.readings)), taken)


def as_tables(blocks: Sequence[Block], recipe: Recipe, plan: Document | None = None) -> Imported:
    """The tables alone. For a `plan` that exists, the export need not bring all of them."""
    findings = Findings()
    with without_collecting():
        readings = _readings(blocks, recipe, findings, is_update=plan is not None)
        tables = _tables([each for each in readings if each and each.part.table], findings)
        if not findings.failed:
            assemble(tables, recipe, findings)
        tables = defaultdict(list, {name: tables[name] for name in table_names() if tables[name]})
        settings = plan or Document((_table("Settings", tables.get("Settings", ()), {}),))
        is_dated = bool(setting_text(settings, "start") or (not plan and recipe.setting("start")))
        if not is_dated and (place := first_date(tables)):
            findings.ask("start", f"{place}, so the plan needs the date and time when it starts.")
        units = settle_units(tables, dated=is_dated or "start" in findings.questions)
        read = _columns_read(recipe)
        document = Document(tuple(_table(n, rows, units, read[n]) for n, rows in tables.items()))
    document = document if recipe.setting("now") and not plan else _with_now(document, tables)
    check_document("The import", document)
    guesses = (
        Question(g.setting, g.message, (*g.readings,), next(iter(g.readings)))
        for g in recipe.guesses
        if g.message
    )
    unit = "" if is_dated else next(iter(units.values()), "")
    questions = (*findings.questions.values(), *guesses)
    return Imported(
        recipe, readings, document, tables, findings.problems, questions, findings.failed, unit
    )


def _readings(
    blocks: Sequence[Block], recipe: Recipe, findings: Findings, *, is_update: bool
) -> list[Reading | None]:
    found = matched(recipe, blocks)
    used = [block for part, block in zip(recipe.parts, found, strict=True) if block and part.table]
    cells = chain.from_iterable(cells for block in used for cells in block.columns.values())
    conventions = Conventions(
        cells, *(_plain(recipe.setting(n)) for n in ("decimal", "date order"))
    )
    readings = [
        Reading(part, block, conventions) if block else None
        for part, block in zip(recipe.parts, found, strict=True)
    ]
    present = {reading.part.table for reading in readings if reading}
    for part, block in zip(recipe.parts, found, strict=True):
        if block is None and part.table:
            headers = ", ".join(name for each in part.fields[:_MOST_NAMED] for name in each.sources)
            absent = (
                f'The export has no sheet "{part.sheet}", nor one with its columns ({headers}).'
            )
            if is_update and part.table not in present and used:
                findings.warn(f"{absent} {part.table} stays as it is.")
            else:
                findings.error(absent)
    sheets = {block.sheet.name for block in found if block}
    for block in blocks:
        if block not in found and (
            block.sheet.name not in sheets or block.name != block.sheet.name
        ):
            findings.warn(f"{block.name}: the recipe does not know this table, so it is not read.")
    if unread := [r.block.name for r in readings if r and not r.part.table and r.block.numbers]:
        findings.warn(f"Not read at all: {_listed(unread, 40)}.")
    if not is_update and not any(part.table for part in recipe.parts):
        findings.error("No table of steps was recognised. Say which sheet holds the Routes.")
    return readings


def _plain(setting: str) -> str:
    return setting.casefold().replace("-", " ")


def _tables(readings: Sequence[Reading], findings: Findings) -> defaultdict[str, list[Row]]:
    tables = defaultdict[str, list[Row]](list)
    for reading in sorted(readings, key=lambda reading: bool(reading.part.join)):
        report_progress(None, f"Reading {reading.block.name}…")
        part, rows = reading.part, read_rows(reading, findings)
        for lack in _lacks(reading, [other.part for other in readings]):
            findings.error(lack)
        for warning in _warnings(reading):
            findings.warn(warning)
        if not part.join:
            tables[part.table] += rows
        elif not findings.failed:
            tables[part.table] = joined(tables[part.table], rows, part.join, findings)
        if part.table in _NEEDED and not rows and not part.join and not findings.failed:
            findings.error(f"{reading.block.name}: it has no rows that are read.")
    return tables


def _lacks(reading: Reading, parts: Sequence[Part]) -> Iterator[str]:
    """What no plan can do without."""
    part, block = reading.part, reading.block
    own = [
        each
        for other in parts
        if other is part or (other.join and other.table == part.table)
        for each in other.fields
    ]
    named = {name for each in own for name in (each.target, each.header)}
    needs = {"the order or product": _NEEDED.get(part.table, ())}
    is_paced = any(other.table == "Machines" and other.field("per piece") for other in parts)
    needs["the time that a step takes"] = WORK if part.table == "Routes" and not is_paced else ()
    for what, names in needs.items():
        if names and named.isdisjoint(names) and not part.join:
            free = [h for h in block.columns if not ((each := part.field_of(h)) and each.target)]
            among = f" Not read so far: {_listed(free)}." if free else ""
            yield (
                f"{block.name}: no column is known to hold {what}.{among} "
                "Say which, in the assistant or in a recipe."
            )


def _warnings(reading: Reading) -> Iterator[str]:
    part, block, sheet = reading.part, reading.block, reading.block.sheet
    yield from sheet.notes
    if sheet.hidden:
        yield f"{block.name}: this sheet is hidden, and it is read."
    if hidden := [str(n) for n in block.numbers if n - 1 in sheet.hidden_rows]:
        yield f"{block.name}: hidden rows are read too: {_listed(hidden)}."
    used = {
        fold(name) for each in part.fields if each.target or each.leave_out for name in each.sources
    }
    unread = [
        header
        for header, cells in block.columns.items()
        if fold(header) not in used and any(cells)
        if not ((each := part.field_of(header)) and each.header)
    ]
    if unread:
        yield f"{block.name}: not read: {_listed(unread, 40)}."
    if guessed := [f"{each.source} as {each.target}" for each in part.fields if each.by_content]:
        yield f"{block.name}: taken by what they hold, not by their names: {', '.join(guessed)}."


def _listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * bool(names[most:])


def _columns_read(recipe: Recipe) -> defaultdict[str, list[str]]:
    """A table has them even while they are blank, so that a re-import clears their old values."""
    read = defaultdict[str, list[str]](list)
    for part in recipe.parts:
        for name in (each.target for each in part.fields):
            table = "Jobs" if part.table == "Routes" and name in OF_JOBS else part.table
            if name not in ("job", "route") and is_own(table, name):
                read[table].append(name)
    return read


def _table(
    name: str, rows: Sequence[Row], units: Mapping[tuple[str, str], str], read: Sequence[str] = ()
) -> Table:
    known = targets(name)
    used = dict.fromkeys(chain(*rows, read))
    first = [key for key in list(known)[:2] if key in used]
    keys = [*first, *(key for key in used if key not in first)]
    headers = []
    for key in keys:
        header = key.removeprefix(NOTED)
        is_taken = key != header and is_known(name, header)
        unit = units.get((name, key))
        is_time = key in known and known[key].type is CellType.TIME
        headers.append(
            f"{header} note" if is_taken else f"{key} ({unit})" if unit and not is_time else header
        )
    cells = tuple(tuple([row.get(key, "") for key in keys]) for row in rows)
    return Table(name, tuple(headers), cells)


def _with_now(document: Document, tables: Mapping[str, Sequence[Row]]) -> Document:
    """It is at least as late as the last thing that the floor has reported."""
    names = ("started", "finished", "stopped")
    times = {row[name] for row in tables.get("Progress", ()) for name in names if name in row}
    sorts = set(map(sort_of, times))
    if setting_text(document, "now") or len(sorts) != 1:
        return document
    latest = max(times, key=float) if sorts == {Sort.NUMBER} else max(times)
    return with_settings(document, {"now": latest})


def _in_source_words(fault: Problem, result: Imported) -> Problem:
    """A fault of the plan's tables, by the sheet, row and header that it came from."""
    place = fault.place
    rows = result.rows.get(place.table, ()) if place else ()
    if place is None or place.row is None or place.row >= len(rows):
        return fault
    own = ", ".join(filter(None, (place.table, f"row {place.row + 2}", place.column)))
    if not fault.text.startswith(f"{own}:"):
        return fault
    source = rows[place.row].place(split_unit(place.column or "")[0])
    return replace(fault, text=source + fault.text.removeprefix(own))
