"""The terms of a study's objective, in the planner's words and units."""

from ganttry.engine import Objective, Study


def term_name(study: Study, at: int) -> str:
    return str(Objective((study.kind.objective(study.plan).terms[at],))).capitalize()


def term_value(study: Study, at: int, value: float) -> str:
    """With units, unless the term is a weighted sum."""
    kind, plan = study.kind, study.plan
    (measure, weight), *others = kind.objective(plan).terms[at].items()
    if others or weight != 1:
        return f"{float(study._in_units(at, value)):,.10g}"
    return kind.show_measure(plan, measure, value)
