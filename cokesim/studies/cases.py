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
from cokesim.wording import Flagged, listing, render, say

BATCH = 8  # cases in one task: enough to hide the cost of sending it
TASKS_AHEAD = 16  # for each task that the executor can run at once
RECOUNT_EVERY = 1.0  # s; a cluster's workers come and go
MOST_WINDOWS_WORKERS = 61  # the most that ProcessPoolExecutor takes there
ROW_INPUTS = [name for name in Scenario.inputs() if name != "origins"]  # that record would swamp a row
MOST_KEPT = 2500  # cases that a page, or a report with charts, may hold
Changes = Mapping[str, Any]  # a case: the new value of each input that differs from the scenario's
# What the table of cases calls each kind of `oven.advice.Notice` that is an alarm.
ALARM_LABELS = {
    "green": say("green"),
    "overheated": say("overheated"),
    "destroyed": say("destroyed"),
    "flues_hot": say("flues too hot"),
    "flues_cold": say("flues too cold"),
    "unreachable": say("unreachable"),
    "unsettled": say("unsettled"),
}
log = logging.getLogger("cokesim")


def _as_cell(refused: object) -> Cell:
    """A value that the scenario refused, and that may be of any type, in a form that a table and JSON can hold."""
    if refused is None or isinstance(refused, str):
        return refused
    number = to_number(refused)
    return number if math.isfinite(number) else render(quote(refused))


class Outcome(NamedTuple):
    """How one case turned out."""

    changes: Changes
    scenario: Scenario | None  # None if the changes are not allowed
    summary: Summary  # empty if the case failed
    alarms: tuple[str, ...]  # kinds of oven.advice.Notice
    message: str  # why it failed, or else its warnings

    @property
    def failed(self) -> bool:
        return not self.summary

    @property
    def status(self) -> str:
        """As a row gives it to programs."""
        return "failed" if self.failed else "ok"

    @property
    def troubles(self) -> list[str]:
        """What a sweep counts and marks: "failed", or the alarms. A destroyed wall counts as an overheated one."""
        if self.failed:
            return ["failed"]
        return ["overheated" if kind == "destroyed" else kind for kind in self.alarms]

    @property
    def link(self) -> str:
        return to_link(self.scenario) if self.scenario else ""

    def _inputs(self) -> dict[str, Cell]:
        """Every input, with the solver's value where it was solved for. A refused case has only its changes."""
        if self.scenario is None:
            return dict.fromkeys(ROW_INPUTS) | {name: _as_cell(value) for name, value in self.changes.items()}
        solved = {name: self.summary.get(key) for name, (key, _) in SOLVED.items() if not self.scenario.acts(name)}
        values = self.scenario.values() | solved
        return {name: values[name] for name in (*ROW_INPUTS, *self.changes)}

    def row(self) -> dict[str, Cell]:
        """The case for programs, in metric units and plain English.

        By name and in this order: the changed inputs, the status, the key figures, and every other input.
        """
        inputs = self._inputs()
        return {
            **{name: inputs[name] for name in self.changes},
            "status": self.status,
            "alarms": " ".join(self.alarms),
            "message": render(self.message),
            **dict.fromkeys(KEY_FIGURES),
            **inputs,
            **self.summary,
        }


def run_case(base: Scenario, changes: Changes) -> Outcome:
    """The outcome of one case. Bad input makes a failed outcome, and raises nothing."""
    scenario = None
    try:
        scenario = base.adjust(**changes)
        result = simulate(scenario)
    except InputError as error:
        return Outcome(changes, scenario, {}, (), error.message)
    alarms = tuple(notice.kind for notice in result.notices if notice.alarm)
    return Outcome(changes, scenario, result.summary, alarms, listing(result.notes, " "))


def _run_batch(base: Scenario, batch: list[Changes]) -> list[Outcome]:
    return [run_case(base, changes) for changes in batch]


def _capacity(executor: Executor) -> int:
    """How many tasks an executor can run at once. No executor has a public way to say so."""
    client: Any = getattr(executor, "_client", None)
    if hasattr(client, "nthreads"):  # Dask's
        return sum(client.nthreads().values())
    return getattr(executor, "_max_workers", None) or cores()


def run_cases(
    base: Scenario, cases: Iterable[Changes], executor: Executor | None = None
) -> Generator[Outcome, None, None]:
    """Each case's outcome, in order. Only a few tasks are sent ahead, so that `cases` may be of any length.

    Without an executor they run on threads: the oven's step releases the interpreter's lock, and threads are safe
    anywhere.
    """
    remaining = iter(cases)
    running: deque[Future[list[Outcome]]] = deque()
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        capacity, recount_at = 1, 0.0
        try:
            while True:
                if time.monotonic() >= recount_at:
                    had_workers = capacity > 0
                    capacity = _capacity(pool)
                    recount_at = time.monotonic() + RECOUNT_EVERY
                    if had_workers and capacity == 0:
                        log.warning("The Dask scheduler has no workers. Waiting for one; Ctrl+C stops.")
                # Tasks go out even to an empty cluster, since that is what makes an adaptive one grow.
                while len(running) < TASKS_AHEAD * max(capacity, 1) and (batch := list(islice(remaining, BATCH))):
                    running.append(pool.submit(_run_batch, base, batch))
                if not running:
                    return
                if wait([running[0]], RECOUNT_EVERY).done:
                    yield from running.popleft().result()
        finally:
            for future in running:
                future.cancel()


def _follow_parent() -> None:
    """Makes a worker process ignore Ctrl+C, which its parent handles, and exit as soon as that parent is gone."""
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
        cause = str(error)  # Dask's own words
        raise InputError(
            say("No Dask scheduler answers at {address}: {cause}", address=repr(scheduler), cause=cause)
        ) from None
    with client:
        try:
            yield client.get_executor(pure=False)  # or equal tasks would be merged
        except KilledWorker:
            raise InputError(say("Dask's workers keep dying on these cases. Their logs say why.")) from None
        except Exception as error:  # Dask raises many kinds of error for a lost scheduler
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            gone = say("The Dask scheduler at {address} has gone, or cancelled the work.", address=repr(scheduler))
            raise InputError(gone) from None


def command_executor(scheduler: str | None = None, workers: int | None = None) -> AbstractContextManager[Executor]:
    """An executor of processes on this machine, or of a Dask cluster. It may fork, so start no threads before it."""
    return _processes(workers or cores()) if scheduler is None else _cluster(scheduler)


def _status_cell(outcome: Outcome) -> str:
    if outcome.failed:
        return Flagged(say("failed: {reason}", reason=outcome.message))
    if outcome.alarms:
        return Flagged(listing(ALARM_LABELS[kind] for kind in outcome.alarms))
    return say("ok")


def cases_table(outcomes: list[Outcome]) -> Table:
    """A row for each case: its changed inputs, its status and its key figures."""
    varied = list(dict.fromkeys(name for outcome in outcomes for name in outcome.changes))
    figures = [name for name in KEY_FIGURES if name not in varied]
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        row = outcome.row()
        rows.append([*(row[name] for name in varied), _status_cell(outcome), *(row[name] for name in figures)])
    return Table(
        name="cases",
        title=say("Cases"),
        reading=say("Each case is an oven in its periodic state."),
        hint=say("Open one to see inside it."),
        columns=[*map(input_axis, varied), Axis(label=say("Status")), *(KEY_FIGURES[name] for name in figures)],
        rows=rows,
        cases=[outcome.link for outcome in outcomes],
    )


def collect(outcomes: Generator[Outcome, None, None], count: int, progress: Progress) -> list[Outcome]:
    """All `count` outcomes as a list, with the progress told after each."""
    found = []
    with closing(outcomes):  # so that cancelled work stops at once
        for outcome in outcomes:
            found.append(outcome)
            progress(len(found) / count)
    return found
