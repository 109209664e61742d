"""Synthetic files laid out like real exports, each with a trait that a reader can get wrong. See layouts/cases.json."""

import json
import re
from pathlib import Path

import pytest

from cokesim.plant.logs import probes

LAYOUTS = Path(__file__).parent / "layouts"
CASES = json.loads((LAYOUTS / "cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_right_result(case, cli, monkeypatch):
    monkeypatch.chdir(LAYOUTS)
    right, read, real = case["right"], [], probes.within_cycle
    monkeypatch.setattr("cokesim.plant.logs.report.within_cycle", lambda *given: read.append(real(*given)) or read[-1])
    code, out, errors = cli(*case["args"], "--json")
    if "message_has" in right:
        assert (code, right["message_has"] in errors) == (2, True)
        return
    assert code == 0, errors
    printed = json.loads(out)
    summary = printed["summary"]
    if right.keys() & {"probes", "verdict_has", "warning_has"}:
        assert [text for text in right.get("verdict_has", []) if text not in printed["verdict"]] == []
        assert re.search(right.get("warning_has", ""), " ".join(printed["warnings"]), re.IGNORECASE)
        if "probes" in right:
            assert len(summary["probes"]) == right["probes"]
            assert summary["rms_k"] == pytest.approx(right["rms_k"], abs=0.002)
    elif "readings" in right:
        found = read[-1][0]
        assert {probe.place: len(probe.hours) for probe in found} == right["readings"]
        assert len(found) == len(right["readings"])
        assert {round(hours, 3) for probe in found for hours in probe.hours} <= set(right["hours"])
        assert summary["rms_k"] == pytest.approx(right["rms_k"], abs=0.002)
    elif "measured_pct" in right:
        assert re.search(f"Measured: {right['measured_pct']} % at {right['at_c']} °C", printed["verdict"])
    elif "rows" in right:
        assert [{name: row[name] for name in right["rows"][0]} for row in summary["rows"]] == right["rows"]
    else:
        wanted = {name: value for name, value in right.items() if name != "hours"}
        assert {name: summary[name] for name in wanted} == pytest.approx(wanted, abs=1e-4)
