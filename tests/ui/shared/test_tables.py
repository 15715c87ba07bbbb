from xml.etree import ElementTree

from lmcore.ui.shared import tables

MARKUP = '"><img src=x.png> & <b>'


def test_users_text_stays_text_in_every_part_of_a_table():
    html = tables.heading(MARKUP) + tables.table(MARKUP, {MARKUP: [MARKUP, f"` {MARKUP} `"]}) + tables.note(MARKUP)
    page = ElementTree.fromstring(f"<x>{html}</x>")
    assert {part.tag for part in page.iter()} == {
        "x",
        "h3",
        "div",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
        "p",
        "i",
    }
    texts = ["".join(part.itertext()) for part in page.iter() if part.tag in ("h3", "th", "td", "p")]
    assert [" ".join(text.split()) for text in texts] == [MARKUP] * 5
    assert page.find(".//table").get("aria-label") == MARKUP
