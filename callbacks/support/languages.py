"""Each request's language, and Dash's `callback` and `set_props` with their Words written out in it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import dash
from flask import Flask, Response, abort, request

from cokesim.wording import Display
from cokesim.wording.languages import ENGLISH, languages
from layouts import reader

COOKIE = "cokesim-language"
YEAR = 365 * 24 * 3600  # s


def users_display() -> Display:
    """How this request's user wants things shown. The page sends the Units menu's value with every request."""
    return reader.page_display(request.headers.get("X-Cokesim-Unit"))


def for_user(value: Any) -> Any:
    """Components or plain data, with their Words in the user's language."""
    return value if reader.language.get() == ENGLISH else reader.written_out(value, users_display())


def callback(*dependencies: Any, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    def register(function: Callable[..., Any]) -> Any:
        @wraps(function)
        def translated(*arguments: Any, **keywords: Any) -> Any:
            return for_user(function(*arguments, **keywords))

        return dash.callback(*dependencies, **options)(translated)

    return register


def set_props(component: str | dict[str, Any], properties: dict[str, Any]) -> None:
    dash.set_props(component, for_user(properties))


def _take_language() -> None:
    """The language that the page is in already, or else the user's choice, or else the browser's."""
    of_browser = [tag.partition("-")[0].lower() for tag in request.accept_languages.values()]
    wishes = [request.headers.get("X-Cokesim-Language"), request.cookies.get(COOKIE), *of_browser]
    known = languages()
    reader.language.set(next((wish for wish in wishes if wish in known), ENGLISH))


def attach(server: Flask, prefix: str) -> None:
    def choose(code: str) -> Response:
        if code not in languages():
            abort(404)
        response = Response(status=204)
        response.set_cookie(COOKIE, code, max_age=YEAR, path=prefix, samesite="Lax", httponly=True)
        return response

    def vary(response: Response) -> Response:
        """Keeps a proxy from giving one user's page to another."""
        if request.method == "GET" and response.mimetype in ("text/html", "application/json"):
            response.vary.update(["Accept-Language", "Cookie", "X-Cokesim-Language"])
        return response

    server.add_url_rule(f"{prefix}language/<code>", "language", choose, methods=["POST"])
    server.before_request(_take_language)
    server.after_request(vary)
