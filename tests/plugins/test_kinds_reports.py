"""What the other kinds of plan hand out."""

from datetime import date

from support import study


def lines(made, name, page=None):
    listing = made.desk.report(name)
    found = listing.lines(page or listing.pages[0])
    return [dict(zip(listing.columns, cells, strict=True)) for _, cells in found]


def test_a_train_that_waits_for_another_is_late_for_that_reason():
    line = study(
        Settings="setting,value\nstart,2027-05-03 06:00",
        Stations="station\nA\nB",
        Sections="from,to,tracks,run time\nA,B,1,10",
        Trains="train,from,to,due\nUp,A,B,2027-05-03 06:10\nDown,B,A,2027-05-03 06:15",
        Timetable="""train,station,arrival,departure
            Up,A,,2027-05-03 06:00
            Up,B,2027-05-03 06:10,
            Down,B,,2027-05-03 06:10
            Down,A,2027-05-03 06:20,""",
    )
    (late,) = lines(line, "Late trains")
    assert (late["Train"], late["Late by"]) == ("Down", "5 min")
    assert "It waits 10 min at B for Up to clear" in late["Why"]
    leaves, comes = lines(line, "Station timetables", "A")
    assert (leaves["Day"], leaves["Train"]) == (date(2027, 5, 3), "Up")
    assert (f"{comes['Arrival']:%H:%M}", comes["Departure"]) == ("06:20", "")
    assert [call["Station"] for call in lines(line, "Train timetables", "Down")] == ["B", "A"]


def test_flights_that_mirror_each_other_share_the_passengers():
    day = study(
        Airlines="airline,flights\nA,1\nB,1", Departures="airline,departure\nB,0.25\nA,0.75"
    )
    flights = lines(day, "Flights and fares")
    assert [(f["Airline"], f["Share, %"]) for f in flights] == [("B", 50), ("A", 50)]


def test_a_teachers_week_has_the_room_and_a_rooms_week_the_teacher():
    faculty = study(
        Settings="setting,value\ndays,Mon-Tue\nperiods,08:00; 10:00",
        Rooms="room,capacity\nAula,50",
        Courses="course,teacher,lectures,students\nCalc,Ada,1,20",
        Lectures="course,day,period,room\nCalc,Tue,10:00,Aula",
    )
    free, taught = lines(faculty, "Timetables by teacher", "Ada")
    assert (free["Tue"], taught) == ("", {"Period": "10:00", "Mon": "", "Tue": "Calc\nAula"})
    assert lines(faculty, "Timetables by room", "Aula")[1]["Tue"] == "Calc\nAda"
