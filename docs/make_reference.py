"""Writes docs/reference.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cokesim

HEAD = """# Python reference

Every name that `import cokesim` offers. This page is made from the docstrings by `python docs/make_reference.py`.
[Files and commands](files-and-commands.md#python) has examples. All numbers are in the metric units that their names
say, and all texts in English."""
MEMBERS = {
    "Scenario": ("replace",),
    "Report": ("verdict", "warnings", "tables", "charts"),
    "TwoSlabs": ("start_up", "periodic"),
}


def _signature(name: str, function: Callable[..., Any]) -> str:
    """One parameter to a line, without the modules' names."""
    signature, lines = inspect.signature(function), [f"{name}("]
    for each in signature.parameters.values():
        if each.kind is each.KEYWORD_ONLY and "    *," not in lines:
            lines.append("    *,")
        text = str(each.replace(default=each.empty))
        if each.default is not each.empty:
            is_reference = isinstance(each.default, cokesim.Scenario)
            text += " = Scenario()" if is_reference else f" = {getattr(each.default, '__name__', repr(each.default))}"
        lines.append(f"    {text},")
    lines.append(f") -> {inspect.formatannotation(signature.return_annotation)}")
    return re.sub(r"\b(?:[a-z_]+\.)+(?=[A-Z])", "", "\n".join(lines))


def _prose(docstring: str) -> str:
    """A docstring as Markdown: its arguments become a list, and its examples are left to `help()`."""
    paragraphs = []
    for paragraph in docstring.split("\n\n"):
        heading, _, rest = paragraph.partition("\n")
        if heading in ("Args:", "Attributes:"):
            entries = [entry.partition(": ") for entry in re.split(r"\n    (?=\S)", rest.strip())]
            paragraphs.append("\n".join(f"- `{names}`: {' '.join(text.split())}" for names, _, text in entries))
        elif heading in ("Returns:", "Raises:"):
            paragraphs.append(f"**{heading}** {' '.join(rest.split())}")
        elif not heading.startswith(">>>"):
            paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def _entry(name: str) -> Iterator[str]:
    thing = getattr(cokesim, name)
    yield f"## {name}"
    if inspect.isfunction(thing):
        yield f"```text\n{_signature(name, thing)}\n```"
    yield _prose(inspect.getdoc(thing) or "")
    if name in MEMBERS:
        first_lines = {each: (inspect.getdoc(getattr(thing, each)) or "").partition("\n")[0] for each in MEMBERS[name]}
        yield "\n".join(f"- `{member}`: {text}" for member, text in first_lines.items())


def page() -> str:
    names = [name for name in cokesim.__all__ if name != "__version__"]
    return "\n\n".join([HEAD, *(part for name in names for part in _entry(name))]) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(page(), encoding="utf-8")
