import networkx as nx
import numpy as np
import pytest

import pfjit
from pfjit import Network


def covered_labelled_nodes(ax):
    """Return the pairs of labels in which the first lies on the centre of the other's node."""
    shown = [text for text in ax.texts if text.get_visible()]
    centres = ax.transData.transform([text.xy for text in shown])
    return [
        (text.get_text(), other.get_text())
        for text in shown
        for box in [text.get_window_extent()]
        for other, centre in zip(shown, centres, strict=True)
        if box.contains(*centre)
    ]


@pytest.mark.parametrize("seed", range(2))
def test_the_largest_nodes_are_labelled_and_no_label_covers_one(ax, clear_labels, seed):
    random = np.random.default_rng(seed)
    names = [f"a rather long label {node}" for node in range(120)]
    net = Network.from_edges(range(119), range(1, 120), labels=names)
    sizes = random.permutation(120) ** 3
    pfjit.plot(net, ax=ax, size=sizes, positions=random.normal(size=(120, 2)))
    shown = clear_labels(ax)
    assert shown[:5] == [names[node] for node in np.argsort(-sizes)[:5]]
    assert len(shown) > 20
    assert covered_labelled_nodes(ax) == []
    ax.figure.set_size_inches(5, 4)
    assert len(clear_labels(ax)) < len(shown)
    assert covered_labelled_nodes(ax) == []


def test_size_decides_the_labels_even_against_degree(ax, clear_labels):
    pfjit.plot(nx.star_graph(5), ax=ax, size=[1, 2, None, 9, 3, 4], labels=2)
    assert clear_labels(ax) == ["3", "5"]


def test_a_label_in_a_larger_font_is_placed_anew(novel, ax, clear_labels):
    pfjit.plot(novel, ax=ax).texts[0].set_fontsize(40)
    assert clear_labels(ax)[0] == "Valjean"


@pytest.mark.parametrize(("length", "stem"), [(45, "a topic with a long name, number"), (170, "")])
def test_every_node_of_the_best_path_is_labelled(ax, clear_labels, length, stem):
    names = [f"{stem} {node}".strip() for node in range(200)]
    net = Network.from_edges(*np.triu_indices(200, 1), labels=names)
    random = np.random.default_rng(0)
    paths = [random.permutation(200)[:length] for _ in range(2)]
    pfjit.plot_paths(net, paths, ax=ax)
    assert {names[node] for node in paths[0]} <= set(clear_labels(ax))
    assert covered_labelled_nodes(ax) == []


def test_long_labels_that_start_alike_can_be_told_apart(ax, clear_labels):
    pfjit.plot(Network.from_edges([0], [1], labels=["w" * 50 + end for end in "ab"]), ax=ax)
    assert sorted(clear_labels(ax)) == ["w" * 13 + "…" + "w" * 25 + end for end in "ab"]
