"""Synthetic text files: code pages, quoted line breaks and NUL padding."""

import pytest

from cokesim import InputError
from cokesim.files.tables.rows import read_all_rows, read_rows

WORDS = {
    "cp1252": "Gas m³/h|Nm³/h, °C|Wärme kJ/m³|m² ºC|Axe ºC|Matières volatiles|Température arrêt|Carbón año|Umidità"
    "|Carvão|Røggas|Kväve på|Cœur|Größe",
    "cp1250": "Udział|Popiół|Węgiel|Wilgoć|Części lotne|Młyn|Oś|Ściana °C|Dzień|Čas|Stěna|Střed|Vlhkosť|Hőmérséklet"
    "|Cenuşă|Pniówek Müller|Ciepło|Bieżący",
}


def cells(data):
    return [row.cells for row in read_rows(data).rows]


@pytest.mark.parametrize(("encoding", "word"), [(name, word) for name in WORDS for word in WORDS[name].split("|")])
def test_western_and_central_european_words_survive(encoding, word):
    assert cells(f"Time;{word}\n1;2\n".encode(encoding))[0] == ("Time", word)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("width", [2, 9])
def test_quoted_headers_may_have_line_breaks(separator, width):
    header, values = separator.join(['"Flue\n(°C)\n"'] * width), separator.join("1" * width)
    rows = read_all_rows(f"{header}\n{values}\n".encode())[""].rows
    assert [tuple(row) for row in rows] == [(1, ("Flue\n(°C)",) * width), (2 * width + 2, ("1",) * width)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b\n1,20\n3,40\n" + "\0" * 512, "512 NUL characters, from row 4"),
        ("a,b\n1,20\n\0\0\0\0" + "3,40\n", "4 NUL characters, from row 3"),
        ("a,b\n1,20\n2,3\0\0\0\0\n3,40\n", "cut off by NUL characters: row 3"),
        ("a,b\0\n1,20\0\n3,40\0\n", "3 NUL"),
        ("a,b\n1\0\0,20\n3,40\n", "2 NUL characters, from row 2"),
        ("a,b\n1,20\n3,40\0", "1 NUL character,"),
    ],
)
def test_padding_is_left_out_and_counted(text, words, encoding):
    assert cells(text.encode(encoding)) == [("a", "b"), ("1", "20"), ("3", "40")]
    assert words in " ".join(read_rows(text.encode(encoding)).notes)


def test_a_binary_file_is_not_taken_for_padded_text():
    with pytest.raises(InputError, match="not a text file"):
        read_rows(b"GIF89a\x01\x00\x02\x00 and so on, for a while")


def test_the_packed_rows_of_a_long_log_read_like_any_other(monkeypatch):
    monkeypatch.setattr("cokesim.files.tables.rows.PACKED_FROM", 1)
    data = 'a,b,c\n1,,"ż,2"\n\n3\n'.encode()
    assert cells(data) == [("a", "b", "c"), ("1", "", "ż,2"), ("3",)]
    assert [number for number, (*_, last) in read_rows(data).rows if last == "ż,2"] == [2]
