"""The tracks that trains take up, and the earliest path for one more train between them."""

from .dispatcher import Dispatcher

__all__ = ["Dispatcher"]
