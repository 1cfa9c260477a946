"""The maps of synthetic records with planted topics, of random networks, and of real exports."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pfjit
from experiments.datasets.sci2 import TOPICS


def graph_of(net):
    graph = nx.empty_graph(net.n_nodes)
    graph.add_weighted_edges_from(zip(net.source, net.target, net.weight, strict=True))
    return graph


def links_of(net):
    return {frozenset((net.labels[a], net.labels[b])) for a, b in graph_of(net).edges}


def check_clusters(found):
    graph, groups = graph_of(found.network), found.nodes.groupby("cluster").groups
    assert all(nx.is_connected(graph.subgraph(nodes)) for nodes in groups.values())
    assert found.clusters["size"].tolist() == [len(groups[c]) for c in range(len(groups))]
    assert found.clusters["size"].is_monotonic_decreasing
    assert found.clusters["name"].is_unique
    assert len(groups) <= 25


def test_it_finds_and_names_the_planted_topics(planted_map):
    check_clusters(planted_map)
    assert len(planted_map.clusters) == len(TOPICS)
    for label, name in planted_map.nodes[["label", "cluster_name"]].to_numpy():
        assert name == TOPICS[label.split()[0]][0]


def test_the_recorded_choices_give_the_same_links_step_by_step(planted_map, planted_records):
    chosen = planted_map.settings["choices"]
    keywords = {name: chosen[name] for name in ("top", "min_frequency", "measure")}
    net = pfjit.record_network(planted_records, chosen["kind"], **keywords)
    assert chosen["kind"] == "cocitation"
    assert isinstance(planted_map.network, pfjit.PFnet)
    assert links_of(planted_map.network) == links_of(pfjit.pfnet(net))


def test_the_tables_agree_with_networkx(planted_map):
    nodes = planted_map.nodes
    expected = nx.betweenness_centrality(graph_of(planted_map.network))
    assert nodes["betweenness"].tolist() == pytest.approx(list(expected.values()))
    groups = map(set, nodes.groupby("cluster").groups.values())
    modularity = nx.community.modularity(graph_of(planted_map.unpruned), groups)
    assert planted_map.modularity == pytest.approx(modularity)
    assert "before pruning" in planted_map.summary
    years = nodes.groupby("cluster")["mean_year"].mean().tolist()
    assert planted_map.clusters["mean_year"].tolist() == pytest.approx(years, abs=0.051)


def test_bursts_are_those_of_the_public_function(planted_records):
    found = pfjit.science_map(planted_records, "keywords", years=(2001, 2015))
    within = planted_records[planted_records["year"].between(2001, 2015)]
    assert len(found.bursts)
    pd.testing.assert_frame_equal(found.bursts, pfjit.bursts(within["keywords"], within["year"]))


@pytest.mark.parametrize(
    ("dropped", "kind"),
    [
        (["references"], "terms"),
        (["references", "abstract"], "keywords"),
        (["references", "abstract", "keywords"], "terms"),
        (["references", "abstract", "keywords", "title"], "coauthorship"),
    ],
)
def test_the_kind_follows_the_data(planted_records, dropped, kind):
    found = pfjit.science_map(planted_records.drop(columns=dropped))
    assert found.settings["choices"]["kind"] == kind
    assert {"study", "result"}.isdisjoint(found.network.labels)
    check_clusters(found)


@pytest.mark.parametrize(
    ("reference", "why"),
    [("https://openalex.org/W10{shared}", "bare ids"), ("Oak A, 1990, J, V{own}, P1", "recur")],
)
def test_references_that_make_no_map_are_passed_over(planted_records, reference, why):
    cited = [
        [reference.format(shared=(row + k) % 40, own=1 + 3 * row + k) for k in range(3)]
        for row in range(len(planted_records))
    ]
    found = pfjit.science_map(planted_records.assign(references=cited))
    assert found.settings["choices"]["kind"] == "terms"
    assert why in found.summary


@pytest.mark.parametrize("kind", ["cocitation", "terms"])
def test_an_extractor_gives_the_terms(planted_records, kind):
    found = pfjit.science_map(planted_records, kind, extractor=lambda text: text.upper().split())
    assert found.clusters["name"].str.isupper().all()


def test_a_star_gets_another_measure():
    # Each record has the search term and one other keyword. Pairs of those meet now and then.
    keywords = [["hub", f"k{k}"] for k in range(30) for _ in range(9)]
    keywords += [[f"k{k}", f"k{k + 1}"] for k in range(29)]
    records = pd.DataFrame({"title": "x", "keywords": keywords})
    star = pfjit.science_map(records, "keywords", measure="cosine")
    found = pfjit.science_map(records, "keywords")
    assert max(degree for _, degree in graph_of(star.network).degree) == 30
    assert max(degree for _, degree in graph_of(found.network).degree) <= 4
    assert "star" in found.summary


@pytest.mark.parametrize("kind", ["author_cocitation", "coupling", "coauthorship"])
def test_other_kinds(planted_records, kind):
    found = pfjit.science_map(planted_records, kind)
    check_clusters(found)
    assert found.views == ("clusters", "overlay", "timeline", "bursts")


@pytest.mark.parametrize("seed", range(8))
def test_broken_ties_leave_a_best_spanning_forest(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(40, 0.5, seed, directed=bool(seed % 2))
    graph.add_edges_from([(40, 41), (42, 42)])
    for *_, link in graph.edges(data=True):
        link["weight"] = float(rng.integers(2, 4))
    found = pfjit.science_map(graph, similarity=False)
    both_ways = nx.MultiGraph(list(graph.edges(data=True)))
    assert "spanning forest" in found.summary
    assert nx.is_forest(graph_of(found.network))
    assert found.network.weight.sum() == nx.minimum_spanning_tree(both_ways).size("weight")
    assert found.nodes["cluster"].isna().tolist() == [False] * 40 + [True] * 3
    check_clusters(found)
    kept = pfjit.science_map(graph, similarity=False, ties="keep")
    assert links_of(kept.network) == links_of(pfjit.pfnet(graph))


def test_many_communities_are_merged_and_a_lower_r_is_not_thinned():
    graph = nx.ring_of_cliques(40, 6)
    found = pfjit.science_map(graph, resolution=5, r=1)
    assert (len(found.clusters), found.network.n_links) == (25, graph.size())
    assert len(pfjit.science_map(graph, resolution=5, max_clusters=50).clusters) == 40
    check_clusters(found)


def test_the_meaning_of_a_ready_network_is_said():
    def network(weights):
        return pfjit.Network.from_edges([0, 1, 2, 2], [1, 2, 0, 3], weights)

    with pytest.warns(pfjit.InputWarning, match="look like counts"):
        assert pfjit.science_map(network([1, 1, 5, 1])).network.similarity is True
    assert pfjit.science_map(network([1, 1, 5, 1]), similarity=False).network.n_links == 3
    assert "assumed to be distances" in pfjit.science_map(network([0.5, 1, 5, 1])).summary


def test_a_ready_network_keeps_its_attributes_and_can_be_cut_down():
    graph = nx.disjoint_union(nx.star_graph(5), nx.path_graph(2))
    nx.set_node_attributes(graph, 7.0, "x")
    found = pfjit.science_map(graph, largest_component=True)
    assert found.nodes["original_x"].tolist() == [7] * 6
    assert (found.bursts, found.views) == (None, ("clusters",))
    assert pfjit.science_map(graph, top=3).network.labels == (0, 1, 2)
    with pytest.raises(pfjit.InputError, match="needs records with years"):
        found.plot("timeline")


def test_vectors_map_the_documents(planted_records):
    topic = np.arange(len(planted_records)) % len(TOPICS)
    vectors = np.eye(8)[topic] + np.random.default_rng(0).normal(0, 0.05, (len(topic), 8))
    found = pfjit.science_map(planted_records["title"].tolist(), vectors=vectors, max_clusters=5)
    expected = pfjit.pfnet(pfjit.feature_network(vectors, "cosine"))
    assert set(graph_of(found.network).edges) == set(graph_of(expected).edges)
    assert found.nodes["cluster_name"].tolist() == [list(TOPICS.values())[t][0] for t in topic]
    assert len(set(found.network.labels)) == len(topic)
    with pytest.raises(pfjit.InputError, match="149 vectors for 150 records"):
        pfjit.science_map(planted_records, vectors=vectors[1:])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"kind": "stars"}, "kind must be one of"),
        ({"top": 0}, "top must be"),
        ({"measure": "near"}, "measure must be"),
        ({"resolution": 0}, "resolution must be"),
        ({"ties": "drop"}, "ties must be"),
        ({"metric": "cosine"}, "needs vectors"),
        ({"similarity": True}, "only for a ready network"),
        ({"format": "wos"}, "is for files"),
        ({"years": (1900, 1901)}, "no record is of these years"),
    ],
)
def test_bad_arguments(planted_records, keywords, message):
    with pytest.raises(pfjit.InputError, match=message):
        pfjit.science_map(planted_records, **keywords)


@pytest.mark.parametrize("data", [[], ["", " "], ["coral reef"], nx.empty_graph(3), 5, ["a b", 3]])
def test_nothing_to_map(data):
    with pytest.raises(pfjit.InputError):
        pfjit.science_map(data)


def test_no_records(planted_records):
    with pytest.raises(pfjit.InputError, match="nothing to map"):
        pfjit.science_map(planted_records[:0])


def test_the_notebook_display_keeps_text_as_text():
    shown = pfjit.science_map(nx.path_graph(["<b>oak</b>", "elm", "ash"]))._repr_html_()
    assert "data:image/png" in shown
    assert "&lt;b&gt;oak" in shown
    assert "<b>" not in shown


def test_sci2s_sample(data_folder):
    found = pfjit.science_map(data_folder / "bibliographies/wos_plain/FourNetSciResearchers.isi")
    check_clusters(found)
    assert len(found.clusters) >= 5
    assert found.network.n_links <= 1.5 * found.network.n_nodes
    top = found.nodes.iloc[0]
    assert top["label"].startswith("Barabasi 1999")
    assert "network" in top["cluster_name"]
