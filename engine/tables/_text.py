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
_ACCENTED = re.compile(r".?[^\x00-\x7f]{1,1000}")


class Decoded(NamedTuple):
    """`code_page` names the legacy encoding that was assumed, which the file does not state."""

    text: str
    code_page: str | None = None


def decode(data: bytes) -> Decoded:
    """The text with `\\n` line ends, or an empty one if the bytes are not text."""
    if _unicode_encoding(data) == "utf-8" and b"\0" in data.rstrip(b"\0"):
        return Decoded("")
    text, code_page = _decode(data)
    if "\0" in text.rstrip("\0"):
        return Decoded("")
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(composed(text), code_page)


def composed(text: str) -> str:
    """Letters and their accents as one. A run of accents takes quadratic time, so it is cut up."""
    if unicodedata.is_normalized("NFC", text):
        return text
    return _ACCENTED.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)


def _decode(data: bytes) -> Decoded:
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode(_unicode_encoding(data)))
    mostly = data.decode("utf-8", errors="replace")
    if 2 * mostly.count("\ufffd") < len(mostly) - len(mostly.encode("ascii", "ignore")):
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
            letters = set(data.decode("cp1252"))
            if all(c.isascii() or c.isalpha() or c in "€°–—’“”µ×Ø\xa0" for c in letters):
                return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
