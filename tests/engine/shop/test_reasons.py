from ganttry.engine import load
from ganttry.engine.shop import Key
from ganttry.resources import EXAMPLES
from support import built, study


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


def test_every_moment_of_waiting_has_its_cause():
    why_not_earlier, why_late = queue().desk.explain(Key("B", "1"))
    assert [(reason.text, reason.spans) for reason in why_not_earlier.reasons[1:]] == [
        ("It waited 4 for Jig, held by A.", ((0, 4),)),
        ("It waited 3 for M, busy with C.", ((6, 9),)),
        ("It waited 2 for M to come on shift.", ((4, 6),)),
        ("It waited 2 for someone with Weld, busy with D.", ((9, 11),)),
    ]
    assert why_late.title == "B is 6 late"


def test_an_operation_that_nothing_holds_back_says_so():
    made = study(
        Routes="route, step, machine, duration\nA, 1, M, 2",
        Schedule="job, step, machine, start, end\nA, 1, M, 5, 7",
    )
    reason = made.desk.explain(Key("A", "1"))[0].reasons[0]
    assert reason.text == "Nothing keeps it from starting at 0. Try Compress."


def test_the_summary_names_bottlenecks_and_late_orders():
    bottlenecks, late = queue().desk.explain(None)
    assert "1 operation waited 4 for Jig" in " ".join(r.text for r in bottlenecks.reasons)
    assert late.reasons[0].text == "B is 6 late: 1 waited 4 for Jig, held by A."


def test_the_critical_path_runs_through_machines_and_crews():
    assert [key.job for key in queue().desk.critical()] == ["A", "D", "B"]


def test_waits_add_up_to_the_time_between_ready_and_start():
    made = built(load(EXAMPLES[0].path))
    for job in list(made.plan.jobs.values())[:20]:
        first = job.operations[0].key
        reasons = made.desk.explain(first)[0].reasons
        waited = sum(end - start for reason in reasons for start, end in reason.spans)
        assert waited == made.schedule.work[first][0].start - job.release
