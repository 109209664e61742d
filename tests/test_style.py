"""The rules of CONTRIBUTING.md that ruff has no check for. Each fault is listed with its line."""

import ast
import re

import pytest

from cokesim.wording.words import placeholders

from support import ROOT

SOURCES = sorted(
    str(path.relative_to(ROOT)) for part in ("cokesim", "layouts", "callbacks") for path in (ROOT / part).rglob("*.py")
)
# Where a Report or a Result is turned into plain English for a program.
PLAIN_ENGLISH = ("cokesim/report/answer.py", "cokesim/oven/result.py", "cokesim/cli/output.py")
# A unit that another system writes differently.
METRIC_UNIT = re.compile(r"(?:\d|\}) ?(?:°C|K|mm|m|m³|t|kg|kmol|mol/s|[kMG]J|k?W)(?![\w'’])")
TEXT_KEYWORDS = {"label", "title", "reading", "hint", "help", "group", "verdict", "button"}
TEXT_FIRST = {"InputError", "unknown", "Number", "Choice", "Tick", "Text", "Several", "Points", "Shares"}


def called(node):
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def is_bare_text(node):
    if isinstance(node, ast.BinOp):
        return is_bare_text(node.left) or is_bare_text(node.right)
    if isinstance(node, ast.IfExp):
        return is_bare_text(node.body) or is_bare_text(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return True
    return isinstance(node, ast.Constant) and isinstance(node.value, str) and bool(re.search("[a-z]{2}", node.value))


def template_faults(call):
    templates = call.args[: 2 if called(call) == "say_n" else 1]
    if not all(isinstance(each, ast.Constant) for each in templates):
        yield "a template must be a literal"
        return
    parts = [part for each in templates for part in placeholders(each.value)]
    named, given = {name for _, name, _ in parts if name is not None}, {each.arg for each in call.keywords}
    counted = {"n"} if called(call) == "say_n" else set()
    if None not in given and named | counted != given | counted:
        yield f"placeholders {sorted(named)} but fields {sorted(given)}"
    if found := METRIC_UNIT.search("".join(text + ("" if name is None else "{}") for text, name, _ in parts)):
        yield f"a unit outside of its placeholder: {found[0]!r}"


def is_flag(node):
    negated = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    return negated or called(node) == "bool" or isinstance(node, ast.Compare | ast.BoolOp)


def faults_of(node, path):
    if called(node) in ("say", "say_n"):
        yield from template_faults(node)
    elif isinstance(node, ast.Call) and not ast.unparse(node.func).startswith("click."):  # --help stays English
        texts = [each.value for each in node.keywords if each.arg in TEXT_KEYWORDS]
        if any(map(is_bare_text, texts + (node.args[:1] if called(node) in TEXT_FIRST else []))):
            yield "a text that is not made with say"
    if isinstance(node, ast.IfExp) and any(isinstance(part, ast.IfExp) for part in (node.body, node.orelse, node.test)):
        yield "a nested conditional expression"
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        is_sequence = isinstance(node.left, ast.List | ast.Tuple) or is_bare_text(node.left)
        if is_sequence and is_flag(node.right):
            yield "a list or a text times a truth value"
    if isinstance(node, ast.Attribute) and node.attr in ("verdict", "warnings") and path not in PLAIN_ENGLISH:
        yield f".{node.attr} is plain English; use .finding or .notes"


def faults(code, path=""):
    return [f"{path}:{node.lineno}: {fault}" for node in ast.walk(ast.parse(code)) for fault in faults_of(node, path)]


@pytest.mark.parametrize("path", SOURCES)
def test_source(path):
    found = faults((ROOT / path).read_text(encoding="utf-8"), path)
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "code",
    [
        'say(f"{x}")',
        'say("{a}", b=1)',
        'say("Up to 100 °C.")',
        'say("{t:.0f} K", t=1)',
        'InputError(f"{x} is wrong")',
        'Axis(label="Time")',
        "a if b else c if d else e",
        '["held"] * bool(held)',
        "report.verdict",
    ],
)
def test_each_fault_would_be_found(code):
    assert len(faults(code)) == 1
