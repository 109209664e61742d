"""What tests of several packages share."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from cokesim.training.debrief.hand_over import HandOver
from cokesim.training.exercise.events import Event
from cokesim.training.exercise.files import shipped
from cokesim.training.exercise.run import start_run
from cokesim.training.exercise.world import PUSH
from cokesim.validation.plants import REAL_BATTERY_A

ROOT = Path(__file__).parents[1]
EXAMPLES, STORED = ROOT / "examples", ROOT / "tests/stored"
SHARED = REAL_BATTERY_A
NOTHING_LEFT = HandOver(np.empty(0, PUSH), 0.0)  # a score with this is quick, and no lower than the true one


def staged(*events, ovens=11, hours=48, seed=1):
    """A run on the shipped exercises' battery, with fewer ovens and these events."""
    usual = shipped("wet-coal")
    story = usual.story.replace(ovens=ovens, hours=hours, title="Staged")
    return start_run(replace(usual, story=story, events=tuple(map(Event.of, events))), seed)


def workbook(rows, prepare=lambda book: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    prepare(book)
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("o", "office"), ("s", "style"), ("t", "table"), ("x", "text"))
    )
    content = f"""<o:document-content {spaces}><o:automatic-styles><s:style s:name="off">
        <s:table-properties t:display="false"/></s:style></o:automatic-styles><o:body><o:spreadsheet>
        <t:table t:name="Old" t:style-name="off"><t:table-row><t:table-cell><x:p>old</x:p></t:table-cell></t:table-row>
        </t:table><t:table t:name="Day">{rows}</t:table></o:spreadsheet></o:body></o:document-content>"""
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


# The manual's worked example. Synthetic, after the figures of a real battery.
BATTERY = {
    "name": "Battery 3",
    "ovens": 55,
    "chamber_length_m": 15.1,
    "chamber_height_m": 6,
    "chamber_width_mm": 450,
    "wall_thickness_mm": 100,
    "fuel": "mixed",
    "flue_pusher_side_c": 1265,
    "flue_coke_side_c": 1315,
    "cycle_time_h": 20,
    "charge_wet_t": 30.5,
    "moisture_pct": 10.5,
    "volatile_dry_pct": 23.5,
    "ash_pct": 9.5,
    "heat_kj_kg_wet": 2700,
    "coke_yield_pct": 76.5,
}
