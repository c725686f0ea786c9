import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np

from ganttry.engine.kernels import below, by_bare_reference, compiled, kernel, new_dice, uniform

KERNEL = """
from ganttry.engine.kernels import kernel
from limits import MOST

@kernel
def capped(number):
    return min(number, MOST)
"""
SCRIPT = """
import numba, sys
numba.__version__ += sys.argv[1]
from ganttry.engine.kernels import compiled, is_cached
from capping import capped
print(is_cached(capped), compiled(capped)(100))
"""


def test_the_cache_follows_constants_and_the_compiler_but_not_dates(tmp_path):
    def run(most, version=""):
        (tmp_path / "limits.py").write_text(f"MOST = {most}")
        (tmp_path / "capping.py").write_text(KERNEL)
        environment = os.environ | {"GANTTRY_KERNEL_CACHE": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", SCRIPT, version]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    assert [run(5), run(5), run(7), run(7, ".1")] == ["False 5", "True 5", "False 7", "False 7"]


def test_random_numbers_are_even_and_the_same_when_compiled():
    dice, array = new_dice(3), np.array(new_dice(3))
    drawn = [uniform(dice) for _ in range(2000)]
    assert drawn == [compiled(uniform)(array) for _ in range(2000)]
    assert 0.47 < np.mean(drawn) < 0.53
    assert {below(dice, 3) for _ in range(100)} == {0, 1, 2}


class Tables(NamedTuple):
    pairs: np.ndarray
    sums: np.ndarray


@kernel
def _add_up(tables):
    tables.pairs[0] = tables.pairs[1]
    for row in range(len(tables.pairs)):
        tables.sums[row] = tables.pairs[row].left + tables.pairs[row].right
        tables.pairs[row].left = 0


@kernel
def _add_up_bare(tables):
    bare = by_bare_reference(tables)
    _add_up(bare)
    bare.sums[1] += 1


def test_bare_rows_are_read_and_written_in_place():
    pairs = np.array([(1, 0.5), (2, 1.5)], [("left", np.int64), ("right", np.float64)])
    tables = Tables(pairs, np.zeros(2))
    compiled(_add_up_bare)(tables)
    assert (tables.sums.tolist(), pairs.tolist()) == ([3.5, 4.5], [(0, 1.5), (0, 1.5)])
