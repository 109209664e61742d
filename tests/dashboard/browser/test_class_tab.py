from playwright.sync_api import expect

from support import EXAMPLES

CLASS = EXAMPLES / "synthetic-class"


def test_a_class_from_its_link_to_one_debrief(visit, site):
    user = visit("training")
    page, name = user.page, "<b>Ben</b>"
    user.tab("Class")
    user.type("seed", 7)
    expect(page.locator("#class-link")).to_have_text(f"{site.url}training?exercise=wet-coal&seed=7")
    files = {path.name: path.read_bytes().replace(b"Ben", name.encode()) for path in CLASS.iterdir()}
    files["photo.jpg"] = bytes(1_100_000)
    page.locator("#class-upload input").set_input_files(
        [{"name": file, "mimeType": "text/plain", "buffer": data} for file, data in files.items()]
    )
    expect(page.locator('[data-job="class"] .notices')).to_contain_text("'photo.jpg': The file is over 1 MB")
    expect(user.drawn("class-scores")).to_contain_text(name)
    user.card("class").get_by_text("Chen").click()
    debrief = page.locator('[data-job="class-debrief"]')
    expect(debrief.locator(".answer")).to_contain_text("Chen, Synthetic example")
    page.reload()
    user.press(name)
    expect(debrief.locator(".answer")).to_contain_text(f"{name}, Synthetic example")
    with page.expect_download() as download:
        debrief.get_by_text("CSV", exact=True).first.click()
    assert download.value.suggested_filename.startswith("answers-b-ben-b-synthetic")
    assert name in download.value.path().read_text(encoding="utf-8")
