"""The formats of project tools and of the benchmark libraries, read as ordinary shop tables."""

from ganttry.engine import Format

from .labour import Labour
from .multiskill import MultiSkill
from .psplib import Psplib
from .tools import GanttProject, ProjectXml

FORMATS: tuple[Format, ...] = (Psplib(), MultiSkill(), Labour(), ProjectXml(), GanttProject())
