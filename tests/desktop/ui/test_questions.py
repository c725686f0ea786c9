FEED = {
    "agency": "agency_name,agency_timezone\nCoast,Europe/Berlin",
    "routes": "route_id,route_type\nLocal,2",
    "calendar_dates": "service_id,date,exception_type\ns,20270301,1\ns,20270305,1",
    "trips": "route_id,service_id,trip_id\nLocal,s,1",
    "stops": "stop_id\nA\nB",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "1,8:00:00,8:00:00,A,1\n1,8:10:00,8:10:00,B,2",
}


def test_a_formats_questions_are_asked_until_the_answers_do(planner, tmp_path):
    for name, text in FEED.items():
        (tmp_path / f"{name}.txt").write_text(text)
    offered = []

    def typing(date):
        def answer(form):
            offered.append(form.editors["date"].text())
            form.editors["date"].setText(date)
            planner.push(form, "OK")

        return answer

    with planner.answering(typing("2027-03-04"), typing("2027-03-05")) as texts:
        planner.window.files.open(tmp_path)
    assert offered == ["2027-03-01", "2027-03-04"]
    assert "no train runs on Thursday 2027-03-04" in texts[1]
    assert planner.plan.study.plan.name == "Coast 2027-03-05"

    with planner.answering("Cancel"):
        planner.window.files.open(tmp_path)
    assert planner.plan.study.plan.name == "Coast 2027-03-05"
