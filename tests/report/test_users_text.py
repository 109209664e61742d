"""A change of units leaves users' own words as they are."""

import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from callbacks.support.guards import explain
from cokesim import InputError
from cokesim.files.tables.sheet import Reading, read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.report import Report, for_display
from cokesim.training.exercise.files import parse_exercise
from cokesim.training.exercise.run import start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.room import panels
from cokesim.training.room.view import look
from cokesim.wording import Display

pytestmark = pytest.mark.quick
US = Display.of("us")
NAME, CONVERTED = "Seam 12 K", "Seam 22"
COALS = f"name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct,softening_c,{NAME}\n{NAME},100,9,8,26,400,{NAME}\n"
LOG = f"time_h,{NAME}\n" + "".join(f"{hour},{100 + 50 * hour}\n" for hour in range(1, 18))
EXERCISE = f"""
title = "{NAME}"
briefing = "{NAME}"
goal = "{NAME}"
lesson = "Don't trust {NAME}."
hours = 2
ovens = 5
events = [{{ kind = "message", at_h = 0, message = "{NAME}" }}]
"""


@pytest.mark.parametrize(
    ("command", "content", "written"),
    [
        ("blend in.txt", COALS, {"columns", "blend"}),
        ("compare in.txt --column 2=axis_c", LOG, {"columns", "measurements", "residuals", "residual-figures"}),
        ("calibrate --log in.txt --column 2=axis_c", LOG, {"columns", "measurements", "residuals", "before-and-after"}),
        ("exercise in.txt", EXERCISE, {"timeline"}),
    ],
    ids=["blend", "compare", "calibrate", "exercise"],
)
def test_commands_print_and_write_names_as_given(cli, tmp_path, monkeypatch, command, content, written):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cokesim.report.picture.png_bytes", lambda *_: b"")  # pictures come from the same objects
    Path("in.txt").write_text(content, encoding="utf-8")
    code, out, errors = cli(*command.split(), "--unit", "F", "--out", "out")
    assert code == 0, errors
    files = {path.stem: path.read_text(encoding="utf-8") for path in Path("out").iterdir()}
    assert NAME in out and CONVERTED not in out + "".join(files.values())
    assert {name for name, text in files.items() if NAME in text} == written


def test_a_report_keeps_its_names_on_the_way_through_the_browser():
    report = Report.model_validate_json(read_blend(read_sheet(COALS.encode(), BLEND)).model_dump_json())
    coal = for_display(report.items[0], US).rows[0]
    assert (coal[0], coal[-1]) == (NAME, 752)  # 400 °C


def test_the_control_rooms_log_keeps_messages():
    run = start_run(parse_exercise(EXERCISE.encode()))
    log = next(table for table in panels.tables(look(run, world_at(run))) if table.name == "log")
    assert for_display(log, US).rows == [[0, NAME]]


@pytest.mark.parametrize(("reading", "columns"), [({"sheet": "other"}, {}), ({}, {"Seam 12": "name"})])
def test_the_pages_errors_keep_the_names_of_sheets_and_headers(reading, columns):
    book, file = Workbook(), io.BytesIO()
    book.active.title = NAME
    for line in COALS.splitlines():
        book.active.append(line.split(","))
    book.save(file)
    with pytest.raises(InputError) as error:
        read_sheet(file.getvalue(), BLEND, Reading(**reading), columns)
    assert NAME in explain(error.value, US)
