"""How a drag's preview is shown, on any chart: its colour and its words."""

from ganttry.engine import Proposal

from ..widgets import theme

_MOST_HARMS = 3


def tone_of(proposal: Proposal | None) -> str:
    """Green only if no harm is done, amber if some is, red if it cannot land, grey until known."""
    if proposal is None:
        return "muted"
    return "danger" if proposal.refusal else "warning" if proposal.harms else "good"


def ink_of(proposal: Proposal | None) -> str:
    return str(getattr(theme.current(), tone_of(proposal)))


def harms_in_words(proposal: Proposal) -> list[str]:
    more = len(proposal.harms) - _MOST_HARMS
    return [*proposal.harms[:_MOST_HARMS], *[f"And {more:,} more."] * (more > 0)]


def lines_of(proposal: Proposal) -> list[str]:
    """A sentence to a line. Harms have a sign, so that they do not rest on colour alone."""
    harms = [] if proposal.refusal else harms_in_words(proposal)
    sentences = (proposal.refusal or proposal.summary).replace(". ", ".\n").splitlines()
    return [*(f"▲ {harm}" for harm in harms), *(line for line in sentences if line not in harms)]
