"""Long work, as one streamed request: lines of progress, then the report.

The server keeps nothing about a job. Closing the request cancels it, so it works with any number of workers
and servers, and a closed tab leaves nothing running.
"""

import json
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextvars import copy_context
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback
from flask import Flask, Response, abort, request

from callbacks.support.guards import NOT_UNDERSTOOD, explain
from callbacks.support.languages import users_display
from cokesim.errors import InputError, unknown
from cokesim.report import Report
from cokesim.wording import Display, say, say_n
from layouts.results import report_id

MOST_AT_ONCE = 2  # per worker process
LONGEST = 600.0  # s
HEARTBEAT = 0.2  # s
TOO_LONG = say_n(
    "Stopped after {n} minute. The command line has no such limit.",
    "Stopped after {n} minutes. The command line has no such limit.",
    round(LONGEST / 60),
)
TOO_MANY = say_n(
    "The server is already running {n} long job, its limit. Try again in a moment.",
    "The server is already running {n} long jobs, its limit. Try again in a moment.",
    MOST_AT_ONCE,
)

Work = Callable[..., Report]
_registry: dict[str, tuple[Work, int]] = {}  # with its number of states
_places = threading.BoundedSemaphore(MOST_AT_ONCE)


def job(name: str, *states: State) -> Callable[[Work], Work]:
    """Runs `work(progress, *states)` when the button of `layouts.results.job_panel(name)` is pressed."""

    def register(work: Work) -> Work:
        _registry[name] = work, len(states)
        clientside_callback(ClientsideFunction("jobs", "start"), Input({"run": name}, "n_clicks"), *states)
        watched = [Input(state.component_id, state.component_property) for state in states]
        report = Input(report_id(name), "data")
        clientside_callback(
            ClientsideFunction("jobs", "isCurrent"), Output({"stale": name}, "hidden"), report, *watched
        )
        return work

    return register


class RunningJob:
    """Work in a thread of its own. It ends at its next report of progress once it is cancelled or too late."""

    def __init__(self, work: Work, arguments: list[Any]) -> None:
        self.share = 0.0
        self.cancelled = False
        self.deadline = time.monotonic() + LONGEST
        self.outcome: Future[Report] = Future()
        # The thread takes the request's language with it.
        threading.Thread(target=copy_context().run, args=(self._work, work, arguments), daemon=True).start()

    def _work(self, work: Work, arguments: list[Any]) -> None:
        try:
            self.outcome.set_result(work(self._progress, *arguments))
        except Exception as error:
            self.outcome.set_exception(error)
        finally:
            _places.release()

    def _progress(self, share: float) -> None:
        if self.cancelled:
            raise CancelledError
        if time.monotonic() > self.deadline:
            raise InputError(TOO_LONG)
        self.share = share

    def cancel(self) -> None:
        self.cancelled = True

    def lines(self, display: Display) -> Iterator[str]:
        """The response, as lines of JSON: the progress again and again, and then the report or an error."""
        while wait([self.outcome], HEARTBEAT).not_done:
            yield json.dumps({"progress": self.share}) + "\n"
        if error := self.outcome.exception():
            inputs = error.inputs if isinstance(error, InputError) else []
            yield json.dumps({"error": explain(error, display), "inputs": inputs}) + "\n"
        else:
            yield f'{{"report":{self.outcome.result().model_dump_json()}}}\n'


def _start(name: str) -> Response:
    if name not in _registry:
        raise unknown(say("job"), name, _registry)
    work, count = _registry[name]
    arguments = request.get_json(cache=False)  # not kept with the request, since an upload is large
    if not isinstance(arguments, list) or len(arguments) != count:
        abort(400, NOT_UNDERSTOOD)
    if not _places.acquire(timeout=2):  # most jobs end within that wait
        abort(429, TOO_MANY)
    run = RunningJob(work, arguments)
    response = Response(
        run.lines(users_display()), mimetype="application/x-ndjson", headers={"X-Accel-Buffering": "no"}
    )
    response.call_on_close(run.cancel)
    return response


def attach(server: Flask, prefix: str) -> None:
    server.add_url_rule(f"{prefix}jobs/<name>", "job", _start, methods=["POST"])
