"""Damaged input ends in a result or an InputError, and in nothing else."""

import random

import pytest

from cokesim import InputError, Scenario
from cokesim.files.cases import parse_cases
from cokesim.files.scenarios import from_link, parse_scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import read_probes
from cokesim.plant.survey.reading import SURVEY, surveys_of
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.sample.thermobalance import THERMOBALANCE, measured_release
from cokesim.studies.case_table import CASES, table_cases
from cokesim.training.exercise import parse_exercise
from cokesim.training.run import parse_run

from support import EXAMPLES, STORED, workbook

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
    "workbook": (
        workbook([line.split(",") for line in example("blend").decode().splitlines()]),
        lambda data: read_blend(read_sheet(data, BLEND)),
    ),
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
    "cases file": ((STORED / "cases-1.json").read_bytes(), parse_cases),
    "exercise 2": ((STORED / "exercise-2.toml").read_bytes(), parse_exercise),
    "run 2": ((STORED / "run-2.json").read_bytes(), parse_run),
    "run": ((STORED / "run-1.json").read_bytes(), parse_run),
}


def damaged(data, chance):
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, length = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 3, 20, 300))
        data = data[:at] + chance.choice([*PIECES, b"", b"", data[max(at - length, 0) : at]]) + data[at + length :]
    return data


@pytest.mark.parametrize("name", READERS)
def test_damaged_input(name, rounds=250):
    clean, read = READERS[name]
    assert read(clean)
    chance, refused = random.Random(name), 0
    for _ in range(rounds):
        try:
            read(damaged(clean, chance))
        except InputError as error:
            refused += 1
            assert 0 < len(str(error).encode()) < 3000
    assert refused > rounds / 10
