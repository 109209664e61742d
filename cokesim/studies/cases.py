"""Running many cases on an executor, in order, with flat memory."""

import logging
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from itertools import islice
from typing import Any, NamedTuple

from cokesim.base.progress import Progress
from cokesim.base.threads import cores
from cokesim.errors import InputError, quote
from cokesim.files.scenarios import to_link
from cokesim.inputs import to_number
from cokesim.oven.modes import SOLVED
from cokesim.oven.result import simulate
from cokesim.oven.summary import KEY_FIGURES, Summary, input_axis
from cokesim.report import Axis, Cell, Table
from cokesim.scenario import Scenario
from cokesim.wording import say

BATCH = 8  # cases in one task: enough to hide the cost of sending it
TASKS_AHEAD = 16  # for each task that the executor can run at once
RECOUNT_EVERY = 1.0  # s; a cluster's workers come and go
MOST_WINDOWS_WORKERS = 61  # the most that ProcessPoolExecutor takes there
MOST_KEPT = 2500  # cases that a page, or a report with charts, may hold
Changes = Mapping[str, Any]
log = logging.getLogger("cokesim")


def _refused(value: object) -> Cell:
    """A value that no scenario took, and so may be anything, as a table and JSON can hold it."""
    if value is None or isinstance(value, str):
        return value
    return number if math.isfinite(number := to_number(value)) else quote(value)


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
        if self.scenario:
            solved = {name: self.summary.get(key) for name, (key, _) in SOLVED.items() if not self.scenario.acts(name)}
            inputs = self.scenario.values() | solved
        else:
            inputs = dict.fromkeys(Scenario.inputs()) | {name: _refused(value) for name, value in self.changes.items()}
        state = {"status": self.status, "alarms": " ".join(self.alarms), "message": self.message}
        return {
            **{name: inputs[name] for name in self.changes},
            **state,
            **dict.fromkeys(KEY_FIGURES),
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


def _places(executor: Executor) -> int:
    """How many tasks it can run at once. No executor has a public way to say so."""
    client: Any = getattr(executor, "_client", None)
    if hasattr(client, "nthreads"):  # Dask's
        return sum(client.nthreads().values())
    return getattr(executor, "_max_workers", None) or cores()


def run_cases(
    base: Scenario, cases: Iterable[Changes], executor: Executor | None = None
) -> Generator[Outcome, None, None]:
    """Without an executor, on threads: the step releases the interpreter's lock, and threads are safe anywhere."""
    remaining = iter(cases)
    running: deque[Future[list[Outcome]]] = deque()
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        places, recount_at = 1, 0.0
        try:
            while True:
                if time.monotonic() >= recount_at:
                    before, places, recount_at = places, _places(pool), time.monotonic() + RECOUNT_EVERY
                    if before and not places:
                        log.warning("The Dask scheduler has no workers. Waiting for one; Ctrl+C stops.")
                # Tasks go out even to an empty cluster, since that is what makes an adaptive one grow.
                while len(running) < TASKS_AHEAD * max(places, 1) and (batch := list(islice(remaining, BATCH))):
                    running.append(pool.submit(_run_batch, base, batch))
                if not running:
                    return
                if wait([running[0]], RECOUNT_EVERY).done:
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
def _processes(workers: int) -> Iterator[Executor]:
    simulate(Scenario())  # so that workers find the kernel compiled
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    if sys.platform == "win32":
        workers = min(workers, MOST_WINDOWS_WORKERS)
    try:
        with ProcessPoolExecutor(workers, context, _follow_parent) as pool:
            pool.submit(int).result()  # forks now, before a progress bar starts its thread
            yield pool
    except BrokenExecutor:
        raise InputError(say("A worker process was killed, perhaps for lack of memory. Try fewer --workers.")) from None


@contextmanager
def _cluster(scheduler: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(say('--scheduler needs Dask distributed. Install it with: pip install ".[dask]"')) from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs tracebacks for the faults named below
    try:
        client = Client(scheduler, timeout=5)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler!r}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False)  # or equal tasks would be merged
        except KilledWorker:
            raise InputError(say("Dask's workers keep dying on these cases. Their logs say why.")) from None
        except Exception as error:  # a lost scheduler shows as many kinds
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise InputError(f"The Dask scheduler at {scheduler!r} has gone, or cancelled the work.") from None


def command_executor(scheduler: str | None = None, workers: int | None = None) -> AbstractContextManager[Executor]:
    """Processes on this machine, or a Dask cluster. For a program that has started no threads yet."""
    return _processes(workers or cores()) if scheduler is None else _cluster(scheduler)


def cases_table(outcomes: list[Outcome]) -> Table:
    varied = list(dict.fromkeys(name for outcome in outcomes for name in outcome.changes))
    figures = [name for name in KEY_FIGURES if name not in varied]
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        row = outcome.row()
        state = ", ".join(outcome.alarms) or "ok" if outcome.summary else f"failed: {outcome.message}"
        rows.append([*(row[name] for name in varied), state, *(row[name] for name in figures)])
    given = [input_axis(name).but(verbatim=True) for name in varied]  # a refused value may be text
    return Table(
        name="cases",
        title=say("Cases"),
        reading=say("Each case is an oven in its periodic state. Open one to see inside it."),
        columns=[*given, Axis(label=say("Status")), *(KEY_FIGURES[name] for name in figures)],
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
