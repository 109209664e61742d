import csv
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import CancelledError

import numpy as np
import pandas as pd
import pytest

from cokesim import InputError, Scenario, simulate, sweep
from cokesim.files.scenarios import from_link
from cokesim.studies.cases import run_case, run_cases
from cokesim.studies.plan import Plan
from cokesim.wording import Display, Flagged, render


def test_a_sweep_writes_one_row_per_case_and_marks_failures(cli_json, tmp_path):
    out = tmp_path / "rows.csv"
    printed = cli_json("sweep", "--vary", "moisture_pct=6:26:3", "--vary", "brick=silica,fireclay", "--out", out)
    rows = pd.read_csv(out)
    assert (printed["summary"]["cases"], printed["summary"]["failed"]) == (6, 2)
    assert rows.status.tolist() == ["ok"] * 4 + ["failed"] * 2
    assert "allowed: a number from 0 to 20" in rows.message[5]
    expected = simulate(Scenario(moisture_pct=16, brick="silica")).summary
    assert rows.loc[2, ["moisture_pct", "brick", "ash_pct"]].tolist() == [16, "silica", 7]
    assert rows.axis_temperature_c[2] == pytest.approx(expected["axis_temperature_c"], rel=1e-6)


def test_a_table_of_cases(cli, tmp_path):
    (tmp_path / "in.csv").write_text("My cases\nMoisture_pct;Half width mm;Remarks\n8,5;200;a\n;210;b\n")
    assert cli("sweep", "--cases", tmp_path / "in.csv", "--out", tmp_path / "out.csv")[0] == 0
    assert pd.read_csv(tmp_path / "out.csv")[["moisture_pct", "half_width_mm"]].values.tolist() == [
        [8.5, 200],
        [10, 210],
    ]
    (tmp_path / "in.csv").write_text("moistur,half_width_mm\n8,200\n")
    assert "Did you mean moisture_pct?" in cli("sweep", "--cases", tmp_path / "in.csv")[2]


def test_a_table_of_cases_may_have_one_column(cli_json, tmp_path):
    (tmp_path / "in.csv").write_text("moisture_pct\n8,5\n9\n")
    cli_json("sweep", "--cases", tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv").moisture_pct.tolist() == [8.5, 9]


def test_a_sweep_at_a_fixed_push_temperature_and_through_preheating():
    report = sweep(Scenario(push="axis_temperature"), {"charge_temperature_c": [20, 90, 200]})
    cases = report.tables["cases"]
    assert cases["Axis at the push (°C)"].to_numpy() == pytest.approx(1000, abs=0.1)
    assert cases["Cycle time (h)"].is_monotonic_decreasing
    assert [from_link(link)[0].moisture_pct for link in report.items[0].series[0].cases] == [10, 10, 0]


def test_the_operating_map_marks_its_regions_and_links_its_cases():
    chart = sweep(Scenario(), {"gas_flow_mol_s": [1.7, 2.065], "cycle_time_h": [16, 18, 23]}).items[0]
    marked = {series.name: set(zip(series.x, series.y, strict=True)) for series in chart.series}
    assert marked == {"Green push": {(1.7, 16), (1.7, 18), (2.065, 16)}, "Wall overheats": {(2.065, 23)}}
    assert from_link(chart.surface.cases[1][1])[0] == Scenario()
    assert chart.surface.z[1, 1] == simulate(Scenario()).summary["axis_temperature_c"]


def test_too_many_cases_name_the_command():
    with pytest.raises(InputError, match=r"cases: 2,601.*cokesim sweep"):
        sweep(Scenario(), {"moisture_pct": np.linspace(5, 10, 51), "ash_pct": np.linspace(5, 10, 51)})


def test_cases_are_taken_only_as_they_are_needed():
    taken = []
    outcomes = run_cases(Scenario(), ({"moisture_pct": taken.append(i) or 8} for i in range(100_000)))
    assert next(outcomes).status == "ok"
    outcomes.close()
    assert len(taken) < 10_000


def test_progress_can_cancel():
    shares = []

    def progress(share):
        shares.append(share)
        raise CancelledError

    with pytest.raises(CancelledError):
        sweep(Scenario(), {"moisture_pct": np.linspace(5, 10, 2000)}, progress=progress)
    assert shares == [1 / 2000]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_interrupted_sweep_keeps_its_rows(tmp_path):
    out = tmp_path / "rows.csv"
    command = [sys.executable, "-m", "cokesim", "sweep", "--vary", "moisture_pct=6:12:50000", "--out", out]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while process.poll() is None and not (out.exists() and out.read_text().count("\n") > 20):
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].strip() == "Interrupted."
    rows = list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))
    assert 20 <= len(rows) < 50_000
    assert all(row["status"] == "ok" and row["time_steps"] == "300" for row in rows)


@pytest.mark.thorough
def test_dask_gives_the_same_rows(tmp_path):
    from distributed import LocalCluster

    def rows(name, *options):
        command = ["sweep", "--vary", "moisture_pct=6:24:20", "--out", tmp_path / name, *options]
        subprocess.run([sys.executable, "-m", "cokesim", *command], check=True, capture_output=True)
        return (tmp_path / name).read_bytes()

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        remote = rows("dask.csv", "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks >= 3
    assert remote == rows("local.csv")


def test_cases_without_numbers_are_cases(cli_json, tmp_path):
    (tmp_path / "in.csv").write_text("Coal,brick,moisture_pct\nmin,silica,8\nmax,fireclay,\n")
    rows = cli_json("sweep", "--cases", tmp_path / "in.csv")["summary"]["rows"]
    assert [(row["brick"], row["status"]) for row in rows] == [("silica", "ok"), ("fireclay", "ok")]


def test_an_input_that_cannot_act_is_not_passed_over(cli, cli_json):
    assert cli_json("run", "--set", "flue_temperature_c=1200")["warnings"] == [
        "flue_temperature_c has no effect unless heating is flue_temperature."
    ]
    for command in ("compensate", "transient"):
        assert "has no effect unless" in cli(command, "--change", "flue_temperature_c=1250")[2]
    assert "cannot be compensated" in cli("compensate", "--change", "push_temperature_c=950")[2]
    assert (
        "the coal is dry"
        in sweep(Scenario(moisture_pct=0, charge_temperature_c=200), {"moisture_pct": [6]}).warnings[0]
    )


@pytest.mark.parametrize(
    "pair",
    [
        ("gas_flow_mol_s=2,2.1", "flue_temperature_c=1300,1320"),
        ("soaking_time_h=1,2", "cycle_time_h=18,19"),
        ("gas_flow_mol_s=2,2.1", "heating=gas_flow,flue_temperature"),
    ],
)
def test_a_sweep_whose_values_would_be_ignored_is_refused(cli, pair):
    code, _, errors = cli("sweep", "--vary", pair[0], "--vary", pair[1])
    assert (code, "cannot be swept together" in errors) == (2, True)


def test_a_map_never_draws_a_figure_that_is_held():
    report = sweep(Scenario(push="axis_temperature"), {"moisture_pct": [8, 12], "ash_pct": [6, 9]})
    assert report.items[0].surface.axis.label == "Cycle time"
    assert "is the same in every case" in report.warnings[0]
    plan = Plan(second="half_width_mm", first_count=2, second_count=2)
    base = plan.base(Scenario())
    assert sweep(base, plan.grid(base), figure=plan.drawn()).warnings == []


def test_a_sweep_speaks_in_any_units_but_its_rows_stay_metric_and_plain():
    report, us = sweep(Scenario(), {"half_width_mm": [177.8, 254, 508]}), Display.of("us")  # 7, 10 and 20 in
    assert "°F (half width 7 in) to" in render(report.finding, us)
    assert "is 20 in; allowed" in render(report.notes[0], us)
    assert "is 508 mm; allowed" in report.summary["rows"][2]["message"]
    assert {type(value) for row in report.summary["rows"] for value in row.values() if isinstance(value, str)} == {str}


def test_the_table_of_cases_flags_alarms_and_failures():
    statuses = [row[1] for row in sweep(Scenario(), {"moisture_pct": [8, 14, 30]}).main_item().rows]
    assert statuses[:2] == ["ok", "green"]
    assert [isinstance(status, Flagged) for status in statuses] == [False, True, True]


def test_a_message_from_another_process_can_still_change_its_units():
    outcome = pickle.loads(pickle.dumps(run_case(Scenario(), {"half_width_mm": 508})))
    assert "is 20 in; allowed" in render(outcome.message, Display.of("us"))
