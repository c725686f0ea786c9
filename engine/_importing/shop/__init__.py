"""From the rows that a recipe has read to the rows of a shop's tables."""

from ..findings import Findings
from ..recipe import Recipe
from .orders import with_orders
from .resources import with_resources
from .steps import Tables, with_steps


def assemble(tables: Tables, recipe: Recipe, findings: Findings) -> None:
    """Work out, in place, all that a recipe's targets stand for beyond the tables' own columns."""
    with_steps(tables, recipe, findings)
    with_orders(tables, recipe, findings)
    with_resources(tables, findings)
