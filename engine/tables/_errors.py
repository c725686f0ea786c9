"""A spreadsheet's error values, which stay in a cell's text until somebody mends them."""

import re

NO_RESULT = "#NO RESULT"
"""Stands for a formula that its file holds no result for."""

_ERROR = re.compile(
    r"#(N/A|N/D|N/B|NV|NO RESULT|DIV/0!|GETTING_DATA|[¡¿]?[^\W\d_]{3,12}[!?])|Err:\d{3}"
)
"""In any language, since a CSV file has them as they were shown: `#WERT!`, `#¿NOMBRE?`."""


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text)) and (text.isupper() or text.startswith("Err:"))


def refuse_error(text: str) -> None:
    """Raises ValueError, which continues a sentence that begins with the text."""
    if text == NO_RESULT:
        raise ValueError(
            "stands for a formula without a stored result. "
            "Open the workbook in a spreadsheet, and save it again"
        )
    if is_error(text):
        raise ValueError("is a spreadsheet's error value. Mend its formula, or type the value")
