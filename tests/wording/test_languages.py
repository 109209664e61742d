"""The catalogues, and what a language changes."""

import datetime
import json
import os
import re
from functools import cache

import pytest
from babel.messages import Message
from babel.messages.pofile import read_po

from cokesim.report import fonts
from cokesim.wording import Display, day, listing, quantity, render, say, say_n
from cokesim.wording.languages import CATALOGUES, language, languages
from cokesim.wording.words import placeholders
from tools.update_catalogues import template

from support import EXAMPLES, ROOT

OTHERS = languages()[1:]
source_texts = cache(template)


def fields(text):
    """Each placeholder with its format and unit. Whether it starts in lower case is the translator's choice."""
    return {(name, "" if spec == "lower" else spec) for _, name, spec in placeholders(text) if name is not None}


def differences(message):
    """The translations of a message whose placeholders differ. A singular may do without its count, as in English."""
    english = [message.id] if isinstance(message.id, str) else message.id
    translations = [message.string] if isinstance(message.id, str) else message.string
    allowed = set().union(*map(fields, english))
    if message.pluralizable:
        allowed.add(("n", ""))
    needed = set.intersection(*map(fields, english))
    return [text for text in translations if text and not needed <= fields(text) <= allowed]


@pytest.mark.parametrize("code", OTHERS)
def test_every_translation_has_the_placeholders_of_its_english(code):
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        messages = [message for message in read_po(file, abort_invalid=True) if message.id and not message.fuzzy]
    assert len(messages) > 2000
    assert [text for message in messages for text in differences(message)] == []


@pytest.mark.parametrize("wrong", ["Oś {axis:.0f K}", "Oś {oś:.0f °C}", "Oś", "Oś {axis:.0f °C} {more}"])
def test_a_placeholder_that_differs_would_be_found(wrong):
    message = Message("Axis {axis:.0f °C}", wrong)
    assert differences(message) == [wrong]


def test_every_text_of_the_scripts_is_found_for_the_catalogues():
    scripts = " ".join(path.read_text(encoding="utf-8") for path in (ROOT / "assets").glob("*.js"))
    written = set(re.findall(r'\bwordsN?\(\s*"(.+?)"[,)]', re.sub(r"//.*", "", scripts)))
    assert len(written) > 50 and [text for text in written if text not in source_texts()] == []


def test_no_text_is_both_a_sentence_and_the_singular_of_another():
    """A catalogue can hold it only as one of the two."""
    sources = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("[cl]*/**/*.py"))
    singulars = set(re.findall(r'\bsay_n\(\s*"(.+?)"', sources))
    assert singulars and not singulars & set(re.findall(r'\bsay\(\s*"(.+?)"', sources))


def test_what_a_catalogue_lacks_stays_english():
    polish = Display(language="pl")
    assert render(say("No catalogue has {this}.", this=say("Oven")), polish) == "No catalogue has Piec."
    assert render(say_n("{n} gnat", "{n} gnats", 5), polish) == "5 gnats"


def test_numbers_dates_units_plurals_and_lists_follow_the_language():
    """The forms are those of the Unicode CLDR."""
    pl, ru, zh = (Display(language=code) for code in ("pl", "ru", "zh"))
    assert [render(quantity(12345.5, "kg/t", ",.1f"), each) for each in (pl, ru, zh)] == [
        "12\xa0345,5 kg/t",
        "12\xa0345,5 кг/т",
        "12,345.5 kg/t",
    ]
    assert render(day(datetime.date(2026, 3, 17)), zh) == "2026年3月17日"
    assert [render(say_n("{n} oven", "{n} ovens", n), pl) for n in (1, 22, 25)] == ["1 piec", "22 piece", "25 pieców"]
    assert render(listing([1, 2, 3]), zh) == "1、2、3"
    assert language("ru").script_texts["Play"] != "Play"


def test_a_command_answers_and_refuses_in_the_language_but_json_stays_english(cli):
    assert "炉" in cli("run", "--language", "zh")[1]
    assert cli("run", "--json", "--language", "ru")[1] == cli("run", "--json")[1]
    refused = ("run", "--set", "moisture_pct=99", "--language", "ru")
    assert re.match(r"[А-я]+ \(moisture_pct\)", cli(*refused)[2])
    assert cli(*refused, "--json")[2].startswith("Moisture (moisture_pct)")
    assert "allowed: en, pl, ru" in cli("run", "--language", "de")[2]


def test_stored_files_stay_english(cli, tmp_path):
    for code in ("en", "zh"):
        assert (
            cli("blend", EXAMPLES / "synthetic-blend.csv", "--save", tmp_path / f"{code}.json", "--language", code)[0]
            == 0
        )
        assert cli("exercise", "wet-coal", "--save", tmp_path / f"{code}.toml", "--language", code)[0] == 0
    for suffix in ("json", "toml"):
        assert (tmp_path / f"zh.{suffix}").read_bytes() == (tmp_path / f"en.{suffix}").read_bytes()


def test_a_picture_has_chinese_glyphs_or_says_which_font_to_install(cli, tmp_path, monkeypatch, recwarn):
    command = ("sample", "--language", "zh", "--out", tmp_path, "--json")
    if fonts.chinese_font() or os.environ.get("CI"):
        assert json.loads(cli(*command)[1])["warnings"] == []
        assert [str(each.message) for each in recwarn if "Glyph" in str(each.message)] == []
    monkeypatch.setattr(fonts, "CHINESE_FILES", ())
    fonts.chinese_font.cache_clear()
    assert "fonts-noto-cjk" in json.loads(cli(*command)[1])["warnings"][0]
    fonts.chinese_font.cache_clear()
