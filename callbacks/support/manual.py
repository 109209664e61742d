"""The manual of docs/, served as pages so that it needs no internet."""

import re
from functools import cache
from html import escape
from pathlib import Path

from flask import Flask, Response, abort, redirect, send_from_directory
from markdown_it import MarkdownIt

DOCS = Path(__file__).parents[2] / "docs"
CHAPTERS = (
    *("dashboard", "my-battery", "glossary", "training", "tables", "inputs"),
    *("files-and-commands", "model", "validation", "deployment", "architecture"),
)
PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} – cokesim manual</title><link rel="icon" href="../assets/favicon.ico">
<link rel="stylesheet" href="../assets/manual.css"></head>
<body class="manual"><nav aria-label="Chapters"><a href="../">Open cokesim</a>{links}</nav><main>{body}</main></body>
</html>"""


def _text(chapter: str) -> str:
    return (DOCS / f"{chapter}.md").read_text(encoding="utf-8")


def _title(chapter: str) -> str:
    return escape(_text(chapter).partition("\n")[0].removeprefix("# "))


def _with_anchor(heading: re.Match[str]) -> str:
    """Named as a code host names it, so that the same links work there."""
    anchor = re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}</'


@cache
def page(chapter: str) -> str:
    body = MarkdownIt("js-default").render(_text(chapter))  # with tables; HTML stays text
    body = re.sub(r"<(h\d)>(.*?)</(?=h\d)", _with_anchor, re.sub(r'(href="[\w-]+)\.md', r"\1", body))
    body = body.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<table tabindex="0">')  # they may scroll
    current = {chapter: ' aria-current="page"'}
    links = "".join(f'<a href="{each}"{current.get(each, "")}>{_title(each)}</a>' for each in CHAPTERS)
    return PAGE.format(title=_title(chapter), links=links, body=body)


def _serve(name: str) -> str | Response:
    if name.endswith(".png"):
        return send_from_directory(DOCS, name)
    return page(name) if name in CHAPTERS else abort(404, f"The manual's chapters are: {', '.join(CHAPTERS)}.")


def attach(server: Flask, prefix: str) -> None:
    server.add_url_rule(f"{prefix}manual/", "manual", lambda: redirect(CHAPTERS[0]))
    server.add_url_rule(f"{prefix}manual/<name>", "chapter", _serve)
