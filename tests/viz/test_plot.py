import warnings

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import PolyCollection

import pfjit
from pfjit import InputError, InputWarning, Network
from pfjit._viz.figures import network

ROW = [(0, 0), (1, 0), (2, 0)]
UNASSIGNED = "\u0378"  # No font has a character that Unicode has not assigned.


def chain(labels):
    return Network.from_edges(range(len(labels) - 1), range(1, len(labels)), labels=labels)


def node_points(ax):
    return sorted(map(tuple, ax.collections[-1].get_offsets().tolist()))


def test_labels_stay_clear_when_the_figure_changes(novel, ax, clear_labels):
    assert pfjit.plot(novel, ax=ax) is ax
    at_first = clear_labels(ax)
    assert at_first[0] == "Valjean"
    assert len(at_first) > 40
    ax.figure.set_size_inches(3, 2)
    assert 0 < len(clear_labels(ax)) < 40
    ax.figure.set_size_inches(16, 12)
    assert clear_labels(ax) == at_first
    ax.texts[0].remove()
    assert "Valjean" not in clear_labels(ax)


def test_a_small_network_has_every_label(ax, clear_labels):
    pfjit.plot(nx.random_labeled_tree(25, seed=1), ax=ax)
    assert sorted(map(int, clear_labels(ax))) == list(range(25))


def test_a_large_network_has_its_hubs_labelled(ax, clear_labels):
    graph = nx.barabasi_albert_graph(600, 1, seed=2)
    pfjit.plot(graph, ax=ax)
    shown = clear_labels(ax)
    assert len(shown) <= 60
    assert {str(node) for node, degree in graph.degree if degree > 15} <= set(shown)


@pytest.mark.parametrize(
    ("labels", "shown"),
    [(0, []), (False, []), (1, ["Valjean"]), (["Napoleon", "Javert"], ["Napoleon", "Javert"])],
)
def test_choosing_labels(novel, ax, clear_labels, labels, shown):
    assert clear_labels(pfjit.plot(novel, ax=ax, labels=labels)) == shown


def test_text_stays_text(ax, clear_labels):
    labels = ["$x$", "_x", r"$\nonsense{$", "</script>", "twin", "twin", "a\nb\0c", "w" * 500]
    pfjit.plot(chain(labels), ax=ax, title=r"$\nonsense{$ " * 30)
    assert sorted(clear_labels(ax)) == sorted([*labels[:6], "a b c", "w" * 39 + "…"])
    assert all(ax.figure.bbox.containsx(x) for x in ax.title.get_window_extent().intervalx)


def test_a_character_missing_from_the_font_comes_from_another(ax):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pfjit.plot(chain(["\N{SCRIPT SMALL G}", "\N{CIRCLED LATIN CAPITAL LETTER A}"]), ax=ax)
        ax.figure.canvas.draw()
    assert len(ax.texts[0].get_fontfamily()) > 1


def test_characters_that_no_font_has_give_one_warning(ax):
    with pytest.warns(InputWarning, match="no installed font has 1 character") as caught:
        pfjit.plot(chain([UNASSIGNED, UNASSIGNED * 2]), ax=ax, title=UNASSIGNED)
    assert [warning.category for warning in caught].count(InputWarning) == 1


@pytest.mark.parametrize("similarity", [None, False, True, "log"])
def test_strong_links_are_wide_and_dark(ax, similarity):
    net = Network.from_edges([0, 1], [1, 2], [-2, 0], similarity=similarity)
    links = pfjit.plot(net, ax=ax, positions=ROW).collections[0]
    strong = [segment[0, 0] for segment in links.get_segments()].index(1 if similarity else 0)
    assert links.get_linewidths()[strong] > links.get_linewidths()[1 - strong]
    assert links.get_colors()[strong, 3] > links.get_colors()[1 - strong, 3]


def test_loops_and_parallel_links_are_all_visible(ax):
    net = Network.from_edges([0, 1, 0, 2, 2], [1, 0, 1, 2, 2])
    lines = pfjit.plot(net, ax=ax, positions=ROW).collections[0].get_segments()
    middles = np.array([line.mean(axis=0) for line in lines])
    assert len(np.unique(middles.round(3), axis=0)) == 5


@pytest.mark.parametrize(("directed", "heads"), [(True, 1), (False, 0)])
def test_an_arc_that_is_long_enough_has_an_arrowhead(ax, directed, heads):
    net = Network.from_edges([1, 1], [0, 2], directed=directed)
    pfjit.plot(net, ax=ax, positions=[(0, 0), (1, 0), (1.001, 0)])
    found = [each for each in ax.collections if isinstance(each, PolyCollection)]
    outlines = [path.vertices for each in found for path in each.get_paths()]
    assert len(outlines) == heads
    for outline in outlines:
        assert outline[outline[:, 0].argmin(), 1] == pytest.approx(0)  # Its tip points left.


@pytest.mark.parametrize("n_nodes", [0, 1, 2, 30])
@pytest.mark.parametrize("directed", [False, True])
def test_networks_without_links(ax, clear_labels, n_nodes, directed):
    pfjit.plot(Network.from_edges([], [], n_nodes=n_nodes, directed=directed), ax=ax)
    assert len(clear_labels(ax)) == len(set(node_points(ax))) == n_nodes


@pytest.mark.parametrize("positions", [ROW, dict(zip("abc", ROW, strict=True))])
def test_given_positions_are_used(ax, positions):
    pfjit.plot(chain(list("abc")), ax=ax, positions=positions)
    assert node_points(ax) == ROW
    assert {text.get_text(): text.xy for text in ax.texts} == dict(zip("abc", ROW, strict=True))


def test_the_nodes_of_a_large_mesh_do_not_touch(ax):
    graph = nx.grid_2d_graph(100, 100)
    pfjit.plot(graph, ax=ax, positions=list(graph), labels=0)
    spacing = np.ptp(ax.transData.transform(ROW[:2])[:, 0]) * 72 / ax.figure.dpi
    assert np.sqrt(ax.collections[-1].get_sizes().max()) < spacing / 2


def test_a_matrix_on_shared_axes(ax, clear_labels):
    figure = ax.figure
    figure.clear()
    left, _ = figure.subplots(1, 2, sharex=True, sharey=True)
    assert sorted(clear_labels(pfjit.plot([[0, 2], [2, 0]], ax=left))) == ["0", "1"]


def test_of_too_many_links_the_strongest_are_drawn(ax, monkeypatch):
    monkeypatch.setattr(network, "_MOST_LINKS", 20)
    places = np.c_[np.arange(10), np.zeros(10)]
    with pytest.warns(InputWarning, match="strongest 20 of 45 links"):
        pfjit.plot(abs(places[:, :1] - places[:, 0]), ax=ax, positions=places)
    lengths = [np.ptp(line[:, 0]) for line in ax.collections[0].get_segments()]
    assert sorted(lengths) == [1] * 9 + [2] * 8 + [3] * 3


def test_a_new_figure_leaves_the_settings_alone():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    settings = dict(mpl.rcParams)
    ax = pfjit.plot(chain(list("abc")))
    assert pyplot.gcf() is ax.figure
    pyplot.close(ax.figure)
    assert dict(mpl.rcParams) == settings


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"labels": ["z"]}, "'z', but no node has that label"),
        ({"labels": "a"}, "a count or a list"),
        ({"labels": -1}, "labels must be a whole number"),
        ({"seed": 0.5}, "seed must be a whole number"),
        ({"positions": ROW[:2]}, r"\(3, 2\), not \(2, 2\)"),
        ({"positions": {"a": (0, 0)}}, "no entry for the node 'b'"),
        ({"positions": [*ROW[:2], (np.nan, 0)]}, "node 'c'.*finite"),
        ({"ax": "left"}, "one matplotlib Axes"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        pfjit.plot(chain(list("abc")), **arguments)


@pytest.mark.parametrize("color", [None, list("abcdefghijkl")])
def test_a_new_figure_is_no_higher_than_its_drawing_and_legend(color, clear_labels):
    chain = Network.from_edges(range(11), range(1, 12))
    wide, tall = (
        pfjit.plot(chain, color=color, title="Chain", positions=np.outer(range(12), step))
        for step in [(1, 0.1), (0.1, 1)]
    )
    assert wide.figure.get_figheight() < 0.9 * tall.figure.get_figheight()
    for ax in wide, tall:
        assert len(clear_labels(ax)) == 12
        box = ax.get_tightbbox()
        assert 0 <= box.y0 < box.y1 <= ax.figure.bbox.height
        pyplot.close(ax.figure)


def test_the_callers_figure_keeps_its_size(ax):
    pfjit.plot(Network.from_edges([0], [1]), ax=ax, positions=[(0, 0), (1, 0)])
    assert ax.figure.get_size_inches().tolist() == [8, 6]
