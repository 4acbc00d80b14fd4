"""Shared by the benchmarks."""

from collections.abc import Callable
from timeit import timeit


def best_times(*tasks: Callable[[], object], repeats: int = 5) -> list[float]:
    """Return each task's shortest time in seconds. They take turns, so a busy spell hits all."""
    rounds = [[timeit(task, number=1) for task in tasks] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def verdict(met: bool) -> str:
    return "(target met)" if met else "(TARGET MISSED)"
