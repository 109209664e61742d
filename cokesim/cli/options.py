"""What the commands share: how they take a scenario, settings and files."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import click
from pydantic_core import PydanticUndefined

from cokesim.errors import InputError, quote
from cokesim.files.documents import unique
from cokesim.files.scenarios import load_scenario
from cokesim.files.tables.sheet import Reading, opened
from cokesim.inputs import Input, Settings, split, to_text
from cokesim.oven.modes import effectiveness_with_fuel
from cokesim.scenario import Scenario
from cokesim.wording import say

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]
UNREAD = "cokesim.unread"  # warnings about options without effect, on their way to the report
OTHER_SPELLINGS = {"pushing_order": ["--order"]}  # that released versions have


def _warn(warnings: list[str]) -> None:
    click.get_current_context().meta.setdefault(UNREAD, []).extend(warnings)


def assignments(texts: Sequence[str], option: str, form: str = "name=value") -> dict[str, str]:
    """The names and values of an option that is given as name=value, perhaps several times."""
    for text in texts:
        if "=" not in text:
            raise InputError(say("{option} is {given}; allowed: {form}.", option=option, given=quote(text), form=form))
    return unique((name, value) for name, _, value in (text.partition("=") for text in texts))


def changed(scenario: Scenario, texts: Sequence[str]) -> Scenario:
    """With the values of --change."""
    changes = assignments(texts, "--change")
    after = scenario.adjust(**changes)
    _warn(after.unread(changes))
    typical = effectiveness_with_fuel(after, scenario)
    if "fuel" in changes and "regenerator_effectiveness" not in changes and typical != after.regenerator_effectiveness:
        text = say(
            "The regenerator's η stays at {now:g}. With this fuel it would typically be {typical:.3g}: add --change "
            "regenerator_effectiveness={typical:.3g}.",
            now=after.regenerator_effectiveness,
            typical=typical,
        )
        _warn([text])
    return after


def takes_scenario(command: Command) -> Command:
    """Gives the command a `scenario`, from an optional file and any --set options."""

    @click.argument("scenario_file", required=False, metavar="[SCENARIO]")
    @click.option(
        "--set", "sets", multiple=True, metavar="NAME=VALUE", help="Change an input; `run --help` lists them."
    )
    @wraps(command)
    def wrapper(scenario_file: str | None, sets: Sequence[str], **others: Any) -> Any:
        scenario = load_scenario(scenario_file) if scenario_file else Scenario()
        changes = assignments(sets, "--set")
        scenario = scenario.replace(**changes)
        _warn(scenario.unread(changes))
        return command(scenario=scenario, **others)

    return wrapper


def describe(declared: Input, default: object) -> str:
    """An input's line in --help."""
    usual = "[required]" if default is PydanticUndefined else f"[default: {to_text(default) or 'empty'}]"
    words = f"{declared.label}: {declared.allowed()}. {declared.help} {usual}"
    return f"{declared.group}. {words}" if declared.group else words


def takes_settings(*models: type[Settings], keyword: str = "settings", own_inputs: Sequence[str] = ()) -> Decorator:
    """Gives the command a dictionary of the inputs that were given, with an option for each."""
    inputs = {name: (declared, model) for model in models for name, declared in model.inputs().items()}
    inputs = {name: (Scenario.inputs()[name], Scenario) for name in own_inputs} | inputs

    def decorate(command: Command) -> Command:
        @wraps(command)
        def wrapper(**others: Any) -> Any:
            given = {name: value for name in inputs if (value := others.pop(name)) is not None}
            for checked in split({name: given[name] for name in given if name not in own_inputs}, *models):
                _warn(checked.unread(name for name in given if name in checked.inputs()))
            return command(**{keyword: given}, **others)

        for name, (declared, model) in reversed(inputs.items()):
            text = describe(declared, model.model_fields[name].default)
            flags = ["--" + name.replace("_", "-"), *OTHER_SPELLINGS.get(name, ())]
            click.option(*flags, name, metavar="VALUE", help=text)(wrapper)
        return wrapper

    return decorate


def reads_tables(command: Command) -> Command:
    """Gives the command a function `read`, of a path and a kind of file."""

    @click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="COLUMN=NAME",
        help="Say what a column, by number or header, is; or ignore.",
    )
    @takes_settings(Reading, keyword="reading")
    @wraps(command)
    def wrapper(columns: Sequence[str], reading: dict[str, str], **others: Any) -> Any:
        how, roles = Reading.of(reading), assignments(columns, "--column", "COLUMN=NAME")
        return command(read=lambda path, kind: opened(path, kind, how, roles), **others)

    return wrapper


takes_workers = click.option(
    "--workers", type=click.IntRange(1, 256), help="Processes on this machine. [default: all cores]"
)


def runs_anywhere(command: Command) -> Command:
    """Gives the command the arguments of `command_executor`."""
    return click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler instead.")(
        takes_workers(command)
    )
