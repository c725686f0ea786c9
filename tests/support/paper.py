"""Reading back what was printed."""

import math

from pypdf import PdfReader

from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout


def save_picture(study, path):
    save_printout(Printout(study, "Plan", study.desk.views()[0], paper=None), path)


def texts(path):
    """The words on each page of a PDF file, with single spaces between them."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def millimetres(path):
    box = PdfReader(path).pages[0].mediabox
    return round(box.width * 25.4 / 72), round(box.height * 25.4 / 72)


def smallest_type(path):
    """In points."""
    sizes = []

    def note(words, page_matrix, _text_matrix, _font, size):
        if words.strip():
            sizes.append(size * math.hypot(*page_matrix[:2]))

    for page in PdfReader(path).pages:
        page.extract_text(visitor_text=note)
    return round(min(sizes), 1)
