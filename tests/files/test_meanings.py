"""What columns and cells mean. All files are synthetic, and the expected values are worked out by hand from them."""

import datetime

import pytest

from cokesim import InputError, Scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.calibration.report import calibrate
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import Timing, read_probes
from cokesim.plant.logs.report import compare_log
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.sample.thermobalance import THERMOBALANCE


def log(text, charged_at="", **corrections):
    sheet = read_sheet(text.encode(), LOG, corrections=corrections)
    return read_probes(sheet, Timing(charged_at=charged_at)), " ".join(sheet.remarks())


def timed(header, times):
    return "\n".join([f"{header};Axis °C", *(f"{time};{20 + row}" for row, time in enumerate(times.split("|")))])


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("Time", "2026. 3. 2. 오전 11:00:00|2026. 3. 2. 오후 12:30:00|2026. 3. 2. 오후 2:00:00"),
        ("时间", "2026年3月2日 下午11:00|2026年3月3日 上午12:30|2026年3月3日 上午2:00"),
        ("Date;Time;Half", "3/2/26;11:00;PM|3/3/26;12:30;AM|3/3/26;2:00;AM"),
        ("Datum;Stunde;Minute", "2.3.2026;23;0|3.3.2026;0;30|3.3.2026;2;0"),
        ("Date;Hour", "2.3.2026;23:00|3.3.2026;0:30|3.3.2026;2:00"),
        ("Date;Time (h)", "2.3.2026;0|2.3.2026;1.5|3.3.2026;3"),
        ("Date;Shift log", "2.3.2026;23:00|3.3.2026;0:30|3.3.2026;2:00"),
        ("Time (min:s)", "0:00.0|90:00.0|180:00.0"),
        ("Time (h)", "0:00|1:30|3:00"),
        ("Time", "23:00:00|24:30:00|26:00:00"),
        ("Epoch", "1772431200000|1772436600000|1772442000000"),
        ("Time (s)", "1772431200|1772436600|1772442000"),
        ("Time", "26/12/31 23:00:00:500|27/01/01 00:30:00:500|27/01/01 02:00:00:500"),
        ("Time (h);Min", "0;19|1.5;20|3;21"),
        ("Time;Min", "6:00;19|7:30;20|9:00;21"),
        ("Min", "0|90|180"),
    ],
)
def test_times_of_more_forms(header, times):
    assert log(timed(header, times))[0][0].hours == pytest.approx([0, 1.5, 3])


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("day", "clocks", "hours"),
    [
        ("2026-10-25", "1:30 2:00 2:30 2:00 2:30 3:00", [0, 0.5, 1, 1.5, 2, 2.5]),
        ("2026-11-01", "0:00 1:00 1:00 2:00 3:00 4:00 5:00", [0, 1, 2, 3, 4, 5, 6]),
        ("2026-03-29", "1:00 1:30 3:00 3:30", [0, 0.5, 1, 1.5]),
        ("2026-03-01", "1:00 1:30 3:00 3:30", [0, 0.5, 2, 2.5]),  # a gap on another Sunday
    ],
)
def test_summer_time(day, clocks, hours, way):
    (probe,), said = log(timed("Time", "|".join(f"{day} {clock}" for clock in clocks.split()[::way])))
    assert probe.hours == pytest.approx(hours)
    assert ("summer time" in said) == (day != "2026-03-01")


def test_a_charging_after_the_end_of_summer_time():
    times = "|".join(f"2026-10-25 {clock}" for clock in ("2:00", "2:30", "2:00", "2:30", "4:00", "5:00"))
    assert log(timed("Time", times), "2026-10-25 04:00")[0][0].hours[-2:] == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (timed("Date", "2.3.2026|2.3.2026|3.3.2026"), "no time of day.*--column"),
        (timed("Min;Max", "19;21|20;22|21;23"), "not clear that this is a time"),
        (timed("Time (mm:ss)", "40:00|59:00|10:00"), "Row 4.*start again"),
        ("time_h,Centre K\n0,25\n1,80", "unlikely for axis_k"),
        ("time_h,Flue °C\n0,250\n1,260", "unlikely for flue_c.*--column 2"),
        ("time_h,axis_c\n0,25\n1,2500", "Row 3.*allowed: a number"),
        ("time_h,axis_c\n0,25\n1,1O1", "Row 3.*not a number"),
        ("Tag,Time,Value\nTI101,6:00,25\nTI102,6:00,1300", "'TI101', 'TI102'.*--column"),
    ],
)
def test_what_the_values_put_in_doubt_is_asked(text, words):
    with pytest.raises(InputError, match=words):
        log(text)


def test_a_correction_wins_over_the_values():
    assert log("time_h,Flue °C\n0,250\n1,260", **{"2": "flue_c"})[0][0].celsius.tolist() == [250, 260]
    assert log(timed("Time;Min", "6:00;0|7:00;30"), min="time_min")[0][0].hours.tolist() == [0, 0.5]


def test_tags_are_assigned_like_columns():
    rows = [f"{tag},2026-03-02 {6 + row}:00,{value},{flag}" for tag, row, value, flag in [
        ("TI101", 0, 25, 192), ("TI101", 1, 7000, 0), ("TI101", 2, 95, 192),
        ("PI7", 0, 3, 192), ("TI102", 1, 1300, 216), ("TI102", 2, "Comm Fail", 192),
    ]]  # fmt: skip
    (axis, flue), said = log("\n".join(["Tag,Time,Value,Quality", *rows]), TI101="axis_c", **{"7": "flue_c"})
    assert (axis.name, axis.hours.tolist(), axis.celsius.tolist()) == ("TI101", [0, 2], [25, 95])
    assert (flue.name, flue.hours.tolist(), flue.celsius.tolist()) == ("TI102", [1], [1300])
    assert all(part in said for part in ("1, in row 3 ('7000')", "1, in row 7 ('Comm Fail')", "PI7"))


@pytest.mark.parametrize(
    ("text", "axis", "flue"),
    [
        ("Axis °C,Flue °C\n0,20,-9999\n1,+OVER,1300\n2,9.9E+37,1310\n3,50,#VALUE!", [20, 50], [1300, 1310]),
        ("Axis °C,Status,Flue °C,Status\n0,20,OK,1290,Bad\n1,0,Bad,1300,OK", [20], [1300]),
        ("Axis °C,Flue °C,Axis quality\n0,20,1290,Good\n1,0,1300,Uncertain", [20], [1290, 1300]),
        ("Axis °C,Flue °C,Valid\n0,20,1290,1\n1,0,1300,0\n2,0,1300,0", [20], [1290]),
        ("Axis °C,Flue °C,Status\n0,20,1290,1\n1,30,1300,2", [20, 30], [1290, 1300]),  # not known to be flags
    ],
)
def test_bad_readings_are_left_out(text, axis, flue):
    assert [probe.celsius.tolist() for probe in log(f"time_h,{text}")[0]] == [axis, flue]


def test_the_cycle_is_picked_on_a_plot_of_a_long_export():
    start = datetime.datetime(2026, 1, 1)
    rows = [f"{start + datetime.timedelta(hours=h):%d.%m.%Y %H:%M};{25 + 50 * (h % 20)}" for h in range(5, 3000)]
    data = "\n".join(["Time;Axis °C", *rows]).encode()
    asked = compare_log(read_sheet(data, LOG))
    assert (asked.summary["rms_k"], asked.verdict[:21]) == (None, "Which cycle is meant?")
    clicked = asked.items[0].series[0].cases[35]
    assert clicked == "charged_at=2026-01-02 16:00:00"  # hour 40
    picked = compare_log(read_sheet(data, LOG), charged_at=clicked.partition("=")[2])
    assert picked.items[0].series[0].y[:3].tolist() == [25, 75, 125]
    with pytest.raises(InputError, match="Which cycle"):
        calibrate(Scenario(), log=read_sheet(data, LOG))


@pytest.mark.parametrize(
    ("header", "times", "hours"),
    [
        ("Timestamp", "2026-03-02 20:00|2026-03-03 00:00|2026-03-03 06:00", [4, 6, 6]),
        ("Period end", "2026-03-02 20:00|2026-03-03 00:00|2026-03-03 06:00", [4, 4, 6]),
        ("Data;Godzina", "2.3.2026;20:00|3.3.2026;0:00|3.3.2026;6:00", [4, 6, 6]),
        ("Von;Bis", "14:00;22:00|22:00;4:00", [8, 6]),
        ("Start;End", "2026-03-02 06:00;2026-03-03 08:00|2026-03-04 06:00;2026-03-04 07:00", [26, 1]),
        ("Date;Hours", "2.3.2026;8|2.3.2026;4", [8, 4]),
    ],
)
def test_waste_gas_periods_by_time_stamps(header, times, hours):
    names = "Gaz kmol/h;Luft kmol/h;CO2 przed;O2 vor;CO2 после;O2 after"
    text = "\n".join([f"{header};{names}", *(f"{time};800;4000;8;4;7;6" for time in times.split("|"))])
    assert read_periods(read_sheet(text.encode(), WASTE_GAS), Furnace()).hours == pytest.approx(hours)
    spoilt = read_sheet(text.replace(";800", ";-9999", 1).encode(), WASTE_GAS)
    assert read_periods(spoilt, Furnace()).hours == pytest.approx(hours[1:])


@pytest.mark.parametrize(
    ("kind", "role", "headers"),
    [
        (LOG, "axis_c", "Temperatura w osi °C|Kammermitte [°C]|Температура по оси, °С|焦饼中心温度(℃)|TC K centre °C"),
        (LOG, "flue_c", "Heizzugtemperatur °C|Температура в вертикале, °C|机侧立火道温度℃"),
        (LOG, "ignore", "Flue gas °C|Flue SP °C|Heizzug Sollwert °C|Kanał spalin °C|Flue draught Pa|火道设定温度℃"),
        (LOG, "", "Flue TC K|Flue (K-type)|K flue"),
        (BLEND, "volatile_daf_pct", "Flüchtige Bestandteile (waf)|干燥无灰基挥发分|Zawartość części lotnych Vdaf"),
        (BLEND, "ash_dry_pct", "Aschegehalt wf|干基灰分|Popiół, stan suchy"),
        (BLEND, "", "M|W, %|A|V"),
        (THERMOBALANCE, "temperature_c", "Ts [°C]|Temperatur/°C|样品温度℃"),
        (THERMOBALANCE, "ignore", "t [s]|Tr [°C]|Baseline Weight"),
        (THERMOBALANCE, "", "Program Temperature °C|Loss"),
        (WASTE_GAS, "ignore", "Abgas m3/h|Flue gas m3/h|Gas set point m3/h"),
    ],
)
def test_words_of_five_languages_and_words_that_are_not_enough(kind, role, headers):
    assert [kind.column(0, header).role for header in headers.split("|")] == [role] * len(headers.split("|"))
