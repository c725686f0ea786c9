"""The orders: a list of them, or what the rows of their steps say."""

from collections.abc import Sequence

from ..recipe import Field, Guess
from ..values import Sort
from ..words import SURE, word_for
from .draft import Draft, Profile
from .machines import list_separator
from .times import take_moment

_MOST_LEVELS = 12
_MOST_STATES = 30


def as_orders(draft: Draft, steps: Draft) -> Draft | None:
    """A new draft of the block, if one of its columns names the routes."""
    draft, routes = draft.fresh(), steps.values("job", "route")
    own = steps.column("job", "route")

    def match(profile: Profile) -> float:
        share = max(profile.share_in(routes), own.share_in(profile.values) if own else 0)
        is_named = profile.score("job", "route") >= SURE
        return share + is_named if share >= 0.5 and (is_named or _may_be_key(profile)) else 0

    key = max(draft.free, key=match)
    if not match(key) or draft.is_called("other"):
        return None
    draft.table = "Jobs"
    draft.use(key)
    job = draft.named("job", fits=lambda p: p.is_name and not p.follows(key))
    job = job or next(iter(draft.nameless(lambda p: _is_id(p) and not key.is_unique)), None)
    if job is None and not steps.has("job") and not key.score("job"):
        job = draft.named("job", fits=lambda p: p.is_name) or next(
            iter(draft.nameless(lambda p: _is_id(p) and p.is_text)), None
        )
    if job:
        draft.take(job, "job", fill=job.filled < 1 and bool(job.cells[0]) and key.filled == 1)
        draft.take(key, "route", by_content=False)
    else:
        draft.take(key, "job", by_content=False)
        draft.take(draft.named("route", fits=lambda p: p.is_name), "part")
    _take_line(draft)
    take_facts(draft, None, wants_quantity=steps.has("per piece") or not steps.has("job"))
    if links := draft.named("after"):
        draft.take(links, "after", separator=list_separator(links, draft.values("job")))
    is_a_list = job or key.score("job") or draft.has("quantity", "due", "release", "weight")
    return draft if is_a_list and (job or key.is_unique or draft.has("line")) else None


def by_way_of(link: Draft, draft: Draft, steps: Draft) -> list[Draft]:
    """Orders name products, and the `link` says which routing each product has: drafts of both."""
    link, routes = link.fresh(), steps.values("route")
    route = next((p for p in link.free if p.is_unique and p.share_in(routes) >= 0.5), None)
    link.take(route, "route", by_content=False)
    product = link.named("route", fits=lambda p: p.is_unique)
    if not (route and product):
        return []
    products = link.fresh()
    products.take(product, "route")
    products.fields += [each for each in steps.fields if each.target == "per piece"]
    found = as_orders(draft, products)
    if found is None or (each := found.field("route")) is None:
        return []
    found.change(each, target="part")
    link.take(product, "part")
    link.table, link.join = "Jobs", ("part",)
    return [found, link]


def worth(draft: Draft) -> float:
    """How much it looks like the list of orders."""
    names = ("route", "quantity", "due", "release", "weight", "status")
    return sum(map(draft.has, names)) + draft.has("due") + 2 * draft.is_called("job")


def _may_be_key(profile: Profile) -> bool:
    """Numbers match by chance."""
    is_long = all(len(text) > 3 for text in profile.sample)
    return profile.is_text or (profile.is_nameless and (profile.is_unique or is_long))


def _is_id(profile: Profile) -> bool:
    return profile.is_unique and (profile.is_text or (profile.is_whole and _looks_counted(profile)))


def _looks_counted(profile: Profile) -> bool:
    return profile.numbers == sorted(profile.numbers)


def _take_line(draft: Draft) -> None:
    """An order with several items becomes a job for each."""
    job = draft.column("job")
    if job is None or job.continued.is_unique:
        return
    named = [p for p in draft.free if p.score("line", "machine", "route", "sequence")]
    for profile in (*named, *filter(None, [draft.column("route"), draft.named("due")])):
        if len(set(zip(job.continued.cells, profile.cells, strict=True))) == len(job.cells):
            draft.fields.append(Field(profile.header, "line"))
            draft.use(*[profile] * (profile in named))
            return


def as_more_of_orders(draft: Draft, orders: Draft) -> Draft | None:
    """The heads of orders whose items are the list, or the families of their parts."""
    draft, jobs, parts = draft.fresh(), orders.values("job"), orders.values("part")
    draft.table = "Jobs"
    if key := draft.named("job", fits=lambda p: p.is_unique and p.share_in(jobs) >= 0.5):
        draft.take(key, "job")
        take_facts(draft, None, wants_quantity=False)
    elif key := draft.named("route", fits=lambda p: p.is_unique and not parts.isdisjoint(p.values)):
        draft.take(key, "part")
        draft.take(draft.named("family", fits=lambda p: p.is_name), "family")
    draft.join = tuple(each.target for each in draft.fields[:1])
    return draft if any(not orders.has(each.target) for each in draft.fields) else None


def take_facts(draft: Draft, key: Profile | None, *, wants_quantity: bool) -> None:
    """Among steps, the `key` names the order, and only what is the same along it is the order's."""

    def is_the_orders(profile: Profile) -> bool:
        return key is None or profile.follows(key)

    quantity = draft.named("quantity", fits=lambda p: p.is_number)
    if quantity is None and wants_quantity:
        options = draft.nameless(
            lambda p: p.is_whole and is_the_orders(p) and not p.heading.is_code
        )
        quantity = options[0] if len(options) == 1 else None
    if quantity and is_the_orders(quantity):
        draft.take(quantity, "quantity")
    _take_dates(draft, key)
    for name in ("customer", "description"):
        draft.take(draft.named(name, fits=lambda p: p.is_name and is_the_orders(p)), name)
    if key is None and not draft.has("description"):
        draft.take(draft.named("route", fits=lambda p: p.heading.is_name), "description")
    _take_weight(draft, [p for p in draft.free if is_the_orders(p)])
    _take_status(draft)


def _take_dates(draft: Draft, key: Profile | None) -> None:
    def find(meaning: str) -> Profile | None:
        date = draft.named(meaning, fits=lambda p: p.sort is Sort.DATE)
        return date or draft.named(meaning, fits=lambda p: p.is_time)

    take_moment(draft, find("due"), "due")
    take_moment(draft, find("release"), "release")
    if (deadline := find("deadline")) and not draft.has("due"):
        message = f"{draft.block.name}, {deadline.header}: taken as a wish, which may be missed."
        readings = {"due": {}, "deadline": {"target": "deadline"}}
        take_moment(draft, deadline, "due", guesses=(Guess("deadlines", message, readings),))
    elif deadline:
        take_moment(draft, deadline, "deadline")
    dates = [p for p in draft.free if p.sort is Sort.DATE and (key is None or p.follows(key))]
    if not draft.has("due"):
        ends = [p for p in dates if p.score("end")]
        nameless = sorted((p for p in dates if p.is_nameless), key=lambda p: p.filled)
        is_clear = len(nameless) == 1 or (nameless and nameless[-2].filled < nameless[-1].filled)
        take_moment(
            draft, next(iter(ends or nameless[-1:] * bool(is_clear)), None), "due", by_content=True
        )
    if key is None:
        for meaning in ("start", "end"):
            draft.take(draft.named(meaning, fits=lambda p: p in dates), f"planned {meaning}")


def _take_weight(draft: Draft, options: Sequence[Profile]) -> None:
    weight = draft.named("weight", fits=lambda p: p in options and p.is_number)
    is_mass = weight and weight.header.casefold() == "weight" and max(weight.numbers) > 100
    if weight and not is_mass:
        draft.take(weight, "weight")
        return
    profile = draft.named("priority", fits=lambda p: p in options and bool(p.values))
    if profile is None or len(profile.values) > _MOST_LEVELS:
        return
    if profile.is_whole:
        ranks = sorted(int(text) for text in profile.values if text.isdecimal())
        is_scale = ranks[-1] <= _MOST_LEVELS
        ranks = list(range(min(1, ranks[0]), max(5, ranks[-1]) + 1)) if is_scale else ranks
        falling = {str(rank): str(len(ranks) - at) for at, rank in enumerate(ranks)}
        rising = {str(rank): str(at + 1) for at, rank in enumerate(ranks)}
        message = f"{draft.block.name}, {profile.header}: {ranks[0]} is taken as the most urgent."
        guess = Guess("most urgent", message, {"lowest": {}, "highest": {"values": rising}})
        draft.take(profile, "weight", values=falling, guesses=(guess,))
    elif all(weights := {text: weight_of(text) for text in profile.values}.values()):
        draft.take(profile, "weight", values=dict(zip(profile.values, weights, strict=True)))


def weight_of(text: str) -> str:
    """Also of one such as `1 - High`."""
    return word_for("priority", text.strip("0123456789 -.:()"))


def status_of(text: str) -> str:
    """An ERP may list several, as in `REL PCNF TECO`. The one that is furthest on counts."""
    found = {word_for("status", word) for word in text.split() if text.isupper()}
    furthest = (name for name in ("cancelled", "done", "hold", "open") if name in found)
    return (
        word_for("status", text)
        or word_for("status", text.lstrip("0123456789 -.:"))
        or next(furthest, "")
    )


def _take_status(draft: Draft) -> None:
    """Done and cancelled orders are left out, unless none is open: then it is a record."""

    def says_so(profile: Profile) -> bool:
        return len(profile.values) <= _MOST_STATES and all(map(status_of, profile.values))

    profile = draft.named("status", fits=lambda p: 0 < len(p.values) <= _MOST_STATES)
    profile = profile or next(iter(draft.nameless(says_so)), None)
    if profile is None or draft.has("end"):
        return
    states = {text: status_of(text) for text in profile.values if not text.startswith("#")}
    over = tuple(text for text, state in states.items() if state in ("done", "cancelled"))
    if over and profile.filled == 1 and not {"open", "hold"} & set(states.values()):
        for each in filter(None, map(draft.field, ("started", "finished"))):
            draft.change(each, target="", plus=())
        return
    values = {text: state or "open" for text, state in states.items() if text not in over}
    guesses = []
    if unknown := [text for text, state in states.items() if not state]:
        place = f"{draft.block.name}, {profile.header}"
        message = f"{place}: orders that are {', '.join(unknown)} are taken as open."
        known = {text: state for text, state in values.items() if text not in unknown}
        without = {"values": known, "leave_out": (*over, *unknown)}
        guesses.append(Guess("unknown status", message, {"open": {}, "leave out": without}))
    draft.take(profile, "status", values=values, leave_out=over, guesses=tuple(guesses))


def settle_run_time(steps: Draft, orders: Draft | None) -> None:
    """Beside a quantity, a time whose header does not say may be for each piece or for all."""
    each = steps.field("duration")
    if each and not steps.has("per piece") and (orders or steps).has("quantity"):
        profile = steps.column("duration")
        if profile and (profile.heading.per_piece is False or "total" in profile.header.casefold()):
            return
        is_by_product = not steps.has("job") and bool(orders and orders.has("route"))
        is_each = is_by_product or (steps.has("setup") and not _grows_with_quantity(steps))
        readings = {"per piece": {"target": "per piece"}, "per order": {"target": "duration"}}
        taken = "per piece" if is_each else "per order"
        what = "one piece" if is_each else "the whole quantity"
        message = f"{steps.block.name}, {each.source}: taken as the time for {what}."
        guess = Guess("run time", message, {taken: readings[taken]} | readings)
        steps.change(each, guesses=(*each.guesses, guess), **readings[taken])


def take_own_pieces(steps: Draft, orders: Draft | None, *, is_paced: bool) -> None:
    """A quantity that differs along a route is each step's own."""
    is_needed = (is_paced or steps.has("per piece")) and not steps.has("duration", "quantity")
    if is_needed and not (orders and orders.has("quantity")):
        steps.take(steps.named("quantity", fits=lambda p: p.is_number), "pieces")


def _grows_with_quantity(steps: Draft) -> bool:
    """Whether one step of one part has several times, as it would not if they were per piece."""
    part, step, time = (steps.column(name) for name in ("part", "step", "duration"))
    if not (part and step and time):
        return False
    cases = list(zip(part.continued.cells, step.cells, strict=True))
    return len(set(zip(cases, time.cells, strict=True))) > len(set(cases))
