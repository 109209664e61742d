"""Long work, as one streamed request: lines of progress, then the report.

The server keeps nothing about a job. Closing the request cancels it, so it works with any number of workers
and servers, and a closed tab leaves nothing running.
"""

import json
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback
from flask import Flask, Response, abort, request

from callbacks.support.guards import NOT_UNDERSTOOD, explain, users_display
from cokesim.errors import InputError, unknown
from cokesim.report import Report
from cokesim.wording import Display, say
from layouts.results import report_id

MOST_AT_ONCE = 2  # per worker process
LONGEST = 600.0  # s
HEARTBEAT = 0.2  # s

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


class Run:
    def __init__(self, work: Work, arguments: list[Any]) -> None:
        self.share, self.cancelled, self.deadline = 0.0, False, time.monotonic() + LONGEST
        self.outcome: Future[Report] = Future()
        threading.Thread(target=self._work, args=(work, arguments), daemon=True).start()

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
            raise InputError(f"Stopped after {LONGEST / 60:g} minutes. The command line has no such limit.")
        self.share = share

    def cancel(self) -> None:
        self.cancelled = True

    def lines(self, display: Display) -> Iterator[str]:
        while wait([self.outcome], HEARTBEAT).not_done:
            yield json.dumps({"progress": self.share}) + "\n"
        if error := self.outcome.exception():
            yield json.dumps({"error": explain(error, display)}) + "\n"
        else:
            yield f'{{"report":{self.outcome.result().model_dump_json()}}}\n'


def _start(name: str) -> Response:
    if name not in _registry:
        raise unknown(say("job"), name, _registry)
    (work, count), arguments = _registry[name], request.get_json(cache=False)  # an upload is large
    if not isinstance(arguments, list) or len(arguments) != count:
        abort(400, NOT_UNDERSTOOD)
    if not _places.acquire(timeout=2):  # most jobs end sooner
        abort(429, f"The server is already running {MOST_AT_ONCE} long jobs, its limit. Try again in a moment.")
    run = Run(work, arguments)
    response = Response(
        run.lines(users_display()), mimetype="application/x-ndjson", headers={"X-Accel-Buffering": "no"}
    )
    response.call_on_close(run.cancel)
    return response


def attach(server: Flask, prefix: str) -> None:
    server.add_url_rule(f"{prefix}jobs/<name>", "job", _start, methods=["POST"])
