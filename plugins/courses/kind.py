"""The course plan as a kind of plan."""

from collections.abc import Mapping, Sequence

from ganttry.engine import Desk, Kind, Objective, Problem, Sample, Study, Verdict
from ganttry.engine.tables import Document, Reader, Table

from .check import check
from .obstacles import obstacles
from .placing import as_much_as_fits
from .plan import CoursePlan, Timetable
from .reading import read_plan, read_timetable
from .tables import COURSES, LECTURES, SETTINGS, TABLES


class CourseKind(Kind[CoursePlan, Timetable]):
    name = "courses"
    title = "Course plan"
    tables = TABLES

    def claims(self, document: Document) -> bool:
        return any(COURSES.is_called(table.name) for table in document)

    def blank(self) -> Document:
        rows = [("name",), ("days", "Mon-Fri"), ("periods", "08:00; 10:00; 12:00; 14:00; 16:00")]
        return super().blank().with_tables(SETTINGS.filled(rows))

    def read_plan(self, reader: Reader) -> CoursePlan | None:
        return read_plan(reader)

    def read_schedule(self, plan: CoursePlan, reader: Reader) -> Timetable | None:
        return read_timetable(plan, reader)

    def write_schedule(self, plan: CoursePlan, schedule: Timetable) -> Sequence[Table]:
        order = {course: at for at, course in enumerate(plan.courses)}
        lectures = sorted(schedule, key=lambda lecture: (order.get(lecture.course, -1), lecture))
        rows = ((each.course, each.room, *plan.week.cells(each.slot)) for each in lectures)
        return [LECTURES.filled(rows)]

    def objective(self, plan: CoursePlan) -> Objective:
        return Objective(({"penalty": 1},))

    def check(self, plan: CoursePlan, schedule: Timetable) -> Verdict:
        return check(plan, schedule)

    def features(self, plan: CoursePlan) -> Mapping[str, str]:
        return {"pins": "pins"} if any(course.pins for course in plan.courses.values()) else {}

    def obstacles(self, plan: CoursePlan) -> Sequence[Problem]:
        return obstacles(plan)

    def salvage(self, plan: CoursePlan) -> Timetable | None:
        return as_much_as_fits(plan) or None

    def samples(self) -> Sequence[Sample]:
        from .samples import samples

        return samples()

    def desk(self, study: Study) -> Desk:
        from .desk import CourseDesk

        return CourseDesk(study)
