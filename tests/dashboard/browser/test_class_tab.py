import pytest
from playwright.sync_api import expect

from cokesim.training.exercise.files import parse_exercise

from support import EXAMPLES, STORED

CLASS = EXAMPLES / "synthetic-class"


@pytest.mark.thorough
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


@pytest.mark.thorough
def test_one_link_gives_a_trainee_the_instructor_s_exercise_on_their_battery(visit):
    instructor = visit("training?name=North&ovens=9#tab=class")
    instructor.upload("class-own-exercise", (STORED / "exercise-3.toml").read_bytes(), "mine.toml")
    instructor.page.locator("#class").get_by_label("On my battery").check()
    expect(instructor.page.locator("#class-given")).to_contain_text("on North")
    given = parse_exercise(instructor.download(instructor.page.locator("#class-save")))
    trainee = visit(instructor.page.locator("#class-link").inner_text())
    expect(trainee.page.locator("#clock")).to_contain_text(given.story.title)
    expect(trainee.page.locator("#ovens button")).to_have_count(9)
