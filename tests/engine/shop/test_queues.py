"""What a drag means for the order of work, and the commands that change that order."""

import pytest

from ganttry.engine import Drag, Focus, InputError
from ganttry.engine.shop import Key, Search
from support import perform, study

ORDER = "ABCD"


def queue(dues=(99, 99, 99, 99), **tables):
    """Four jobs of 20 on M. A schedule has them back to back unless another is given."""
    schedule = [f"{job}, 1, M, {20 * n}, {20 * n + 20}" for n, job in enumerate(ORDER)]
    usual = {
        "Routes": "route, step, machine, duration\n"
        + "\n".join(f"{job}, 1, M, 20" for job in ORDER),
        "Jobs": "job, due\n" + "\n".join(f"{j}, {due}" for j, due in zip(ORDER, dues, strict=True)),
        "Schedule": "\n".join(["job, step, machine, start, end", *schedule]),
    }
    return study(**usual | tables)


def drag(made, job, start, step="1", row=None, **more):
    here = made.schedule.work[job, step][-1].machine
    return made.desk.drag(Drag("Machines", Key(job, step), start, row or here, here, **more))


def starts(made, proposal):
    after = made.accept(proposal)
    assert after.valid and not proposal.refusal, proposal.refusal
    return [after.schedule.work[key][-1].start for key in sorted(made.plan.operations)]


def test_by_default_the_queue_slides_and_nobody_is_harmed():
    proposal = drag(queue(), "A", 3)
    assert (starts(queue(), proposal), proposal.harms) == ([3, 23, 43, 63], ())


def test_the_fewest_moves_are_a_setting_and_the_preview_says_who_changes_places():
    made = queue(Settings="setting, value\nrepair, move as few as possible")
    proposal = drag(made, "A", 3)
    assert starts(made, proposal) == [3, 80, 40, 60]
    assert proposal.summary.endswith("B / 1 changes its place in a queue.")
    assert proposal.harms == ("B becomes 1 late.",)


def test_a_drop_between_two_bars_takes_that_place_even_if_the_hand_slips():
    for start in (20, 19):
        assert starts(queue(), drag(queue(), "D", start)) == [0, 40, 60, 20]


def test_a_drop_at_the_end_of_a_bar_leaves_time_for_the_setup():
    made = study(
        Routes="route, step, machine, duration, setup\nA, 1, M, 5,\nB, 1, M, 5, 2",
        Schedule="job, step, machine, start, end, kind\nA, 1, M, 0, 5,\nB, 1, M, 20, 22, setup\n"
        "B, 1, M, 22, 27,",
    )
    assert starts(made, drag(made, "B", 5)) == [0, 7]


def test_a_queue_is_reordered_as_a_list():
    focus = Focus("Machines", row="M")
    proposal = perform(queue(), "Reorder the queue of M", focus, queue="C / 1; A / 1")
    assert starts(queue(), proposal) == [20, 40, 0, 60]
    with pytest.raises(InputError, match='"E / 1" is not in this queue'):
        perform(queue(), "Reorder", focus, queue="E / 1")


def route():
    return study(
        Routes="route, step, machine, duration\nA, 1, M, 4\nB, 1, M, 4\nB, 2, N, 4\nB, 3, M, 1",
        Schedule="job, step, machine, start, end\nA, 1, M, 0, 4\nB, 1, M, 10, 14\n"
        "B, 2, N, 14, 18\nB, 3, M, 18, 19",
    )


def test_a_queue_cannot_be_put_against_a_route():
    proposal = perform(route(), "Reorder", Focus("Machines", row="M"), queue="B / 3; B / 1")
    assert proposal.refusal == "B / 3 has to follow B / 1."


def test_expediting_pulls_the_whole_route_forward():
    proposal = perform(route(), "Expedite", Focus(items=(Key("B", "2"),)))
    assert starts(route(), proposal) == [4, 0, 4, 8]
    assert proposal.summary.startswith("B ends 10 sooner, at 9.")


def test_an_earlier_drag_offers_to_bring_the_later_steps_along():
    proposal = drag(route(), "B", 6)
    after, [offer] = route().accept(proposal), proposal.offers
    assert starts(route(), proposal) == [0, 6, 14, 18]
    assert starts(after, offer.perform({})) == [0, 6, 10, 14]


def oven():
    return study(
        Machines="machine, batch size\nOven, 3",
        Routes="route, step, machine, duration, family\n"
        + "\n".join(f"{job}, 1, Oven, {work}, x" for job, work in zip("ABC", "545", strict=True)),
        Schedule="job, step, machine, start, end\nA, 1, Oven, 0, 5\nB, 1, Oven, 0, 5\n"
        "C, 1, Oven, 20, 25",
    )


def test_a_batch_moves_as_one_and_a_member_can_join_or_leave():
    assert starts(oven(), drag(oven(), "B", 8)) == [8, 8, 20]
    assert starts(oven(), drag(oven(), "B", 8, alone=True)) == [0, 8, 20]
    assert starts(oven(), drag(oven(), "C", 2)) == [0, 0, 0]


def test_a_consumer_dragged_earlier_pulls_its_producer_but_cannot_beat_a_receipt():
    tables = {
        "Materials": "material, stock\nPart, 0\nSteel, 0",
        "Receipts": "material, at, quantity\nSteel, 6, 1",
        "Routes": "route, step, machine, duration, produces, consumes\nP, 1, M, 2, Part: 1,\n"
        "Q, 1, N, 2, , Part: 1; Steel: 1",
        "Schedule": "job, step, machine, start, end\nP, 1, M, 10, 12\nQ, 1, N, 12, 14",
    }
    assert starts(study(**tables), drag(study(**tables), "Q", 7)) == [5, 7]
    assert "Q / 1 would be short of Steel at 4" in drag(study(**tables), "Q", 4).refusal


def test_a_better_repair_is_offered_with_its_gain_and_leaves_the_drop_alone():
    Search.warm_up()
    made = queue(dues=(99, 99, 99, 40))
    better = made.desk.improve(Drag("Machines", Key("A", "1"), 0, "M", "M"))
    assert starts(made, better)[::3] == [0, 20]
    assert better.summary.startswith("A better repair lowers tardiness by 40.")


def test_a_step_that_is_pulled_forward_takes_a_place_in_its_queue():
    """D / 1 has to end by 65, within C. M loses no time, and C does not go behind E."""
    made = queue(
        Routes="route, step, machine, duration\nA, 1, M, 20\nB, 1, M, 20\nC, 1, M, 20\n"
        "D, 1, M, 20\nD, 2, N, 5\nE, 1, M, 20",
        Jobs="job\nA\nB\nC\nD\nE",
        Schedule="job, step, machine, start, end\nA, 1, M, 0, 20\nB, 1, M, 20, 40\n"
        "C, 1, M, 40, 60\nD, 1, M, 60, 80\nD, 2, N, 80, 85\nE, 1, M, 80, 100",
    )
    assert starts(made, drag(made, "D", 65, step="2")) == [0, 20, 60, 40, 65, 80]


def test_a_short_job_fills_the_time_before_a_bar_that_is_dropped_into_a_full_queue():
    """Sliding would leave M idle from 0 to 5, and make E late."""
    made = queue(
        Routes="route, step, machine, duration\nA, 1, M, 20\nB, 1, M, 20\nC, 1, M, 5\nE, 1, M, 20",
        Jobs="job, due\nA, 45\nB, 45\nC, 45\nE, 65",
        Schedule="job, step, machine, start, end\nA, 1, M, 0, 20\nB, 1, M, 20, 40\n"
        "C, 1, M, 40, 45\nE, 1, M, 45, 65",
    )
    proposal = drag(made, "B", 5)
    assert (starts(made, proposal), proposal.harms) == ([25, 5, 0, 45], ())


def test_a_bar_that_is_dragged_a_little_earlier_does_not_snap_back():
    assert starts(queue(), drag(queue(), "B", 19))[1] == 19


def test_the_desks_of_a_study_share_its_layout_but_no_board():
    made = queue()
    desks = made.desk, made.kind.desk(made)
    first, second = (desk._proposals.baseline for desk in desks)
    assert first.core is second.core
    assert first.placer.context.past.olds is not second.placer.context.past.olds
    for desk in desks:
        proposal = desk.drag(Drag("Machines", Key("A", "1"), 3, "M", "M"))
        assert starts(made, proposal) == [3, 23, 43, 63]
