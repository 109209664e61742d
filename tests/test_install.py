"""The built package in a clean environment outside the checkout, and the files that describe it."""

import json
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement

from benchmarks.serving import ROOT, fetch, serving
from layouts.pages import PAGES


def run(*command, cwd=None):
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_pins_agree_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [text for group in project["optional-dependencies"].values() for text in group if "cokesim" not in text]
    for file, wanted in (("requirements.txt", project["dependencies"]), ("requirements-dev.txt", extras)):
        lines = [line for line in (ROOT / file).read_text().splitlines() if not line.startswith(("#", "-r"))]
        pins = {pin.name: pin for pin in map(Requirement, lines)}
        assert all(str(pin.specifier).startswith("==") for pin in pins.values())
        for need in map(Requirement, wanted):
            assert str(pins[need.name].specifier)[2:] in need.specifier
            assert str(pins[need.name].marker) == str(need.marker)


def a_wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    assert {name.split("/")[0].split("-")[0] for name in zipfile.ZipFile(wheel).namelist()} == {"cokesim"}
    return wheel


def a_git_url(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize(
    "source", [pytest.param(a_wheel, marks=pytest.mark.install), pytest.param(a_git_url, marks=pytest.mark.thorough)]
)
def test_an_install_serves_every_page(tmp_path, source):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    pip, cokesim = tmp_path / "env/bin/pip", tmp_path / "env/bin/cokesim"
    run(pip, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", source(tmp_path))
    with serving(
        (cokesim, "serve", "--port", "{port}"), tmp_path, PYTHONPATH="", COKESIM_CACHE_DIR=tmp_path / "cache"
    ) as server:
        manual = fetch(server.url + "manual/").read().decode()
        assert "<h1 id=" in manual
        linked = re.findall(r'(?:src|href)="(?:\.\.)?/([^"]+)"', fetch(server.url).read().decode() + manual)
        assert {path.name for path in (ROOT / "assets").iterdir()} <= {
            link.split("?")[0].split("/")[-1] for link in linked
        }
        assert all(fetch(server.url + link).read() for link in linked)
        assert "Stamped charge" in fetch(server.url + "_dash-layout").read().decode()
        pages = {key: json.dumps(server.call("content.children", "page.data", page=key)["content"]) for key in PAGES}
        assert "Wet coal after rain" in pages["training"]
        assert server.move_slider()["oven"]["verdict"].startswith("Ready after")
    assert json.loads(run(cokesim, "validate", "--json", cwd=tmp_path))["summary"]["passed"]
    assert "焦" in run(cokesim, "run", "--language", "zh", cwd=tmp_path)
