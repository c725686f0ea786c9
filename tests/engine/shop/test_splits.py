"""Splitting jobs and operations at a quantity, and joining them again."""

import pytest

from ganttry.engine import Focus, InputError, Place, Study
from ganttry.engine._importing.way_back import planned_dates
from ganttry.engine.shop import Key, build
from ganttry.engine.tables import Document, Table
from support.rule_plans import rule_study

SHAFTS = {
    "Machines": "machine,units\nSaw,\nLathe,2\nBench,",
    "Routes": """route,step,machine,setup,per piece
Shaft,Cut,Saw,,1
Shaft,Turn,Lathe,5,3
Shaft,Test,Bench,,1""",
    "Jobs": "job,route,quantity,due\nA,Shaft,10,40",
    "Schedule": """job,step,kind,machine,start,end
A,Cut,,Saw,0,10
A,Turn,setup,Lathe #1,10,15
A,Turn,,Lathe #1,15,45
A,Test,,Bench,45,55""",
}
TURN = Key("A", "Turn")


def study_of(**tables):
    made = []
    for name, text in (SHAFTS | tables).items():
        head, *rows = (line.split(",") for line in text.splitlines())
        made.append(Table.of(name, head, rows))
    return Study.of(Document(tuple(made)))


def propose(study, key, title, **typed):
    commands = study.desk.commands(Focus("Machines", (key,)))
    (command,) = (each for each in commands if each.title.startswith(title))
    return command.perform({column.name: text for column, text in command.fields} | typed)


def after(study, key, title, **typed):
    """It is read again from its tables, as it would be from a file."""
    proposal = propose(study, key, title, **typed)
    assert not proposal.refusal
    made = Study.of(study.accept(proposal).document)
    assert made.valid, made.problems
    return made


def times(study):
    return {str(key): (work[0].start, work[-1].end) for key, work in study.schedule.work.items()}


def works(study):
    return {str(key): each.modes[0].work for key, each in study.plan.operations.items()}


def test_the_parts_of_an_operation_share_its_pieces_and_the_next_step_waits_for_both():
    split = after(study_of(), TURN, "Split this operation", pieces="4")
    parts = Key("A", "Turn (part 1)"), Key("A", "Turn (part 2)")
    assert [works(split)[str(part)] for part in parts] == [12, 18]
    assert [link.before for link in split.plan.operations[Key("A", "Test")].after] == [*parts]
    assert split.plan.operations[parts[1]].after[0].before == Key("A", "Cut")
    assert times(split)["A / Turn (part 1)"] == (15, 27)
    lines = split.desk.report("Dispatch by machine")
    at = list(lines.columns).index("Quantity")
    found = {key: cells[at] for page in lines.pages for key, cells in lines.lines(page)}
    assert [found[part] for part in parts] == [4, 6]
    assert [row[1] for row in planned_dates(split)[1].rows] == ["Cut", "Turn", "Test"]


def test_a_split_says_what_it_adds():
    assert "up to 5 more" in propose(study_of(), TURN, "Split this operation").summary


@pytest.mark.parametrize(
    ("split", "part", "join"),
    [
        ("Split this operation", Key("A", "Turn (part 2)"), "Join the parts"),
        ("Split A", Key("A (lot 2)", "Turn"), "Join the lots"),
    ],
)
def test_joining_gives_the_plan_back_with_its_pin(split, part, join):
    before = study_of(Pins="job,step,start,machine,why\nA,Turn,15,Lathe #1,Agreed")
    halves = after(before, TURN, split)
    assert [pin.start for pin in halves.plan.pins.values()] == [15, None]
    joined = after(halves, part, join)
    assert (joined.plan.jobs, joined.plan.pins) == (before.plan.jobs, before.plan.pins)
    assert [row[4] for row in joined.document.get("Pins").rows] == ["Agreed"]


def test_a_split_job_is_still_one_order():
    split = after(study_of(), TURN, "Split A", pieces="3")
    assert [job.quantity for job in split.plan.jobs.values()] == [3, 7]
    assert split.verdict.measures["late jobs"] == 1


def test_later_lots_keep_their_own_splits_when_an_earlier_one_is_split():
    study = study_of(
        Jobs="job,route,quantity,lot size\nA,Shaft,10,4",
        Splits="job,step,pieces,lot\nA,Turn,1,3",
        Schedule="job,step,machine,start,end,lot\nA,Cut,Saw,0,4,1",
    )
    study = study.accept(study.desk.repair())
    split = after(study, Key("A (lot 1)", "Cut"), "Split A", pieces="1")
    assert [job.quantity for job in split.plan.jobs.values()] == [1, 3, 4, 2]
    assert works(split)["A (lot 4) / Turn (part 2)"] == 3
    joined = after(split, Key("A (lot 1)", "Cut"), "Join the lots")
    assert [job.quantity for job in joined.plan.jobs.values()] == [4, 4, 2]


def test_a_finished_step_is_finished_for_both_lots():
    study = study_of(
        Settings="setting,value\nnow,10",
        Progress="job,step,started,finished,pieces done\nA,Cut,0,10,10",
    )
    split = after(study, TURN, "Split A", pieces="3")
    assert [known.finished for known in split.plan.progress.values()] == [10, 10]
    assert not split.faults
    assert len(after(split, Key("A (lot 1)", "Turn"), "Join the lots").plan.progress) == 1


def test_scrap_is_missing_from_the_last_part():
    study = study_of(
        Settings="setting,value\nnow,10",
        Progress="job,step,started,finished,scrap\nA,Cut,0,10,2",
        Splits="job,step,pieces\nA,Turn,5",
    )
    assert list(works(study).values())[1:] == [15, 9, 8]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"Settings": "setting,value\nnow,5", "Progress": "job,step,started\nA,Cut,0"},
            "A / Cut has begun",
        ),
        ({"Settings": "setting,value\nfrozen until,5"}, "A / Cut is frozen"),
    ],
)
def test_what_is_under_way_or_frozen_is_not_split(tables, words):
    proposal = propose(study_of(**tables), TURN, "Split A")
    assert words in proposal.refusal
    assert not proposal.tables


@pytest.mark.parametrize("pieces", ["0", "10", "many"])
def test_a_quantity_that_splits_nothing_is_refused(pieces):
    with pytest.raises(InputError, match="Pieces"):
        propose(study_of(), TURN, "Split A", pieces=pieces)


@pytest.mark.parametrize("row", ["B,,3", "A,Mill,3", "A,Turn,10", "A,,12"])
def test_a_split_that_no_longer_fits_is_ignored_with_a_warning(row):
    study = study_of(Splits=f"job,step,pieces\n{row}")
    assert study.valid
    assert ["this split is ignored" in fault.text for fault in study.faults] == [True]


def test_the_editor_offers_lots_parts_and_units_and_renames_a_split_step():
    study = study_of(
        Splits="job,step,pieces,lot\nA,,4,\nA,Turn,1,2",
        Pins="job,step,machine,lot\nA,Turn (part 2),Lathe #2,2",
    )

    def offered(column):
        return study.kind.choices(study.document, Place("Pins", 0, column))

    assert offered("lot") == ["1", "2"]
    assert offered("step") == ["Cut", "Turn (part 1)", "Turn (part 2)", "Test"]
    assert "Lathe #2" in offered("machine")
    renamed = Study.of(study.kind.edit(study.document, Place("Routes", 1, "step"), "Grind"))
    assert list(renamed.plan.pins) == [Key("A (lot 2)", "Grind (part 2)")]


def test_splits_leave_valid_schedules_and_stock_within_its_bounds_under_mixed_rules():
    splits = stocks = 0
    for seed in range(80):
        study = rule_study(seed)
        if study.obstacles or not (study := study.with_schedule(build(study.plan))).valid:
            continue
        for curve in study.desk.chart("Jobs").curves:
            if curve.least is not None:
                stocks += 1
                assert min(level for _, level in curve.load) >= curve.least, seed
        focus = Focus("Machines", (list(study.schedule.work)[-1],))
        for command in (each for each in study.desk.commands(focus) if each.group == "Splits"):
            proposal = command.perform({column.name: text for column, text in command.fields})
            if not (proposal.refusal or proposal.to_solve):
                splits += 1
                assert Study.of(study.accept(proposal).document).valid, (seed, command.title)
    assert splits > 10
    assert stocks > 3
