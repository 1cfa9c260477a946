from itertools import count
from xml.etree import ElementTree

import pytest

from pfjit._display import html_summary


def texts(page, tag):
    return ["".join(element.itertext()) for element in ElementTree.fromstring(page).iter(tag)]


@pytest.mark.parametrize("text", ["</table><script>", "$x$", r"\(x\)", "a &amp; b", "网络"])
def test_text_stays_text(text):
    page = html_summary(text, [text], [[text]], 1)
    assert texts(page, "p") == texts(page, "th") == texts(page, "td") == [text]
    runs = ElementTree.fromstring(page).itertext()
    assert all(len(run) == 1 for run in runs if "$" in run or "\\" in run)


def test_only_the_first_rows_are_read():
    page = html_summary("Thirds", ["n", "third"], ((n, n / 3) for n in count()), 5000)
    assert texts(page, "td")[:4] == ["0", "0", "1", "0.333333"]
    assert len(texts(page, "tr")) == 11
    assert texts(page, "p") == ["Thirds", "… and 4,990 more rows"]
