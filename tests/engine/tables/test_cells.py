import pytest

from ganttry.engine import adopt
from support import MONDAY, document, errors, study


def work(duration, header="duration", settings=MONDAY, more=""):
    routes = f'route, step, machine, {header}\nA, 1, M, "{duration}"\n{more}'
    made = adopt(document(Routes=routes, Settings=settings))
    return made.plan.operations["A", "1"].modes[0].work if made.plan else errors(made)[0]


def due(*texts, settings=MONDAY):
    jobs = "job, route, due\n" + "\n".join(f'J{n}, A, "{t}"' for n, t in enumerate(texts))
    made = adopt(document(Routes="route, step, duration\nA, 1, 5", Jobs=jobs, Settings=settings))
    return made.plan.clock.iso(made.plan.jobs["J0"].due) if made.plan else errors(made)[0]


@pytest.mark.parametrize(
    "text", ["90", "1:30", "01:30:00", "1.5 h", "1,5 h", "90 min", "1h 30min", "1h30", "89.2"]
)
def test_an_hour_and_a_half_in_any_spelling(text):
    assert work(text) == 90


def test_a_unit_in_the_header_applies_to_bare_numbers():
    assert work("1.5", "Duration (h)") == 90
    assert work("45 min", "Duration (h)") == 45


def test_a_spreadsheets_rounding_does_not_add_a_minute():
    assert work("0.666666666666667", "duration (h)") == 40


@pytest.mark.parametrize(
    ("text", "cause"),
    [("-5", "is negative"), ("soon", "is not a duration"), ("1e18", "is too large")],
)
def test_a_bad_duration_is_named_with_its_place(text, cause):
    assert work(text).startswith(f'Routes, row 2, duration: "{text}" {cause}')


@pytest.mark.parametrize("text", ["1:30", "2 h"])
def test_an_undated_plan_takes_no_units(text):
    assert 'Add the setting "start"' in work(text, settings="setting, value")


def test_a_number_that_could_mean_two_things_is_not_guessed():
    assert "is ambiguous" in work("1,234")
    assert work("1,234", settings=MONDAY + "    decimal, point") == 1234
    assert work("1,234", more='B, 1, M, "2,5"') == 2


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-19 16:00",
        "2027-03-19T15:00Z",
        "2027-03-19T16:00:00+01:00",
        "2027/03/19 16:00",
        "19.03.2027 16:00",
        "19/03/27 16:00",
        "3/19/2027 4:00 PM",
        "Fri 19 Mar 2027 4 pm",
        "March 19, 2027 16:00",
        "19-Mar-27 16:00",
    ],
)
def test_a_date_in_any_spelling(text):
    assert due(text) == "2027-03-19T16:00+01:00"


def test_a_date_that_could_mean_two_days_is_not_guessed():
    assert "is ambiguous" in due("03/04/2027")
    assert "is ambiguous" in due("03/04/2027", "25/03/2027", "03/26/2027")
    assert due("03/04/2027", "25/03/2027") == "2027-04-03T00:00+02:00"
    assert due("03/04/2027", settings=MONDAY + "    date order, month first").startswith("2027-03")


def test_times_that_a_clock_change_skips_or_repeats():
    assert "does not exist" in due("2027-03-28 02:30")
    assert "happens twice" in due("2027-10-31 02:30")
    assert due("2027-10-31 02:30+01:00") == "2027-10-31T02:30+01:00"


def test_names_match_whatever_their_case_spacing_or_synonym():
    made = study(ROUTES="Order, Operation, WORK_CENTRE, Processing Time, Qty\nA, 1, M, 5, 3")
    assert made.plan.jobs["A"].quantity == 3
    assert made.plan.operations["A", "1"].modes[0].machine == "M"


def test_an_unknown_column_is_kept_and_named():
    made = study(Routes="route, step, duration, colour\nA, 1, 5, red")
    assert [f.text for f in made.faults] == [
        "Routes, colour: this column is not used, and is kept as a note."
    ]
    assert made.document.get("Routes").rows == (("A", "1", "5", "red"),)


def test_the_days_of_a_roster_give_their_order_away():
    made = study(
        Settings="setting, value\nstart, 2027-02-22\ndays, 14",
        Shifts="shift, length\nDay, 8 h",
        Workers="worker\nAda",
        Cover="day, shift, people\n28/02/2027; 01/03/2027, Day, 1",
    )
    assert (made.kind.name, made.faults) == ("roster", ())
