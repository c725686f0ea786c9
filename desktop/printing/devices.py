"""Putting the pages on a printer, or into PDF, PNG or SVG files."""

import math
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import (
    QFontInfo,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from ganttry.engine import InputError, report_progress
from ganttry.engine._progress import Cancelled

from .drawing import DOTS_PER_INCH, font
from .pages import PagedDrawing, page_size

_SHARP_PIXELS = 16_000_000
"""A PNG file has two pixels to a dot, unless that would give it more than these."""
_INCHES_PER_METRE = 39.37


def write_pages(paged: PagedDrawing, path: Path) -> None:
    """A picture holds one page: those after the first go into `plan-2.png` and so on."""
    if (suffix := path.suffix.lower()) == ".pdf":
        path.write_bytes(_pdf(paged))
        return
    for number in range(len(paged)):
        report_progress(number / len(paged), f"Page {number + 1} of {len(paged)}")
        file = path.with_stem(f"{path.stem}-{number + 1}") if number else path
        file.write_bytes((_png if suffix == ".png" else _svg)(paged, number))


def set_up(device: QPagedPaintDevice, paged: PagedDrawing) -> None:
    turned = QPageLayout.Orientation
    if paged.paper is None:
        inches, exactly = paged.size / DOTS_PER_INCH, QPageSize.SizeMatchPolicy.ExactMatch
        device.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", exactly))
    else:
        device.setPageSize(page_size(paged.paper))
        device.setPageOrientation(turned.Landscape if paged.is_landscape else turned.Portrait)
    device.setPageMargins(QMarginsF())


def print_pages(device: QPagedPaintDevice, paged: PagedDrawing, numbers: Sequence[int]) -> None:
    """Scaled to whatever paper the device has. Raises InputError if it does not take them."""
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer did not take the pages.")
    try:
        scale = min(device.width() / paged.size.width(), device.height() / paged.size.height())
        painter.scale(scale, scale)
        for at, number in enumerate(numbers):
            report_progress(at / len(numbers), f"Page {at + 1} of {len(numbers)}")
            if at:
                device.newPage()
            paged.paint(painter, number)
    except Cancelled:
        if abort := getattr(device, "abort", None):  # or a printer would print the pages so far
            abort()
        raise
    finally:
        painter.end()


def picture(paged: PagedDrawing, number: int, scale: float) -> QImage:
    size = paged.size * scale
    image = QImage(math.floor(size.width()), math.floor(size.height()), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, scale % 1 != 0)
        painter.scale(scale, scale)
        paged.paint(painter, number)
    return image


def _pdf(paged: PagedDrawing) -> bytes:
    buffer = _buffer()
    writer = QPdfWriter(buffer)
    writer.setTitle(paged.title)
    writer.setCreator("Ganttry")
    writer.setResolution(DOTS_PER_INCH)
    set_up(writer, paged)
    print_pages(writer, paged, range(len(paged)))
    return bytes(buffer.data().data())


def _png(paged: PagedDrawing, number: int) -> bytes:
    scale = 2 if 4 * paged.size.width() * paged.size.height() <= _SHARP_PIXELS else 1
    image, buffer = picture(paged, number, scale), _buffer()
    image.setDotsPerMeterX(round(scale * DOTS_PER_INCH * _INCHES_PER_METRE))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _svg(paged: PagedDrawing, number: int) -> bytes:
    generator, buffer = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11), _buffer()
    generator.setOutputDevice(buffer)
    generator.setTitle(paged.title)
    generator.setDescription(f"Page {number + 1} of {len(paged)}")
    generator.setResolution(DOTS_PER_INCH)
    generator.setSize(paged.size.toSize())
    generator.setViewBox(QRectF(0, 0, paged.size.width(), paged.size.height()))
    with QPainter(generator) as painter:
        paged.paint(painter, number)
    return _with_known_font(bytes(buffer.data().data()))


def _with_known_font(svg: bytes) -> bytes:
    """Qt writes its own name for the usual font, which other programs would set in Times."""
    family = f"font-family=\"'{escape(QFontInfo(font()).family())}', sans-serif\"".encode()
    return re.sub(rb'font-family="[^"]*"', lambda _: family, svg)


def _buffer() -> QBuffer:
    """Qt is silent about a file that it cannot write, so it is given memory."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer
