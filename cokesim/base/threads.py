"""Spreading independent solutions over the cores. Threads will do, since the kernel runs without Python's lock."""

import os
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def on_all_cores(function: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
    """The function's answer for each item, in the items' order.

    The first error, such as a cancellation, is raised, and items that have not yet begun are dropped.
    """
    with ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(function, items))
