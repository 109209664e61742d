"""Small files that claim much. Each must be read or refused within a cap on memory, in a process of its own."""

import io
import subprocess
import sys
import zipfile

import pytest

from cokesim import InputError
from cokesim.files.scenarios import parse_scenario
from cokesim.files.tables.rows import read_rows

from support import ROOT, ods, workbook, zipped

SHEET, STYLES, BOOK = "xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/workbook.xml"
CELL = "<t:table-row><t:table-cell>{}</t:table-cell></t:table-row>"


def xlsx_with(part, before, text):
    with zipfile.ZipFile(io.BytesIO(workbook([["a", "b"], [1, 2]]))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    if part == "strings":
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        part = "xl/sharedStrings.xml"
        if part not in parts:
            parts[part] = '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"></sst>'
            named = f'<Override PartName="/{part}" ContentType="{kind}"/></Types>'
            parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", named)
    assert before in parts[part]
    return zipped(parts | {part: parts[part].replace(before, text + before)})


def sheet_again(number):
    space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return f'<sheet xmlns:r="{space}" name="s{number}" sheetId="{number + 2}" r:id="rId1"/>'


INTRICATE = {
    "ods, deep": lambda: ods(CELL.format("<a>" * 200 + "</a>" * 200)),
    "ods, a wide row": lambda: ods(CELL.format("<a/>" * 210_000)),
    "xlsx, deep": lambda: xlsx_with(SHEET, "</sheetData>", "<a>" * 200 + "</a>" * 200),
    "xlsx, styles": lambda: xlsx_with(STYLES, "</cellXfs>", "<xf/>" * 210_000),
    "xlsx, one part for many sheets": lambda: xlsx_with(BOOK, "</sheets>", "".join(map(sheet_again, range(9)))),
}
KEYS = ["a" + ".a" * 20_000 + "=1", "[a" + ' . "b#"' * 20_000 + "]", "x = {a" + ".'='" * 20_000 + " = 1}"]


@pytest.mark.parametrize("name", INTRICATE)
def test_an_intricate_workbook_is_refused(name):
    with pytest.raises(InputError, match="too many or too deeply nested"):
        read_rows(INTRICATE[name]())


def test_a_long_text_counts_for_each_cell_that_repeats_it():
    cell = f'<t:table-cell t:number-columns-repeated="200" o:string-value="{"ab" * 30_000}"/>'
    with pytest.raises(InputError, match="over 100 MB"):
        read_rows(ods(f'<t:table-row t:number-rows-repeated="20000">{cell}</t:table-row>'))


@pytest.mark.parametrize("key", KEYS, ids=["plain", "table", "inline"])
@pytest.mark.parametrize("before", ["", 'name = "\\"\'"\n', "name = '''a\"'''' # \"\n"])
def test_a_key_of_many_parts_is_refused_before_it_is_parsed(before, key, monkeypatch):
    monkeypatch.delattr("tomllib.loads")
    with pytest.raises(InputError, match="nested too deeply"):
        parse_scenario((before + key).encode())


@pytest.mark.parametrize("quote", ['"', "'", '"""', "'''"])
def test_dots_in_texts_and_comments_are_no_keys(quote):
    name = "a.b.c.d.e.f.g.h.i"
    assert parse_scenario(f"# {name}\nname = {quote}{name}{quote}  # {name}".encode()).name == name


LARGE_TABLES = {
    "ods, deep": lambda: ods(CELL.format("<a>" * 2_800_000 + "</a>" * 2_800_000)),
    "ods, wide": lambda: ods(CELL.format("<a/>" * 4_900_000)),
    "ods, rows": lambda: ods("<t:table-row/>" * 1_400_000),
    "ods, attributes": lambda: ods(CELL.format("<a " + " ".join(f'a{i}=""' for i in range(1_700_000)) + "/>")),
    "ods, merged": lambda: ods(CELL.replace("cell>{}", 'cell t:number-rows-spanned="999999"><x:p>1</x:p>') * 20_000),
    "ods, long text repeated": lambda: ods(
        f'<t:table-row t:number-rows-repeated="400000"><t:table-cell><x:p> {"a b " * 200_000}</x:p></t:table-cell>'
        "</t:table-row>"
    ),
    "xlsx, deep": lambda: xlsx_with(SHEET, "</sheetData>", "<a>" * 2_800_000 + "</a>" * 2_800_000),
    "xlsx, rows": lambda: xlsx_with(SHEET, "</sheetData>", "<row/>" * 3_000_000),
    "xlsx, styles": lambda: xlsx_with(STYLES, "</cellXfs>", "<xf/>" * 190_000),
    "xlsx, fonts": lambda: xlsx_with(STYLES, "</fonts>", "<font/>" * 190_000),
    "xlsx, rows in the styles": lambda: xlsx_with(STYLES, "</fonts>", '<row><a b=""/><a b=""/></row>' * 490_000),
    "xlsx, texts": lambda: xlsx_with("strings", "</sst>", "<si/>" * 3_900_000),
    "xlsx, fewer texts": lambda: xlsx_with("strings", "</sst>", "<si/>" * 800_000),
    "text, separators": lambda: b"," * 19_000_000,
    "text, lines": lambda: b"\n" * 19_000_000,
    "text, short lines": lambda: b"1\n" * 9_500_000,
    "text, quotes": lambda: b'"a\n' * 6_000_000,
    "text, one word": lambda: b"\xe9" * 19_000_000,
    "text, spaces": lambda: b"a" + b" " * 19_000_000 + b"1\n1 2\n",
    "text, digits": lambda: b"Time (h),Axis (C)\n1," + b"1" * 19_000_000 + b"\n2,3\n",
}
LARGE_DOCUMENTS = {
    "key": lambda: ("a" + ".a" * 490_000 + "=1").encode(),
    "quotes": lambda: ('a="' + '\\"' * 490_000).encode(),
    "arrays": lambda: b"a=" + b"[" * 990_000,
    "tables": lambda: b"".join(b"[a.b.c.d.e%d]\n" % number for number in range(55_000)),
    "number": lambda: b"moisture_pct=0x" + b"f" * 990_000,
    "json": lambda: b'{"a":' * 190_000,
}
CAPPED = """
import re, resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9,) * 2)
from cokesim.cli import main
try:
    main(sys.argv[1:])
finally:
    print("peak", re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""
MOST_KB = 500_000  # the largest honest file takes about 400 MB: see docs/deployment.md


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform != "linux", reason="reads the kernel's high-water mark")
@pytest.mark.parametrize(
    ("command", "name"),
    [("compare", name) for name in LARGE_TABLES]
    + [(command, "text, short lines") for command in ("survey", "blend", "reconcile")]
    + [("run", name) for name in LARGE_DOCUMENTS]
    + [(command, "key") for command in ("exercise", "report", "class")],
)
def test_no_file_takes_more_than_the_largest_honest_one(command, name, tmp_path):
    (tmp_path / "file").write_bytes((LARGE_TABLES | LARGE_DOCUMENTS)[name]())
    arguments = [sys.executable, "-c", CAPPED, command, tmp_path / "file"]
    done = subprocess.run(arguments, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 2 and "Traceback" not in done.stderr, done.stderr[-300:]
    assert int(done.stdout.rpartition("peak")[2]) < MOST_KB
