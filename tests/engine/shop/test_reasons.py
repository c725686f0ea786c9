import pytest

from ganttry.engine import load
from ganttry.engine.shop import Key
from ganttry.engine.shop._answers.accounts import Accounts
from ganttry.resources import EXAMPLES
from support import MONDAY, built, study


def queue():
    """B waits 4 for the jig, 2 for the shift, 3 for the machine and 2 for the welder."""
    return study(
        Shifts="shift, from, to\nDay, 6, 99",
        Machines="machine, shifts\nM, Day",
        Workers="worker, skills\nAnn, Weld",
        Pools="pool, size\nJig, 1",
        Routes="""
            route, step, machine, duration, skills
            A, 1, N, 4,
            B, 1, M, 2, Weld
            C, 1, M, 3,
            D, 1, N, 2, Weld
        """,
        Jobs="job, due, holds\nA, , Jig\nB, 7, Jig\nC, ,\nD, ,",
        Schedule="""
            job, step, machine, start, end, workers
            A, 1, N, 0, 4,
            C, 1, M, 6, 9,
            D, 1, N, 9, 11, Ann: Weld
            B, 1, M, 11, 13, Ann: Weld
        """,
    )


def causes(made, order="B"):
    shares = Accounts(made.plan, made.schedule).of(order).shares
    return [(share.cause, share.resource, share.time) for share in shares]


def test_every_moment_of_waiting_has_its_cause():
    why_not_earlier, why_late = queue().desk.explain(Key("B", "1"))
    assert [(reason.text, reason.spans) for reason in why_not_earlier.reasons[1:]] == [
        ("It waited 4 for Jig, held by A.", ((0, 4),)),
        ("It waited 3 for M, busy with C.", ((6, 9),)),
        ("It waited 2 for M to come on shift.", ((4, 6),)),
        ("It waited 2 for someone with Weld, busy with D.", ((9, 11),)),
    ]
    assert why_late.title == "B is 6 late"


ALONE = "route, step, machine, duration\nB, 1, M, 2"
TWO = "route, step, machine, duration, {}\nA, 1, {}, 9, {}\nB, 1, M, 2, {}"
A_FIRST = "job, due\nA, 0\nB, 1"
ONLY_CAUSES = {
    ("setup", ""): {"Routes": "route, step, machine, duration, setup\nB, 1, M, 2, 9"},
    ("changeover", "M"): {
        "Routes": "route, step, machine, duration, family\nB, 1, M, 2, Red",
        "Machines": "machine, set up for\nM, Blue",
        "Changeovers": "machine, from, to, time\nM, Blue, Red, 9",
    },
    ("machine", "M"): {"Routes": TWO.format("skills", "M", "", ""), "Jobs": A_FIRST},
    ("skill", "Weld"): {
        "Routes": TWO.format("skills", "N", "Weld", "Weld"),
        "Workers": "worker, skills\nAnn, Weld",
        "Jobs": A_FIRST,
    },
    ("pool", "Crane"): {
        "Routes": TWO.format("uses", "N", "Crane", "Crane"),
        "Pools": "pool, size\nCrane, 1",
        "Jobs": A_FIRST,
    },
    ("material", "Steel"): {
        "Routes": "route, step, machine, duration, consumes\nB, 1, M, 2, Steel: 4",
        "Materials": "material, stock\nSteel, 3",
        "Receipts": "material, at, quantity\nSteel, 9, 1",
    },
    ("material", "Bolt"): {
        "Routes": "route, step, machine, duration, consumes\nB, 1, M, 2, Bolt: 4",
        "Materials": "material, lead time\nBolt, 9",
    },
    ("absence", "M"): {"Routes": ALONE, "Absences": "resource, from, to\nM, 0, 9"},
    ("absence", "Weld"): {
        "Routes": "route, step, machine, duration, skills\nB, 1, M, 2, Weld",
        "Workers": "worker, skills\nAnn, Weld",
        "Absences": "resource, from, to\nAnn, 0, 9",
    },
    ("off shift", "M"): {
        "Routes": ALONE,
        "Shifts": "shift, from, to\nDay, 9, 99",
        "Machines": "machine, shifts\nM, Day",
    },
    ("outside", "Plater"): {
        "Routes": "route, step, machine, duration, lead time\nB, 1, M, 2,\nB, 2, Plater, , 9"
    },
    ("wait", ""): {"Routes": "route, step, machine, duration, min wait\nB,1,M,1,\nB,2,M,1,9"},
    ("other order", "A"): {
        "Routes": TWO.format("skills", "N", "", ""),
        "Jobs": "job, after\nA,\nB, A",
    },
    ("pin", ""): {"Routes": ALONE, "Pins": "job, step, start\nB, 1, 9"},
    ("frozen", ""): {"Routes": ALONE, "Settings": "setting, value\nfrozen until, 9"},
    ("idle", ""): {"Routes": ALONE, "Schedule": "job, step, machine, start, end\nB, 1, M, 9, 11"},
}


@pytest.mark.parametrize("cause", ONLY_CAUSES, ids=" ".join)
def test_each_cause_is_found_where_it_is_the_only_one(cause):
    made = study(**ONLY_CAUSES[cause])
    made = made if made.schedule else built(made)
    assert made.valid
    assert causes(made) == [(*cause, 9), ("work", "", 2)]


def test_a_machine_that_is_blocked_is_waited_for():
    made = study(
        Routes="route,step,machine,duration,blocks\nA,1,M,1,yes\nA,2,N,1,\nB,1,M,2,",
        Schedule="job,step,machine,start,end\nA,1,M,0,1\nA,2,N,9,10\nB,1,M,9,11",
    )
    assert causes(made) == [("machine", "M", 9), ("work", "", 2)]


def test_steps_that_overlap_count_their_time_once():
    routes = "route,step,machine,duration,overlap\nB,1,M,10,50%\nB,2,N,10,"
    assert causes(built(study(Routes=routes))) == [("work", "", 15)]


def test_a_lot_waits_for_the_one_before_it():
    made = study(
        Routes="route,step,machine,per piece\nB,1,M,1", Jobs="job,quantity,lot size\nB,5,3"
    )
    assert sum(time for *_, time in causes(built(made))) == 5
    assert {cause for cause, *_ in causes(built(made))} == {"machine", "work"}


def test_waiting_for_a_batch_to_fill_is_waiting_for_its_oven():
    made = study(
        Machines="machine, batch size\nM, 2",
        Routes="route,step,machine,duration,family\nA,1,M,2,F\nB,1,M,2,F",
        Jobs="job, release, due\nA, 9,\nB, , 1",
        Schedule="job,step,machine,start,end\nA,1,M,9,11\nB,1,M,9,11",
    )
    assert causes(made) == [("machine", "M", 9), ("work", "", 2)]


def test_a_gap_that_is_too_short_is_not_idle_time():
    made = study(
        Routes="route,step,machine,duration,interrupt\nB,1,M,2,no",
        Absences="resource, from, to\nM, 1, 9",
    )
    assert causes(built(made)) == [("absence", "M", 9), ("work", "", 2)]


def test_a_night_in_the_middle_of_a_queue_belongs_to_the_queue():
    made = study(
        Routes=TWO.format("interrupt", "M", "breaks", "breaks"),
        Jobs=A_FIRST,
        Shifts="shift, from, to\nDay, 0, 5\nDay, 20, 99",
        Machines="machine, shifts\nM, Day",
    )
    assert causes(built(made)) == [("machine", "M", 24), ("work", "", 2)]


def test_a_past_breakdown_and_the_plater_come_before_a_short_queue():
    made = study(
        Settings=MONDAY + "    now, 2027-03-17 08:00",
        Routes="route,step,machine,duration,lead time\nB,1,M,60,\nB,2,Plater,,96 h",
        Jobs="job, due\nB, 2027-03-16 06:00",
        Absences="resource, from, to, reason\nM, 2027-03-15 06:00, 2027-03-17 06:00, Spindle",
        Progress="job, step, started, finished\nB, 1, 2027-03-17 06:00, 2027-03-17 07:00",
    )
    hopeless, *lines = built(made).desk.explain(Key("B", "2"))[1].reasons
    assert "even in an empty shop" in hopeless.text
    assert [line.text for line in lines[:2]] == [
        "4 d at Plater.",
        "2 d waiting for M to be back (Spindle).",
    ]


def test_a_date_that_only_others_spoil_is_not_called_hopeless():
    made = built(study(Routes=TWO.format("skills", "M", "", ""), Jobs="job, due\nA, 1\nB, 2"))
    lines = {line.text[0]: line.text for line in made.desk.explain(None)[1].reasons}
    assert "could not have been met even in an empty shop" in lines["A"]
    assert lines["B"] == "B is 9 late. Of its 11: 9 waiting for M and 2 of work."


def test_an_operation_that_nothing_holds_back_says_so():
    made = study(Routes=ALONE, Schedule="job, step, machine, start, end\nB, 1, M, 5, 7")
    reason = made.desk.explain(Key("B", "1"))[0].reasons[0]
    assert reason.text == "Nothing keeps it from starting at 0. Try Compress."


def test_the_queue_at_the_first_step_is_not_taken_for_the_bottleneck():
    """Orders wait longest for the saw, but would only wait for the mill instead."""
    made = study(
        Routes="route,step,machine,duration\nP,1,Saw,9\nP,2,Mill,10",
        Jobs="job,route,due\n" + "\n".join(f"J{n},P,19" for n in range(6)),
    )
    made = built(made)
    first, second = made.desk.explain(None)[0].reasons
    assert first.text.startswith("Mill costs at least 15 of lateness.")
    assert second.text == "More of Saw, in the same hours, gained nothing in a trial."


def test_the_critical_path_runs_through_machines_and_crews():
    assert [key.job for key in queue().desk.critical()] == ["A", "D", "B"]


@pytest.mark.parametrize("title", [EXAMPLES[0].title, "Assembly plant", "Heat treatment"])
def test_the_causes_of_an_order_cover_its_time_once(title):
    made = built(load(next(each for each in EXAMPLES if each.title.startswith(title)).path))
    accounts = Accounts(made.plan, made.schedule)
    for account in map(accounts.of, accounts.orders):
        spans = sorted(span for share in account.shares for span in share.spans)
        assert [account.start, *(end for _, end in spans)] == [*(a for a, _ in spans), account.end]


def test_remedies_are_tried_and_become_scenarios():
    made = built(study(**ONLY_CAUSES["skill", "Weld"] | {"Jobs": "job, due\nA, 9\nB, 9"}))
    (remedy,) = made.desk._remedies(None)
    assert remedy.scenario == "A second person with Weld"
    assert remedy.summary == "Tardiness falls by 2, late orders 1 → 0."
    after = made.accept(remedy)
    assert (after.valid, after.score[0]) == (True, 0)
    assert after.document._scenarios.names == ["Base", remedy.scenario]


def test_a_machine_without_a_queue_may_be_short_of_hours():
    made = study(
        Settings="setting, value\nstart, 2027-03-15 06:00",
        Shifts="shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00\nLate, Mon-Fri, 14:00, 22:00",
        Machines="machine, shifts\nMill, Day; Late\nQC, Day",
        Routes="route, step, machine, duration\nA, 1, Mill, 10 h\nA, 2, QC, 1 h",
        Jobs="job, due\nA, 2027-03-15 22:00",
    )
    assert [each.scenario for each in built(made).desk._remedies(None)] == ["QC in shift Late too"]


def test_a_late_order_may_be_expedited_or_given_a_saturday():
    made = study(
        Settings="setting, value\nstart, 2027-03-19 06:00",
        Shifts="shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00",
        Machines="machine, shifts\nM, Day",
        Workers="worker, skills, shifts\nAnn, Weld, Day",
        Routes="route, step, machine, duration, skills\nP, 1, M, 8 h, Weld",
        Jobs="job, route, due, weight\nA, P, 2027-03-19 14:00, 2\nB, P, 2027-03-21 14:00, 1",
    )
    remedies = {each.scenario: each.summary for each in built(made).desk._remedies(Key("B", "1"))}
    assert list(remedies) == ["A Saturday shift on M", "Expedite B"]
    assert remedies["Expedite B"].startswith("B is on time. Tardiness rises")
