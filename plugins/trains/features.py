"""What a rail plan asks of a solver, derived from its content."""

from collections import Counter

from .plan import RailPlan

FEATURES = {
    "network": "a line that branches",
    "part way": "trains that use part of the line",
    "double track": "double track",
    "more tracks": "sections with more than two tracks",
    "headways": "headways",
    "block signals": "block signals",
    "capacities": "stations with a limited number of tracks",
    "classes": "run times that differ between trains",
    "stops": "stops",
    "earliest": "earliest departures",
    "closures": "closures",
    "pins": "pins",
    "priorities": "several objectives in order of priority",
    "makespan": "the objective makespan",
    "tardiness": "the objective tardiness",
}
"""Every feature's name, and the words for it in a sentence."""


def features(plan: RailPlan) -> dict[str, str]:
    """The features that the plan has."""
    sections, trains = plan.sections.values(), plan.trains.values()
    legs = [leg for train in trains for leg in train.legs]
    present = {
        "network": not _is_one_line(plan),
        "part way": any(len(train.legs) < len(sections) for train in trains),
        "double track": any(section.tracks > 1 for section in sections),
        "more tracks": any(section.tracks > 2 for section in sections),
        "block signals": any(section.block_signals for section in sections),
        "headways": any(section.headway for section in sections),
        "capacities": any(
            plan.stations[leg.origin].tracks is not None for t in trains for leg in t.legs[1:]
        ),
        "classes": any(leg.run_time != plan.sections[leg.section].run_time for leg in legs),
        "stops": any(leg.dwell for leg in legs),
        "earliest": any(leg.earliest for leg in legs),
        "closures": any(section.closures for section in sections),
        "pins": any(leg.pinned is not None for leg in legs),
        "priorities": len(plan.objective.terms) > 1,
    }
    found = {name for name, is_present in present.items() if is_present} | plan.objective.measures
    return {name: words for name, words in FEATURES.items() if name in found}


def _is_one_line(plan: RailPlan) -> bool:
    import networkx

    neighbours = Counter(station for ends in plan.sections for station in ends)
    return max(neighbours.values()) <= 2 and networkx.is_tree(networkx.Graph(list(plan.sections)))
