"""Formats that are known and not read. They would pass for damaged workbooks, or for CSV."""

import io
import re
import zipfile
from contextlib import suppress

from .._formats import Source
from .unpacking import DAMAGE

_AS_XML = 'choose File > Save As with the type "XML", and open that file.'
_AS_XLSX = "Open it in a spreadsheet, save it as .xlsx, and open that file."
_BY_START = {
    rb"MPX[^\w\s]": (
        f"an MPX file of Microsoft Project. Open it in Project or ProjectLibre, {_AS_XML}"
    ),
    rb"ERMHDR\t": "a Primavera XER file. Export it from Primavera as Microsoft Project XML.",
    rb"\xac\xed.{0,200}proj(ectlibre|ity)": f"a ProjectLibre file. There, {_AS_XML}",
    rb"%PDF-": "a PDF. Export the list from its program as a workbook or as CSV.",
    rb"<\?xml.{0,1000}(office:spreadsheet|opendocument)": f"a spreadsheet in XML. {_AS_XLSX}",
    rb"(<\?xml[^>]*>\s*)?<(!doctype html|html|table)": f"a web page. {_AS_XLSX}",
    rb"<\?xml.{0,200}<plan\b": "a frePPLe model in XML. Export its orders and routings as CSV.",
    rb"<\?xml": "XML, but not a project's. Export the list as a workbook or as CSV.",
}
_FREPPLE = (
    "a frePPLe workbook, whose model of items, buffers and operations Ganttry does not read. Put "
    "its demands, and its operations with their resources, into a workbook of their own as an "
    "order list and routings, and import that."
)


def unread_format(source: Source) -> str | None:
    """What the file is, and what to do, if it is one of them."""
    data = source.data
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        is_named = source.path.suffix.lower() in (".mpp", ".mpt")
        is_project = b"MSProject.MPP" in data or is_named
        is_book = "Workbook\0".encode("utf-16-le") in data and not is_named
        words = f"a Microsoft Project .mpp file, which Ganttry does not read. In Project, {_AS_XML}"
        return words if is_project and not is_book else None
    if data.startswith(b"PK"):
        return _unread_zip(data)
    head = data[:2000].removeprefix(b"\xef\xbb\xbf").lstrip()
    starts = (words for start, words in _BY_START.items() if re.match(start, head, re.I | re.S))
    return next(starts, None)


def _unread_zip(data: bytes) -> str | None:
    with suppress(KeyError, *DAMAGE), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "Index/Document.iwa" in archive.namelist():
            return "a file of Apple's Numbers. Choose File > Export To > Excel, and open that file."
        with archive.open("xl/workbook.xml") as part:
            names = re.findall(rb'<sheet [^<>]*?name="([^"]*)"', part.read(1 << 20))
        sheets = {re.sub(rb"[ _]|s$", b"", name.lower()) for name in names}
        own = sheets & {b"operationresource", b"operationmaterial", b"buffer", b"calendarbucket"}
        if len(own) > 1 and {b"operation", b"item"} <= sheets and b"route" not in sheets:
            return _FREPPLE
    return None
