"""What every request passes: size limits, security headers, and errors in plain words."""

import base64
import binascii
import ctypes
import logging
import mimetypes
import platform

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, abort, request
from werkzeug.exceptions import HTTPException

from callbacks.support.languages import set_props, users_display
from cokesim.errors import InputError
from cokesim.files.scenarios import from_link
from cokesim.files.tables.rows import MOST_BYTES
from cokesim.scenario import Scenario, check_grid
from cokesim.wording import Display, render, say

MOST_REQUEST_BYTES = 30_000_000  # a 20 MB upload, as the browser encodes it
MOST_CELL_STEPS = 400_000  # a grid four times finer than the default, each way
UNEXPECTED = say("Something went wrong on the server. Your entries are kept; the server's log has the details.")
NOT_UNDERSTOOD = say("The server did not understand this request. Reload the page.")
TOO_LARGE = say(
    "The request is over {request:g} MB. Files may have up to {file:g} MB.",
    request=MOST_REQUEST_BYTES / 1e6,
    file=MOST_BYTES / 1e6,
)
log = logging.getLogger("cokesim")


def scenario_of(values: object) -> Scenario:
    """A scenario from the browser, as entries or as a link, held to what a shared server can answer quickly."""
    if isinstance(values, str):
        values = from_link(values)[0]
    scenario = values if isinstance(values, Scenario) else Scenario.of(values)
    check_grid(scenario, MOST_CELL_STEPS, say("That is the page's limit; `cokesim run` takes finer ones."))
    return scenario


def uploaded(contents: object) -> bytes:
    """The bytes of a file, which the browser sends as a data URL."""
    try:
        return base64.b64decode(str(contents).partition(",")[2], validate=True)
    except (binascii.Error, ValueError):
        raise InputError(say("The upload arrived damaged. Choose the file again.")) from None


def explain(error: BaseException, display: Display) -> str:
    """What to tell the user about an error. Any but an InputError is a bug, whose details go to the log."""
    if isinstance(error, InputError):
        return render(error.message, display)
    log.error("Unexpected error", exc_info=error)
    return render(UNEXPECTED, display)


def show_problem(error: Exception) -> None:
    """Shows an error from within any callback. One that fails changes nothing on the page but this message."""
    set_props("problem", {"data": {"text": explain(error, users_display())}})


def _fits_a_callback(app: Dash, body: object) -> bool:
    """Whether a request names a callback, and brings as many inputs and states as that takes."""
    if not isinstance(body, dict):
        return False
    declared = app.callback_map.get(str(body.get("output")))
    if not declared:
        return False
    for part in ("inputs", "state"):
        given = body.get(part, [])
        if not isinstance(given, list) or len(given) != len(declared[part]):
            return False
    return True


def _tune_memory() -> None:
    """Makes glibc give large blocks back. By itself it keeps freed ones of up to 32 MB, and each upload leaves several.

    Both limits lie above the 2 MB of a cycle's history. Fetching that from the system anew for each cycle would take
    a third as long as computing the cycle.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(-3, 3 * 2**20)  # M_MMAP_THRESHOLD
        ctypes.CDLL(None).mallopt(-1, 8 * 2**20)  # M_TRIM_THRESHOLD


def attach(app: Dash) -> None:
    """Puts the limits, the headers and the handling of errors around every request."""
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
        """Refuses a call of a callback that does not exist, as a page from before an upgrade may send."""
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
            text = TOO_LARGE if error.code == 413 else error.description or ""
            status = error.code
        elif isinstance(error, DependencyException):  # a script that Dash does not have
            text, status = NOT_UNDERSTOOD, 404
        else:
            text = explain(error, users_display())
            status = 400 if isinstance(error, InputError) else 500
        return Response(render(text, users_display()), status, mimetype="text/plain")

    server.before_request(check_call)
    server.after_request(secure)
    server.register_error_handler(Exception, refuse)
