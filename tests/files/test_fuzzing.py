"""Damaged input ends in a result or an InputError, and in nothing else."""

import io
import math
import random
import re
import zipfile

import pytest
import xlwt

from cokesim import InputError, Scenario
from cokesim.files.cases import parse_cases
from cokesim.files.scenarios import from_link, parse_scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.inputs import to_number
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import read_probes
from cokesim.plant.survey.reading import SURVEY, surveys_of
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.sample.thermobalance import THERMOBALANCE, measured_release
from cokesim.studies.case_table import CASES, table_cases
from cokesim.training.exercise.files import parse_exercise
from cokesim.training.exercise.run import parse_run

from support import EXAMPLES, STORED, ods, workbook, zipped

PIECES = [
    *(bytes([byte]) for byte in b"\0\n\r\t ,;|\"'=&%#[]{}:.-e09\xff\xc3"),
    *(
        text.encode()
        for text in (
            "nan",
            "inf",
            "1e999",
            "null",
            "true",
            "[]",
            "{}",
            "²",
            "٣",
            "\\ud800",
            "25:61",
            "9" * 5000,
            "\ufeff",
            "Total",
        )
    ),
]


def example(kind):
    return b"\n".join((EXAMPLES / f"synthetic-{kind}.csv").read_bytes().split(b"\n")[:14])


def reconcile(data):
    return reconciliation_report(read_periods(read_sheet(data, WASTE_GAS), Furnace()), Scenario().fuel_gas(), Furnace())


READERS = {
    "blend": (example("blend"), lambda data: read_blend(read_sheet(data, BLEND))),
    "log": (example("log"), lambda data: read_probes(read_sheet(data, LOG))),
    "dated log": (
        b"Time;Axis K\n01.02.2026 23:00;300,5\n02.02.2026 00:30;373\n",
        lambda data: read_probes(read_sheet(data, LOG)),
    ),
    "thermobalance": (example("thermobalance"), lambda data: measured_release(read_sheet(data, THERMOBALANCE), 7)),
    "waste gas": (example("waste-gas"), reconcile),
    "survey": (example("survey"), lambda data: surveys_of(read_sheet(data, SURVEY))),
    "cases": (example("cases"), lambda data: list(table_cases(read_sheet(data, CASES)))),
    "scenario": ((STORED / "scenario-1.toml").read_bytes(), parse_scenario),
    "link": ((STORED / "link-1.txt").read_bytes().strip(), lambda data: from_link(data.decode("latin-1"))),
    "exercise": ((STORED / "exercise-1.toml").read_bytes(), parse_exercise),
    "cases file": ((STORED / "cases-2.json").read_bytes(), parse_cases),
    "exercise 2": ((STORED / "exercise-2.toml").read_bytes(), parse_exercise),
    "run 2": ((STORED / "run-2.json").read_bytes(), parse_run),
    "run": ((STORED / "run-1.json").read_bytes(), parse_run),
}


def damaged(data, chance):
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, length = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 3, 20, 300))
        data = data[:at] + chance.choice([*PIECES, b"", b"", data[max(at - length, 0) : at]]) + data[at + length :]
    return data


def assert_answers_or_refuses(read, clean, damage, seed, rounds):
    assert read(clean)
    chance, refused = random.Random(seed), 0
    for _ in range(rounds):
        try:
            read(damage(clean, chance))
        except InputError as error:
            refused += 1
            assert 0 < len(str(error).encode()) < 3000
    assert refused > rounds / 10


@pytest.mark.parametrize("name", READERS)
def test_damaged_input(name, rounds=250):
    clean, read = READERS[name]
    assert_answers_or_refuses(read, clean, damaged, name, rounds)


def as_xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Day")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(file)
    return file.getvalue()


def as_ods(rows):
    def cell(value):
        number = "" if isinstance(value, str) else f' o:value-type="float" o:value="{value}"'
        return f"<t:table-cell{number}><x:p>{value}</x:p></t:table-cell>"

    return ods("".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows))


def damaged_workbook(data, chance):
    """Within, since a zip's checksum or an xls's shifted sectors would refuse nearly all other damage at once."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        changed = bytearray(data)
        for _ in range(chance.choice((1, 5, 20))):
            changed[chance.randrange(len(data))] = chance.choice((0, 1, 127, 240, 255, chance.randrange(256)))
        return bytes(changed)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = "content.xml" if "content.xml" in parts else "xl/worksheets/sheet1.xml"
    pieces = re.split(rb'(?<=[">])([^"<> ]+)(?=["<])', parts[name])  # every other one is a value
    for _ in range(chance.choice((1, 2, 5))):
        at = chance.randrange(1, len(pieces), 2)
        pieces[at] = chance.choice((damaged(pieces[at], chance), chance.choice(PIECES)))
    return zipped(parts | {name: b"".join(pieces)})


@pytest.mark.parametrize("name", ["blend", "log", "survey"])
@pytest.mark.parametrize("make", [workbook, as_xls, as_ods])
def test_damaged_workbooks(make, name, rounds=40):
    text, read = READERS[name]
    rows = [line.split(",") for line in text.decode().splitlines()]
    clean = make([[cell if math.isnan(to_number(cell)) else float(cell) for cell in row] for row in rows])
    assert_answers_or_refuses(read, clean, damaged_workbook, name, rounds)
