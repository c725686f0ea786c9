"""The formats of the project scheduling benchmark libraries, read as ordinary shop tables."""

from ganttry.engine import Format

from .labour import Labour
from .multiskill import MultiSkill
from .psplib import Psplib

FORMATS: tuple[Format, ...] = (Psplib(), MultiSkill(), Labour())
