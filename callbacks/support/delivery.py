"""Little to fetch on a slow network: compression, lasting copies in the browser, and scripts only where needed."""

import json
from importlib.metadata import version
from typing import Any

from dash import Dash
from dash.fingerprint import build_fingerprint, check_fingerprint
from flask import Response, request
from flask_compress import Compress

from cokesim.wording.languages import language
from layouts import reader

GRID = "dash_ag_grid"
YEAR = 365 * 24 * 3600  # s


def _script_texts() -> str:
    """What assets/_base.js needs of the user's language. `forms` gives the plural form for each count up to 199."""
    own = language(reader.language.get())
    plural = getattr(own.texts, "plural", lambda count: int(count != 1))
    data = {"texts": own.script_texts, "forms": list(map(plural, range(200))), "decimalMark": own.decimal_mark}
    text = json.dumps(data, ensure_ascii=False).replace("<", "\\u003c")
    return f'<script id="language-data" type="application/json">{text}</script>'


class Dashboard(Dash):
    def interpolate_index(self, *, scripts: str, **parts: Any) -> Any:  # type: ignore[override]
        """The HTML page. It starts loading Plotly, which every page needs, and leaves the grid's script for later."""
        path = build_fingerprint("package_data/plotly.min.js", version("plotly"), 0)  # so that the browser keeps it
        url = f"{self.config.requests_pathname_prefix}_dash-component-suites/plotly/{path}"
        early = f'<link id="plotly" rel="preload" as="script" fetchpriority="low" href="{url}">'
        needed = "\n".join(line for line in scripts.splitlines() if f"/{GRID}/" not in line)
        page = Dash.interpolate_index(self, scripts=_script_texts() + needed + early, **parts)
        return page.replace("<html>", f'<html lang="{reader.language.get()}">', 1)


class _Libraries(dict[str, bytes]):
    """Flask-Compress's cache. It keeps the libraries' scripts, which are large and do not change, and nothing else."""

    def set(self, key: str, value: bytes) -> None:
        if "/_dash-component-suites/" in key:
            self[key] = value


def _add_headers(app: Dash, response: Response) -> Response:
    """The response, with how long the browser may keep it, or with the grid's script if it holds a grid."""
    if request.method == "GET" and response.status_code == 200:
        response.direct_passthrough = False
        response.make_sequence()  # a stream would not be compressed
        if "/assets/" in request.path and "m" in request.args:  # Dash puts the file's date there
            response.headers["Cache-Control"] = f"max-age={YEAR}"
        elif not response.cache_control.max_age:
            response.add_etag()
    elif request.path.endswith("/_dash-update-component") and f'"{GRID}"'.encode() in response.get_data():
        response.headers["X-Cokesim-Script"] = app.get_dist([GRID])[0]["url"]  # for assets/network.js
    return response


def attach(app: Dash) -> None:
    app.server.config.update(
        COMPRESS_ALGORITHM=["zstd", "gzip"],  # browsers take only gzip over plain http
        COMPRESS_STREAMS=False,  # a job's progress must not wait in a buffer
        COMPRESS_CACHE_BACKEND=_Libraries,
        COMPRESS_CACHE_KEY=lambda request: check_fingerprint(request.path)[0],
    )
    Compress(app.server)
    app.server.after_request(lambda response: _add_headers(app, response))  # the last to be added runs first
