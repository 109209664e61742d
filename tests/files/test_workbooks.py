"""Synthetic workbooks in three formats. The expected cells are what a spreadsheet program shows."""

import datetime
import io
import struct
import zipfile

import pytest
import xlwt

from cokesim import InputError
from cokesim.files.tables.rows import read_all_rows, read_rows
from cokesim.files.tables.sheet import read_sheet
from cokesim.studies.case_table import CASES, table_cases

from support import ods, workbook, zipped

pytestmark = pytest.mark.quick
NOON = datetime.datetime(2026, 3, 1, 12)
SHOWN = [("Title",), ("Wall", "Wall", "Time"), (7, 25, "26:00:00"), (7, "#N/A", "2026-03-01 12:00:00")]


def cells(rows):
    return [row.cells for row in rows.rows]


def patched(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert old in archive.read("xl/worksheets/sheet1.xml")
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def as_ods():
    return ods("""
        <t:table-row><t:table-cell t:number-columns-spanned="3"><x:p>Title</x:p></t:table-cell></t:table-row>
        <t:table-row><t:table-cell t:number-columns-spanned="2"><x:p>Wall</x:p></t:table-cell><t:covered-table-cell/>
          <t:table-cell><o:annotation><x:p>a remark</x:p></o:annotation><x:p>Time</x:p></t:table-cell></t:table-row>
        <t:table-row><t:table-cell t:number-rows-spanned="2" o:value-type="float" o:value="7"/>
          <t:table-cell o:value-type="percentage" o:value="0.25"/>
          <t:table-cell o:value-type="time" o:time-value="PT26H00M00S"/></t:table-row>
        <t:table-row><t:covered-table-cell/>
          <t:table-cell o:value-type="float" o:value="0"><x:p>#N/A</x:p></t:table-cell>
          <t:table-cell o:value-type="date" o:date-value="2026-03-01T12:00:00"/></t:table-row>
        <t:table-row t:number-rows-repeated="1048572">
          <t:table-cell t:number-columns-repeated="16384"/></t:table-row>""")


def as_xlsx():
    def prepare(book):
        day = book.active
        day.title = "Day"
        for merged in ("A1:C1", "A2:B2", "A3:A4"):
            day.merge_cells(merged)
        for name, code in (("B3", "0%"), ("C3", "h:mm"), ("C4", "h:mm"), ("XFD1048576", "0.0")):
            day[name].number_format = code
        book.create_sheet("Old").sheet_state = "hidden"

    return workbook([["Title"], ["Wall", None, "Time"], [7, 0.25, 26 / 24], [None, "#N/A", NOON]], prepare)


def as_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    day = book.add_sheet("Day")
    book.add_sheet("Old").visibility = 1
    for *merged, value in ((0, 0, 0, 2, "Title"), (1, 1, 0, 1, "Wall"), (2, 3, 0, 0, 7)):
        day.write_merge(*merged, value)
    for *at, value, code in (
        (1, 2, "Time", "@"),
        (2, 1, 0.25, "0%"),
        (2, 2, 26 / 24, "h:mm"),
        (3, 2, NOON, "h:mm"),
        (65535, 255, None, "0.0"),
    ):
        day.write(*at, value, xlwt.easyxf(num_format_str=code))
    day.row(3).set_cell_error(1, 0x2A)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("make", [as_xlsx, as_xls, as_ods])
def test_every_format_gives_what_is_shown(make):
    data = make()
    assert {name: cells(rows) for name, rows in read_all_rows(data).items()} == {"Day": SHOWN}
    assert cells(read_rows(data)) == SHOWN
    assert "'Old'" in read_rows(data, sheet="Old").form
    with pytest.raises(InputError, match="damaged"):
        read_rows(data[:700])


def test_a_formula_without_a_value_refuses_only_a_column_that_is_used():
    data = workbook([["moisture_pct", "cycle_time_h"], [6, 17], [8, "=B2+1"]])
    sheet = read_sheet(data, CASES)
    assert sheet.understood().rows  # the page still offers its menus
    with pytest.raises(InputError, match=r"Row 3, column 2 .* formula without a stored value.*save it"):
        table_cases(sheet)
    sheet = read_sheet(data, CASES, corrections={"2": "ignore"})
    assert list(table_cases(sheet)) == [{"moisture_pct": 6}, {"moisture_pct": 8}]
    assert "from row 3, column 2" in " ".join(sheet.remarks())
    assert cells(read_rows(patched(data, b'<c r="B3">', b'<c r="B3" t="str">')))[2] == (8,)  # it gave empty text
    unstored = ods('<t:table-row><t:table-cell t:formula="of:=1+1"/></t:table-row>')
    assert "from row 1, column 1" in read_rows(unstored, sheet="Day").notes[0]


def test_empty_rows_and_huge_merged_ranges_cost_nothing():
    data, end = workbook([["a", "b"], [1, 2]]), b"</sheetData>"
    empty = b"".join(b'<row r="%d" s="0" customFormat="1" ht="12.75"/>' % row for row in range(3, 510_000))
    assert len(empty) > 20e6
    for new in (empty + end, end + b'<mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>'):
        assert cells(read_rows(patched(data, end, new))) == [("a", "b"), (1, 2)]


@pytest.mark.parametrize(
    ("rows", "columns", "words"), [(10**12, 1, "500,000 rows"), (1, 10**12, "200 columns"), (400_000, 200, "000 cells")]
)
def test_a_tiny_file_cannot_claim_a_huge_range(rows, columns, words):
    cell = f'<t:table-cell t:number-columns-repeated="{columns}" o:value-type="float" o:value="1"/>'
    with pytest.raises(InputError, match=words):
        read_rows(ods(f'<t:table-row t:number-rows-repeated="{rows}">{cell}</t:table-row>'))


def test_an_xls_whose_sectors_run_in_a_circle_is_refused():
    data = bytearray(as_xls())
    root = data.index("Root Entry".encode("utf-16-le"))
    struct.pack_into("<ii", data, root + 116, 0, 512)  # the short sectors lie in sector 0,
    struct.pack_into("<ii", data, root + 128 + 116, 0, 100)  # the workbook is short,
    struct.pack_into("<ii", data, 60, len(data) // 512 - 1, 1)  # and their table is a new sector of zeros
    table = 512 * (1 + struct.unpack_from("<i", data, 76)[0])
    struct.pack_into("<i", data, table + 4 * (len(data) // 512 - 1), -2)
    with pytest.raises(InputError, match="damaged"):
        read_rows(bytes(data) + bytes(512))


def test_a_stored_nan_is_no_number():
    row = '<t:table-row><t:table-cell o:value-type="float" o:value="nan"/></t:table-row>'
    assert cells(read_rows(ods(row), sheet="Day")) == [("#NUM!",)]


@pytest.mark.parametrize(
    ("attribute", "value", "expected"),
    [  # forms that XML Schema's date, dateTime and duration allow
        ("date", "2026-03-01+01:00", "2026-03-01 00:00:00"),
        ("date", "2026-03-01Z", "2026-03-01 00:00:00"),
        ("date", "2026-03-01T06:30:00+01:00", "2026-03-01 06:30:00+01:00"),
        ("date", "2026-03-01T06:30:00.5Z", "2026-03-01 06:30:00.500000+00:00"),
        ("date", "2026-03-01T24:00:00", "2026-03-02 00:00:00"),
        ("time", "P0Y0M1DT2H30M", "26:30:00"),
    ],
)
def test_dates_and_times_of_ods(attribute, value, expected):
    cell = f'<t:table-cell o:value-type="{attribute}" o:{attribute}-value="{value}"/>'
    assert cells(read_rows(ods(f"<t:table-row>{cell}</t:table-row>"), sheet="Day")) == [(expected,)]


def test_a_table_within_a_cell_neither_ends_the_sheet_nor_adds_rows():
    def row(*contents):
        return "<t:table-row>" + "".join(f"<t:table-cell>{each}</t:table-cell>" for each in contents) + "</t:table-row>"

    inner = f'<t:table t:name="Inner">{row("<x:p>x</x:p>")}</t:table>'
    sheets = read_all_rows(ods(row("<x:p>a</x:p>") + row("<x:p>b</x:p>", inner) + row("<x:p>c</x:p>")))
    assert list(sheets) == ["Day"]
    assert cells(sheets["Day"]) == [("a",), ("b", "(table within a cell)"), ("c",)]


@pytest.mark.parametrize(("number", "expected"), [(32, "06:00:00"), (33, "06:00:00"), (55, "06:00:00"), (67, 25)])
def test_built_in_formats_that_depend_on_the_language(number, expected):
    """ECMA-376, part 1, 18.8.30: the file gives only their number."""
    data = workbook([[0.25]], lambda book: setattr(book.active["A1"], "number_format", "h:mm"))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace(b'numFmtId="20"', b'numFmtId="%d"' % number)
    assert cells(read_rows(zipped(parts))) == [(expected,)]
