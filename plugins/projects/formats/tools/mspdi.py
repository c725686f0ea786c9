"""Microsoft Project's XML, which ProjectLibre and many other tools read and write too."""

from collections.abc import Sequence
from pathlib import Path

from ganttry.engine import Format, Source, Study
from ganttry.engine.shop import ShopPlan
from ganttry.engine.tables import Document

from .markup import parse, root_name
from .mspdi_reading import read_outline
from .mspdi_writing import omissions, project_xml
from .tables import as_document


class ProjectXml(Format):
    name = "Microsoft Project XML"
    suffixes = (".xml",)

    def recognises(self, source: Source) -> bool:
        text = source.text
        return root_name(source) == "Project" and (
            "microsoft.com/project" in text or "<Tasks" in text
        )

    def read(self, source: Source) -> Document:
        return as_document(read_outline(parse(source), source.path))

    def objection(self, study: Study) -> str | None:
        if not isinstance(study.plan, ShopPlan):
            return "only a shop plan or a project, with sound tables, goes into Microsoft Project."
        if not study.plan.clock.dated:
            return 'Microsoft Project needs dates. Add the setting "start".'
        return None

    def omissions(self, study: Study) -> Sequence[str]:
        return omissions(study)

    def write(self, study: Study, path: Path) -> None:
        path.write_bytes(project_xml(study, path.stem))
