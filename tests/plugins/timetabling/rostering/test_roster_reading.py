import pytest

from ganttry.engine import InputError, Study, adopt, load, save
from ganttry.plugins.timetabling.rostering.kind import RosterKind
from ganttry.plugins.timetabling.rostering.plan import Need, Request, Worker
from ganttry.resources import EXAMPLES
from support import document, errors
from support.rosters import tables, week

DATED = "setting, value\nstart, 2027-03-26\ntimezone, Europe/Berlin\ndays, 7"
TEXT = """\
# Two days
SECTION_HORIZON
2

SECTION_SHIFTS
D,480,

SECTION_STAFF
D,D=1,960,480,5,2,3,1

SECTION_DAYS_OFF
D,1

SECTION_SHIFT_ON_REQUESTS
D,0,D,2

SECTION_SHIFT_OFF_REQUESTS

SECTION_COVER
0,D,1,100,1
1,D,-0,50,2
"""


def test_of_the_examples_only_the_ward_is_a_roster_plan():
    assert [e.name for e in EXAMPLES if load(e.path).kind.name == "roster"] == ["ward"]


def test_a_new_plan_asks_for_shifts_and_workers():
    kind = RosterKind()
    assert errors(Study.of(kind.blank())) == [
        "Shifts: add at least one shift.",
        "Workers: add at least one worker.",
    ]


def test_a_table_may_go_by_a_synonym():
    given = tables(Staff="nurse\nAnn")
    del given["Workers"]
    assert list(adopt(document(**given)).plan.workers) == ["Ann"]


def test_a_date_outranks_a_weekday_which_outranks_every_day():
    cover = "day, shift, people\n2027-03-28, E, 3\nSat-Sun, E, 2\n, E, 1"
    plan = week(Settings=DATED, Cover=cover).plan
    assert [plan.need(day, "E").people for day in range(4)] == [1, 2, 3, 1]


def test_leave_counts_as_work_only_inside_the_roster():
    leave = "worker, day, last day, counts as\nAnn, 2027-03-20, 2027-03-29, 7.5 h"
    ann = week(Settings=DATED, Days_off=leave).plan.workers["Ann"]
    assert (ann.days_off, ann.credit) == ({0, 1, 2, 3}, 4 * 450)


def test_a_day_outside_the_roster_is_left_out_with_a_warning():
    made = week(Pins="worker, day, shift\nAnn, 9, E")
    assert made.plan.workers["Ann"].pins == {}
    assert made.faults[0].text.startswith('Pins, row 2, day: "9" is not in the roster')


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"Settings": "setting, value\nname, x"}, 'Settings: add the setting "days"'),
        ({"Settings": "setting, value\ndays, 0"}, "Settings, row 2, value: a roster has from 1"),
        ({"Workers": "worker\nAnn\nAnn"}, 'Workers, row 3, worker: "Ann" is listed twice.'),
        ({"Workers": "worker, max shifts\nAnn, E"}, 'Workers, row 2, max shifts: "E" is not a'),
        ({"Workers": "worker, shifts\nAnn, N"}, 'Workers, row 2, shifts: there is no shift "N".'),
        ({"Cover": "shift, people\nE, 1\nE, 2"}, "Cover, row 3, day: E on day 0 is in an earlier"),
        ({"Cover": "day, shift, people\nsoon, E, 1"}, 'Cover, row 2, day: "soon"'),
        ({"Cover": "shift, people, under\nE, 1, 5000000"}, "Cover, row 2, under: 5,000,000 is too"),
        ({"Pins": "worker, day\nAnne, 1"}, 'Pins, row 2, worker: there is no worker "Anne". Did'),
        ({"Pins": "worker, day, shift\nAnn, 1, E\nAnn, 1,"}, "Pins, row 3, day: Ann already has"),
        ({"Days_off": "worker, day, last day\nAnn, 3, 1"}, "Days_off, row 2, last day: "),
    ],
)
def test_a_fault_names_its_place(changed, message):
    (error,) = errors(adopt(document(**tables(**changed))))
    assert error.startswith(message)


@pytest.mark.parametrize("name", ["plan", "plan.xlsx", "plan.ganttry"])
def test_a_dated_roster_survives_saving(tmp_path, name):
    made = week({"Ann": "EE.L..E"}, Settings=DATED)
    save(made, tmp_path / name)
    assert load(tmp_path / name).schedule == made.schedule
    assert made.document.get("Roster").rows[2] == ("Ann", "2027-03-29", "L")


def opened(tmp_path, text):
    (tmp_path / "ward.dat").write_text(text, newline="\r\n")
    return load(tmp_path / "ward.dat")


def test_a_benchmark_file_is_known_by_its_content(tmp_path):
    plan = opened(tmp_path, TEXT).plan
    assert plan.cover == {(0, "D"): Need(1, 100, 1), (1, "D"): Need(0, 50, 2)}
    assert plan.workers["D"] == Worker(
        "D", {"D": 1}, 480, 960, 2, 5, 3, 1, frozenset({1}), requests=(Request(0, "D", True, 2),)
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("960,480,", "960,", "line 9: there should be 8 values, not 7"),
        ("D,480", "D,eight", 'line 6: value 2 is "eight"'),
        ("SECTION_STAFF", "SECTION_STUFF", "line 8: SECTION_STUFF is not a known section"),
        ("D,0,D,2", "X,0,D,2", 'row 15, worker: there is no worker "X"'),
    ],
)
def test_a_damaged_file_names_the_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        opened(tmp_path, TEXT.replace(old, new))


def test_a_file_cut_anywhere_is_refused(tmp_path):
    for end in range(TEXT.index("SECTION_SHIFTS"), len(TEXT) - 1, 3):
        with pytest.raises(InputError):
            opened(tmp_path, TEXT[:end])
