"""Short questions that a script asks and waits for: see `cokesim.ask` in assets/network.js.

Dash drops an answer that a newer request overtakes. That suits a slider, but not actions of which each must count.
"""

import inspect
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import orjson
from flask import Flask, Response, abort, request

from callbacks.support.guards import NOT_UNDERSTOOD, explain
from callbacks.support.languages import for_user, users_display
from cokesim.errors import InputError, unknown
from cokesim.wording import say

if sys.platform == "win32":
    import gzip
else:
    from isal import igzip as gzip  # as small as Python's own, in a tenth of the time

Function = TypeVar("Function", bound=Callable[..., Any])
_registry: dict[str, Callable[..., Any]] = {}


def call(function: Function) -> Function:
    """Offers a function of plain JSON values under its own name."""
    _registry[function.__name__] = function
    return function


def _quickly_compressed(data: bytes) -> Response:
    """An answer is mostly charts' numbers, for which gzip's usual level takes half as long again and gains 4 %."""
    response = Response(data, mimetype="application/json")
    if request.accept_encodings["gzip"]:
        response.data, response.content_encoding = gzip.compress(data, 1), "gzip"
    return response


def _answer(name: str) -> Response:
    if name not in _registry:
        raise unknown(say("call"), name, _registry)
    function, arguments = _registry[name], request.get_json()
    if not isinstance(arguments, list) or len(arguments) != len(inspect.signature(function).parameters):
        abort(400, NOT_UNDERSTOOD)
    try:
        answer = {"answer": for_user(function(*arguments))}
    except InputError as error:
        answer = {"error": explain(error, users_display())}
    return _quickly_compressed(orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY))


def attach(server: Flask, prefix: str) -> None:
    server.add_url_rule(f"{prefix}calls/<name>", "call", _answer, methods=["POST"])
