"""What a planner sees in a sheet beyond its values: errors, units, merged and hidden cells.

The library that reads the values tells none of this, so each format is looked through once more.
"""

import io
import zipfile
from collections.abc import Mapping

from .look import DATE, DATE_AND_TIME, Block, Look, Shape

__all__ = ["DATE", "DATE_AND_TIME", "Block", "Look", "looks_of"]


def looks_of(data: bytes, shapes: Mapping[str, Shape]) -> dict[str, Look] | None:
    """By sheet name; None for a binary `.xlsb`. Raises ValueError if the file is damaged."""
    from . import ods, xls, xlsx

    looks = {name: Look(*shape) for name, shape in shapes.items()}
    if not data.startswith(b"PK"):
        xls.look_through(data, looks)
        return looks
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "content.xml" in parts:
            ods.look_through(archive, looks)
        elif "xl/workbook.xml" in parts:
            xlsx.look_through(archive, parts, looks)
        else:
            return None
    return looks
