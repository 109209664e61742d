"""What every request passes: size limits, security headers, and errors in plain words."""

import base64
import binascii
import ctypes
import logging
import mimetypes
import platform

from dash import Dash, set_props
from dash.exceptions import DependencyException
from flask import Response, abort, request
from werkzeug.exceptions import HTTPException

from cokesim.errors import InputError
from cokesim.scenario import Scenario, check_grid
from cokesim.wording import Display, render, say
from layouts.results import page_display

MOST_REQUEST_BYTES = 30_000_000  # a 20 MB upload, as the browser encodes it
MOST_CELL_STEPS = 400_000  # a grid four times finer than the default, each way
UNEXPECTED = say("Something went wrong on the server. Your entries are kept; the server's log has the details.")
NOT_UNDERSTOOD = say("The server did not understand this request. Reload the page.")
log = logging.getLogger("cokesim")


def scenario_of(values: object) -> Scenario:
    """A scenario from the browser, held to what a shared server can answer quickly."""
    scenario = values if isinstance(values, Scenario) else Scenario.of(values)
    check_grid(scenario, MOST_CELL_STEPS, " on the page; `cokesim run` takes finer ones")
    return scenario


def uploaded(contents: object) -> bytes:
    try:
        return base64.b64decode(str(contents).partition(",")[2], validate=True)
    except (binascii.Error, ValueError):
        raise InputError(say("The upload arrived damaged. Choose the file again.")) from None


def users_display() -> Display:
    """How this request's user wants things shown. The page sends the Units menu's value with every request."""
    return page_display(request.headers.get("X-Cokesim-Unit"))


def explain(error: BaseException, display: Display) -> str:
    """What to tell the user about an error. Any but an InputError is a bug, whose details go to the log."""
    if isinstance(error, InputError):
        return render(error.message, display)
    log.error("Unexpected error", exc_info=error)
    return render(UNEXPECTED, display)


def show_problem(error: Exception) -> None:
    """A callback that fails changes nothing on the page but this message."""
    set_props("problem", {"data": {"text": explain(error, users_display())}})


def _fits_a_callback(app: Dash, body: object) -> bool:
    if not isinstance(body, dict) or not (declared := app.callback_map.get(str(body.get("output")))):
        return False
    return all(
        isinstance(given := body.get(part, []), list) and len(given) == len(declared[part])
        for part in ("inputs", "state")
    )


def _tune_memory() -> None:
    """Left to itself, glibc keeps freed blocks of up to 32 MB for each thread, and every upload leaves several.

    A cycle's history of 2 MB must stay below both limits: fetching it anew would take a third as long as the cycle.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(-3, 3 * 2**20)  # M_MMAP_THRESHOLD
        ctypes.CDLL(None).mallopt(-1, 8 * 2**20)  # M_TRIM_THRESHOLD


def attach(app: Dash) -> None:
    _tune_memory()
    # Python takes these from the Windows registry, which may be wrong; under nosniff a browser then drops the file.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data: blob:; font-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'self'"
    )

    def check_call() -> None:
        """A page from before an upgrade may ask for a callback that is gone. Whatever fails after this is a bug."""
        is_call = request.method == "POST" and request.path.endswith("/_dash-update-component")
        if is_call and not _fits_a_callback(app, request.get_json()):
            abort(400, NOT_UNDERSTOOD)

    def secure(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["X-Frame-Options"] = "SAMEORIGIN"
        response.headers["Referrer-Policy"] = "no-referrer"  # the URL holds the scenario
        response.headers["Permissions-Policy"] = "camera=(), microphone=(), geolocation=()"
        return response

    def refuse(error: Exception) -> Response:
        if isinstance(error, HTTPException):
            too_large = f"The request is over {MOST_REQUEST_BYTES / 1e6:g} MB. Files may have up to 20 MB."
            text, status = too_large if error.code == 413 else error.description, error.code
        elif isinstance(error, DependencyException):  # a script that Dash does not have
            text, status = NOT_UNDERSTOOD, 404
        else:
            text, status = explain(error, users_display()), 400 if isinstance(error, InputError) else 500
        return Response(text, status, mimetype="text/plain")

    server.before_request(check_call)
    server.after_request(secure)
    server.register_error_handler(Exception, refuse)
