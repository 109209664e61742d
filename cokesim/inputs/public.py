"""The keywords of the functions that the package offers."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from cokesim.errors import InputError, unknown
from cokesim.wording import InputName, say

Parameters = ParamSpec("Parameters")
Answer = TypeVar("Answer")


def public(function: Callable[Parameters, Answer]) -> Callable[Parameters, Answer]:
    """Makes a misspelt or missing keyword an `InputError` with a hint, as it is for a command's option."""
    parameters = inspect.signature(function).parameters
    needed = [p.name for p in parameters.values() if p.kind is p.KEYWORD_ONLY and p.default is p.empty]

    @wraps(function)
    def checked(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Answer:
        for name in keywords.keys() - parameters.keys():
            raise unknown(say("input"), name, parameters)
        for name in needed:
            if name not in keywords:
                raise InputError(say("{input} is missing.", input=InputName(say("A needed input"), name)))
        return function(*arguments, **keywords)

    return checked
