"""Writes inputs.md from the scenario's declaration. Run `python docs/make_inputs.py` after changing an input."""

from pathlib import Path

from cokesim import Scenario
from cokesim.inputs import Number, to_text

INTRODUCTION = """# Inputs

These names serve in scenario files, links, `--set` and `Scenario(...)`. The defaults are the reference oven of the
1981 monograph. Sliders cover less than what is allowed; their boxes take the rest. Files, links and Python take
the metric units given here, whatever units the page shows. This page is written by `docs/make_inputs.py`.
"""


def row(name: str, default: object) -> str:
    """One input's line of the table."""
    declared = Scenario.inputs()[name]
    label = f"{declared.label}, {declared.symbol}" if declared.symbol else declared.label
    meaning = f"{label}. {declared.help}"
    if declared.acts:
        meaning += f" Acts {Scenario.condition(name)}."
    allowed = declared.allowed()
    if isinstance(declared, Number) and declared.fitted:
        low, high = declared.fitted
        allowed += f"; fitted for {low:g} to {high:g}"
    return f"| `{name}` | {meaning} | {to_text(default)} | {allowed} |"


def page() -> str:
    """The whole page, with a table for each group of inputs."""
    lines, group = [INTRODUCTION.rstrip()], ""
    for name, default in Scenario():
        if Scenario.inputs()[name].group != group:
            group = Scenario.inputs()[name].group
            lines += ["", f"## {group}", "", "| Name | Meaning | Default | Allowed |", "|---|---|---|---|"]
        lines.append(row(name, default))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("inputs.md").write_text(page(), encoding="utf-8")
