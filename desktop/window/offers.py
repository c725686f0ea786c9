"""What is said and offered after a step: its harms, what may follow, and a better repair."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from ganttry.engine import Command, Drag, Proposal, Study

from ..charts.verdict import harms_in_words
from ..plan.open_plan import OpenPlan
from ..widgets.notice import Notice, Offer

_BETTER = "Take the better repair"


class Offers(QObject):
    """Nothing moves until the planner takes an offer, and an offer ends when the plan changes."""

    def __init__(
        self, plan: OpenPlan, notice: Notice, run: Callable[[Command], object], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._plan, self._notice, self._run = plan, notice, run
        plan.edited.connect(self.stop_searching)

    def stop_searching(self) -> None:
        self._plan.background.cancel("improvement")

    def after_step(self, proposal: Proposal) -> None:
        """A schedule with conflicts keeps its own words. Its offer of a plain repair comes last."""
        offers = self._offers(proposal)
        if not self._plan.study.valid:
            self._notice.offer_first(offers)
        elif proposal.harms or offers:
            words = " ".join([*harms_in_words(proposal), proposal.summary]).strip()
            self._notice.say(words, "warning" if proposal.harms else "good", others=offers)

    def after_refusal(self, proposal: Proposal, nearest: Offer | None = None) -> None:
        outcome = [*harms_in_words(proposal), proposal.summary] if nearest else []
        words = f"{proposal.refusal}\n{' '.join(outcome)}".strip()
        self._notice.say(words, "danger", nearest, self._offers(proposal))

    def after_drop(self, drag: Drag, proposal: Proposal) -> None:
        self.after_step(proposal)
        study = self._plan.study
        if drag.repair and study.valid and not proposal.refusal:
            search, found = partial(_better, study, drag), partial(self._found, study, proposal)
            self._plan.background.submit("improvement", search, found, can_wait=True)

    def _found(self, study: Study, dropped: Proposal, better: Proposal | None) -> None:
        if better:
            take = partial(self._take, study, Command("Better repair", lambda _: better))
            lead = [] if "better" in better.summary else ["There is a better repair:"]
            lines = [*harms_in_words(dropped), *lead, better.summary]
            words = " ".join([*lines, *harms_in_words(better)])
            tone = "warning" if dropped.harms or better.harms else ""
            self._notice.say(words, tone, (_BETTER, take), self._offers(dropped))

    def _offers(self, proposal: Proposal) -> list[Offer]:
        study = self._plan.study
        return [(each.title, partial(self._take, study, each)) for each in proposal.offers]

    def _take(self, study: Study, command: Command) -> None:
        if study is self._plan.study:
            self._run(command)


def _better(study: Study, drag: Drag) -> Proposal | None:
    """It has a desk to itself, so that the next drag does not wait for it."""
    found = study.kind.desk(study).improve(drag)
    return found if found and not found.refusal and study.accept(found).valid else None
