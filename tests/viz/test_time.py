"""The timeline and the chart of bursts."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import pfjit
from pfjit import InputError, Network
from pfjit._viz import save_bursts, save_timeline

FACTS = {
    "year": [2001, 2003, 1999, 2004, 2004, np.nan],
    "cluster": [1, 1, 0, 0, 0, 0],
    "cluster_name": ["$a^$", "$a^$", "_b", "_b", "_b", "_b"],
    "frequency": [5, 1, 9, 2, 3, 4],
}
PAPERS = Network.from_edges(range(5), range(1, 6), labels="uvwxyz", node_attributes=FACTS)
BURSTS = pd.DataFrame(
    [("$late^$", 2010, 2012, 9.0), ("early", 2001, 2001, 4.0), ("weak", 1990, 1995, 1.0)],
    columns=["label", "start", "end", "strength"],
)


def rows(ax):
    """Return the names of the rows, from the top down."""
    ax.figure.canvas.draw()
    ticks = sorted(ax.get_yticklabels(), key=lambda tick: -tick.get_window_extent().y0)
    return [tick.get_text() for tick in ticks]


def test_nodes_stand_at_their_years_in_the_rows_of_their_clusters(ax, clear_labels):
    assert rows(pfjit.plot_timeline(PAPERS, ax=ax)) == ["_b", "$a^$"]
    assert sorted(clear_labels(ax)) == list("uvwxy")
    place = {text.get_text(): text.xy for text in ax.texts}
    assert [place[label][0] for label in "uvwxy"] == FACTS["year"][:5]
    assert [round(place[label][1]) for label in "uvwxy"] == FACTS["cluster"][:5]
    assert place["x"] != place["y"]
    assert len(ax.collections[0].get_segments()) == 4
    assert ax.get_xlabel() == "year (not drawn: 1 node without a year)"
    assert all(tick.get_text().isdigit() for tick in ax.get_xticklabels())


def test_clusters_have_the_colours_of_the_map(ax):
    colours = []
    for draw in pfjit.plot_timeline, lambda net, ax: pfjit.plot(net, ax=ax, color="cluster"):
        ax.clear()
        dots = draw(PAPERS.subnetwork(list("uvwxy")), ax=ax).collections[-1]
        colours.append(sorted(map(to_hex, dots.get_facecolors())))
    assert colours[0] == colours[1]


def test_early_years_are_gathered_and_small_clusters_counted(ax):
    facts = {"mean_year": [1850, *np.linspace(2001, 2020, 59)], "cluster": np.arange(60) // 2}
    net = Network.from_edges([], [], n_nodes=60, node_attributes=facts)
    assert rows(pfjit.plot_timeline(net, ax=ax, labels=0)) == list(map(str, range(25)))
    assert ax.get_xticklabels()[0].get_text() == "≤2000"
    assert ax.get_xlabel() == "mean year (not drawn: 10 nodes outside these clusters)"


def test_without_clusters_the_rows_are_communities(ax):
    net = Network.from_edges([0, 0, 3], [1, 2, 4], labels="abcde")
    assert rows(pfjit.plot_timeline(net, ax=ax, year=[2000] * 5)) in (["a", "d"], ["a", "e"])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({}, "needs years"), ({"year": [None, None]}, "no node"), ({"year": ["a", "b"]}, "numbers")],
)
def test_a_timeline_needs_years(keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.plot_timeline(Network.from_edges([0], [1]), **keywords)


def test_the_strongest_bursts_cover_their_years(ax):
    assert rows(pfjit.plot_bursts(BURSTS, ax=ax, top=2)) == ["early", "$late^$"]
    spans = [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in ax.patches]
    assert spans == [(2000.5, 2001.5), (2009.5, 2012.5)]
    assert [tick.get_text() for tick in ax.child_axes[0].get_yticklabels()] == ["4.0", "9.0"]


def test_no_bursts(ax, clear_labels):
    assert clear_labels(pfjit.plot_bursts(BURSTS[:0], ax=ax)) == ["no bursts"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([1, 2], "must have the columns"),
        (BURSTS.drop(columns="end"), "must have the columns"),
        (BURSTS.assign(end=2000), "runs from 2010 to 2000"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(InputError, match=message):
        pfjit.plot_bursts(table)


@pytest.mark.parametrize(("save", "data"), [(save_timeline, PAPERS), (save_bursts, BURSTS)])
def test_the_same_data_give_the_same_file(tmp_path, save, data):
    for name in "ab":
        save(data, tmp_path / f"{name}.svg", title="$x^$")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
