import re

from callbacks.support.manual import CHAPTERS, DOCS, page
from layouts.pages import PAGES


def test_every_chapter_is_served():
    assert sorted(CHAPTERS) == sorted(path.stem for path in DOCS.glob("*.md"))


def test_every_page_s_link_and_every_link_between_chapters_has_its_target():
    links = [each.manual for each in PAGES.values()]
    for chapter in CHAPTERS:
        found = re.findall(r'<a href="([^"]+)"', page(chapter).partition("<main>")[2])
        inside = [link for link in found if not link.startswith("https:")]
        links += [chapter + link if link.startswith("#") else link for link in inside]
    assert len(links) > 2 * len(PAGES)
    for link in links:
        chapter, _, part = link.partition("#")
        assert not part or f'id="{part}"' in page(chapter), link
        assert chapter in CHAPTERS
