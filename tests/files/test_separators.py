"""Separators and byte-order marks. The expected cells are those of the synthetic text below."""

import pytest

from cokesim import InputError, compare_log
from cokesim.files.tables.sheet import Reading, read_sheet
from cokesim.plant.logs.headers import LOG

TEXT = "time_h,axis_c,flue_c\n0,25.5,1300\n1,40.5,1310\n2,95.5,1320\n"


def cells(text, **reading):
    return [row.cells for row in read_sheet(text.encode(), LOG, Reading(**reading)).rows]


@pytest.mark.parametrize(
    "text",
    [
        *(TEXT.replace(",", sign) for sign in "，；｜|"),
        TEXT.replace(",", "，", 2),
        TEXT.replace("1,40.5,", "1，40.5，"),
        TEXT.replace("\n1,", '\n\ufeff"1",'),
        TEXT.replace("\n1,", '\n\ufeff"time_h",axis_c,flue_c\n1,'),
    ],
)
def test_found(text):
    assert cells(text) == cells(TEXT)


@pytest.mark.parametrize(("sign", "given"), [("~", "~"), ("^", "^"), ("\t", "tab"), (" ", "space"), (";", "auto")])
def test_given(sign, given):
    assert cells(TEXT.replace(",", sign), separator=given) == cells(TEXT)


def test_the_option_and_the_keyword(tmp_path, cli_json):
    (path := tmp_path / "log.txt").write_text(TEXT.replace(",", "~"))
    assert cli_json("compare", path, "--separator", "~")["summary"] == compare_log(path, separator="~").summary
    with pytest.raises(InputError, match="allowed: one sign") as refused:
        compare_log(path, separator="tilde")
    assert refused.value.inputs == ["separator"]


def test_an_unknown_separator_is_named_as_the_cause():
    with pytest.raises(InputError, match=r"one column.*--separator"):
        compare_log(read_sheet("Time (h)~Axis (°C)\n0~25\n1~30\n".encode(), LOG))
