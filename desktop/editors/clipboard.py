"""Blocks of cells in the forms that spreadsheets put on the clipboard. No Qt."""

import csv
import io
from collections.abc import Sequence
from html import escape

Block = Sequence[Sequence[str]]
_AS_TEXT = r''' style="mso-number-format:'\@'" sdnum="1033;0;@"'''
"""What tells Excel, and then LibreOffice, that a cell is not a formula."""


def from_text(text: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(text, newline=""), csv.excel_tab)
    return [row or [""] for row in rows]


def as_text(block: Block) -> str:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(block)
    return text.getvalue()


def as_html(block: Block) -> str:
    """The form that spreadsheets prefer, in which `=1+1` can be marked as text."""
    rows = "".join(f"<tr>{''.join(map(_html_cell, row))}</tr>" for row in block)
    return f'<meta charset="utf-8"><table>{rows}</table>'


def _html_cell(text: str) -> str:
    return f"<td{_AS_TEXT if text.startswith(tuple('=+-@')) else ''}>{escape(text)}</td>"
