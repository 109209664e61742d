"""All that a program may rely on, as the first release had it.

stored/interface-1.json is what this file prints when run with that release. Never edit it.
"""

import contextlib
import inspect
import io
import json
import re
import tempfile
from dataclasses import is_dataclass
from pathlib import Path

import click
from openpyxl import load_workbook

import cokesim
from cokesim.cli import commands, main
from layouts.pages import PAGES, TABS

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
COARSE = "--set charge_cells=16 --set time_steps=80"
RUNS = [
    f"run {COARSE}",
    f"sweep --vary moisture_pct=8,9 --workers 1 {COARSE}",
    f"influence {COARSE}",
    f"compensate --change moisture_pct=11 {COARSE}",
    f"transient --change moisture_pct=11 {COARSE}",
    f"best {COARSE}",
    f"schedule --set gas_schedule=50:90 {COARSE}",
    f"risk --samples 8 --workers 1 {COARSE}",
    f"battery --ovens 3 {COARSE}",
    f"section --slices 5 {COARSE}",
    "sample",
    "blend synthetic-blend.csv",
    "compare synthetic-log.csv",
    f"calibrate --coking-time-h 19 --flue-temperature-c 1300 {COARSE}",
    "reconcile synthetic-waste-gas.csv",
    "exercise --list",
    "exercise --replay ../tests/stored/run-1.json",
    "validate",
]


def keys(value):
    """Of nested dictionaries; a list stands for its first item."""
    if isinstance(value, list) and value:
        return keys(value[0])
    return {name: keys(item) for name, item in value.items()} if isinstance(value, dict) else {}


def output_of(line):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(EXAMPLES):
        with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
            main([*line.split(), "--json", "--out", f"{folder}/out.xlsx"])
        sheets = dict.fromkeys(load_workbook(f"{folder}/out.xlsx").sheetnames, True)
    return {"json": keys(json.loads(printed.getvalue())), "sheets": sheets}


def options(command):
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    found = {f"argument {i}": {"required": each.required} for i, each in enumerate(arguments)}
    for option in (each for each in command.params if isinstance(each, click.Option)):
        stated = re.search(r"\[default: (.*)\]", option.help or "")
        default = stated[1] if stated else option.default if isinstance(option.default, str | int) else None
        found |= {
            flag: {"flag": option.is_flag, "repeats": option.multiple, "default": str(default)} for flag in option.opts
        }
    return found


def parameters(function):
    found = {}
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is not each.VAR_KEYWORD:
            default = "required" if each.default is each.empty else re.sub(r" at 0x\w+", "", repr(each.default))
            found[each.name] = {"default": default} | ({} if each.kind is each.KEYWORD_ONLY else {"place": place})
    return found


def interface():
    public = {name: getattr(cokesim, name) for name in cokesim.__all__}
    result = cokesim.simulate(cokesim.Scenario())
    attributes = {
        "Result": (result, "scenario verdict summary warnings history temperatures"),
        "Report": (cokesim.Report(), "verdict summary warnings tables"),
        "Scenario": (result.scenario, "replace"),
        "TwoSlabs": (cokesim.TwoSlabs, "periodic start_up"),
    }
    return {
        "python": {
            name: parameters(each) if inspect.isfunction(each) or is_dataclass(each) else {}
            for name, each in public.items()
        },
        "attributes": {
            kind: {name: hasattr(value, name) for name in names.split()} for kind, (value, names) in attributes.items()
        },
        "inputs": cokesim.Scenario().values(),
        "history": dict.fromkeys(result.history, True),
        "commands": {name: options(command) for name, command in commands.commands.items()},
        "outputs": {line.removesuffix(COARSE).strip(): output_of(line) for line in RUNS},
        "pages": dict.fromkeys([*PAGES, *TABS], True),
    }


def lost(released, now, where=""):
    if not isinstance(released, dict):
        return [] if released == now else [f"{where}: {released!r} became {now!r}"]
    return [
        fault
        for name, value in released.items()
        for fault in (lost(value, now[name], f"{where}/{name}") if name in now else [f"{where}/{name} is gone"])
    ]


def test_nothing_of_the_first_release_is_lost():
    assert lost(json.loads((HERE / "stored/interface-1.json").read_text(encoding="utf-8")), interface()) == []


def test_a_loss_would_be_noticed():
    assert lost({"a": {"b": 1, "c": 2}}, {"a": {"b": 3}, "d": 4}) == ["/a/b: 1 became 3", "/a/c is gone"]


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1, ensure_ascii=False))
