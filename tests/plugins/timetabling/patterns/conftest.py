import pytest

from ganttry.plugins.timetabling.patterns import SOLVERS


@pytest.fixture(params=SOLVERS, ids=lambda solver: solver.name)
def solver(request):
    return request.param
