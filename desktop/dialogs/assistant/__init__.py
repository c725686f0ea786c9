"""The import assistant: an export beside the plan that it makes, with the recipe between them."""

from .dialog import Assistant

__all__ = ["Assistant"]
