"""Similarities are never taken for distances without a word."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure
from matplotlib.text import Text
from scipy.sparse import csr_array

import pfjit
from pfjit import InputWarning, Network
from pfjit._cli import main

MEANINGS = [None, False, True, "linear", "log", "absolute"]


def triangle(**keywords):
    return Network.from_edges([0, 1, 0], [1, 2, 2], [0.5, 0.75, 0.25], labels="abc", **keywords)


def table(name):
    return pd.DataFrame({"source": [*"xyx"], "target": [*"yzz"], name: [5, 7, 2]})


def correlations():
    rng = np.random.default_rng(0)
    mixed = rng.normal(size=(40, 3)) @ rng.normal(size=(3, 8)) + rng.normal(size=(40, 8))
    return pd.DataFrame(mixed, columns=[*"abcdefgh"]).corr()


def pairs(net):
    return set(zip(net.source.tolist(), net.target.tolist(), strict=True))


@pytest.fixture
def novel():
    return Network.from_networkx(nx.les_miserables_graph(), similarity=True)


@pytest.mark.parametrize("layout", ["edges", "matrix"])
@pytest.mark.parametrize("suffix", ["csv", "tsv"])
@pytest.mark.parametrize("meaning", MEANINGS)
def test_a_table_keeps_the_meaning(tmp_path, meaning, suffix, layout):
    pfjit.write(triangle(similarity=meaning), path := tmp_path / f"net.{suffix}", layout=layout)
    read = pfjit.read(path)
    assert (read.similarity, read.labels, read.link_attributes) == (meaning, ("a", "b", "c"), {})
    assert sorted(read.weight) == [0.25, 0.5, 0.75]
    frame = pd.read_csv(
        path, sep=None, engine="python", index_col=0 if layout == "matrix" else None
    )
    assert Network.from_pandas(frame).similarity == meaning


def test_the_meaning_is_the_last_column(tmp_path):
    net = triangle(similarity=True, directed=True, link_attributes={"year": [1, 2, 3]})
    pfjit.write(net, path := tmp_path / "net.csv")
    assert path.read_text().splitlines()[:2] == [
        "source,target,weight,year,type,weight_type",
        "a,b,0.5,1,directed,similarity",
    ]


@pytest.mark.parametrize("meaning", [None, False])
def test_an_attribute_is_not_taken_for_the_meaning(tmp_path, meaning):
    net = triangle(similarity=meaning, link_attributes={"weight_type": ["similarity"] * 3})
    pfjit.write(net, path := tmp_path / "net.csv")
    assert pfjit.read(path).similarity is meaning


def test_a_pipe_keeps_the_strongest_links(tmp_path):
    documents = tmp_path / "notes.txt"
    documents.write_text("oak elm\n" * 5 + "elm ash\n" * 4 + "oak ash\n")
    made = CliRunner().invoke(main, ["text", str(documents), "--measure", "cosine"])
    pruned = CliRunner().invoke(main, ["prune", "-"], input=made.stdout)
    kept = pd.read_csv(io.StringIO(pruned.stdout))
    assert {frozenset(ends) for ends in zip(kept.source, kept.target, strict=True)} == {
        frozenset(["oak", "elm"]),
        frozenset(["elm", "ash"]),
    }
    assert "similarities" in pruned.stderr


@pytest.mark.parametrize("name", ["similarity", "Similarity", "cosine_similarity"])
def test_a_column_named_similarity_is_one(tmp_path, name):
    table(name).to_csv(path := tmp_path / "net.csv", index=False)
    for data in table(name), pfjit.read(path):
        assert pfjit.pfnet(data).weight.tolist() == [5, 7]
        assert pfjit.pfnet(data, similarity=False).weight.tolist() == [5, 2]


@pytest.mark.parametrize("name", ["count", "Score", "strength", "corr", "n", "coCitationCounts"])
def test_a_column_of_strengths_raises_a_doubt(tmp_path, name):
    table(name).to_csv(path := tmp_path / "net.csv", index=False)
    for data in table(name), pfjit.read(path):
        with pytest.warns(InputWarning, match=f"named '{name}'.*similarity=True"):
            assert pfjit.pfnet(data).weight.tolist() == [5, 2]
        assert pfjit.pfnet(data, similarity=True).weight.tolist() == [5, 7]
        assert pfjit.pfnet(data, similarity=False).weight.tolist() == [5, 2]


@pytest.mark.parametrize("name", ["weight", "km", "cosine_distance", "hop_count", "dissimilarity"])
def test_a_column_of_lengths_raises_none(name):
    assert pfjit.pfnet(table(name)).weight.tolist() == [5, 2]


@pytest.mark.parametrize(
    "form",
    [
        lambda matrix: matrix,
        lambda matrix: matrix.to_numpy(np.float32),
        lambda matrix: 100 * matrix.to_numpy(),
        lambda matrix: csr_array(matrix.to_numpy()),
        lambda matrix: matrix.stack().rename_axis(["source", "target"]).reset_index(name="weight"),
    ],
)
def test_a_dominant_diagonal_raises_a_doubt(form):
    data = form(correlations().abs().round(3))
    with pytest.warns(InputWarning, match="greatest weight with itself.*similarity=True"):
        pfjit.pfnet(data)
    assert pfjit.pfnet(data, similarity=True).n_links >= 7


def test_nearly_equal_weights_raise_none():
    assert pfjit.pfnet(1 + 1e-8 * np.array([[0, 1, 9], [1, 0, 2], [9, 2, 0]])).n_links == 2


def test_ratings_that_start_at_one_raise_none():
    assert pfjit.pfnet([[1, 2, 9], [2, 1, 3], [9, 3, 1]]).weight.tolist() == [2, 3]


@pytest.mark.parametrize(
    "use",
    [
        *(pfjit.pfnet, pfjit.distances, pfjit.sweep, pfjit.critical_r, pfjit.coherence),
        *(pfjit.threshold, pfjit.nearest_neighbours, pfjit.plot_interactive),
        lambda data: pfjit.explain(data, "a", "b"),
        lambda data: pfjit.plot(data, ax=Figure().add_subplot()),
    ],
)
def test_each_use_raises_the_doubt_once(use):
    with pytest.warns(InputWarning, match="similarity=True") as raised:
        use(correlations().abs())
    assert len(raised) == 1


@pytest.mark.parametrize("meaning", [None, False, True])
def test_pictures_and_displays_say_what_was_assumed(meaning):
    net = triangle(similarity=meaning)
    pruned, figures = pfjit.pfnet(net), [Figure() for _ in range(3)]
    pfjit.plot(pruned, ax=figures[0].add_subplot())
    pfjit.plot_before_after(net, pruned, axes=figures[1].subplots(1, 2))
    pfjit.plot_comparison(net, pruned, axes=figures[2].subplots(1, 2))
    shown = [" ".join(text.get_text() for text in figure.findobj(Text)) for figure in figures]
    for text in [*shown, pfjit.plot_interactive(net).html, pruned._repr_html_()]:
        assert ("assumed to be distances" in text) == (meaning is None)


def test_a_merge_is_not_silent(novel):
    people = pd.DataFrame({"source": novel.labels, "age": 30})
    frame = novel.to_pandas()
    for merged in frame.merge(people), people.merge(frame), frame[frame.weight > 2].merge(people):
        with pytest.warns(InputWarning, match="were similarities.*similarity=True"):
            pfjit.pfnet(merged)
    assert pfjit.pfnet(frame.merge(people), similarity=True).n_links == 118


def test_a_lost_direction_is_not_silent():
    frame = Network.from_edges(
        [0, 1], [1, 2], labels=["up", "mid", "down"], directed=True
    ).to_pandas()
    merged = frame.merge(pd.DataFrame({"source": ["up", "mid"], "note": ["x", "y"]}))
    with pytest.warns(InputWarning, match="were directed.*directed=True"):
        Network.from_pandas(merged)
    assert Network.from_pandas(merged, directed=True).directed


@pytest.mark.parametrize("invert", [lambda w: 1 / w, lambda w: 32 - w])
def test_inverted_weights_are_distances(novel, invert):
    frame = novel.to_pandas()
    inverted = frame.assign(weight=invert(frame.weight))
    with pytest.warns(InputWarning, match="have changed.*read as distances"):
        assert pfjit.pfnet(inverted).n_links == 118
    assert pfjit.pfnet(inverted, similarity=False).n_links == 118


def test_inverted_distances_raise_a_doubt():
    frame = triangle(similarity=False).to_pandas()
    with pytest.warns(InputWarning, match="listed them as distances"):
        pfjit.pfnet(frame.assign(weight=1 - frame.weight))


def test_the_meaning_outlives_harmless_steps(novel):
    frame = novel.to_pandas()
    assert frame.attrs == {"similarity": True}
    assert list(frame) == ["source", "target", "weight"]
    for same in (
        frame.sample(frac=1, random_state=0).reset_index(drop=True),
        frame.assign(weight=np.log1p(frame.weight), note="x"),
        frame.assign(source=frame.source.str.upper(), target=frame.target.str.upper()),
    ):
        assert pfjit.pfnet(same).n_links == 118
    assert pfjit.pfnet(frame[frame.weight > 9]).similarity is True


@pytest.mark.parametrize("method", ["auto", "binary", "sparse"])
@pytest.mark.parametrize(("r", "q"), [(np.inf, None), (1, None), (2, 2)])
def test_absolute_prunes_by_size_and_keeps_the_sign(method, r, q):
    signed = correlations().to_numpy()
    expected = pfjit.pfnet(1 / np.abs(signed) - np.eye(8), r, q)
    for data in signed, csr_array(signed):
        pruned = pfjit.pfnet(data, r, q, similarity="absolute", method=method)
        assert pairs(pruned) == pairs(expected)
        assert np.allclose(pruned.weight, signed[pruned.source, pruned.target])
        assert (pruned.weight < 0).any()


@pytest.mark.parametrize(("r", "q"), [(np.inf, None), (np.inf, 2), (1, None), (2, 3)])
def test_absolute_holds_on_the_routes_for_large_matrices(r, q):
    signed = np.triu(np.random.default_rng(1).uniform(-1, 1, (150, 150)), 1)
    signed += signed.T
    expected = pfjit.pfnet(np.abs(signed), r, q, similarity=True, method="binary")
    assert pairs(pfjit.pfnet(signed, r, q, similarity="absolute")) == pairs(expected)


def test_absolute_ranks_by_size_everywhere():
    net = Network.from_edges(
        [0, 0, 1, 0], [1, 1, 2, 2], [0.2, -0.9, 0.5, -0.1], similarity="absolute", merge="keep"
    )
    assert net.to_matrix()[0, 1] == -0.9
    assert pfjit.threshold(net, 0.4).weight.tolist() == [-0.9, 0.5]
    assert sorted(pfjit.nearest_neighbours(net).weight) == [-0.9, -0.9, 0.5]
    assert pfjit.average([net, net]).weight.tolist() == [-0.9, -0.1, 0.5]


def test_the_summary_and_info_name_the_columns(tmp_path):
    table("count").to_csv(path := tmp_path / "net.csv", index=False)
    pruned = CliRunner().invoke(main, ["prune", str(path), "-q", "n-1"])
    assert "from column 'source' to 'target', and the weights are in 'count'" in pruned.stderr
    assert "say --similarity if greater is closer, or else --distances" in pruned.stderr
    assert "q=2" in pruned.stderr
    info = CliRunner().invoke(main, ["info", str(path)])
    assert "source 'source', target 'target', weight 'count'" in info.stdout


def test_a_huge_matrix_is_refused_at_once(tmp_path):
    net = Network.from_edges([0], [1], n_nodes=4_000_000)
    with pytest.raises(pfjit.InputError, match="4,000,000 nodes as a matrix"):
        pfjit.write(net, tmp_path / "net.csv", layout="matrix")
    assert not list(tmp_path.iterdir())
