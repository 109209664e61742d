"""Time belongs to its probe and runs forward. Files are synthetic, and the hours are worked out from their clocks."""

import pytest
from files.reading import log

from cokesim import InputError


def hours(*arguments):
    return [probe.hours.round(6).tolist() for probe in log(*arguments)[0]]


@pytest.mark.parametrize(
    ("header", "first", "second", "third"),
    [
        ("Time1;Axis °C;Time2;Wall °C;Time3", "23:00 0:00", "0:00 2:00 3:00", "1:00"),
        (
            "Zeit;Axis °C;Zeit;Wall °C;Zeit",
            "1.3.26_23:00 2.3.26_0:00",
            "2.3.26_0:00 2.3.26_2:00 2.3.26_3:00",
            "2.3.26_1:00",
        ),
        ("Time;Axis °C;X;Wall °C;Time.2", "6:00Z 7:00Z", "8:00+01:00 10:00+01:00 11:00+01:00", "8:00Z"),
        ("t1 (h);Axis °C;t2 (min);Wall °C;t3 (s)", "0 1", "60 180 240", "7200"),
    ],
)
def test_three_clocks_of_different_length(header, first, second, third):
    clocks = [[*times.split(), "", ""] for times in (first, second, third)]
    rows = [
        ";".join(
            f"{clock[row]};{level + row}" if clock[row] else ";"
            for clock, level in zip(clocks, (30, 900, 1300), strict=True)
        )
        for row in range(3)
    ]
    assert hours("|".join([f"{header};Flue °C", *rows]).replace("_", " ")) == [[0, 1], [1, 3, 4], [2]]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Axis °C;Time;Wall °C;Time|30;6:00;900;7:00|31;7:00;901;9:00", None),
        ("Time 1;Time 2;T1;T2|6:00;7:00;30;900|7:00;9:00;31;901", {"T1": "axis_c", "T2": "wall_c"}),
        ("Time;Axis °C;Time;Wall °C|6:00;30;7:00;900|7:00;31;9:00;901", {"1": "clock"}),
        ("Date;Time;Axis °C;Date;Time;Wall °C|1.3.26;6:00;30;1.3.26;7:00;900|1.3.26;7:00;31;1.3.26;9:00;901", None),
    ],
)
def test_other_places_of_a_second_clock(text, columns):
    assert hours(text, columns) == [[0, 1], [1, 3]]
    assert hours(text, columns, "5:00") == [[1, 2], [2, 4]]


def test_a_reading_without_its_time_is_named():
    with pytest.raises(InputError, match=r"Row 3, column 3 .* needs its time"):
        log("Time;Axis °C;Time;Wall °C|6:00;30;7:00;900|7:00;31;;901")


@pytest.mark.parametrize("header", ["Timestamp;T min;T max", "Timestamp;T_min;T_max", "Timestamp;Min T;ms"])
def test_a_minimum_is_no_time(header):
    assert hours(f"{header};Axis °C|6:00;20;30;25|8:00;90;99;95") == [[0, 2]]


@pytest.mark.parametrize(
    ("times", "wanted", "said"),
    [
        ("0 1 2 0 1 2", [0, 1, 2, 3, 4, 5], "starts again at row 5"),
        ("0 1 2 0 1 2 1 2", [0, 1, 2, 3, 4, 5, 6, 7], "starts again at row 8"),
        ("2 1 0 2 1 0", [0, 1, 2, 3, 4, 5], "starts again"),
        ("0 1 3 2 4 5", [0, 1, 2, 3, 4, 5], "goes back at row 5"),
        ("3 4 5 0 1 2", [0, 1, 2, 3, 4, 5], "goes back at row 5"),
    ],
)
def test_a_count_that_goes_back(times, wanted, said):
    rows = [f"{time};{30 + row};{900 + row}" for row, time in enumerate(times.split())]
    probes, remarks = log("|".join(["time_h;axis_c;wall_c", *rows]))
    assert (probes[1].hours.tolist(), remarks.count(said)) == (wanted, 1)


@pytest.mark.parametrize(
    ("header", "stamp", "charged_at", "first", "said"),
    [
        ("Time", "2026-02-03T21:00Z", "2026-02-03T21:00+01:00", 1, ""),
        ("Time", "2026-02-03T21:00Z", "21:00+01:00", 1, ""),
        ("Time", "2026-02-03 21:00+01:00", "2026-02-03 19:00Z", 1, ""),
        ("Time", "2026-02-03 21:00 CET", "2026-02-03 14:00 UTC-5", 1, ""),
        ("Time", "21:00+05:30", "14:30Z", 1, ""),
        ("Time (UTC)", "2026-02-03 21:00", "2026-02-03 21:00+01:00", 1, ""),
        ("Timestamp (TZ=UTC)", "2026-02-03 21:00", "2026-02-03 21:00+01:00", 1, ""),
        ("Time UTC+8", "2026-02-03 21:00", "2026-02-03 12:00Z", 1, ""),
        ("Time", "1770152400", "2026-02-03T21:00+01:00", 1, "Unix"),
        ("Time", "2026-02-03 21:00", "2026-02-03T21:00+01:00", 0, "zone of charged_at is not used"),
        ("Time", "2026-02-03T21:00Z", "2026-02-03 21:00", 0, "names no zone"),
    ],
)
def test_zones(header, stamp, charged_at, first, said):
    (probe,), remarks = log(f"{header};axis_c|{stamp};30", None, charged_at)
    assert probe.hours == pytest.approx([first])
    assert said in remarks if said else not remarks


@pytest.mark.parametrize(
    ("header", "zones", "wanted"),
    [
        ("Zone", ("UTC", ""), [1, 3]),
        ("Time zone", ("+02:00", "+01:00"), [-1, 2]),
        ("Zeitzone", ("MESZ", "MEZ"), [-1, 2]),
        ("TZ", ("+0200", "+0000"), [-1, 3]),
        ("UTC offset", ("2", "1"), [-1, 2]),
        ("Zone", ("2", "1"), [0, 2]),  # of the plant
        ("Delay", ("+00:30", "+01:00"), [0, 2]),
        ("Time zone", ("local", "local"), [0, 2]),
    ],
)
def test_a_zone_in_its_own_column(header, zones, wanted):
    text = f"Time;{header};axis_c|2026-05-14 06:00;{zones[0]};30|2026-05-14 08:00;{zones[1]};99"
    assert hours(text, None, "2026-05-14 06:00+01:00") == [wanted]


def test_a_zone_in_the_row_of_units():
    assert hours("Time;axis_c|UTC|2026-05-14 06:00;30|2026-05-14 07:00;99", None, "06:00+01:00") == [[1, 2]]


def test_of_utc_and_local_time_the_local_is_read():
    assert hours("Time UTC;Time local;axis_c|04:00;06:00;30|05:00;07:00;99", None, "06:00") == [[0, 1]]


def test_numbered_probes_that_are_scanned_in_turn():
    rows = [f"2026-05-14 0{h}:00:0{probe};{probe};{1300 + h}" for h in range(4) for probe in (1, 7)]
    assert list(map(len, hours("|".join(["Zeit;Fühler;Heizzug °C", *rows])))) == [4, 4]


def test_an_interval_s_extremes_are_no_probes():
    (probe,), _ = log("time_h;Achse min °C;Achse Mittel °C;Achse max °C|0;20;25;30|1;50;60;70")
    assert probe.celsius.tolist() == [25, 60]


def test_each_clock_has_its_own_column_of_zones():
    text = "Time1;TZ1;axis_c;Time2;TZ2;flue_c|2026-05-14 06:00;+02:00;30;2026-05-14 05:00;UTC;1300"
    assert hours(text) == [[0], [1]]


@pytest.mark.parametrize(
    ("header", "counts", "wanted"),
    [
        ("Coking time (h)", "18 18 18 18 18", [0, 1, 2, 3, 5]),
        ("Time to push (h)", "18 17 16 15 13", [0, 1, 2, 3, 5]),
        ("Time since reversal (min)", "5 25 5 25 25", [0, 1, 2, 3, 5]),
        ("Elapsed", "0:00 1:00 2:00 0:00 2:00", [0, 1, 2, 3, 5]),
        ("Coking time (h)", "7 8 9 10 12", [7, 8, 9, 10, 12]),
    ],
)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_count_beside_a_clock_is_the_time_only_if_it_runs_with_it(header, counts, wanted, direction):
    rows = [f"{hour}:00;{hour + 30};{count}" for hour, count in zip((6, 7, 8, 9, 11), counts.split(), strict=True)]
    assert hours("|".join([f"Time;Axis °C;{header}", *rows[::direction]])) == [wanted]


def test_a_second_time_with_the_header_of_the_named_one():
    assert hours("X;Axis °C;X;Wall °C|0;25;2;900|1;30;3;910", {"1": "time_h"}) == [[0, 1], [2, 3]]
