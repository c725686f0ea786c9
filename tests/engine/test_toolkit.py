"""What plugins share: the best so far, a bound, words, excerpts and forms."""

from itertools import combinations
from random import Random
from threading import Event

import pytest

from ganttry.engine import FilledForm, InputError, Run, Source
from ganttry.engine.tables import CellType, Clock, Column, Reader, Table, TableSpec
from ganttry.engine.toolkit import BestSoFar, one_machine_bound, side_by_side
from ganttry.engine.words import counted, listed
from support import MONDAY, document, study

ROUTES = "route, step, machine, duration\nA, 1, Mill, 5"


class Shouted(BestSoFar):
    """Solutions are small letters and schedules capitals. Scores count halves."""

    def __init__(self, time_limit=600, **how):
        self.heard = []
        send = lambda topic, value: self.heard.append((topic, value))  # noqa: E731
        settings = {"time_limit": time_limit, "threads": 1, "seed": 0}
        super().__init__(Run(None, start=None, send=send, stop=Event(), **settings), **how)

    def first_bounds(self):
        return 2, 0

    def schedule_of(self, solution):
        return solution.upper()

    def measured(self, value):
        return value / 2

    def offers(self):
        return [value for topic, value in self.heard if topic == "schedule"]


def test_only_improvements_are_offered_and_the_first_before_any_bound():
    best = Shouted()
    for solution, score in (("a", (9, 5)), ("b", (9, 6)), ("c", (9, 5)), ("d", (8, 7))):
        best.keep(solution, score)
    assert best.heard == [("schedule", "A"), ("bound", 1), ("schedule", "D")]
    best.keep("e", (8, 7), ties=True)
    assert (best.solution, best.offers()) == ("e", ["A", "D"])


def test_the_optimum_is_claimed_once_every_term_has_met_its_bound():
    best = Shouted()
    best.keep("a", (8, 5))
    best.raise_bound(0, 8)
    assert (best.open_term, best.is_open()) == (1, True)
    best.raise_bound(1, 5)
    assert (best.open_term, best.is_open()) == (None, False)
    assert best.heard[-2:] == [("bound", 4), ("optimal", None)]


def test_a_pause_holds_offers_back_but_not_past_a_proof_or_a_hand_over():
    best = Shouted(pause=600)
    for solution, value in (("a", 9), ("b", 8), ("c", 7)):
        best.keep(solution, (value, 0))
    assert best.is_open()
    assert best.offers() == ["A"]
    best.hand_over()
    best.keep("d", (6, 0))
    assert best.offers() == ["A", "C"]
    best.raise_bound(0, 6)
    assert best.heard[-2:] == [("schedule", "D"), ("optimal", None)]


def test_what_has_waited_out_the_pause_is_handed_over_on_asking(monkeypatch):
    now = [1.0]
    monkeypatch.setattr("ganttry.engine.toolkit._best.monotonic", lambda: now[0])
    best = Shouted(pause=5)
    best.keep("a", (9, 0))
    best.keep("b", (8, 0))
    now[0] += 5
    assert best.offers() == ["A"]
    assert best.is_open()
    assert best.offers() == ["A", "B"]


def test_it_closes_within_the_reserve_and_when_there_is_no_solution():
    assert not Shouted(time_limit=600, reserve=600).is_open()
    best = Shouted()
    best.prove_infeasible("No room.")
    assert (best.is_open(), best.heard) == (False, [("infeasible", "No room.")])


def test_threads_offer_ever_better_solutions():
    best = Shouted()

    def descend(_):
        for value in range(2000, 1, -1):
            best.keep(str(value), (value, 0))

    side_by_side([descend] * 4, best.is_open)
    assert best.offers() == [str(value) for value in range(2000, 1, -1)]
    assert best.heard.count(("optimal", None)) == 1


def test_the_one_machine_bound_is_that_of_the_worst_group_of_tasks():
    """Carlier's theorem: the least head, all the work and the least tail of some group."""
    dice = Random(0)
    for _ in range(100):
        tasks = [(dice.randint(0, 20), dice.randint(1, 6), dice.randint(0, 20)) for _ in range(6)]
        groups = (zip(*g, strict=True) for n in range(1, 7) for g in combinations(tasks, n))
        assert one_machine_bound(tasks) == max(min(h) + sum(w) + min(t) for h, w, t in groups)


def test_counts_and_lists():
    assert [counted(n, "train") for n in (0, 1, 1200)] == ["0 trains", "1 train", "1,200 trains"]
    assert [listed("ABC"[:n]) for n in range(4)] == ["", "A", "A and B", "A, B and C"]
    assert listed("ABC", most=3, joiner="or") == "A, B or C"
    assert listed("ABCDE", most=3) == "A, B and 3 more"


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ("two", 'is "two", which is not a whole number'),
        ("-1", "is -1, but must be at least 0"),
        ("12", "is 12, but must be at most 9"),
        ("9" * 5000, 'is "9{60}…"'),
    ],
    ids=["word", "negative", "large", "endless"],
)
def test_an_excerpt_names_its_file_and_line(tmp_path, field, cause):
    (path := tmp_path / "plan.txt").write_text(f"# Sizes\n\n 7 , {field} # pools\n")
    (line,) = Source(path).lines(comment="#")
    good, bad = line.split(",")
    assert good.number("the size") == 7
    with pytest.raises(InputError, match=f"^plan.txt, line 3: the size {cause}"):
        bad.number("the size", most=9)


def test_a_form_is_read_by_the_plans_clock():
    made, length = study(Settings=MONDAY, Routes=ROUTES), Column("length", CellType.DURATION)
    assert FilledForm(made, {"length": " 1.5 h"}).value(length) == 90
    seconds = Clock(made.plan.clock.start, tick=1)
    assert FilledForm(made, {"length": "1.5 h"}, clock=seconds).value(length) == 5400
    assert FilledForm(made, {}).value(length) is None


def test_a_form_names_the_field_that_it_cannot_read():
    form = FilledForm(study(Routes=ROUTES), {"machine": "mill", "repair": "gentel"})
    assert form.one_of(Column("machine"), ["Saw", "Mill"], "a machine") == "Mill"
    with pytest.raises(InputError, match=r'^Machine: "mill" is not a saw\.$'):
        form.one_of(Column("machine"), ["Saw"], "a saw")
    with pytest.raises(InputError, match=r"^To: please fill this in\.$"):
        form.value(Column("to", required=True))
    with pytest.raises(InputError, match=r'^Repair: "gentel" .*"gentle"\?$'):
        form.value(Column("repair", CellType.CHOICE, choices=("gentle", "rough")))


def test_an_edit_that_leaves_no_plan_is_refused():
    made, columns = study(Routes=ROUTES), ("job", "route")
    assert list(made.edited(Table.of("Jobs", columns, [("J", "A")])).plan.jobs) == ["J"]
    with pytest.raises(InputError, match="Jobs, row 2, route"):
        made.edited(Table.of("Jobs", columns, [("J", "Z")]))


def test_named_rows_keep_the_first_of_two():
    spec = TableSpec("Ships", (Column("ship", CellType.NAME), Column("length", CellType.WHOLE)))
    reader = Reader(document().with_tables(spec.filled([("A", 1), ("B",), ("A", 3)])), [spec])
    assert {name: row["length"] for name, row in reader.named(spec).items()} == {"A": 1, "B": None}
    assert reader.failed
