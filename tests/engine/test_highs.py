from math import inf

import pytest

from ganttry.engine.toolkit.highs import Program


def always():
    return True


def knapsack():
    """The last two items are worth 11. The first and two thirds of the second are worth 13."""
    program = Program()
    items = [program.add_column(cost=-worth, whole=True) for worth in (9, 6, 5)]
    program.add_row(dict(zip(items, (4, 3, 3), strict=True)), most=6)
    return program


def test_a_program_can_be_relaxed_and_solved_whole_in_turn():
    program, heard = knapsack(), []
    assert program.relax().bound == pytest.approx(-13)
    outcome = program.minimise(heard.append, always, start=[1, 0, 0])
    assert outcome.bound == pytest.approx(-11)
    assert heard[-1].round().tolist() == outcome.values.round().tolist() == [0, 1, 1]
    assert program.relax().bound == pytest.approx(-13)


def test_a_column_joins_rows_that_are_there_and_changes_their_duals():
    program = Program()
    row = program.add_row({}, least=6)
    assert program.relax().bound == inf
    program.add_column(inf, cost=3, entries={row: 1})
    assert program.relax().duals.tolist() == [3]
    program.add_column(inf, cost=4, entries={row: 2})
    assert program.relax().duals.tolist() == [2]


def test_limits_and_costs_can_change():
    program = Program()
    columns = program.add_columns([5, 5], cost=[1, 2])
    rows = program.add_rows((0, columns, 1), least=[4])
    program.limit_rows(rows, least=7, most=inf)
    assert program.relax().values.tolist() == [5, 2]
    program.set_costs(columns[0], 3)
    assert program.relax().values.tolist() == [2, 5]
    program.limit_columns(columns, least=0, most=3)
    assert program.relax().bound == inf


def test_a_run_without_time_proves_nothing():
    assert knapsack().minimise(lambda values: None, always, seconds=0).bound <= -11


def test_a_row_on_an_unknown_column_is_refused():
    program = Program()
    with pytest.raises(ValueError, match="unknown"):
        program.add_rows((0, [3], 1), most=[1])


@pytest.mark.parametrize("place", ["on a solution", "in the search", "in a relaxation"])
def test_an_exception_in_a_callback_is_raised_as_itself(place):
    def fail(*_):
        raise KeyError("mine")

    program = knapsack()
    program.configure(presolve="off")
    with pytest.raises(KeyError, match="mine"):
        {
            "on a solution": lambda: program.minimise(fail, always),
            "in the search": lambda: program.minimise(len, fail),
            "in a relaxation": lambda: program.relax(fail),
        }[place]()
    assert program.minimise(len, always).bound == pytest.approx(-11)
