import io
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import pfjit
from pfjit import InputError, Network

TREES = Network.from_edges(
    [0, 1, 2],
    [1, 2, 3],
    [1, 2, 3],
    labels="abcd",
    node_attributes={
        "x": [0, 1, 2, 3],
        "y": [0, 5, 0, 5],
        "$kind$": ["_oak", "$x^$", "_oak", None],
        "height": [10.0, 30.0, 20.0, np.nan],
        "class": [2, 10, 2, 1],
        "paint": ["#ff0000", "#00ff00", "#0000ff", "#ff0000"],
    },
    link_attributes={"share": [0.2, 1.0, 0.6]},
)


def nodes_by_x(ax):
    """Return the places, colours and areas of the drawn nodes, from left to right."""
    dots = ax.collections[-1]
    order = np.argsort(dots.get_offsets()[:, 0])
    colours = [to_hex(colour) for colour in dots.get_facecolors()[order]]
    return np.array(dots.get_offsets())[order], colours, dots.get_sizes()[order]


def keys(ax):
    legend = ax.get_legend()
    rows = zip(legend.get_texts(), legend.legend_handles, strict=True)
    return {text.get_text(): key for text, key in rows if text.get_text()}


@pytest.mark.parametrize(
    ("name", "values", "order"),
    [
        ("$kind$", ["_oak", "$x^$", "_oak", "no value"], ["$x^$", "_oak", "no value"]),
        ("class", ["2", "10", "2", "1"], ["1", "2", "10"]),
    ],
)
def test_each_category_has_its_colour_in_the_legend(ax, name, values, order):
    pfjit.plot(TREES, ax=ax, positions="file", color=name).figure.canvas.draw()
    assert list(keys(ax)) == [name, *order]
    assert nodes_by_x(ax)[1] == [to_hex(keys(ax)[value].get_color()) for value in values]
    assert len(set(nodes_by_x(ax)[1])) == 3


def test_rare_categories_share_a_key(ax):
    kinds = [*"abcdefghijklmno", "o"]
    pfjit.plot(nx.path_graph(16), ax=ax, color=kinds)
    assert list(keys(ax))[:2] == ["color", "o"]
    assert list(keys(ax))[-1] == "3 more"


def test_numbers_get_a_colour_bar_that_reads_true(ax):
    pfjit.plot(TREES, ax=ax, positions="file", color="height").figure.canvas.draw()
    [bar] = ax.child_axes
    place = {float(tick.get_text()): tick.get_position()[0] for tick in bar.get_xticklabels()}
    shades = [to_hex(bar.collections[-1].to_rgba(place[value])) for value in (10, 30, 20)]
    assert nodes_by_x(ax)[1] == [*shades, to_hex(keys(ax)["no value"].get_color())]
    assert bar.get_xlabel() == "height"


def test_an_attribute_of_colours_is_used_as_it_is(ax):
    pfjit.plot(TREES, ax=ax, positions="file", color="paint")
    assert nodes_by_x(ax)[1] == TREES.node_attributes["paint"].tolist()
    assert ax.get_legend() is None


def test_communities_are_found(ax):
    pfjit.plot(nx.barbell_graph(5, 0), ax=ax, color="community", positions=np.c_[:10, :10])
    colours = nodes_by_x(ax)[1]
    assert colours == [colours[0]] * 5 + [colours[9]] * 5
    assert colours[0] != colours[9]
    assert list(keys(ax)) == ["community", "4", "5"]


@pytest.mark.parametrize(
    "size",
    ["height", [10, 30, 20, None], {"c": 20, "a": 10, "b": 30}, pd.Series([20, 10, 30], [*"cab"])],
)
def test_areas_follow_size_and_match_the_legend(ax, size):
    a, b, c, d = nodes_by_x(pfjit.plot(TREES, ax=ax, positions="file", size=size))[2]
    assert d == a < b
    assert c == pytest.approx((a + b) / 2)
    assert keys(ax)["20"].get_markersize() ** 2 == pytest.approx(c)


def test_widths_follow_a_link_attribute_and_match_the_legend(ax):
    lines = pfjit.plot(TREES, ax=ax, positions="file", width="share").collections[0]
    order = np.argsort([line[0, 0] for line in lines.get_segments()])
    low, high, middle = np.array(lines.get_linewidths())[order]
    assert low < middle == pytest.approx((low + high) / 2)
    assert keys(ax)["1"].get_linewidth() == pytest.approx(high)


@pytest.mark.parametrize(
    ("scale", "positions", "sign"),
    [(1, "file", 1), (0.1, "file", -1), (0.1, ("x", "y"), 1), (1, ("x", "-y"), -1)],
)
def test_coordinates_and_which_way_is_up(ax, scale, positions, sign):
    x, y = (scale * TREES.node_attributes[name] for name in "xy")
    net = Network.from_edges([0], [1], n_nodes=4, node_attributes={"x": x, "y": y})
    assert (nodes_by_x(pfjit.plot(net, ax=ax, positions=positions))[0] == np.c_[x, sign * y]).all()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"color": "age"}, "no node attribute; choose from 'community', 'degree', 'x'"),
        ({"color": {"e": 1}}, "no node's label"),
        ({"size": "$kind$"}, "needs numbers.*'_oak'"),
        ({"size": 3}, "a value for each node"),
        ({"width": [1, 2]}, "2 values for 3 links"),
        ({"width": "x"}, "no link attribute; choose from 'weight', 'share'"),
        ({"positions": "spring"}, "'file' or name two"),
        ({"positions": ("x", "height")}, "node 'd'.*finite"),
    ],
)
def test_bad_choices(ax, keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.plot(TREES, ax=ax, **keywords)


@pytest.mark.parametrize("n_nodes", [0, 1])
def test_networks_without_links(ax, n_nodes):
    net = Network.from_edges([], [], n_nodes=n_nodes)
    pfjit.plot(net, ax=ax, color="community", size="degree", width="weight").figure.canvas.draw()
    assert len(nodes_by_x(ax)[0]) == n_nodes


def test_a_tight_save_as_in_notebooks_holds_everything_apart(ax, novel):
    figure, drawn = ax.figure, []
    pfjit.plot(novel, ax=ax, color="degree", size="degree", title="Novel")

    def note_boxes(event):
        parts = [*ax.texts, ax.title, ax.get_legend(), ax.child_axes[0].xaxis.label]
        boxes = [part.get_window_extent(event.renderer) for part in parts if part.get_visible()]
        drawn[:] = figure.bbox.frozen(), *(box.frozen() for box in boxes)

    figure.canvas.mpl_connect("draw_event", note_boxes)
    figure.savefig(io.BytesIO(), bbox_inches="tight", dpi=144)
    page, *boxes = drawn
    assert len(boxes) > 30
    assert all(page.contains(x, y) for box in boxes for x, y in box.corners())
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_an_infinite_value_is_shown_as_the_greatest(ax):
    lines = pfjit.plot(TREES, ax=ax, positions="file", width=[1, 2, np.inf]).collections[0]
    thin, wide, widest = sorted(lines.get_linewidths())
    assert thin < wide == widest
