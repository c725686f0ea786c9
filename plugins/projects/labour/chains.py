"""Activities that can never run together, because each follows the one before."""

from ..project import Activity, Project


def chains(project: Project) -> list[list[int]]:
    """Runs of identical activities, each free to start as the last ends. Each is in just one."""
    by_last: dict[int, list[int]] = {}
    for index, activity in enumerate(project.activities):
        twins = (
            earlier
            for earlier, wait in activity.after
            if earlier in by_last and not wait and _alike(project.activities[earlier], activity)
        )
        twin = next(twins, None)
        by_last[index] = [index] if twin is None else [*by_last.pop(twin), index]
    return sorted(by_last.values())


def paths(project: Project) -> list[list[int]]:
    """The chains, joined end to end where the order of work allows."""
    found: list[list[int]] = []
    for chain in chains(project):
        before = [path for path in found if project.ancestors[chain[0]] >> path[-1] & 1]
        if before:
            max(before, key=lambda path: project.heads[path[-1]]).extend(chain)
        else:
            found.append(chain)
    return found


def _alike(one: Activity, other: Activity) -> bool:
    first, second = one.ways[0], other.ways[0]
    return first.duration == second.duration > 0 and sorted(first.uses) == sorted(second.uses)
