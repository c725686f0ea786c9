"""The week of each teacher, room and curriculum, as it hangs on a door."""

from collections.abc import Hashable, Sequence

from ganttry.engine.charts import Listing

from ..plan import CoursePlan, Lecture, Timetable
from .sheets import Subject, capital, subjects_of


def reports(plan: CoursePlan) -> dict[str, tuple[str, Sequence[Subject]]]:
    """By its name: what each page of a report is about, and those."""
    sorts = subjects_of(plan).items()
    return {f"Timetables by {one.lower()}": (one, some) for (_, one), some in sorts if some}


def report(plan: CoursePlan, timetable: Timetable, name: str) -> Listing:
    (sort, subjects), week = reports(plan)[name], plan.week
    named, days = {subject.name: subject for subject in subjects}, range(len(week.days))

    def lines(page: str) -> list[tuple[Hashable, Sequence[str]]]:
        cells: list[list[str]] = [[] for _ in week.slots]
        for lecture in filter(named[page].has, timetable):
            cells[lecture.slot] += _about(plan, lecture, sort)
        return [
            (
                at,
                [
                    capital(week.periods.show(at)),
                    *("\n".join(cells[week.slot(d, at)]) for d in days),
                ],
            )
            for at in range(len(week.periods))
        ]

    return Listing(
        sort, list(named), ["Period", *(capital(week.days.show(d)) for d in days)], lines
    )


def _about(plan: CoursePlan, lecture: Lecture, sort: str) -> list[str]:
    """All but what the page is about."""
    facts = {"Room": lecture.room, "Teacher": ", ".join(plan.courses[lecture.course].teachers)}
    return [lecture.course, *(text for each, text in facts.items() if text and each != sort)]
