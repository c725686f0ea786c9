"""GTFS, in which railways publish their timetables: one day of a feed as a plan, and back."""

from collections.abc import Sequence
from pathlib import Path
from weakref import WeakKeyDictionary

from ganttry.engine import Format, Source, Study
from ganttry.engine.tables import Column, Document

from .feed import Feed, is_feed
from .services import Services


class Gtfs(Format):
    name = "GTFS feed"
    suffixes = (".zip",)

    def __init__(self) -> None:
        self._services: WeakKeyDictionary[Source, Services] = WeakKeyDictionary()
        """What was read for the questions, for as long as the feed is being opened."""

    def recognises(self, source: Source) -> bool:
        return is_feed(source)

    def questions(self, source: Source) -> Sequence[tuple[Column, str]]:
        self._services[source] = Services(Feed(source))
        return self._services[source].questions()

    def read(self, source: Source) -> Document:
        from .document import document_of

        feed = Feed(source)
        services = self._services.get(source) or Services(feed)
        return document_of(feed, services.choose(source.answers))

    def objection(self, study: Study) -> str | None:
        from .export import objection

        return objection(study.plan)

    def write(self, study: Study, path: Path) -> None:
        from .export import write_feed

        write_feed(study, path)
