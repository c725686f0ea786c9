"""The engine's own kind and formats, listed through the same hooks as any plugin's."""

from ._formats import Format
from ._storage.delimited import CsvFile, CsvFolder
from ._storage.native import GanttryDocument
from ._storage.workbook import Workbook
from .hooks import hookimpl
from .shop._kind import ShopKind

GANTTRY_API = 2


@hookimpl
def ganttry_kinds() -> list[ShopKind]:
    return [ShopKind()]


@hookimpl
def ganttry_formats() -> list[Format]:
    return [GanttryDocument(), Workbook(), CsvFile(), CsvFolder()]
