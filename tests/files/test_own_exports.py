"""What cokesim exports in any language and unit is read as its English export in that unit is."""

import pytest

from cokesim import compare_log, read_blend
from cokesim.files.tables.sheet import read_sheet
from cokesim.oven.charts import OVEN_CHARTS
from cokesim.plant.blend.headers import BLEND
from cokesim.report.display import for_display
from cokesim.report.tabulate import as_table
from cokesim.report.writer import csv_bytes
from cokesim.wording import Display
from cokesim.wording.languages import languages

from support import EXAMPLES

OTHERS = languages()[1:]
UNITS = pytest.mark.parametrize(("units", "semicolon"), [("metric", False), ("kcal", True), ("us", True)])


def named(report, name):
    return next(item for item in report.items if item.name == name)


@pytest.fixture
def exported(tmp_path):
    def export(item, units, code, semicolon=False):
        path = tmp_path / f"{item.name}-{units}-{code}.csv"
        path.write_bytes(csv_bytes(as_table(for_display(item, Display.of(units)._replace(language=code))), semicolon))
        return path

    return export


@UNITS
@pytest.mark.parametrize("code", OTHERS)
def test_a_blend_reads_back(exported, code, units, semicolon):
    first = read_blend(file=EXAMPLES / "synthetic-blend.csv")
    again = read_blend(file=exported(named(first, "blend"), units, code, semicolon))
    assert again.summary == read_blend(file=exported(named(first, "blend"), units, "en")).summary
    # An export has seven digits.
    assert again.summary == pytest.approx(first.summary, rel=1e-5)


@UNITS
@pytest.mark.parametrize("code", OTHERS)
@pytest.mark.parametrize("name", ["temperature-history", "standpipe-temperature"])
def test_a_run_s_temperatures_read_back_as_a_log(reference, exported, name, code, units, semicolon):
    def misses(path):
        return [probe["rms_k"] for probe in compare_log(file=path).summary["probes"].values()]

    chart = OVEN_CHARTS[name].chart(reference)
    found = misses(exported(chart, units, code, semicolon))
    assert found == misses(exported(chart, units, "en"))
    assert found and max(found) < 1


def test_columns_keep_the_file_s_own_headers(exported):
    path = exported(named(read_blend(file=EXAMPLES / "synthetic-blend.csv"), "blend"), "metric", "pl", True)
    heating_value = path.read_text("utf-8-sig").splitlines()[0].split(";")[-1]
    columns = read_sheet(path.read_bytes(), BLEND, corrections={heating_value: "ignore"}).understood()
    assert columns.rows[-1][1:3] == [heating_value, "ignore"]
