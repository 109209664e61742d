"""Where the table lies in a file. All files are synthetic, in the layouts of loggers and thermobalances."""

import pytest

from cokesim import InputError
from cokesim.files.tables.sheet import Reading, read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.logs.headers import LOG
from cokesim.sample.thermobalance import THERMOBALANCE
from cokesim.studies.case_table import CASES

pytestmark = pytest.mark.quick
ROWS = [f"{hour},{27 + hour},{1300 + hour}\n" for hour in range(8)]
DATA, EARLY, LATE = "".join(ROWS), "".join(ROWS[:2]), "".join(ROWS[2:])
HEADER = "Time (h),Axis (°C),Flue (°C)\n"
NAMES = HEADER.strip().split(",")
LOGS = {
    "long preamble": ("".join(f"Setting {n},{n}\n" for n in range(120)) + HEADER + DATA, NAMES),
    "table of channels above": (
        "Channel,Name,Range,Gain\n101,Axis,1400,1\n102,Flue,1400,1\nScan control:,Now\n" + HEADER + DATA,
        NAMES,
    ),
    "two headers": (
        "Model,X\nCH,Input,Span\nCH1,TEMP,1400\nData\nTime,CH1,CH2\nh,degC,degC\n" + DATA,
        ["Time h", "CH1 degC", "CH2 degC"],
    ),
    "tags, units and a caption": (
        "Interval,1\nTag,Axis,Flue\nUnit,°C,°C\nSampling Data\n" + DATA,
        ["Tag Unit", "Axis °C", "Flue °C"],
    ),
    "limits under the header": (HEADER + "High,1200,1450\n" + DATA, NAMES),
    "depths as headers": ("Time (h),110 mm (°C),50 mm K\n" + DATA, ["Time (h)", "110 mm (°C)", "50 mm K"]),
    "numbers as headers": ("Oven 7\nTime,101,102\n" + DATA, ["Time", "101", "102"]),
    "names in two rows": ("Time,Wall,Flue\n,Temp,Temp\n" + DATA, ["Time", "Wall Temp", "Flue Temp"]),
    "listed names": ("".join(f"Sig{n},{name}\n" for n, name in enumerate(NAMES, 1)) + "Start\n" + DATA, NAMES),
    "a remark": (HEADER + EARLY + "2) Logger restarted\n" + LATE, NAMES),
    "two files in one": ("".join(f"Station,7,v2,1\n{HEADER}{part}" for part in (EARLY, LATE)), NAMES),
    "results below": (HEADER + DATA + "Peak,34\nResults\nOnset,4,h\n", NAMES),
    "a table of the same shape below": (HEADER + DATA + "\nAlarm,From,To\n1,2,3\n2,5,6\n", NAMES),
    "cut in a middle cell": (HEADER + DATA + "8,3", NAMES),
    "cut in the last cell": (HEADER + DATA + "8,35,13", NAMES),
    "whole without a line end": (HEADER + DATA.strip(), NAMES),
}


def read(text, kind=LOG, corrections=None, **reading):
    sheet = read_sheet(text.encode(), kind, Reading(**reading), corrections)
    return [column.header for column in sheet.columns], [",".join(row.cells) + "\n" for row in sheet.rows]


@pytest.mark.parametrize("layout", LOGS)
def test_the_data_and_its_names_are_found(layout):
    text, names = LOGS[layout]
    assert read(text) == (names, ROWS)


@pytest.mark.parametrize(
    ("layout", "words"),
    [("a remark", "Logger restarted"), ("results below", "Onset"), ("cut in the last cell", "half-written")],
)
def test_what_is_left_out_is_listed(layout, words):
    assert words in " ".join(read_sheet(LOGS[layout][0].encode(), LOG).notes)


def test_units_between_spaces_skip_the_counter_or_are_left_out():
    text = "Index   Temp   Mass\n    [K]   [mg]\n0   300   20\n1   400   19\n"
    assert read(text, THERMOBALANCE)[0] == ["Index", "Temp [K]", "Mass [mg]"]
    assert read(text.replace("Index", "Flow"), THERMOBALANCE)[0] == ["Flow", "Temp", "Mass"]


def test_a_small_table_that_is_understood_beats_a_larger_one():
    text = "Coal,Share,Mt,Ad,Vdaf\nA,100,8,9,25\n\nSieve,Passing,Retained\n" + DATA
    assert read(text, BLEND)[1] == ["A,100,8,9,25\n"]


def test_a_case_that_changes_nothing_stays_a_case():
    assert read("name,moisture_pct\nBase,\nWet,12\nSame,\nDry,6\n", CASES)[1] == [
        "Base\n",
        "Wet,12\n",
        "Same\n",
        "Dry,6\n",
    ]


def test_the_users_rows_win():
    text = LOGS["a table of the same shape below"][0]
    assert read(text, header_row=11) == read(text, first_row=12) == (["Alarm", "From", "To"], ["1,2,3\n", "2,5,6\n"])
    assert read(text, first_row=4, last_row=6) == (NAMES, ROWS[2:5])
    assert read(HEADER + DATA + "8,3", last_row=10)[1] == [*ROWS, "8,3\n"]
    assert read(DATA, header_row=1) == (["0", "27", "1300"], ROWS[1:])


@pytest.mark.parametrize(
    ("text", "words", "way_out"),
    [
        (DATA, "No header.*--column 1=", {"corrections": {"1": "time_h"}}),
        (DATA, "--header-row", {"header_row": 0}),
        ("Time (h),Axis (°C)\n" + DATA, "header in row 1 .*--column 3=ignore", {"corrections": {"3": "ignore"}}),
    ],
)
def test_a_refusal_names_a_way_out_that_works(text, words, way_out):
    with pytest.raises(InputError, match=words):
        read(text)
    assert read(text, **way_out)[1] == ROWS


@pytest.mark.parametrize(
    "marks", [{"header_row": 99}, {"header_row": 9}, {"header_row": 3, "first_row": 3}, {"last_row": 1}]
)
def test_rows_that_cannot_be_are_refused(marks):
    with pytest.raises(InputError, match="--first-row"):
        read(HEADER + DATA, **marks)


def test_the_commands_take_the_rows(cli, tmp_path):
    (tmp_path / "coals.csv").write_text("Coal,Share,Mt,Ad,Vdaf\nOld,100,5,5,20\nNew,100,8,9,25\n")
    code, out, _ = cli("blend", str(tmp_path / "coals.csv"), "--first-row", "3")
    assert (code, "25.00 % volatile matter" in out) == (0, True)
