"""No command writes over a file that it reads, and a write that fails leaves the old file."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from cokesim import Scenario, load_scenario, save_scenario
from cokesim.cli import sweep

from support import EXAMPLES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("example", "command"),
    [
        ("synthetic-survey.csv", "survey a.csv --out a.csv"),
        ("synthetic-log.csv", "compare a.csv --out a.csv"),
        ("synthetic-log.csv", "compare a.csv --out ./b/../a.csv"),
        ("synthetic-log.csv", "compare a.csv --out soft.csv"),
        ("synthetic-log.csv", "compare soft.csv --out hard.csv"),
        ("synthetic-blend.csv", "blend a.csv --save a.csv"),
        ("synthetic-blend.csv", "blend a.csv --save missing/../a.csv"),
        ("synthetic-blend.csv", "blend a.csv --save new.toml --out a.csv"),
        ("synthetic-thermobalance.csv", "sample --thermobalance a.csv --out a.csv"),
        ("synthetic-cases.csv", "sweep --cases a.csv --out hard.csv"),
        ("wet-coal.toml", "run a.csv --out a.csv"),
        ("wet-coal.toml", "report a.csv --out a.csv"),
        ("wet-coal.toml", "exercise wet-coal --scenario a.csv --out a.csv"),
        ("synthetic-class/anna.json", "exercise --replay a.csv --out a.csv"),
        ("synthetic-class/anna.json", "class a.csv --out a.csv"),
    ],
)
def test_an_output_that_is_an_input_is_refused(cli, folder, example, command):
    shutil.copy(EXAMPLES / example, "a.csv")
    Path("b").mkdir()
    Path("soft.csv").symlink_to("a.csv")
    Path("hard.csv").hardlink_to("a.csv")
    before = contents(folder)
    code, _, errors = cli(*command.split())
    assert code == 2 and "would destroy" in errors
    assert contents(folder) == before


def test_a_folder_is_not_written_if_one_of_its_files_is_an_input(cli, folder):
    assert cli("blend", EXAMPLES / "synthetic-blend.csv", "--out", "out")[0] == 0
    last = max(Path("out").glob("*.csv"), key=os.path.getmtime)
    shutil.copy(EXAMPLES / "synthetic-blend.csv", last)
    before = contents(folder)
    code, _, errors = cli("blend", last, "--out", "out", "--semicolon")
    assert code == 2 and "would destroy" in errors
    assert contents(folder) == before


def test_a_scenario_may_replace_the_scenario_that_was_read(cli):
    save_scenario(Scenario(moisture_pct=3), "real.toml")
    Path("real.toml").chmod(0o640)
    Path("mine.toml").symlink_to("real.toml")
    assert cli("blend", EXAMPLES / "synthetic-blend.csv", "mine.toml", "--save", "mine.toml")[0] == 0
    assert load_scenario("real.toml").moisture_pct != 3
    assert Path("mine.toml").is_symlink() and Path("real.toml").stat().st_mode & 0o777 == 0o640


def test_a_full_disk_leaves_the_old_file(cli, folder, monkeypatch):
    def write_half(path, data):
        with path.open("wb") as file:
            file.write(data[: len(data) // 2])
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("out.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    code, _, errors = cli("run", "--out", "out.csv")
    assert (code, errors) == (2, "No space left on device: out.csv\n")
    assert contents(folder) == {folder / "out.csv": b"old"}


def test_an_interrupted_sweep_leaves_an_old_file(cli, folder, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    Path("out.csv").write_text("old")
    monkeypatch.setattr(sweep.Tally, "add", interrupt)
    assert cli("sweep", "--vary", "moisture_pct=6,8", "--workers", 1, "--out", "out.csv")[0] == 130
    assert contents(folder) == {folder / "out.csv": b"old"}
