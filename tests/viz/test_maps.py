"""Clusters, years and signs in the picture of a network, and the network as drawn."""

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from scipy.spatial.distance import pdist

import pfjit
from pfjit import Network
from pfjit._viz.drawn import as_drawn
from pfjit._viz.palette import distinct_colours, oklab, text_colours


def chain(n_nodes, **attributes):
    return Network.from_edges(range(n_nodes - 1), range(1, n_nodes), node_attributes=attributes)


def drawn_nodes(ax):
    """Return the colour and radius at each position."""
    dots = ax.collections[-1]
    looks = zip(map(to_hex, dots.get_facecolors()), np.sqrt(dots.get_sizes()) / 2, strict=True)
    return dict(zip(map(tuple, dots.get_offsets().tolist()), looks, strict=True))


def colours_along(ax):
    return [colour for _, (colour, _) in sorted(drawn_nodes(ax).items())]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts() if text.get_text()]


@pytest.mark.parametrize("how", ["attribute", "floats", "array"])
def test_every_cluster_has_its_own_colour_and_the_legend_stays_short(ax, how):
    cluster = np.arange(408) // 4
    net = chain(408, cluster=cluster.astype(float) if how == "floats" else cluster)
    color = cluster if how == "array" else "cluster"
    pfjit.plot(net, ax=ax, color=color, positions=np.c_[:408, :408], labels=0)
    colours = colours_along(ax)
    assert len(set(colours)) == len(set(zip(colours, cluster, strict=True))) == 102
    assert legend(ax)[1:] == [*map(str, range(12)), "and 90 smaller"]
    assert not ax.child_axes


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("age", np.arange(60) * 7 % 20),
        ("year", 1990 + np.arange(60) // 3),
        ("cluster_size", 10 + 3 * (np.arange(60) // 3)),
    ],
)
def test_other_whole_numbers_are_still_amounts(ax, name, values):
    pfjit.plot(chain(60, **{name: values}), ax=ax, color=name, labels=0)
    assert len(ax.child_axes) == 1


def test_neighbouring_clusters_look_different(ax):
    net = chain(125, cluster=np.random.default_rng(0).permutation(25).repeat(5))
    dots = pfjit.plot(net, ax=ax, color="cluster", positions=np.c_[:125, :125]).collections[-1]
    colours = oklab(dots.get_facecolors()[np.argsort(dots.get_offsets()[:, 0])][::5])
    assert np.linalg.norm(np.diff(colours, axis=0), axis=1).min() > 0.12


def test_colours_differ_and_their_text_can_be_read_on_white():
    colours = distinct_colours(512)
    assert len(set(map(to_hex, colours))) == 512
    assert pdist(oklab(colours[:40])).min() > 0.05
    rgb = text_colours(colours)[:, :3]
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    assert (1.05 / (linear @ [0.2126, 0.7152, 0.0722] + 0.05)).min() > 4.5  # WCAG's level AA.


def test_each_name_stands_at_its_cluster_clear_of_all_other_text(ax, clear_labels):
    names = np.array(["$x^$", "_y", "<b>", "stem cells and their many niches", "ice", "fire"])
    graph = nx.balanced_tree(3, 4)
    cluster = pfjit.communities(graph, resolution=0.3) % 6
    net = Network.from_edges(
        *zip(*graph.edges, strict=True),
        node_attributes={"cluster": cluster, "cluster_name": names[cluster]},
    )
    shown = clear_labels(pfjit.plot(net, ax=ax, color="cluster"))
    assert set(names[cluster]) <= {text.replace("\n", " ") for text in shown}
    assert ax.get_legend() is None
    nodes = ax.transData.transform(pfjit.layout(net))
    for text in ax.texts:
        if (name := text.get_text().replace("\n", " ")) in names:
            centre = text.get_window_extent().get_points().mean(axis=0)
            assert np.linalg.norm(nodes[names[cluster] == name] - centre, axis=1).min() < 60
    assert len(ax.patches) == len(set(cluster))
    for own, region in enumerate(ax.patches):
        assert cluster[region.contains_points(nodes)].tolist().count(own) >= (
            0.9 * (cluster == own).sum()
        )


@pytest.mark.parametrize("years", [[2004.2, 2004.6], [1998.5, 2011.25], [2003.1, 2005.9]])
def test_years_are_plain(ax, years):
    pfjit.plot(chain(2, mean_year=years), ax=ax, color="mean_year")
    [bar] = ax.child_axes
    ticks = [tick.get_text() for tick in bar.get_xticklabels()]
    assert len(ticks) > 1
    assert all(tick[:4].isdigit() and years[0] <= float(tick) <= years[1] for tick in ticks)


def test_one_early_year_does_not_take_the_whole_scale(ax):
    pfjit.plot(chain(41, year=[1750, *range(1981, 2021)]), ax=ax, color="year", labels=0)
    assert min(int(tick.get_text()) for tick in ax.child_axes[0].get_xticklabels()) > 1980


@pytest.mark.parametrize("similarity", ["absolute", True])
def test_negative_links_have_the_colour_of_their_key(ax, similarity):
    net = Network.from_edges([0, 1, 2], [1, 2, 3], [0.5, -0.9, 0.2], similarity=similarity)
    lines = pfjit.plot(net, ax=ax, positions=np.c_[:4, :4]).collections[0]
    order = np.argsort([line[0, 0] for line in lines.get_segments()])
    assert legend(ax) == ["links", "positive", "negative"]
    positive, negative = (to_hex(key.get_color()) for key in ax.get_legend().legend_handles[1:])
    assert list(map(to_hex, lines.get_colors()[order])) == [positive, negative, positive]
    assert positive != negative


def test_log_probabilities_have_no_sign_to_show(ax):
    net = Network.from_edges([0, 1], [1, 2], [-3, -1], similarity=True)
    assert pfjit.plot(net, ax=ax).get_legend() is None


def test_the_layout_gives_the_same_picture(ax):
    graph, pictures = nx.gnm_random_graph(170, 190, seed=1), []
    for positions in None, pfjit.layout(graph, seed=2):
        ax.clear()
        pfjit.plot(graph, ax=ax, seed=2, positions=positions).figure.canvas.draw()
        pictures.append(bytes(ax.figure.canvas.buffer_rgba()))
    assert pictures[0] == pictures[1]


@pytest.mark.parametrize("keywords", [{}, {"color": "community", "size": "degree", "seed": 3}])
def test_as_drawn_is_what_plot_draws(novel, keywords):
    ax, drawn = pfjit.plot(novel, labels=0, **keywords), as_drawn(novel, **keywords).node_attributes
    pyplot.close(ax.figure)
    nodes = drawn_nodes(ax)
    for x, y, color, size in zip(*map(drawn.get, ("x", "y", "color", "size")), strict=True):
        assert nodes[x, y] == (color, pytest.approx(size))
    if keywords:
        assert (drawn["cluster"] == pfjit.communities(novel, seed=3)).all()
    else:
        assert "cluster" not in drawn


def test_as_drawn_loses_no_value():
    net = chain(2, x=[0.1, 0.2], y=[0.3, 0.4], size=[100, 900])
    drawn = as_drawn(net, size="size").node_attributes
    for name, values in net.node_attributes.items():
        assert drawn[f"original_{name}"].tolist() == values.tolist() != drawn[name].tolist()
    assert as_drawn(net, positions="file").node_attributes["y"].tolist() == [0.3, 0.4]


def test_a_named_cluster_of_small_nodes_has_labels_too(ax, clear_labels):
    cluster = np.arange(200) // 190
    net = chain(200, cluster=cluster, cluster_name=np.array(["many", "few"])[cluster])
    grid = np.c_[np.arange(200) % 16, np.arange(200) // 16]
    pfjit.plot(net, ax=ax, color="cluster", size=200 - np.arange(200), positions=grid)
    assert {"0", "190", "191"} <= set(clear_labels(ax))
