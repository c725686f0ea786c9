"""The offer to put a note to use that has the name of a rule."""

from collections.abc import Iterator, Mapping
from functools import partial

from ..._desk import Command, Proposal
from ..._problems import Place
from ..._study import Study, errors_in
from .._read.notes import notes_to_use, with_notes_in_use
from .edits import changed_tables


def note_commands(study: Study) -> Iterator[Command]:
    for place, words in notes_to_use(study._tables).items():
        yield Command(f"Use {words}", partial(_use, study, place, words), "Notes", confirm=True)


def _use(study: Study, place: Place, words: str, _: Mapping[str, str]) -> Proposal:
    document = with_notes_in_use(study.document, [place])
    after = study.with_document(document)
    if errors := errors_in(after):
        return Proposal(refusal=errors[0].text)
    summary = f"From now on, {words} is part of the plan."
    if study.valid and not after.valid:
        summary += " The schedule does not allow for it yet: solve or repair it next."
    return Proposal(tables=changed_tables(study.document, document), summary=summary)
