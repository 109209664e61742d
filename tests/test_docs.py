"""The manual's examples run, and what it lists is what there is."""

import re
import runpy
import shlex
import shutil

import pytest

from cokesim import Scenario, save_scenario, sweep
from cokesim.cli import commands
from cokesim.oven.charts import OVEN_CHARTS
from cokesim.sample.report import run_sample
from cokesim.training.exercise.files import parse_exercise
from cokesim.training.exercise.run import start_run
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference

from support import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


COMMANDS = [
    line.removeprefix("$ cokesim ") for block in blocks("console") for line in block.replace("\\\n", "").splitlines()
]


@pytest.mark.parametrize("command", COMMANDS)
def test_commands(command, cli, battery, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for name, moisture in (("battery", 10.5), ("wetter", 12.5)):  # as the worked example's earlier lines save them
        save_scenario(battery.replace(moisture_pct=moisture), f"{name}.toml")
    code, out, errors = cli(*shlex.split(command))
    assert (code, errors) == (0, "")
    assert out


def test_every_command_has_an_example():
    assert {command.split()[0] for command in COMMANDS} == set(commands.commands) - {"serve"}


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[0])
def test_python(code, tmp_path):
    assert "assert " in code
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    runpy.run_path(tmp_path / "example.py")


def test_the_exercise():
    (text,) = blocks("toml")
    run, _ = operate(start_run(parse_exercise(text.encode())), reference)
    assert max(action.value for action in run.actions if action.kind == "gas") > 105


def test_the_page_of_inputs_is_current():
    assert PAGES[ROOT / "docs/inputs.md"] == runpy.run_path(ROOT / "docs/make_inputs.py")["page"]()


def test_the_reference_is_current():
    assert PAGES[ROOT / "docs/reference.md"] == runpy.run_path(ROOT / "docs/make_reference.py")["page"]()


def test_the_table_of_figures_names_every_chart():
    named = set(re.findall(r"`([a-z-]+)`", PAGES[ROOT / "docs/dashboard.md"].split("The monograph's figures")[1]))
    others = [*run_sample(Scenario()).items, *sweep(Scenario(), {"ash_pct": [7]}).items]
    assert named == ({*OVEN_CHARTS, *(item.name for item in others)} - {"cases", "sample-programme"})


def test_links_lead_somewhere():
    links = [(path, target) for path, text in PAGES.items() for target in re.findall(r"\]\(([^)#]+)", text)]
    assert links
    assert [(path.name, target) for path, target in links if not (path.parent / target).exists()] == []
