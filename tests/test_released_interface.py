"""All that a program may rely on, as each release had it.

Each stored/interface-N.json is what this file prints when run with release 0.N.0. Never edit one.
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
from layouts import pages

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
    "setup --ovens 5 --chamber-length-m 15 --chamber-height-m 6 --chamber-width-mm 450 --flue-pusher-side-c 1260 "
    "--wall-thickness-mm 100 --fuel mixed --heat-kj-kg-wet 2700 --coke-yield-pct 76.5 "
    "--flue-coke-side-c 1310 --cycle-time-h 20 --charge-wet-t 31 --moisture-pct 10 --volatile-dry-pct 25 --ash-pct 9",
    f"heating-chart --from-h 18 --to-h 20 {COARSE}",
    "report wet-coal.toml --coal-price 200 --coke-price 330",
    "survey synthetic-survey.csv",
    f"what-if --change moisture_pct=11 {COARSE}",
    f"change-plan --change cycle_time_h=19 --set ovens=3 {COARSE}",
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
            default = default.replace(repr(cokesim.Scenario()), "Scenario()")  # which may gain inputs
            found[each.name] = {"default": default} | ({} if each.kind is each.KEYWORD_ONLY else {"place": place})
    return found


def interface():
    public = {name: getattr(cokesim, name) for name in cokesim.__all__}
    result = cokesim.simulate(cokesim.Scenario())
    runs = [line for line in RUNS if line.split()[0] in commands.commands]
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
        "outputs": {line.removesuffix(COARSE).strip(): output_of(line) for line in runs},
        "pages": dict.fromkeys([*pages.PAGES, *getattr(pages, "TABS", ())], True),
    }


def lost(released, now, where=""):
    if not isinstance(released, dict):
        is_now_optional = (released, now) == ("None", "empty")
        return [] if released == now or is_now_optional else [f"{where}: {released!r} became {now!r}"]
    return [
        fault
        for name, value in released.items()
        for fault in (lost(value, now[name], f"{where}/{name}") if name in now else [f"{where}/{name} is gone"])
    ]


def test_nothing_of_a_release_is_lost():
    now = interface()
    for release in range(1, int(cokesim.__version__.split(".")[1]) + 1):
        assert lost(json.loads((HERE / f"stored/interface-{release}.json").read_text(encoding="utf-8")), now) == []


def test_a_loss_would_be_noticed():
    assert lost({"a": {"b": 1, "c": 2}}, {"a": {"b": 3}, "d": 4}) == ["/a/b: 1 became 3", "/a/c is gone"]


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1, ensure_ascii=False))
