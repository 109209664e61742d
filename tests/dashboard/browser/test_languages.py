"""The page in other languages."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving
from layouts.pages import PAGES

import pseudo_language

# All that a user can read or hear, also in folds and menus that are closed.
TEXTS = """() => {
  const found = [document.title];
  const skipped = "style, script, code, [lang]:not(html), .preview, .file .field label, .ag-paging-panel";
  for (const element of document.querySelectorAll("#shell *")) {
    if (element.closest(skipped)) continue;
    for (const node of element.childNodes) if (node.nodeType === Node.TEXT_NODE) found.push(node.data);
    for (const name of ["title", "aria-label", "placeholder", "data-help", "data-caption", "data-date"]) {
      found.push(element.getAttribute(name) ?? "");
    }
  }
  return found;
}"""
# An example file's own words, and the name of a column's role, which --column takes.
ROLES = "zone|ignore|quality|hours|elapsed|end|value|date|tag|start|name|clock|wall"
NOT_OURS = re.compile(rf"'Synthetic example[^']*'|^Prime coking$|\((?:{ROLES})\)$")


@pytest.fixture(scope="module")
def garbled_site(browser, fresh_cache, tmp_path_factory):
    pseudo_language.write_catalogue(folder := tmp_path_factory.mktemp("catalogues"))
    with serving(COKESIM_CACHE_DIR=fresh_cache(), COKESIM_CATALOGUES=folder) as server:
        yield server


def english_on(page):
    return {text for text in page.evaluate(TEXTS) if pseudo_language.english_in(NOT_OURS.sub("", text))}


def settle(page):
    page.wait_for_timeout(300)
    expect(page.locator(".job[data-running], [data-dash-is-loading]")).to_have_count(0, timeout=120_000)
    page.wait_for_timeout(200)


@pytest.mark.parametrize("answers", [False, pytest.param(True, marks=pytest.mark.thorough)])
def test_no_text_bypasses_the_catalogue(visit, garbled_site, answers):
    """With `answers`, every tab's example file is tried and its job is run."""
    user = visit("?physics=plant&ovens=10", origin=garbled_site.url, locale=pseudo_language.CODE)
    page, found = user.page, set()
    for key in PAGES:
        page.locator(f'nav a[data-page="{key}"]').dispatch_event("click")
        page.locator(f"#page-{key}").wait_for()
        tabs = page.locator(f"#page-{key} > .tabs label").all() if answers else []
        for tab in tabs or [None]:
            if tab:
                tab.click()
            settle(page)
            for button in page.locator("[id^=try-]:visible, .job > .row > .primary:visible").all() if answers else []:
                button.click()
                settle(page)
            found |= english_on(page)
    page.goto(f"{garbled_site.url}training?exercise=gas-failure&seed=5")
    page.locator("#step-8").click()
    page.locator("#step-8").click()
    expect(page.locator("#clock")).to_contain_text("16")
    found |= english_on(page)
    assert not found, "\n".join(found)


def test_the_page_follows_the_browser_until_the_user_chooses_and_a_link_forces_nothing(visit):
    pole, chinese = visit("?moisture_pct=8.5", locale="pl-PL"), visit(locale="zh-CN")
    expect(pole.page.locator("html")).to_have_attribute("lang", "pl")
    expect(pole.field("moisture_pct")).to_have_value("8,5")
    pole.type("gas_flow_mol_s", "2,125")
    pole.page.wait_for_url("**/*gas_flow_mol_s=2.125*")
    expect(chinese.page.locator("nav")).to_contain_text("炉")
    pole.page.locator("#units-menu summary").click()
    pole.page.locator("#language").select_option("ru")
    expect(pole.page.locator("html")).to_have_attribute("lang", "ru")
    expect(pole.field("gas_flow_mol_s")).to_have_value("2,125")
    chinese.page.goto(pole.page.url)
    expect(chinese.field("gas_flow_mol_s")).to_have_value("2.125")
    expect(chinese.page.locator("html")).to_have_attribute("lang", "zh")
