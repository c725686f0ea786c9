"""Bytes to text, in whatever encoding a file was saved."""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]
_RUN_OF_ACCENTS = re.compile(rb"[\x80-\xff]{3}")


class Decoded(NamedTuple):
    """`code_page` names the legacy encoding that was assumed, which the file does not state."""

    text: str
    code_page: str | None = None


def decode(data: bytes) -> Decoded:
    """The text with `\\n` line ends, or an empty one if the bytes are not text."""
    text, code_page = _decode(data)
    if "\0" in text.rstrip("\0"):
        return Decoded("")
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(unicodedata.normalize("NFC", text), code_page)


def _decode(data: bytes) -> Decoded:
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode(_unicode_encoding(data)))
    mostly = data.decode("utf-8", errors="replace")
    if 2 * mostly.count("\ufffd") < sum(not letter.isascii() for letter in mostly):
        return Decoded(mostly, "UTF-8 with some damaged letters")
    code_page = _code_page(data)
    return Decoded(data.decode(code_page, errors="replace"), code_page)


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head[1::2].count(0) > len(head) // 4:
        return "utf-16-le"
    return "utf-16-be" if head[0::2].count(0) > len(head) // 4 else "utf-8"


def _code_page(data: bytes) -> str:
    """Detection is unreliable on a few scattered accents, which are far most often Western."""
    if not _RUN_OF_ACCENTS.search(data):
        with suppress(UnicodeDecodeError):
            if all(
                c.isascii() or c.isalpha() or c in "€°–—’“”µ×Ø\xa0" for c in data.decode("cp1252")
            ):
                return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
