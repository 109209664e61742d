"""A file as users really save it gives the clean file's result, or a message that names the cause."""

import datetime
import io
import zipfile
from typing import get_args

import pytest

from cokesim import InputError
from cokesim.files.tables.sheet import DecimalMark, Encoding, Reading, read_sheet
from cokesim.plant.blend.coals import read_coals
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import Timing, read_probes
from cokesim.plant.waste_gas.periods import WASTE_GAS
from cokesim.sample.thermobalance import THERMOBALANCE
from cokesim.studies.case_table import CASES

from support import workbook

pytestmark = pytest.mark.quick
HEADER = "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct"
CLEAN = f"{HEADER}\nCoal A,60,8.5,7.25,22\nCoal B,40,11,9,31.5\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def blend(data, **how):
    return read_blend(read_sheet(data if isinstance(data, bytes) else data.encode(), BLEND, **how))


def as_percent_on_a_second_sheet(book):
    for cell in book.active["B"][1:]:
        cell.value, cell.number_format = cell.value / 100, "0%"
    book.create_sheet("Cover", 0).append(["Laboratory report"])


def behind_a_hidden_sheet(book):
    old = book.create_sheet("Old", 0)
    for row in (HEADER.split(","), ["Old coal", 100, 1, 2, 30]):
        old.append(row)
    old.sheet_state, book.active = "hidden", 1


CELLS = [HEADER.split(","), ["Coal A", 60, 8.5, 7.25, 22], ["Coal B", 40, 11, 9, 31.5]]
SAME = {
    "semicolons": SEMICOLONS,
    "tabs in UTF-16": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "byte-order mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "bars": CLEAN.replace(",", " | "),
    "aligned with spaces": SEMICOLONS.replace(";", "   "),
    "single spaces": CLEAN.replace("Coal ", "").replace(",", " "),
    "declared separator": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": f'{HEADER}\nCoal A,60,"8,5","7,25",22\nCoal B,40,11,9,"31,5"\n',
    "capitals": CLEAN.upper(),
    "title, gaps and footer": "Blend, week 12\nDate;2026-03-01\n\n"
    + SEMICOLONS.replace("\nCoal B", "\n;;;;\nCoal B")
    + "\nTotal;100;;;\nSigned: the laboratory\n",
    "unit row": CLEAN.replace(HEADER, "Coal,Share,Mt,Ad,Vdaf\n-,%,%,%,%"),
    "units in cells": CLEAN.replace("60,8.5", "60 %,8.5%"),
    "laboratory headers": SEMICOLONS.replace(HEADER.replace(",", ";"), "Coal;Share, %;Mt, %;Ash, %;VM (daf)"),
    "empty first column": "\n".join(f",{line}," for line in CLEAN.splitlines()),
    "fractions as shares": CLEAN.replace("60", "0.6").replace("40", "0.4"),
    "repeated header": CLEAN.replace("\nCoal B", f"\n{HEADER}\nCoal B"),
    "blend as the last row": CLEAN + "Blend,100,9.5,8,26\nDate:,12.03.2026\nSigned,the laboratory,2026-03-12\n",
    "bare total, unused coal and a rule": CLEAN.replace("\nCoal A", "\n-----,---\nCoal C,0,,,\nCoal A") + ",100,,,\n",
    "coals named by number": CLEAN.replace("Coal A", "#1").replace("Coal B", "#2"),
    "bases in the unit row": CLEAN.replace(HEADER, "Coal,Share,Moisture,Ash,VM\n,%,% (a.r.),% (d.b.),% (d.a.f.)"),
    "columns that cannot be used": f"{HEADER},Max fluidity,GCV daf "
    "MJ/kg\nA,60,8.5,7.25,22,900,35\nB,40,11,9,31.5,80,36",
    "workbook with a hidden sheet": workbook(CELLS, behind_a_hidden_sheet),
    "workbook": workbook([["Title"], [], *CELLS]),
    "workbook with percent cells": workbook(CELLS, as_percent_on_a_second_sheet),
}


@pytest.mark.parametrize("form", SAME)
def test_ordinary_forms_give_the_clean_result(form):
    assert blend(SAME[form]).summary == pytest.approx(blend(CLEAN).summary)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Zofiówka łączna", "cp1250"),
        ("Černé uhlí", "cp1250"),
        ("Уголь марки Ж", "cp1251"),
        ("Кокс", "cp1251"),
        ("Ж", "cp1251"),
        ("Уголь жирный", "cp866"),
        ("уголь жирный", "utf-8"),
        ("山西焦煤", "gbk"),
        ("肥煤", "gb18030"),
    ],
)
def test_names_survive_their_code_page(name, encoding):
    assert read_coals(read_sheet(SEMICOLONS.replace("Coal A", name).encode(encoding), BLEND))[0] == [name, "Coal B"]


def test_nothing_is_dropped_silently():
    said = " ".join(blend(SAME["title, gaps and footer"].replace("volatile_daf_pct", "volatile_daf_pct;CSN")).warnings)
    assert all(part in said for part in ("Blend, week 12", "Total 100", "Signed", "CSN"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("8.5", "wet"), r"Row 2, column 3 \('moisture_pct'\) is 'wet': that is not a number"),
        (CLEAN.replace("7.25", ""), "Row 2, column 4 .* is empty"),
        (CLEAN.replace("8.5", "85"), "Row 2, column 3 .* allowed: a number from 0 to 60"),
        (CLEAN.replace("8.5", "8,5"), "Row 2 has 6 cells.*Decimal commas need quotes"),
        (CLEAN.replace("Coal A", '"Coal A'), "Row 2 has a quotation mark"),
        (CLEAN.replace("volatile_daf_pct", "VM"), "column 5 .* basis is not given"),
        (CLEAN.replace("ash_dry_pct,volatile_daf_pct", "Ash,Vad"), "column 4 .* basis is not given"),
        (CLEAN.replace("volatile_daf_pct", "Vad"), "moisture of the air-dried coal"),
        (CLEAN.replace("ash_dry_pct", "Mt"), "give the same quantity"),
        (CLEAN.replace("40", "30"), "add to 90"),
        (CLEAN.replace(",11,", ",,").replace(",", "   "), "Row 3 has 4 cells.*write a dash"),
        ("On air-dried basis\n" + CLEAN.replace("moisture_pct", "Moisture"), "title speaks of air-dried"),
        (CLEAN.replace("7.25", "0.0725").replace(",9,", ",0.09,"), "looks like a fraction"),
        (HEADER, "no rows with numbers"),
        (CLEAN.replace(HEADER, ""), "No header"),
        (b"\xd0\xcf\x11\xe0 old", "damaged or has a password"),
        (b"PK\x03\x04 cut off", "damaged"),
        ("Coal ółą".encode() + b"\xff" + CLEAN.replace("Coal", "żółć").encode(), "Line 1 is not text in UTF-8"),
    ],
)
def test_what_is_unclear_is_named(data, words):
    with pytest.raises(InputError, match=words):
        blend(data)


def test_the_user_can_correct_columns():
    unclear = CLEAN.replace("volatile_daf_pct", "VM").replace("share_pct", "Anteilswert")
    assert blend(unclear, corrections={"vm": "Vdaf", "2": "share_pct"}).summary == blend(CLEAN).summary


def test_a_lone_thousands_mark_is_asked_about_unless_the_values_settle_it():
    data = b"time_s;flue_c\n1,320;1300\n2,400;1310\n"
    with pytest.raises(InputError, match=r"Row 2, column 1 .* may be 1320 or 1\.32"):
        read_probes(read_sheet(data, LOG))
    assert read_probes(read_sheet(data, LOG, Reading(decimal="point")))[0].celsius.tolist() == [1300, 1310]
    assert read_probes(read_sheet(b"time_h;flue_c\n1;1,320\n2;1,325\n", LOG))[0].celsius.tolist() == [1320, 1325]
    assert read_probes(read_sheet(b"time_h;flue_c\n1,5;1.320\n2;1 325,5\n", LOG))[0].celsius.tolist() == [1320, 1325.5]


def test_files_beyond_the_limits_are_refused():
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"0" * 20_000_001)
    for data, words in (
        (b"1" * 20_000_001, "over 20 MB"),
        (bomb.getvalue(), "Unpacked.*over 20 MB"),
        (b"1,2\n" * 500_100, "500,000 rows"),
    ):
        with pytest.raises(InputError, match=words):
            read_sheet(data, LOG)


TIMES = {
    "hours": ("Time (h)", ["0", "1.5", "3"]),
    "minutes": ("t [min]", ["0", "90", "180"]),
    "seconds": ("Elapsed, s", ["0", "5400", "10800"]),
    "clock across midnight": ("Time", ["23:00", "00:30", "02:00"]),
    "twelve-hour clock": ("Time", ["11:00 PM", "12:30 AM", "2:00 AM"]),
    "ISO dates": ("Timestamp", ["2026-01-31T23:00:00", "2026-02-01T00:30:00", "2026-02-01T02:00:00"]),
    "day first": ("Date", ["01.02.2026 23:00", "02.02.2026 00:30", "02.02.2026 02:00"]),
    "month first": ("Date/Time", ["2/1/2026 23:00", "2/2/2026 0:30", "2/2/2026 2:00"]),
    "date beside time": ("Date;Time", ["31.01.26;23:00", "01.02.26;00:30", "01.02.26;02:00"]),
    "into summer time": ("Time", ["2026-03-29 00:00+01:00", "2026-03-29 01:30+01:00", "2026-03-29 04:00+02:00"]),
    "spreadsheet days": ("Timestamp", ["46082.9583333", "46083.0208333", "46083.0833333"]),
}


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("form", TIMES)
def test_times_of_every_form(form, newest_first):
    header, times = TIMES[form]
    rows = [f"{time};{kelvin}" for time, kelvin in zip(times, (300.15, 373.15, 400.15), strict=True)]
    (probe,) = read_probes(
        read_sheet("\n".join([f"{header};Axis, K", *rows[:: -1 if newest_first else 1]]).encode(), LOG)
    )
    assert probe.hours == pytest.approx([0, 1.5, 3])
    assert probe.celsius == pytest.approx([27, 100, 127])


def test_a_workbook_s_dates_and_a_given_time_of_charging():
    start = datetime.datetime(2026, 3, 1, 23)
    rows = [["Time", "Wall °F"], *([start + datetime.timedelta(hours=hours), 1832] for hours in (0, 1, 2))]
    (probe,) = read_probes(read_sheet(workbook(rows), LOG), Timing(charged_at="22:30"))
    assert probe.hours == pytest.approx([0.5, 1.5, 2.5])
    assert probe.celsius == pytest.approx(1000)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,axis_c\n1,27\n2,30", "name the column time_h"),
        ("time_h,axis\n1,27", "unit is not given"),
        ("clock,axis_c\n10:00,1\n11:00,1\n10:30,1\n12:00,1", "Row 4.*jumps back"),
    ],
)
def test_unclear_logs_are_named(text, words):
    with pytest.raises(InputError, match=words):
        read_probes(read_sheet(text.encode(), LOG))


@pytest.mark.parametrize(
    ("kind", "role", "headers"),
    [
        (
            BLEND,
            "volatile_daf_pct",
            "Vdaf|V daf|VM (d.a.f.)|Volatile matter (Vdaf)|Выход летучих Vdaf|挥发分Vdaf(%)|VM (ash-free "
            "dry)|VolatileDafPct",
        ),
        (BLEND, "volatile_ad_pct", "Vad|Va|VM ad|VM Ad|Volatiles, air-dried"),
        (
            BLEND,
            "ash_dry_pct",
            "Ad|AD|Аd|A d|Ash (Ad)|Зольность Ad, %|Popiół Ad|灰分Ad(%)|Ash db|Ash, wt % dry|ASH_DRY_PCT",
        ),
        (BLEND, "ash_ad_pct", "Aad|Aa|Ash ad|Ash (a.d.b.)"),
        (BLEND, "ash_ar_pct", "Ar|Aar|Ash (a.r.)"),
        (BLEND, "moisture_pct", "Mt|Wtr|Wr|TM|Moisture (a.r.)|水分Mt(%)|Total moisture|Water content"),
        (BLEND, "moisture_ad_pct", "Mad|IM|Moisture (Mad)|Влага Wa|Residual moisture|Wilgoć analityczna"),
        (BLEND, "share_pct", "Share|Blend %|Proportion in blend|Weight %|Udział"),
        (BLEND, "share_wet_pct", "Share (a.r.)|Share (moist)|Share, wb|Доля (влажная)|配比(湿)"),
        (BLEND, "", "VM|Ash Ad|Surface moisture|VM (dry mineral matter free)|Moisture db|CV MJ/kg|Ash fusion temp"),
        (BLEND, "ignore", "Wt %|Sd|CSN|Vitrinite A"),
        (LOG, "flue_c", "Flue °C (type K)|Flue ºC|火道温度℃|flue_degC"),
        (LOG, "depth_50mm_k", "50 mm from the wall, K|TC 5 cm [K]"),
        (LOG, "", "Centre flue °C|Wall (flue) °C|Flue, coke side, wall 12 °C|Axis K (°C)|50 mm from centre °C"),
        (WASTE_GAS, "o2_after_pct", "O2 after, in %|O2 after regenerator 1|O2_2"),
        (WASTE_GAS, "fuel_m3_h", "Fuel gas m3/hr|Gas (Nm³/h)"),
        (WASTE_GAS, "", "Fuel gas (1000 m3/h)|Time (h)|O2 in chimney"),
        (WASTE_GAS, "ignore", "Waste gas, m3/h"),
    ],
)
def test_a_header_gets_its_one_meaning_or_a_question(kind, role, headers):
    assert {header: kind.column(0, header).role for header in headers.split("|")} == dict.fromkeys(
        headers.split("|"), role
    )


@pytest.mark.parametrize("kind", [BLEND, LOG, WASTE_GAS, THERMOBALANCE, CASES])
def test_every_role_is_its_own_header(kind):
    assert [kind.recognise(role) for role in kind.roles] == list(kind.roles)


def test_dates_as_spreadsheets_leave_them_and_a_dated_charging():
    for text in (
        "Time,axis_c\n2026-03-01 23:00,1\n2026-03-02,2\n2026-03-02 01:00,3",
        "Date,Time,axis_c\n1.3.2026,23:00,1\n2.3.2026,0:00,2\n,1:00,3",
    ):
        for charged, first in (("2026-03-01 20:00", 3), ("02:00", -3)):
            assert read_probes(read_sheet(text.encode(), LOG), Timing(charged_at=charged))[0].hours == pytest.approx(
                [first, first + 1, first + 2]
            )


@pytest.mark.parametrize(("name", "literal"), [("encoding", Encoding), ("decimal", DecimalMark)])
def test_the_types_of_the_keywords_offer_the_declared_options(name, literal):
    assert get_args(literal) == tuple(Reading.inputs()[name].options)
