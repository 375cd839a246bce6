from urllib.parse import unquote, urlsplit

import pytest

from tests.docs.markdown import DOCS, ROOT, anchors, targets


def broken_links(page):
    broken = []
    for target in targets(page):
        link = urlsplit(target)
        if link.scheme or link.netloc:
            continue
        path = page.parent / unquote(link.path) if link.path else page
        has_anchor = link.fragment and path.suffix == ".md"
        if not path.exists() or (has_anchor and unquote(link.fragment) not in anchors(path)):
            broken.append(target)
    return broken


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_relative_links_and_images_resolve(page):
    assert broken_links(page) == []


def test_a_missing_page_heading_or_image_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        '# A `title`\n\n[a](#a-title) [b](page.md#other) [c](gone.md) ![d](gone.png) <img src="lost.png">'
    )
    assert broken_links(page) == ["page.md#other", "gone.md", "gone.png", "lost.png"]
