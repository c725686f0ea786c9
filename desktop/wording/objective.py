"""The terms of a study's objective, in the planner's words and units."""

from ganttry.engine import Objective, Study
from ganttry.engine._study import term_in_units


def term_name(study: Study, at: int) -> str:
    return str(Objective((study.kind.objective(study.plan).terms[at],))).capitalize()


def term_value(study: Study, at: int, value: float) -> str:
    """With units, unless the term is a weighted sum."""
    kind, plan = study.kind, study.plan
    (measure, weight), *others = kind.objective(plan).terms[at].items()
    if others or weight != 1:
        return f"{float(term_in_units(study, at, value)):,.10g}"
    return kind.show_measure(plan, measure, value)
