"""The manual of docs/, served as pages so that it needs no internet."""

import re
from functools import cache
from html import escape
from pathlib import Path

from flask import Flask, Response, abort, redirect, send_from_directory
from markdown_it import MarkdownIt

from cokesim.wording import listing, say

DOCS = Path(__file__).parents[2] / "docs"
CHAPTERS = (
    *("dashboard", "my-battery", "surveys", "glossary", "training", "tables", "inputs"),
    *("files-and-commands", "reference", "model", "validation", "deployment", "architecture"),
)
PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="icon" href="../assets/favicon.ico">
<link rel="stylesheet" href="../assets/manual.css"></head>
<body class="manual"><nav aria-label="{chapters}"><a href="../">{back}</a>{links}</nav><main>{body}</main></body>
</html>"""


def _text(chapter: str) -> str:
    return (DOCS / f"{chapter}.md").read_text(encoding="utf-8")


def _title(chapter: str) -> str:
    return escape(_text(chapter).partition("\n")[0].removeprefix("# "))


def _with_anchor(heading: re.Match[str]) -> str:
    """A heading with the id that GitHub would give it, so that the same links work there and here."""
    anchor = re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}</'


@cache
def page(chapter: str) -> str:
    """A chapter as a whole HTML page, with links to the others."""
    body = MarkdownIt("js-default").render(_text(chapter))  # with tables; HTML stays text
    body = re.sub(r'(href="[\w-]+)\.md', r"\1", body)  # chapters are served without ".md"
    body = re.sub(r"<(h\d)>(.*?)</(?=h\d)", _with_anchor, body)
    body = body.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<table tabindex="0">')  # they may scroll
    current = {chapter: ' aria-current="page"'}
    links = "".join(f'<a href="{each}"{current.get(each, "")}>{_title(each)}</a>' for each in CHAPTERS)
    title = say("{chapter} – cokesim manual", chapter=_title(chapter))
    return PAGE.format(title=title, chapters=say("Chapters"), back=say("Open cokesim"), links=links, body=body)


def _serve(name: str) -> str | Response:
    if name.endswith(".png"):
        return send_from_directory(DOCS, name)
    if name not in CHAPTERS:
        abort(404, say("The manual's chapters are: {chapters}.", chapters=listing(CHAPTERS)))
    return page(name)


def attach(server: Flask, prefix: str) -> None:
    server.add_url_rule(f"{prefix}manual/", "manual", lambda: redirect(CHAPTERS[0]))
    server.add_url_rule(f"{prefix}manual/<name>", "chapter", _serve)
