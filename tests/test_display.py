from itertools import count
from xml.etree import ElementTree

import numpy as np
import pytest

import pfjit
from pfjit._display import html_summary


def texts(page, tag):
    return ["".join(element.itertext()) for element in ElementTree.fromstring(page).iter(tag)]


@pytest.mark.parametrize("text", ["</table><script>", "$x$", r"\(x\)", "a &amp; b", "网络"])
def test_text_stays_text(text):
    page = html_summary(text, [text], [[text]], 1)
    assert texts(page, "p") == texts(page, "th") == texts(page, "td") == [text]
    runs = ElementTree.fromstring(page).itertext()
    assert all(len(run) == 1 for run in runs if "$" in run or "\\" in run)


def test_columns_of_text_are_aligned_left_and_numbers_right():
    page = html_summary("Paths", ["rank", "path"], [[1, None], [2, "a – b"]], 2)
    for row in ElementTree.fromstring(page).iter("tr"):
        assert [cell.get("style") for cell in row] == ["text-align: right", "text-align: left"]


def test_only_the_first_rows_are_read():
    page = html_summary("Thirds", ["n", "third"], ((n, n / 3) for n in count()), 5000)
    assert texts(page, "td")[:4] == ["0", "0", "1", "0.333333"]
    assert len(texts(page, "tr")) == 11
    assert texts(page, "p") == ["Thirds", "… and 4,990 more rows"]


@pytest.mark.parametrize(
    ("make", "summary", "first_row"),
    [
        (lambda net: net, "Network: 3 nodes, 2 undirected links", ["<b>", "$x$", "1", "red"]),
        (pfjit.pfnet, "PFnet(r=inf, q=2): 3 nodes", ["<b>", "$x$", "1", "red"]),
        (lambda net: pfjit.heavy_paths(net, 2, method="dfs"), "exact", ["1", "3", "<b> – $x$ – c"]),
        (pfjit.properties, "diameter 2, centre ('$x$')", ["<b>", "1", "2", "3", "0"]),
        (lambda net: pfjit.compare(net, net), "2 of 2 links in common", ["1", "0.333333"]),
    ],
)
def test_results_display_as_a_summary_and_a_table(make, summary, first_row):
    colours = {"colour": ["red", None]}
    net = pfjit.Network.from_edges(
        [0, 1], [1, 2], [1, 2], labels=["<b>", "$x$", "c"], link_attributes=colours
    )
    page = make(net)._repr_html_()
    assert summary in texts(page, "p")[0]
    assert texts(page, "td")[: len(first_row)] == first_row


def test_a_matrix_is_displayed_without_listing_its_links():
    net = pfjit.Network.from_matrix(1 - np.eye(1000), similarity=True)
    assert texts(net._repr_html_(), "p") == [
        "Network: 1,000 nodes, 499,500 undirected links; weights are similarities",
        "… and 499,490 more rows",
    ]
    assert "link_list" not in vars(net._links)
