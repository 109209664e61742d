"""Writes inputs.md from the scenario's declaration. Run `python docs/make_inputs.py` after changing an input."""

from pathlib import Path

from cokesim import Scenario
from cokesim.inputs import to_text

INTRODUCTION = """# Inputs

These names serve in scenario files, links, `--set` and `Scenario(...)`. The defaults are the reference oven of the
1981 monograph. Sliders cover less than what is allowed; their boxes take the rest. This page is written by
`docs/make_inputs.py`.
"""


def page() -> str:
    lines, group = [INTRODUCTION.rstrip()], ""
    for name, default in Scenario():
        declared = Scenario.inputs()[name]
        if declared.group != group:
            group = declared.group
            lines += ["", f"## {group}", "", "| Name | Meaning | Default | Allowed |", "|---|---|---|---|"]
        label = f"{declared.label}, {declared.symbol}" if declared.symbol else declared.label
        fitted = "; fitted for {:g} to {:g}".format(*span) if (span := getattr(declared, "fitted", None)) else ""
        acts = f" Acts {Scenario.condition(name)}." if declared.acts else ""
        lines.append(
            f"| `{name}` | {label}. {declared.help}{acts} | {to_text(default)} | {declared.allowed()}{fitted} |"
        )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("inputs.md").write_text(page(), encoding="utf-8")
