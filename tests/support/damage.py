"""Damaged files and hostile cells, made from a seed, and all that a planner would do with them."""

import io
import re
import zipfile
from contextlib import suppress

from ganttry.engine import Focus, InputError, Study, adopt, read, save
from ganttry.engine.shop import ShopPlan

HOSTILE = [
    "", " ", "0", "1", "2", "7", "-1", "-0", "0.5", "1,5", "1/0", "0.0000000000000001", "999999",
    "999999999999", "1000000000000", "1e18", "1e99", "1e-99", "1e999999", "9" * 19, "9" * 5000,
    "nan", "inf", "-inf", "²", "٣", "0x10", "100%", "7000 d", "999999:59", "24:00", "25:61", "0:00",
    "0001-01-01", "1970-01-01 00:00", "2200-12-31 23:59", "9999-12-31 23:59", "00010101",
    "99991231", "2027-02-30", "2027-03-28 02:30", "2027-03-15 06:00+23:59", "03/04/2027", "Mon-Sun",
    ";", ":", "-", "x: 1e12", "a; a", '"', "'=1", "\\", "../x", "\x1f", "\n", "\u200b", "😀", "<&",
    "[" * 3000, "null", "{}", "[]", "true", "\\ud800", "x" * 40_000,
]  # fmt: skip

_TOKENS = re.compile(rb"([\w.]+)")
_VALUES = re.compile(r"([\d.]+)")


def damaged(data, random):
    """A zip is mostly damaged within one of its parts, so that its checksums still hold."""
    if data.startswith(b"PK") and random.random() < 0.8:
        return _with_a_part_damaged(data, random)
    for _ in range(random.choice((1, 1, 2, 3))):
        data = random.choice(_HARMS)(data, random) or b"?"
    return data


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_hostile_cells(study, random):
    """The study with a cell or a few typed over, in any column that its kind knows."""
    document = study.document
    for _ in range(random.choice((1, 1, 2, 3))):
        filled = [spec for spec in study.kind.tables if spec.table(document).rows]
        spec = random.choice(filled if filled and random.random() < 0.85 else study.kind.tables)
        records = spec.records(document)
        row = random.randrange(len(records) + 1)
        cells = dict(records[row] if records[row:] else random.choice(records or [{}]))
        column = random.choice(spec.columns).name
        if spec.settings and random.random() < 0.7:
            cells, column = {"setting": random.choice(spec.settings).name}, "value"
        cells[column] = _hostile_text(cells.get(column, ""), document, random)
        document = document.with_tables(spec.edited(document, {row: cells}))
    return Study.of(document, study.kind)


def open_and_use(path, folder):
    """Whether it opened. Nothing but InputError may come of a file."""
    try:
        study = adopt(read(path))
    except InputError as error:
        assert str(error)
        return False
    use(study, folder)
    return True


def use(study, folder, suffixes=(".ganttry",)):
    """Check, chart and save it. What was saved must open as the same tables."""
    assert all(problem.text for problem in (*study.problems, *study.obstacles))
    if isinstance(study.plan, ShopPlan) and study.schedule is None:
        study = study.with_schedule(study.kind.salvage(study.plan)) if _is_plain(study) else study
    desk = study.desk
    assert all(desk.chart(view) is not None for view in desk.views())
    assert all(figure.label for figure in desk.figures())
    assert all(command.title for command in desk.commands(Focus()))
    save(study, folder / "saved.ganttry")
    assert _shapes(read(folder / "saved.ganttry")) == _shapes(study.document)
    for suffix in suffixes[1:]:
        with suppress(InputError):
            save(study, folder / f"saved{suffix}")


def _is_plain(study):
    return not study.plan.has_options and not study.obstacles


def _shapes(tables):
    return [(len(table.columns), len(table.rows)) for table in tables]


def _hostile_text(text, document, random):
    parts = _VALUES.split(text)
    match random.randrange(4):
        case 0 if parts[1:]:
            parts[random.randrange(1, len(parts), 2)] = random.choice(HOSTILE)
            return "".join(parts)
        case 1:
            return random.choice(random.choice(random.choice(document.tables).rows or [[""]]))
    return random.choice(HOSTILE)


def _with_a_part_damaged(data, random):
    parts = unzipped(data)
    name = random.choice([name for name in parts if "theme" not in name and "Props" not in name])
    parts[name] = damaged(parts[name], random)
    if random.random() < 0.05:
        del parts[name]
    return zipped(parts)


def _cut(data, random):
    return data[: random.randrange(len(data))]


def _flipped(data, random):
    at = random.randrange(len(data))
    return data[:at] + bytes([data[at] ^ 1 << random.randrange(8)]) + data[at + 1 :]


def _shuffled(parts, places, random):
    """One of the parts dropped, doubled, or swapped with another."""
    one, other = random.choice(places), random.choice(places)
    match random.randrange(3):
        case 0:
            parts[one] = b""
        case 1:
            parts[one] += b" " * (not parts[one].endswith(b"\n")) + parts[one]
        case 2:
            parts[one], parts[other] = parts[other], parts[one]
    return b"".join(parts)


def _lines_shuffled(data, random):
    lines = data.splitlines(keepends=True)
    return _shuffled(lines, range(len(lines)), random)


def _tokens_shuffled(data, random):
    parts = _TOKENS.split(data)
    return _shuffled(parts, range(len(parts)), random)


def _with_a_hostile_number(data, random):
    parts = _TOKENS.split(data)
    numbers = [at for at, part in enumerate(parts) if part[:1].isdigit()]
    parts[random.choice(numbers or [0])] = random.choice(HOSTILE).encode()
    return b"".join(parts)


_HARMS = (_cut, _flipped, _lines_shuffled, _tokens_shuffled, *[_with_a_hostile_number] * 2)
