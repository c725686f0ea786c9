"""Hours and rest, shifts in a row, skills, weekly work, fair shares and history."""

from datetime import UTC, date, datetime

import pytest

from ganttry.engine import Drag, Focus, Study
from ganttry.plugins.timetabling.rostering.plan import Duty, Share
from ganttry.plugins.timetabling.rostering.solvers import Automatic
from support import document, errors, perform
from support.rosters import heard, letters, tables, week

HOURS = "shift, from, to\nE, 06:00, 14:00\nL, 14:00, 22:00\nN, 22:00, 06:30"


def settings(start="2027-03-01", days=7, **more):
    rows = {"start": start, "days": days, "timezone": "Europe/Berlin"} | more
    return "\n".join(["setting, value", *(f"{k.replace('_', ' ')}, {v}" for k, v in rows.items())])


def broken(made):
    return [problem.text for problem in made.verdict.problems if not problem.warning]


def optimum(made):
    said = heard(Automatic(), made.plan)
    assert "optimal" in said
    return said["schedule"][-1]


def test_eleven_hours_of_rest_keep_an_early_from_following_a_late():
    made = week(
        {"Ann": "LE."},
        Settings=settings(days=3, rest="11 h"),
        Shifts=HOURS,
        Workers="worker\nAnn",
        Cover="day, shift, people\n2027-03-01, L, 1\n2027-03-02, E, 1",
    )
    assert broken(made) == ["Ann starts E on Tue 2 Mar only 8 h after L, but rest is 11 h."]
    assert optimum(made) == 100


@pytest.mark.parametrize(("saturday", "penalty"), [("2027-03-20", 0), ("2027-03-27", 100)])
def test_rest_is_an_hour_shorter_on_the_night_that_the_clocks_go_forward(saturday, penalty):
    made = week(
        {"Ann": "LE"},
        Settings=settings(saturday, 2, rest="8 h"),
        Shifts=HOURS,
        Workers="worker\nAnn",
        Cover="day, shift, people\nSat, L, 1\nSun, E, 1",
    )
    assert (made.valid, optimum(made)) == (not penalty, penalty)


def test_shifts_never_overlap_and_a_long_rest_reaches_past_a_day_off():
    made = week({"Ann": "NE.N.E."}, Settings=settings(rest="24 h"), Shifts=HOURS)
    assert broken(made) == [
        "Ann starts E on Tue 2 Mar before N has ended.",
        "Ann starts E on Sat 6 Mar only 23 h 30 min after N, but rest is 24 h.",
    ]


def test_an_event_has_the_real_times_of_its_shift():
    made = week({"Ann": "N"}, Settings=settings("2027-03-27"), Shifts=HOURS)
    (event,) = made.desk.calendars()["Ann"]
    assert event.start == datetime(2027, 3, 27, 21, tzinfo=UTC)
    assert event.end == datetime(2027, 3, 28, 4, 30, tzinfo=UTC)
    assert ("Hours", "22:00–06:30") in made.desk.describe(Duty("Ann", 0, "N"))


def test_two_nights_in_a_row_leave_the_third_open():
    made = week(
        {"Ann": "NNN"},
        Settings=settings(days=3),
        Shifts="shift, length, max in a row\nN, 8 h, 2",
        Workers="worker\nAnn",
        Cover="shift, people\nN, 1",
    )
    assert broken(made) == ["Ann works N for 3 days from Mon 1 Mar, but max in a row is 2."]
    assert optimum(made) == 100


def test_a_skill_is_counted_among_the_people_of_a_shift():
    made = week(
        {"Ann": "EEEEEE.", "Bob": "......E"},
        Workers="worker, skills\nAnn, Senior\nBob",
        Cover="shift, people, skill, under\nE, 1,,\nE, 1, senior, 30",
    )
    assert made.verdict.measures["penalty"] == 30
    assert made.problems[0].text == "E has too few people with Senior on day 6 (0 of 1)."
    assert [cover.name for cover in made.desk.chart("Roster").covers] == ["E", "E (Senior)", "L"]
    assert made.desk.explain(None)[0].title == "Too few people: 30"


def test_one_person_with_two_skills_does_not_fill_two_places():
    made = week(
        {"Ann": "EEEEEEE"},
        Workers="worker, skills\nAnn, Nurse; Aide\nBob, Aide",
        Cover="shift, people, skill\nE, 1, Nurse\nE, 1, Aide",
    )
    assert (made.verdict.measures["penalty"], optimum(made)) == (700, 0)


def test_a_week_counts_history_and_leave_and_one_cut_short_is_never_too_short():
    made = week(
        {"Ann": "EE...E......E"},
        Settings=settings("2027-03-03", 13),
        Shifts=HOURS,
        Workers="worker, min weekly work, max weekly work\nAnn, 24 h, 24 h",
        History="worker, day, shift\nAnn, 2027-03-01, E\nAnn, 2027-03-02, E",
        Days_off="worker, day, counts as\nAnn, 2027-03-09, 8 h",
    )
    assert broken(made) == [
        "Ann works 32 h in the week from Mon 1 Mar, but max weekly work is 24 h.",
        "Ann works 16 h in the week from Mon 8 Mar, but min weekly work is 24 h.",
    ]
    assert optimum(made) == 100 * (13 - 1 - 2 - 1)


@pytest.mark.parametrize(
    ("history", "line", "finding"),
    [
        ("..EEE", "E......", "works for 4 days from day -3, but max days on is 3"),
        ("....E", ".......", "works for 1 day from day -1, but min days on is 2"),
        ("...EL", "E......", "works E on day 0, which may not follow L"),
        ("EEEE.", "EE.....", None),
        ("E", ".......", None),
    ],
)
def test_runs_go_on_from_history_whose_own_faults_are_past(history, line, finding):
    rows = (f"Ann, {day}, {shift.strip('.')}" for day, shift in enumerate(history, -len(history)))
    made = week(
        {"Ann": line},
        Workers="worker, min days on, max days on\nAnn, 2, 3",
        History="\n".join(["worker, day, shift", *rows]),
    )
    assert broken(made) == ([f"Ann {finding}."] if finding else [])


@pytest.mark.parametrize(
    ("workers", "history", "shares"),
    [
        ("Ann\nBob\nCy", "", ["4 or 5"] * 3),
        ("Ann, 160\nBob, 80\nCy, 40", "", ["8", "4", "2"]),
        ("Ann\nBob, , E\nCy, , , L: 2", "", ["12", "None", "2"]),
        ("Ann\nBob\nCy, , E", "Ann, -1, L\nAnn, -2, L", ["6", "8", "None"]),
        ("Ann, 80\nBob, 80\nCy, 80, L, , 80", "", ["2", "2", "None"]),
    ],
)
def test_shares_follow_contracts_limits_and_history(workers, history, shares):
    plan = week(
        Settings="setting, value\ndays, 14\nfair share, l",
        Workers=f"worker, max work, shifts, max shifts, min work\n{workers}",
        Cover="shift, people\nL, 1",
        History=f"worker, day, shift\n{history}",
    ).plan
    assert [str(worker.shares.get("L")) for worker in plan.workers.values()] == shares


def test_unfair_weekends_cost_and_are_explained():
    made = week({"Ann": "E" * 14}, Settings="setting, value\ndays, 14\nfair share, Weekends")
    assert made.plan.workers["Bob"].shares == {None: Share(1, 1, 10)}
    assert [reason.text for reason in made.desk.explain(None)[0].reasons] == [
        "Ann has 2 weekends for a fair share of 1, which costs 10.",
        "Bob has 0 weekends for a fair share of 1, which costs 10.",
    ]
    assert (made.verdict.measures["penalty"], optimum(made)) == (20, 0)


@pytest.mark.parametrize(
    ("changed", "error"),
    [
        ({"Shifts": "shift, from, to\nE, 6:00, 25:00"}, 'to: "25:00" is not a time of day'),
        ({"Shifts": "shift, length, from\nE, 8 h, 6:00"}, "to: a shift with hours needs both"),
        ({"Shifts": "shift\nE"}, "length: give the length or"),
        (
            {
                "Settings": settings(rest="11 h"),
                "Shifts": "shift,length,from,to\nE,8h\nL,,1:00,2:00",
            },
            'row 2, from: the setting "rest" needs both',
        ),
        ({"Settings": settings(rest="soon"), "Shifts": HOURS}, '"soon" is not a duration'),
        ({"Settings": settings(fair_share="Weeknds")}, 'Did you mean "weekends"?'),
        (
            {
                "Settings": settings(days=364),
                "Shifts": "shift, length\nE, 480\n"
                + "\n".join(f"S{n}, {240 + n * n}" for n in range(20)),
                "Workers": "worker, max weekly work\nAnn, 48 h",
            },
            "Round the lengths",
        ),
        ({"Cover": "shift, people, skill\nE, 1, Senior"}, 'no worker with the skill "Senior"'),
        ({"History": "worker,day,shift\nAnn,2027-02-28,E\nAnn,2027-02-28,L"}, "another row for"),
    ],
)
def test_an_unreadable_rule_is_named(changed, error):
    (found,) = errors(Study.of(document(**tables(**{"Settings": settings()} | changed))))
    assert error in found


def test_what_earlier_plans_kept_as_notes_stays_so():
    made = week(Settings="setting, value\ndays, 7\nrest, 11 h", History="version, by\n1, Ann")
    assert [(problem.warning, problem.place.table) for problem in made.problems] == [
        (True, "Settings"),
        (True, "History"),
    ]


def swap(made):
    return made.desk.drag(Drag("Roster", Duty("Ann", 0, "E"), 1, "Ann", "Ann"))


def test_a_shift_left_unfilled_is_a_harm_and_is_offered_to_whoever_minds_least():
    made = week(
        {"Ann": "E......"},
        Workers="worker\nAnn\nBob\nCy",
        Requests="worker, day, wish\nAnn, 0; 1, off\nBob, 0, off",
    )
    proposal = swap(made)
    assert proposal.harms == (
        "E on day 0 is left with 0 of 1.",
        "Ann asked for a day off on day 1.",
    )
    (offer,) = proposal.offers
    assert offer.title == "Give E on day 0 to Cy"
    taken = offer.perform({})
    after = made.accept(proposal).accept(taken)
    assert (letters(after, "Ann"), letters(after, "Cy"), taken.harms) == (".E.....", "E......", ())


def test_a_stand_in_has_the_skill_that_is_missing():
    made = week(
        {"Ann": "E......"},
        Workers="worker, skills, max work\nAnn, Senior, 8\nBob\nCy, Senior",
        Cover="shift, people, skill\nE, 1,\nE, 1, Senior",
    )
    assert [offer.title for offer in swap(made).offers] == ["Give E (Senior) on day 0 to Cy"]


@pytest.mark.parametrize(("most", "line"), [(8, "E......"), (0, None)])
def test_a_stand_in_whose_line_must_change_is_searched_for(most, line):
    made = week(
        {"Ann": "E......", "Bob": "....L.." if most else ""},
        Workers=f"worker, max work\nAnn, 8\nBob, {most}",
    )
    (offer,) = (proposal := swap(made)).offers
    assert offer.title == "Find someone for E on day 0"
    taken = offer.perform({})
    assert taken.refusal.startswith("Nobody was found") == (line is None)
    assert letters(made.accept(proposal).accept(taken), "Bob") == (line or ".......")


def test_the_next_roster_begins_where_this_one_ends():
    made = week(
        {"Ann": "......L"},
        Settings=settings(rest="11 h"),
        Shifts=HOURS,
        Requests="worker, day, wish\nAnn, 2027-03-02; Fri, off\nBob, 2027-03-03, off",
    )
    after = made.accept(perform(made, "Begin the next roster", Focus()))
    ann = after.plan.workers["Ann"]
    assert (after.plan.period.first, after.plan.days_before) == (date(2027, 3, 8), 7)
    assert (ann.history, [request.day for request in ann.requests]) == ({-1: "L"}, [4])
    assert not [problem for problem in after.problems if problem.place]
    assert "only 8 h after L" in perform(after, "Give E", Focus(row="Ann", time=0)).refusal
