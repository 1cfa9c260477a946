"""The interactive page, in headless Chromium."""

import math
import shutil
from itertools import combinations

import numpy as np
import pytest

import pfjit
from pfjit import InputError, InputWarning, Network
from pfjit._viz.page import links as page_links

AWKWARD = ["</script>", "<!--<script>", "$x$", "$$x$$", "<b>", "{{x}}", "$title", "&amp;", "中文"]
OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
# Notes the box of each text that a canvas draws, until the canvas is next cleared.
NOTE_TEXTS = """
const context = CanvasRenderingContext2D.prototype, {fillText, clearRect} = context;
context.fillText = function (text, x, y) {
  const corner = this.getTransform().transformPoint({x, y}), size = this.measureText(text);
  (this.canvas.texts ??= []).push([text, corner.x - size.actualBoundingBoxLeft,
    corner.y - size.actualBoundingBoxAscent, corner.x + size.actualBoundingBoxRight,
    corner.y + size.actualBoundingBoxDescent]);
  window.painted = this.canvas;
  fillText.call(this, text, x, y);
};
context.clearRect = function (...box) { this.canvas.texts = []; clearRect.apply(this, box); };
"""
LAYER = "name => Bokeh.documents[0].get_model_by_name(name).data_source.data"


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if not (program := next(found, None)):
        pytest.skip("there is no Chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    """Open a page as a local file. It may request nothing else, and may log no error."""
    tab, path, faults = browser.new_page(), tmp_path / "map.html", []
    tab.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
    tab.on("console", lambda line: line.type in ("error", "warning") and faults.append(line.text))
    tab.on("pageerror", lambda error: faults.append(error.message))
    tab.add_init_script(NOTE_TEXTS)

    def open_page(page, in_notebook=False):
        if in_notebook:
            path.write_text(f"<!DOCTYPE html><meta charset=utf-8>{page._repr_html_()}", "utf-8")
        else:
            page.save(path)
        tab.goto(path.as_uri())
        frame = tab.frames[-1] if in_notebook else tab
        frame.wait_for_selector("body[data-ready]")
        return settled(frame)

    yield open_page
    tab.close()
    assert faults == []


def settled(tab):
    """Wait until the page has drawn what it was told to, which takes it two frames."""
    for _ in range(3):
        tab.evaluate("new Promise(requestAnimationFrame)")
    return tab


def drawn_links(tab, net):
    """Return the ends of the drawn lines, as sorted pairs of labels."""
    content = settled(tab).evaluate("JSON.parse(document.getElementById('content').textContent)")
    places = zip(content["nodes"]["x"], content["nodes"]["y"], strict=True)
    at, pairs = dict(zip(places, net.labels, strict=True)), []
    for name in ("faint", "foreground"):
        data = tab.evaluate(LAYER, name)
        ends = zip(data["x0"], data["y0"], data["x1"], data["y1"], strict=True)
        pairs += [(at[x0, y0], at[x1, y1]) for x0, y0, x1, y1 in ends]
    return sorted(pairs)


def links_of(net):
    return sorted(
        (net.labels[a], net.labels[b]) for a, b in zip(net.source, net.target, strict=True)
    )


def drawn_texts(tab):
    return {text: box for text, *box in settled(tab).evaluate("window.painted.texts")}


def view(tab):
    """Return the left, right, bottom and top of what is in view."""
    plot = "Bokeh.documents[0].get_model_by_name('plot')"
    return np.ravel(tab.evaluate(f"[{plot}.x_range, {plot}.y_range].map(r => [r.start, r.end])"))


def point_at_middle(tab):
    box = tab.locator("#map").bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tab.mouse.move(*middle)
    return middle


def random_network(n_nodes, n_links, directed=False):
    random = np.random.default_rng(1)
    source, target = random.integers(n_nodes, size=(2, n_links))
    weight = random.integers(0, 30, n_links)
    return Network.from_edges(source, target, weight, directed=directed, merge="keep")


@pytest.mark.parametrize(("directed", "q"), [(False, None), (True, 2)])
def test_the_slider_shows_the_links_of_pfnet(show, directed, q):
    net = random_network(30, 200, directed)
    tab = show(pfjit.plot_interactive(net, 1.5, q))
    assert drawn_links(tab, net) == links_of(pfjit.pfnet(net, 1.5, q))
    counts = []
    for stop, r in [(0, 1), (200, 1.25), (500, 2), (900, 10), (1000, math.inf)]:
        tab.fill("#slider", str(stop))
        assert float(tab.input_value("#r").replace("∞", "inf")) == r
        pruned = pfjit.pfnet(net, r, q)
        assert drawn_links(tab, net) == links_of(pruned)
        assert f" {pruned.n_links} of 200 links" in tab.inner_text("#count")
        counts.append(pruned.n_links)
    assert len(set(counts)) > 3


def test_a_typed_r_keeps_ties_and_a_bad_one_changes_nothing(show):
    net = Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 5])
    tab = show(pfjit.plot_interactive(net))
    for text, count in [("2", 3), ("2.001", 2), ("0.5", 2), ("1", 3), ("soon", 3), ("inf", 2)]:
        tab.fill("#r", text)
        assert len(drawn_links(tab, net)) == count


def test_search_centres_a_node_and_hover_describes_it(show, novel):
    tab = show(pfjit.plot_interactive(novel, color="community"))
    tab.fill("#search", "THÉNARDIER")
    assert tab.locator("#matches button").all_inner_texts() == ["Thenardier", "MmeThenardier"]
    tab.press("#search", "Enter")
    point_at_middle(settled(tab))
    neighbours = pfjit.pfnet(novel).to_networkx()["Thenardier"]
    lines = tab.inner_text("#tip").splitlines()
    assert lines[:2] == ["Thenardier", "community: Thenardier"]
    assert lines[2].startswith(f"{len(neighbours)} links")
    assert lines[3:5] == ["MmeThenardier", "13"]
    assert len(tab.evaluate(LAYER, "focus")["x0"]) == len(neighbours)
    tab.fill("#search", "nobody")
    assert tab.inner_text("#matches") == "No such node"


def test_search_puts_whole_words_before_beginnings(show):
    net = Network.from_edges([0, 0, 0], [1, 2, 3], labels=["ambush", "bushy", "rose_bush", "Bush"])
    tab = show(pfjit.plot_interactive(net))
    tab.fill("#search", "bush")
    assert tab.locator("#matches button").all_inner_texts() == list(net.labels[::-1])


def test_dragging_pans_the_wheel_zooms_and_fit_undoes_both(show, novel):
    tab = show(pfjit.plot_interactive(novel))
    start, (x, y) = view(tab), point_at_middle(tab)
    tab.mouse.down()
    tab.wait_for_timeout(400)  # A hesitant drag is still a drag.
    tab.mouse.move(x + 128, y, steps=4)
    tab.mouse.up()
    shift = -128 * (start[1] - start[0]) / tab.viewport_size["width"]
    assert view(settled(tab)) - start == pytest.approx([shift, shift, 0, 0], abs=0.01)
    tab.mouse.wheel(0, -200)
    spans = np.diff(view(settled(tab)))[::2] / np.diff(start)[::2]
    assert spans[0] == pytest.approx(spans[1], rel=0.01)
    assert spans[0] < 0.9
    tab.click("#fit")
    assert view(tab) == pytest.approx(start)


def test_in_a_notebook_the_wheel_zooms_only_after_a_click(show, novel):
    frame = show(pfjit.plot_interactive(novel), in_notebook=True)
    tab, start = frame.page, view(frame)
    tab.evaluate("document.body.style.height = '3000px'")
    tab.mouse.move(100, 400)
    tab.mouse.wheel(0, 100)
    tab.wait_for_function("scrollY > 0")
    assert view(settled(frame)) == pytest.approx(start)
    tab.mouse.click(100, 400)
    tab.mouse.wheel(0, -200)
    assert np.diff(view(settled(frame)))[0] < 0.9 * np.diff(start)[0]


def test_5000_nodes_open_with_labels_apart(show):
    net = random_network(5000, 8000)
    tab = show(pfjit.plot_interactive(net, positions=np.random.default_rng(0).random((5000, 2))))
    boxes = drawn_texts(tab).values()
    assert len(boxes) > 50
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    tab.fill("#slider", "0")
    assert drawn_links(tab, net) == links_of(pfjit.pfnet(net, 1))


@pytest.mark.parametrize("in_notebook", [False, True])
def test_users_text_stays_text(show, in_notebook):
    n, title = len(AWKWARD), "</title><i>$$x$$ \"&amp;'"
    net = Network.from_edges(
        [0] * (n - 1), range(1, n), labels=AWKWARD, node_attributes={"<u>": AWKWARD}
    )
    tab = show(pfjit.plot_interactive(net, color="<u>", title=title), in_notebook)
    assert set(drawn_texts(tab)) == set(AWKWARD)
    assert tab.title() == tab.inner_text("h1") == title
    assert tab.inner_text("#legend").splitlines() == ["<u>", *sorted(AWKWARD)]
    tab.fill("#search", "</")
    assert tab.inner_text("#matches") == "</script>"
    tab.press("#search", "Enter")
    tab.hover("#map")
    assert set(AWKWARD) <= set(tab.inner_text("#tip").splitlines())


@pytest.mark.parametrize(
    "net",
    [
        Network.from_edges([], []),
        Network.from_edges([], [], n_nodes=1),
        Network.from_edges([0, 1, 2, 2], [1, 2, 0, 2], [-1, 1, 9, 2], directed=True),
    ],
)
def test_without_r_every_link_is_drawn(show, net):
    tab = show(pfjit.plot_interactive(net, None))
    assert drawn_links(tab, net) == links_of(net)
    assert len(tab.evaluate(LAYER, "loops")["x"]) == (net.source == net.target).sum()
    assert len(tab.evaluate(LAYER, "arrows")["x"]) == (net.source != net.target).sum()
    assert tab.is_hidden("#slider")


def test_a_full_page_stops_its_slider_where_it_is_still_right(show, monkeypatch):
    monkeypatch.setattr(page_links, "_MOST_LINKS", 100)
    net = Network.from_matrix(np.random.default_rng(0).uniform(1, 2, 30 * 29 // 2))
    with pytest.raises(InputError, match="435 links, and a page holds 100; give a higher r"):
        pfjit.plot_interactive(net, 1)
    with pytest.warns(InputWarning, match="slider goes down to r = "):
        tab = show(pfjit.plot_interactive(net))
    tab.fill("#slider", "0")
    least = float(tab.input_value("#r"))
    assert drawn_links(tab, net) == links_of(pfjit.pfnet(net, least))
    assert pfjit.pfnet(net, least).n_links <= 100 < pfjit.pfnet(net, least - 0.02).n_links


def test_doubtful_and_bad_arguments(novel, tmp_path):
    with pytest.warns(InputWarning, match="already pruned"):
        page = pfjit.plot_interactive(pfjit.pfnet(novel))
    with pytest.raises(InputError, match=r"end its name in \.html"):
        page.save(tmp_path / "map.png")
    with pytest.raises(InputError, match="r must be a number from 1"):
        pfjit.plot_interactive(novel, 0.5)
    with pytest.raises(InputError, match="q has no meaning"):
        pfjit.plot_interactive(novel, None, 2)
