import pytest

from ganttry.engine import InputError, load, read

CLASSIC = [
    ("J1", "1", "M0", "3"),
    ("J1", "2", "M1", "2"),
    ("J2", "1", "M1", "4"),
    ("J2", "2", "M0", "0"),
]
FLEXIBLE = [
    ("J1", "1", "M1", "3"),
    ("J1", "1", "M2", "5"),
    ("J1", "2", "M2", "2"),
    ("J2", "1", "M1", "4"),
]


@pytest.fixture
def file(tmp_path):
    def write(text, name="shop"):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        "2 2\n0 3 1 2\n1 4 0 0\n",
        "# a comment, with; separators\n#\n 2   2\n\n 0  3\t1 2 \n1 4 0 0",
        "2 2\r\n0 3 1 2 -1 -1\r\n1 4 0 0 -1 -1\r\n",
    ],
)
@pytest.mark.parametrize("name", ["shop", "shop.txt", "shop.fjs"])
def test_a_classic_file_is_known_by_its_content(file, text, name):
    assert list(read(file(text, name)).get("Routes").rows) == CLASSIC


@pytest.mark.parametrize(
    "text",
    [
        "2 2 1.33\n2 2 1 3 2 5 1 2 2\n1 1 1 4\n",
        "2\t2\t1\n2  2 1 3\n2 5\t1 2 2 1\n1 1 4",
        "2 2\n2 2 1 3 2 5 1 2 2\n1 1 1 4\n",
    ],
)
def test_a_flexible_file_is_known_by_its_content(file, text):
    assert list(read(file(text)).get("Routes").rows) == FLEXIBLE


def test_flexible_machines_may_count_from_zero(file):
    assert list(load(file("1 2\n1 2 0 3 1 5\n")).plan.machines) == ["M0", "M1"]


def test_jobs_may_differ_in_length_and_revisit_a_machine(file):
    plan = load(file("2 2\n0 3 1 2 0 1\n1 4\n", "week 7.txt")).plan
    assert [len(job.operations) for job in plan.jobs.values()] == [3, 1]
    assert plan.name == "week 7"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2\n", "line 1: the file ends after 0 of its 2 jobs"),
        ("3 2\n0 3 1 2\n1 4 0 1\n", "line 3: the file ends after 2 of its 3 jobs"),
        ("2 2\n0 3 1 2\n1 4 0", "line 3: the line ends before the duration of job 2, step 2"),
        ("3 2\n0 3 1 2\n1 4 0 1\n0 5", "line 4: job 3 stops short"),
        ("2 2\n0 3 -1 -1\n1 4 0 1", "line 3: job 2 stops short"),
        ("1 2\n0 3 1 2\n1 4 0 1\n", "line 3: the file goes on after"),
        ("#\n2 2\n0 3 1 -2\n1 4 0 1\n", "line 3: the duration of job 1, step 2 is -2"),
        ("2 2\n0 3 1 2\n1 four 0 1\n", 'line 3: the duration of job 2, step 1 is "four"'),
        ("2 2\n0 3 2 2\n1 4 0 1\n", "line 2: the machine of job 1, step 2 is 2"),
        ("0 2\n", "line 1: the number of jobs is 0"),
        ("2 2 1\n", "line 1: the file ends before the number of steps of job 1"),
        ("2 2 1\n1 1 1 3\n2 1 2 4 1", "line 3: the file ends before the machine of job 2, step 2"),
        ("1 2 1\n1 0\n", "line 2: the number of machines of job 1, step 1 is 0"),
        ("1 2 1\n1 1 3 5\n", "line 2: the machine of job 1, step 1 is 3"),
        ("1 2 1\n1 1 1 5\n7\n", "line 3: the file goes on after"),
    ],
)
def test_damage_is_named_with_its_line(file, text, message):
    with pytest.raises(InputError, match=f"^shop, {message}"):
        read(file(text))


@pytest.mark.parametrize(
    ("path", "jobs", "operations"),
    [
        ("jsp/classic/orb07", 10, 100),
        ("jsp/large/dct-short-100-10000-1.txt", 2162, 10_000),
        ("fjsp/brandimarte/mk01.txt", 10, 55),
    ],
)
def test_published_files_have_their_published_size(data_folder, path, jobs, operations):
    plan = load(data_folder / path).plan
    assert (len(plan.jobs), len(plan.operations)) == (jobs, operations)
