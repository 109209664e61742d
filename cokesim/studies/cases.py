"""Running many cases on an executor, in order, with flat memory."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from typing import Any, NamedTuple

from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.oven.result import simulate
from cokesim.oven.summary import FIGURES, Summary
from cokesim.report import Axis, Cell, Progress, Table
from cokesim.scenario import Scenario

BATCH = 8  # cases in one task: enough to hide the cost of sending it
TASKS_AHEAD = 16  # per core of this machine
MOST_KEPT = 2500  # cases that a page, or a report with charts, may hold
Changes = Mapping[str, Any]


class Outcome(NamedTuple):
    changes: Changes
    scenario: Scenario | None  # None if the changes are not allowed
    summary: Summary  # empty if the case failed
    alarms: tuple[str, ...]  # kinds of oven.advice.Notice
    message: str

    @property
    def status(self) -> str:
        return "ok" if self.summary else "failed"

    @property
    def link(self) -> str:
        return to_link(self.scenario) if self.scenario else ""

    def row(self) -> dict[str, Cell]:
        """By name: the changed inputs, the status, the key figures, then every other input."""
        inputs = self.scenario.values() if self.scenario else {**dict.fromkeys(Scenario.inputs()), **self.changes}
        state = {"status": self.status, "alarms": " ".join(self.alarms), "message": self.message}
        return {
            **{name: inputs[name] for name in self.changes},
            **state,
            **dict.fromkeys(FIGURES),
            **inputs,
            **self.summary,
        }


def run_case(base: Scenario, changes: Changes) -> Outcome:
    scenario = None
    try:
        scenario = base.adjust(**changes)
        result = simulate(scenario)
    except InputError as error:
        return Outcome(changes, scenario, {}, (), str(error))
    alarms = tuple(notice.kind for notice in result.notices if notice.alarm)
    return Outcome(changes, scenario, result.summary, alarms, " ".join(result.warnings))


def _run_batch(base: Scenario, batch: list[Changes]) -> list[Outcome]:
    return [run_case(base, changes) for changes in batch]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_cases(
    base: Scenario, cases: Iterable[Changes], executor: Executor | None = None
) -> Generator[Outcome, None, None]:
    """Without an executor, on threads: the step releases the interpreter's lock, and threads are safe anywhere."""
    remaining = iter(cases)
    running: deque[Future[list[Outcome]]] = deque()
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        try:
            while batch := list(islice(remaining, BATCH)):
                running.append(pool.submit(_run_batch, base, batch))
                if len(running) >= TASKS_AHEAD * cores() or running[0].done():
                    yield from running.popleft().result()
            while running:
                yield from running.popleft().result()
        finally:
            for future in running:
                future.cancel()


def _follow_parent() -> None:
    """A worker leaves Ctrl+C to its parent, and ends with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def command_executor(scheduler: str | None = None, workers: int | None = None) -> Iterator[Executor]:
    """Processes on this machine, or a Dask cluster. For a program that has started no threads yet."""
    if scheduler is None:
        simulate(Scenario())  # so that workers find the kernel compiled
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        with ProcessPoolExecutor(workers or cores(), context, _follow_parent) as pool:
            pool.submit(int).result()  # forks now, before a progress bar starts its thread
            yield pool
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask distributed. Install it with: pip install ".[dask]"') from None
    try:
        client = Client(scheduler, timeout=5)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler!r}: {error}") from None
    with client:
        yield client.get_executor(pure=False)  # or equal tasks would be merged


def input_axis(name: str) -> Axis:
    declared = Scenario.inputs()[name]
    return Axis(label=declared.label, unit=getattr(declared, "unit", ""))


def cases_table(outcomes: list[Outcome]) -> Table:
    varied = list(dict.fromkeys(name for outcome in outcomes for name in outcome.changes))
    figures = [name for name in FIGURES if name not in varied]
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        row, state = (
            outcome.row(),
            ", ".join(outcome.alarms) or "ok" if outcome.summary else f"failed: {outcome.message}",
        )
        rows.append([*(row[name] for name in varied), state, *(row[name] for name in figures)])
    return Table(
        name="cases",
        title="Cases",
        reading="Each case is an oven in its periodic state. Open one to see inside it.",
        columns=[*map(input_axis, varied), Axis(label="Status"), *(FIGURES[name] for name in figures)],
        rows=rows,
        cases=[outcome.link for outcome in outcomes],
    )


def collect(outcomes: Generator[Outcome, None, None], count: int, progress: Progress) -> list[Outcome]:
    found = []
    with closing(outcomes):  # so that cancelled work stops at once
        for outcome in outcomes:
            found.append(outcome)
            progress(len(found) / count)
    return found
