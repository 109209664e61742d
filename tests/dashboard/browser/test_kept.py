"""What the browser keeps: through reloads, in two tabs, by battery, by installation, and when it cannot."""

import json

import pytest
from playwright.sync_api import expect

from benchmarks.serving import free_port, serving

from support import STORED

# A blend's volatile matter is the mean of two equal shares. The first has a row too many, to be corrected.
BLEND = b"Coal;Share;Mt;Ad;VM\nA;50;8;8;20\nB;50;8;8;30\nC;50;8;8;40\n"
NEXT_BLEND = b"Coal;Share;Mt;Ad;VM\nA;50;8;8;24\nB;50;8;8;36\n"
BLOCK = """for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
  Object.defineProperty(window, name, { configurable: true, get() { throw new DOMException("", "SecurityError"); } });
}"""
# The page has put its own storage in the browser's place. A new frame still has the browser's.
REAL = "document.body.appendChild(document.createElement('iframe')).contentWindow"
FILL = f"""() => {{
  const real = {REAL}.localStorage;
  for (let size = 2 ** 22, n = 0; size >= 1; ) {{
    try {{ real.setItem(`filler${{n++}}`, "x".repeat(size)); }} catch {{ size /= 2; }}
  }}
}}"""


def another_tab(user, url, script=""):
    tab = type(user)(user.page.context.new_page())
    tab.page.on("pageerror", lambda error: user.faults.append(str(error)))
    tab.page.add_init_script(script)
    tab.page.goto(url)
    tab.page.wait_for_url("**/*v=1*")
    return tab


def tab_with_sample(user, url, version):
    """A tab in a browser that holds a sample of tests/stored."""
    sample = (STORED / f"browser-{version}.json").read_text(encoding="utf-8")
    script = f"""for (const [area, kept] of Object.entries({sample})) {{
      const real = window[`${{area}}Storage`];
      for (const [key, value] of Object.entries(real ? kept : {{}})) {{
        real.setItem(key, typeof value === "string" ? value : JSON.stringify(value));
      }}
    }}"""
    return another_tab(user, url, script)


def go(user, url):
    user.page.goto(url)
    user.page.wait_for_url("**/*v=1*")


def enter(user, box, text):
    user.page.locator(box).fill(text)
    user.page.locator(box).press("Enter")


def switch(user, battery, carry=False):
    """Shows a battery of that id without the wait for a fit."""
    script = """([id, carry]) => {
      const { storage } = cokesim;
      const others = (storage.read(storage.local, "batteries").batteries ?? []).filter((each) => each.id !== id);
      const batteries = id ? [...others, { id, link: `v=1&name=${id}` }] : others;
      storage.write(storage.local, "batteries", { version: 1, batteries });
      storage.switchTo(id, { carry });
    }"""
    user.page.evaluate(script, [battery, carry])


def blend(user):
    return user.page.locator("#blend-view")


def keep_case(user, name):
    user.page.evaluate("link => cokesim.setProps('new-cases', { data: { links: [link] } })", f"v=1&name={name}")
    has_case(user, name)


def has_case(user, name):
    user.page.wait_for_function("name => cokesim.keptCase(name) && localStorage.getItem('cases')", arg=name)


def wait_until_stored(user, kind):
    note = f"cokesim.storage.read(cokesim.storage.local, cokesim.storage.batteryKey('file-{kind}'))"
    user.page.wait_for_function(f"() => {note}.stored")


def upload_and_correct(user):
    """Uploads a blend, corrects a column and the last row, and types over a cell: (20 + 34) / 2 = 27 %."""
    user.upload("upload-blend", BLEND, "coals.csv")
    user.page.get_by_label("VM: 20").select_option("volatile_daf_pct")
    user.page.locator("summary:visible", has_text="Encoding").click()
    enter(user, "#reading-blend-last_row", "3")
    expect(blend(user)).to_contain_text("25.00 % volatile matter")
    user.page.locator('#blend-grid .ag-row[row-index="1"] [col-id="volatile_daf_pct"]').click()
    enter(user, "#blend-grid .ag-cell-editor input", "34")
    expect_corrected(user)


def expect_corrected(user):
    expect(user.page.locator("#understood-blend")).to_contain_text("Rows of data: 2")
    expect(user.page.get_by_label("VM: 20")).to_have_value("volatile_daf_pct")
    expect(user.page.locator("#reading-blend-last_row")).to_have_value("3")
    user.page.evaluate("new Promise(resolve => cokesim.whenFree(resolve))")  # a late answer could still undo it
    expect(blend(user)).to_contain_text("27.00 % volatile matter")


@pytest.mark.thorough
def test_two_tabs_add_to_one_form_and_one_list_of_cases(visit, site):
    first = visit("my-battery")
    second = another_tab(first, site.url + "my-battery")
    expect(second.page.locator("#setup-name")).to_be_visible()
    enter(first, "#setup-name", "North")
    enter(second, "#setup-ovens", "45")
    keep_case(first, "One")
    has_case(second, "One")
    keep_case(second, "Two")
    second.page.reload()
    for user in (second, first):
        expect(user.page.locator("#setup-name")).to_have_value("North")
        expect(user.page.locator("#setup-ovens")).to_have_value("45")
        has_case(user, "One")
        has_case(user, "Two")


@pytest.mark.thorough
def test_an_upload_and_its_corrections_stay_with_their_battery(visit, site):
    user = visit("plant")
    upload_and_correct(user)
    switch(user, "north", carry=True)
    wait_until_stored(user, "blend")
    user.page.reload()
    expect_corrected(user)

    switch(user, "south")
    expect(user.page.locator("#understood-blend")).to_be_empty()
    expect(blend(user)).to_be_empty()
    user.upload("upload-blend", NEXT_BLEND)
    expect(blend(user)).to_contain_text("30.00 % volatile matter")
    switch(user, "north")
    expect_corrected(user)

    second = another_tab(user, site.url + "plant")
    expect_corrected(second)
    second.upload("upload-blend", NEXT_BLEND.replace(b"36", b"40"), "next.csv")
    for each in (second, user):
        expect(each.page.locator("#understood-blend")).to_contain_text("next.csv")
        expect(blend(each)).to_contain_text("32.00 % volatile matter")
    second.press("Remove the file")
    expect(user.page.locator("#understood-blend")).to_be_empty()

    user.page.evaluate("cokesim.storage.forget('south')")
    switch(user, "south")
    expect(blend(user)).to_be_empty()
    expect(user.page.locator("#not-kept")).to_be_hidden()


@pytest.mark.thorough
def test_each_tab_stays_with_its_battery_and_its_set_up_form(visit, site):
    first = visit("my-battery")
    enter(first, "#setup-name", "North")
    switch(first, "north", carry=True)
    second = another_tab(first, site.url + "my-battery")
    expect(second.page.locator("#setup-name")).to_have_value("North")
    switch(second, "south")
    expect(second.page.locator("#setup-name")).not_to_have_value("North")
    enter(second, "#setup-name", "South")
    first.page.reload()
    expect(first.page.locator("#setup-name")).to_have_value("North")
    switch(first, "south")
    expect(first.page.locator("#setup-name")).to_have_value("South")


@pytest.mark.thorough
def test_a_blocked_store_is_reported_and_the_page_works(visit, site):
    user = another_tab(visit(), site.url + "plant", BLOCK)
    notice = user.page.locator("#not-kept")
    expect(notice).to_contain_text("This browser blocks the page's store")
    upload_and_correct(user)
    expect(notice).to_contain_text("coals.csv will be gone after a reload")
    switch(user, "south")
    expect(blend(user)).to_be_empty()
    switch(user, "")
    expect_corrected(user)
    keep_case(user, "One")
    user.choose_units("f")
    expect(user.page.locator("#units-menu summary")).to_contain_text("Metric, °F")
    assert user.barriers() == []


@pytest.mark.thorough
def test_a_full_store_is_reported_until_there_is_room(visit):
    user = visit("my-battery")
    notice = user.page.locator("#not-kept")
    user.page.evaluate(FILL)
    enter(user, "#setup-name", "North")
    keep_case(user, "One")
    expect(notice).to_contain_text(
        "store is full. A reload will lose the latest changes to: the set-up form, the cases"
    )
    user.page.evaluate(f"{REAL}.localStorage.removeItem('filler0')")
    enter(user, "#setup-ovens", "45")
    expect(notice).to_be_hidden()
    user.page.reload()
    expect(user.page.locator("#setup-name")).to_have_value("North")
    has_case(user, "One")


def expect_released(user, url):
    """All that tests/stored/browser-1.json holds."""
    assert "moisture_pct=7" in user.page.url
    expect(blend(user)).to_contain_text("23.00 % volatile matter")
    expect(user.page.locator("#reading-blend-decimal")).to_have_value("comma")
    expect(user.page.locator("#units-menu summary")).to_contain_text("Metric, °F")
    has_case(user, "Dry")
    assert user.page.evaluate("cokesim.storage.read(cokesim.storage.local, 'form:prices').coal_price") == 900
    go(user, url + "my-battery")
    expect(user.page.locator("#setup-name")).to_have_value("Bateria 7")


@pytest.mark.thorough
def test_installations_on_one_host_open_what_0_2_0_kept_and_share_nothing_new(visit, fresh_cache):
    port, cache = free_port(), fresh_cache()  # they take turns on one port, and so have one origin
    with serving(port=port, COKESIM_CACHE_DIR=cache) as root:
        user = tab_with_sample(visit(), root.url + "plant", 1)
        expect_released(user, root.url)
        enter(user, "#setup-name", "Root")
        keep_case(user, "Root")
        go(user, root.url + "plant")
        user.upload("upload-blend", b"Coal,Share,Mt,Ad,Vdaf\nA,100,8,8,30\n")
        expect(blend(user)).to_contain_text("30.00 % volatile matter")
        wait_until_stored(user, "blend")
        file_id = user.page.evaluate("cokesim.uploadedId('blend')")
        user.choose_units("us")
        user.page.goto(root.url + "health")  # a page that asks nothing of the server
    with serving(port=port, COKESIM_CACHE_DIR=cache, COKESIM_URL_PREFIX="/east") as east:
        go(user, east.url + "plant")
        expect_released(user, east.url)
        found = "id => Promise.all([cokesim.keptCase('Root'), cokesim.database.get('', 'blend', id)])"
        assert user.page.evaluate(found, file_id) == [None, None]
        expect(user.page.locator("#not-kept")).to_be_hidden()


def test_the_sample_of_a_battery_s_things_opens(visit, site):
    visitor = visit()
    [(key, file)] = json.loads((STORED / "browser-2.json").read_text(encoding="utf-8"))["files"]
    put = """([key, file]) => new Promise(resolve => {
      const request = indexedDB.open("cokesim:/", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("files").put(file, key);
      request.onsuccess = resolve;
    })"""
    visitor.page.evaluate(put, [key, file])
    user = tab_with_sample(visitor, site.url + "plant", 2)
    expect_corrected(user)
    expect(user.page.locator("#batteries option:checked")).to_have_text("North")
    has_case(user, "Wet")
