"""What the machine may get wrong or lack: file types, code pages and extras. And bugs outside callbacks."""

import io
import mimetypes
import re
import sys

import pytest
from dash import Dash, Input, Output, html
from flask import Flask

from benchmarks.serving import ROOT
from callbacks.support import cache, guards
from cokesim.cli import main

pytestmark = pytest.mark.quick


@pytest.fixture
def app(monkeypatch):
    """A small dashboard behind the real guards, where the registry has .js and .css wrong."""
    mimetypes.init()
    for suffix in (".js", ".css"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    app = Dash("small", assets_folder=str(ROOT / "assets"), on_error=guards.show_problem, shared_storage=None)
    app.layout = html.Div(id="box")
    guards.attach(app)
    return app


def test_scripts_and_styles_have_their_types_whatever_the_registry_says(app):
    client = app.server.test_client()
    links = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css))[?"]', client.get("/").text)
    assert {(link.split("/")[1], client.get(link, buffered=True).mimetype) for link in links} == {
        ("_dash-component-suites", "text/javascript"),
        ("assets", "text/javascript"),
        ("assets", "text/css"),
    }


def test_a_bug_outside_a_callback_answers_500_and_is_logged(app, caplog):
    app.server.add_url_rule("/broken", "broken", lambda: {}["secret"])
    app.callback(Output("box", "children"), Input("box", "title"))(lambda _: object())  # fails once it has returned
    call = {
        "output": "box.children",
        "outputs": {"id": "box", "property": "children"},
        "inputs": [{"id": "box", "property": "title"}],
    }
    client = app.server.test_client()
    for request in (lambda: client.get("/broken"), lambda: client.post("/_dash-update-component", json=call)):
        caplog.clear()
        response = request()
        assert (response.status_code, response.text) == (500, guards.UNEXPECTED)
        assert "Traceback" in caplog.text
    caplog.clear()
    for stale in ([], {}, {**call, "output": "gone.children"}, {**call, "inputs": []}):
        assert client.post("/_dash-update-component", json=stale).status_code == 400
    assert client.get("/_dash-component-suites/dash/gone.js").status_code == 404
    assert "Traceback" not in caplog.text


@pytest.mark.parametrize(("installed", "words"), [(False, "redis extra"), (True, "not like redis://")])
def test_redis_that_cannot_be_used_is_named_and_the_disk_serves(tmp_path, monkeypatch, caplog, installed, words):
    monkeypatch.setenv("COKESIM_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("COKESIM_REDIS_URL", "no address")
    if not installed:
        monkeypatch.setitem(sys.modules, "redis", None)
    cache.attach(Flask("test"))
    cache.put("key", b"value")
    assert words in caplog.text
    assert cache.get("key") == b"value"


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp1251"])
@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["reconcile", str(ROOT / "examples/synthetic-waste-gas.csv")], "chi"),
        (["compensate", "--change", "moisture_pct=12"], "->"),
    ],
)
def test_a_pipe_with_a_code_page_loses_no_sign(monkeypatch, command, words, encoding):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", pipe)
    with pytest.raises(SystemExit):
        main(command)
    printed = pipe.buffer.getvalue().decode(encoding)
    assert words in printed
    assert "?" not in printed and "\\" not in printed
