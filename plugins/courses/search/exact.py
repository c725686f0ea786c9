"""The rules alone in CP-SAT, for a plan so tight that placing by eviction finds nothing."""

from collections import defaultdict

from ortools.sat.python import cp_model

from ganttry.engine import Run
from ganttry.engine.toolkit.cpsat import new_solver, solve_while
from ganttry.engine.words import listed

from ..board import Board
from ..plan import CoursePlan, Lecture, Timetable


def any_timetable(run: Run[CoursePlan, Timetable]) -> Timetable | None:
    """None if the time runs out, or once the run has been told that there is none."""
    model = _Model(run.plan)
    solver = new_solver(run.threads, run.seed, linear=True)
    status = solve_while(solver, model.cp, lambda: run.remaining > 0)
    if status == cp_model.INFEASIBLE:
        core = set(solver.sufficient_assumptions_for_infeasibility())
        names = [name for name, whole in model.whole.items() if whole.index in core or not core]
        run.prove_infeasible(
            f"The lectures of {listed(names)} cannot all be placed, given their teachers, "
            "curricula, rooms, unavailability and pins."
        )
    return model.timetable(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


class _Model:
    """Only a lecture that cannot use every open room chooses one. The others take what is left."""

    def __init__(self, plan: CoursePlan) -> None:
        self.plan, self.cp = plan, cp_model.CpModel()
        self.meets = {
            slot: {c: self.cp.new_bool_var("") for c in plan.courses if slot in plan.open_slots[c]}
            for slot in plan.week.slots
        }
        self.whole = {course: self.cp.new_bool_var("") for course in plan.courses}
        self.held: dict[Lecture, cp_model.IntVar] = {}
        self._give_every_lecture()
        for slot in plan.week.slots:
            self._keep_apart(slot)
            self._share_rooms(slot)

    def timetable(self, solver: cp_model.CpSolver) -> Timetable:
        board = Board(
            self.plan, tuple(each for each, var in self.held.items() if solver.value(var))
        )
        for slot, courses in self.meets.items():
            for course, meets in courses.items():
                if solver.value(meets) and slot not in board.of[course]:
                    free = (r for r in board.rooms_for(course, slot) if r not in board.at[slot])
                    _, room = min((board.room_cost(course, room), room) for room in free)
                    board.add(Lecture(course, slot, room))
        return tuple(board)

    def _give_every_lecture(self) -> None:
        for name, course in self.plan.courses.items():
            given = sum(self.meets[slot][name] for slot in self.plan.open_slots[name])
            self.cp.add(given == course.lectures).only_enforce_if(self.whole[name])
            for slot in course.pins:
                self.cp.add(self.meets[slot].get(name, 0) == 1).only_enforce_if(self.whole[name])
        self.cp.add_assumptions(self.whole.values())

    def _keep_apart(self, slot: int) -> None:
        meets = self.meets[slot]
        for group in self.plan.groups:
            self.cp.add_at_most_one(meets[course] for course in group.courses if course in meets)

    def _share_rooms(self, slot: int) -> None:
        empty, users = Board(self.plan), defaultdict(list)
        open_rooms = sum(slot not in room.closed for room in self.plan.rooms.values())
        self.cp.add(sum(self.meets[slot].values()) <= open_rooms)
        for course, meets in self.meets[slot].items():
            if len(rooms := empty.rooms_for(course, slot)) < open_rooms:
                choices = {room: self.cp.new_bool_var("") for room in rooms}
                self.cp.add(sum(choices.values()) == meets)
                for room, choice in choices.items():
                    self.held[Lecture(course, slot, room)] = choice
                    users[room].append(choice)
        for rivals in users.values():
            self.cp.add_at_most_one(rivals)
