"""A unit holds wherever it stands. Files are synthetic; expected values follow from the units' definitions."""

import pytest
from files.reading import log, table

from cokesim import InputError
from cokesim.plant.blend.coals import read_coals
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.studies.case_table import CASES, table_cases

from support import workbook

AXIS = {"2": "axis_c"}


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        *(
            (f"time_h;TC3{unit}|0;77|1;212|2;932", AXIS)
            for unit in (
                " (°F)",
                " degF",
                "℉",
                ", deg F",
                "/°F",
                "_F",
                " [F]",
                "DegF",
                " TempF",
                " (?F)",
                " <degF>",
                ":F",
            )
        ),
        *((f"time_h;TC3{unit}|0;298.15|1;373.15|2;773.15", AXIS) for unit in (" (K)", " K", "/K", " Kelvin", ", К")),
        ("time_h;TC3|h;°F|0;77|1;212|2;932", {"TC3": "axis_c"}),
        ("time_h;TC3 (°F)|0;77|1;212|2;932", {"TC3": "axis_c"}),
        ("Time;Axis;Wall|h;K;°C|0;298.15;900|1;373.15;910|2;773.15;920", None),
        ("time_h;TC3 (°C)|0;25|1;100|2;500", {"2": "axis_f"}),
        ("time_h;TC3 (K)|0;25|1;100|2;500", AXIS),  # which cannot be kelvin
        ("time_h;TC 110 mm, type K|0;25|1;100|2;500", AXIS),
        ("time_h;Probe F;Probe A|0;25;1|1;100;1|2;500;1", AXIS),
        ("time_h;T min|0;25|1;100|2;500", AXIS),
        ("time_h;Axis|0;25,0 °C|1;100,0 °C|2;500,0 °C", None),
        ("Time,Axis|0 h,77°F|60 min,212.0℉|7200 s,932 degF", None),
        ("Zeit\tKammermitte|0 min\t25 deg C|60 min\t100 deg C|120 min\t500 deg C", None),
        ("time_h;Axis|0;25 °C|1;212 °F|2;773.15 K", None),
        ("time_h;Axis (°C)|0;25|1;212 °F|2;500", None),
        ("time_h;TC3|0;77 °F|1;212 °F|2;932 °F", AXIS),
        ("time_h;Axis;Unit|0;77;°F|1;212;°F|2;500;°C", None),
        ("time_h;TC3;Einheit|0;77;F|1;212;F|2;932;F", AXIS),
        ("time_h;Axis;Wall;Unit|0;77;1700;°F|1;212;1710;°F|2;932;1720;°F", None),
        ("time_h;Axis;Unit;Wall;Unit|0;77;°F;900;°C|1;212;°F;910;°C|2;932;°F;920;°C", None),
        ("time_h;Unit;Axis;Unit;Wall|0;°F;77;°C;900|1;°F;212;°C;910|2;°F;932;°C;920", None),
        ("time_h;TC3;Scale|0;77;F|1;212;F|2;932;F", AXIS),
        ("Units: °F|time_h;TC3|0;77|1;212|2;932", AXIS),
        ("Units: °F|time_h;TC3 (°C)|0;25|1;100|2;500", AXIS),
        ("Coke plant, unit F|time_h;TC3|0;25|1;100|2;500", AXIS),
        ("time_h;CS-1|0;25|1;100|2;500", AXIS),
        ("time_h;TC3 (raw)|0;25|1;100|2;500", {"TC3": "axis_c"}),
        ("Time (µs);Axis °C|0;25|3600000000;100|7200000000;500", {"1": "time_s"}),
        ("time_h;Axis °C;Unit|0;25;B2|1;100;B2|2;500;B2", None),
        ("time_h;Tag;Value (°F)|0;T1;77|1;T1;212|2;T1;932", {"T1": "axis_c"}),
        ("time_h;Tag;Value|0;Axis;77 °F|1;Axis;212 °F|2;Axis;932 °F", None),
        ("time_h;位号;单位;数值|0;T1;华氏度;77|1;T1;华氏度;212|2;T1;华氏度;932", {"T1": "axis_c"}),
        ("Time (ms);Axis °C|0;25|3600000;100|7200000;500", None),
        ("Time [days];Axis °C|0;25|0.04166667;100|0.08333333;500", None),
        ("Время, мс;Axis °C|0;25|3600000;100|7200000;500", None),
        ("Time (min);Axis °C|0;25|60;100|120;500", {"1": "time_h"}),
        ("Time (h);Time (min);Axis °C|0;0;25|1;60;100|2;120;500", None),
        (workbook([["Time", "TC3"], ["s", "°F"], [0, 77], [3600, 212], [7200, 932]]), {"TC3": "axis_c"}),
    ],
    ids=lambda value: "workbook" if isinstance(value, bytes) else None,
)
def test_in_a_log(text, columns):
    probe = log(text, columns)[0][0]
    assert probe.celsius == pytest.approx([25, 100, 500])
    assert probe.hours == pytest.approx([0, 1, 2])


def test_a_conflict_is_said():
    assert "in °C, but axis_f is in °F" in log("time_h;TC3 (°C)|0;25|1;100", {"2": "axis_f"})[1]
    assert "which its values rule out" in log("time_h;Flue (°C)|0;2400|1;2410", {"2": "flue_f"})[1]


def test_each_tag_has_its_own_unit():
    rows = "|".join(f"{h};Axis;{77 + 9 * h};degF|{h};Flue;{1573.15 + h};K|{h};Wall 3;4;kPa" for h in range(2))
    (axis, flue), said = log(f"time_h;Tag;Value;UoM|{rows}")
    assert [*axis.celsius, *flue.celsius] == pytest.approx([25, 30, 1300, 1301])
    assert "kPa is a unit of another quantity" in said


@pytest.mark.parametrize("unit", ["mW", "µV", "mV", "kPa", "mg/min", "%/min", "°C/min", "%"])
@pytest.mark.parametrize("columns", [None, AXIS])
@pytest.mark.parametrize(
    "text",
    [
        "time_h;Axis ({0})|0;25|1;30",
        "time_h;Axis|h;{0}|0;25|1;30",
        "time_h;Axis|0;25 {0}|1;30 {0}",
        "time_h;Axis;Unit|0;25;{0}|1;30;{0}",
    ],
)
def test_a_unit_of_another_kind_is_never_a_temperature(text, columns, unit):
    with pytest.raises(
        InputError, match=f"{unit}.*column 2|column 2.*{unit}|No column gives this: a temperature.*{unit}"
    ):
        log(text.format(unit), columns)


def test_limits_are_in_the_unit_of_the_cell():
    with pytest.raises(InputError, match=r"'4000'.*from -58 to 3632"):
        log("time_h;TC (°F)|0;77|1;212|2;4000", AXIS)


@pytest.mark.parametrize("header", ["Point", "Thermocouple", "Messstelle", "Датчик", "Quelle", "Oven"])
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 2, 1, 3)])
def test_tags_beside_a_placed_temperature(header, order):
    rows = ["0;A1;1300", "0;B2;1330", "1;A1;1301", "1;B2;1331"]
    probes, _ = log("|".join([f"time_h;{header};Flue °C", *(rows[at] for at in order)]), {"3": "flue_c"})
    assert {probe.name: probe.celsius.tolist() for probe in probes} == {"A1": [1300, 1301], "B2": [1330, 1331]}


@pytest.mark.parametrize(("second_day", "probes"), [(1, 2), (2, 1)])
def test_tags_that_follow_each_other_with_times_of_their_own(second_day, probes):
    first = [f"2026-03-01 {hour}:00;north;{1300 + hour}" for hour in range(4)]
    second = [f"2026-03-0{second_day} {hour}:07;south;{1330 + hour}" for hour in range(4)]
    assert len(log("|".join(["Time;Description;Flue °C", *first, *second]))[0]) == probes


def test_the_names_of_operators_are_no_tags():
    assert len(log("time_h;Name;Flue °C|0;Ann;1300|1;Ann;1301|2;Bo;1302|3;Bo;1303")[0]) == 1


def test_in_a_blend():
    text = "Coal;Share (kg);Mt;Ash dry (g/kg);Vdaf;Tp (°F);NCV (kJ/kg)|A;100;8 %;70;25;752;35000"
    coals = read_coals(table(text, BLEND, {"Tp": "softening_c", "NCV": "heating_value_net_daf_mj_kg"}))[1]
    assert [coals[key][0] for key in ("ash_dry_pct", "softening_c", "heating_value_net_daf_mj_kg")] == [7, 400, 35]


def test_in_waste_gas():
    text = (
        "Duration (min);Gas (Nm3/h);Air;CO2 before;O2 before (ppm);CO2 after;O2 after|90;22414;4000 kmol/h;8;40000;7;6"
    )
    periods = read_periods(table(text, WASTE_GAS, {"Gas": "fuel_kmol_h"}), Furnace())
    assert [*periods.hours, *periods.readings[:, 0]] == pytest.approx([1.5, 1000, 4000, 0, 8, 4, 7, 6], rel=1e-4)


def test_in_a_table_of_cases():
    columns = {"1": "flue_reading_offset_k", "2": "softening_temperature_c"}
    (case,) = table_cases(table("Offset (°F);Soft (°F);cycle_time_h|18;752;1080 min", CASES, columns))
    assert list(case.values()) == pytest.approx([10, 400, 18])
    with pytest.raises(InputError, match="kPa"):
        table_cases(table("moisture_pct;cycle_time_h|8;18 kPa", CASES))
