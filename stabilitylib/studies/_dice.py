"""Seeded draws from named ranges, which a user's file may replace."""

import random
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

_Item = TypeVar("_Item")

# A tuple is the two ends of a range, and a list has the values to choose among.
Ranges = Mapping[str, tuple[float, float] | list[Any]]


class Dice:
    """Draws from random() alone, the one sequence that Python keeps between its versions."""

    def __init__(self, key: str, ranges: Ranges) -> None:
        self._next, self._ranges = random.Random(key).random, ranges

    def __call__(self, name: str) -> Any:
        """Draw a named quantity. Whole ends give a whole number."""
        given = self._ranges[name]
        if isinstance(given, list):
            return self.among(given)
        low, high = given
        if isinstance(low, int) and isinstance(high, int):
            return self.among(range(low, high + 1))
        return self.between(low, high)

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self._next(), 2)

    def among(self, items: Sequence[_Item]) -> _Item:
        return items[int(len(items) * self._next())]
