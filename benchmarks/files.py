"""The memory that a log at the limits takes. Linux only, as it reads the kernel's high-water mark."""

import base64
import datetime
import json
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.serving import ROOT, fetch, serving
from cokesim.files.tables.rows import MOST_ROWS

# A child's peak starts at its parent's size, so a small process stands between this one and the command.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def _write_log(path: Path) -> None:
    """Synthetic, and at both limits: every time stamp differs, and three thermocouples fill the 20 MB."""
    start, chance = datetime.datetime(2026, 3, 1, 22), random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        file.write("Time,axis_c,wall_c,flue_c\n")
        for row in range(MOST_ROWS):
            stamp = (start + datetime.timedelta(seconds=row / 10)).isoformat(" ", "milliseconds")[:-2]
            axis, wall, flue = chance.uniform(20, 999), chance.uniform(700, 999), chance.randrange(1200, 1400)
            file.write(f"{stamp},{axis:.1f},{wall:.1f},{flue}\n")


def long_log() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _write_log(path := Path(folder) / "log.csv")
        begun = time.perf_counter()
        command = [sys.executable, "-c", PEAK, sys.executable, "-m", "cokesim", "compare", str(path)]
        peak = int(subprocess.check_output(command, cwd=ROOT)) * 1024 / 1e6
        print(f"The command: {peak:.0f} MB (goal: under 400), {time.perf_counter() - begun:.0f} s")
        file = {"name": path.name, "contents": "," + base64.b64encode(path.read_bytes()).decode()}
    forms: dict[str, object] = {f'{{"values":"{form}_log"}}': {} for form in ("reading", "columns")}
    with serving() as server:
        begun = time.perf_counter()
        shown = server.call("understood-log.children", "file-log.data", file_log=file, **forms)
        assert str(MOST_ROWS) in str(shown), shown
        with fetch(server.url + "jobs/compare", [{}, {}, file, {}, {}]) as response:
            answer = json.loads(response.readlines()[-1])
        assert "report" in answer, answer
        states = " ".join(Path(f"/proc/{worker.pid}/status").read_text() for worker in server.workers())
        peak = max(map(int, re.findall(r"VmHWM:\s*(\d+)", states))) * 1024 / 1e6
        print(f"A server's worker: {peak:.0f} MB (goal: under 400), {time.perf_counter() - begun:.0f} s")
