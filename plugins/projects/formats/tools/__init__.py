"""The files of project tools: Microsoft Project's XML, read and written, and GanttProject's."""

from .gan import GanttProject
from .mspdi import ProjectXml

__all__ = ["GanttProject", "ProjectXml"]
