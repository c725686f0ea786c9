"""A program that reads a workbook from its input, and pickles the sheets to its output.

The library behind it trusts the sizes that a file states, and ends the whole process if it
cannot have that much memory. So it runs on its own, and imports nothing of Ganttry.
"""

import io
import pickle
import sys
from contextlib import suppress

SHEET, ROWS, TOO_LARGE, DAMAGED = range(4)
"""What a message holds: a sheet's name, its content, its height and width, or a cause."""

_MEMORY_BYTES = 3 * 2**30


def main(most_cells: int) -> None:
    _limit_memory()
    try:
        _send_sheets(most_cells)
    except MemoryError:
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        _send(DAMAGED, str(error))


def _send_sheets(cells_left: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in (s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
        _send(SHEET, about.name)
        sheet = book.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        cells_left -= height * width
        if cells_left < 0:
            _send(TOO_LARGE, (height, width))
            return
        rows = sheet.to_python(skip_empty_area=False)
        merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        _send(ROWS, (rows, merged, about.visible != SheetVisibleEnum.Visible))


def _send(about: int, content: object) -> None:
    sys.stdout.buffer.write(pickle.dumps((about, content)))
    sys.stdout.buffer.flush()


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, _MEMORY_BYTES)):
            with suppress(ValueError, OSError):  # it is lower already, or cannot be set here
                resource.setrlimit(limit, (most, most))


if __name__ == "__main__":
    import gc

    gc.disable()
    main(int(sys.argv[1]))
