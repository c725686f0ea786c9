"""The result of a robustness check in words. No Qt."""

from typing import TYPE_CHECKING

from ganttry.engine.tables import Clock

if TYPE_CHECKING:
    from ganttry.engine.shop._robustness import OrderRisk, Robustness

COLUMNS = ("Order", "On time", "Likely end", "90% by", "Planned end", "Due", "Max wait broken")


def percent(share: float) -> str:
    """Never rounded to a certainty."""
    return ">99%" if 0.99 < share < 1 else "<1%" if 0 < share < 0.01 else f"{share:.0%}"


def headline(found: "Robustness") -> str:
    count = len(found.orders)
    if count < 2:
        return f"The chance of being on time is {percent(found.all_on_time)}."
    return f"Expect {found.expected_late:,.1f} of {count:,} orders to be late."


def risk_cells(clock: Clock, order: "OrderRisk") -> tuple[str, ...]:
    times = (order.likely, order.ninetieth, order.planned, order.target)
    shown = ("out of hours" if time is None else clock.show(time) for time in times)
    overdue = percent(order.overdue_wait) if order.overdue_wait else ""
    return order.job, percent(order.chance), *shown, overdue
