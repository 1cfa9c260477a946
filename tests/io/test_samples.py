"""Files that have tripped other readers, and real files."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import pfjit

CASES = Path(__file__).with_name("cases")
FIELD = Path(__file__).with_name("field")


@pytest.mark.parametrize(
    "case", json.loads((CASES / "cases.json").read_bytes()), ids=lambda case: case["file"]
)
def test_case(case, links, both_ways):
    if "error" in case:
        with pytest.raises(pfjit.InputError, match=case["error"]):
            pfjit.read(CASES / case["file"])
        return
    net = pfjit.read(CASES / case["file"])
    assert net.directed == case["directed"]
    assert list(net.labels) == case["nodes"]
    assert links(net) == list(map(tuple, case["links"]))
    if "pathfinder" in case:
        assert links(pfjit.pfnet(net)) == list(map(tuple, case["pathfinder"]["links"]))


@pytest.mark.parametrize(
    "case", json.loads((FIELD / "cases.json").read_bytes()), ids=lambda case: case["file"]
)
def test_case_from_the_field(case, links, both_ways):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        net = pfjit.read(FIELD / case["file"])
    for warning in caught:
        assert re.search(case["or_message"], str(warning.message))

    def unordered(rows):
        return sorted((*(ends if net.directed else sorted(ends)), w) for *ends, w in rows)

    assert (net.directed, list(net.labels)) == (case["directed"], case["nodes"])
    assert unordered(links(net)) == unordered(case["links"])


def test_public_files_match_their_index(data_folder, both_ways):
    folder = data_folder.parent / "formats" / "public"
    if not folder.is_dir():
        pytest.skip("the public sample files are not beside the real data sets")
    index = json.loads((folder / "index.json").read_bytes())
    assert index
    for entry in index:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            net = pfjit.read(folder / entry["file"])
        note = entry.get("note", "")
        assert len(caught) == ("unclosed quote" in note or "Weights are signs" in note)
        assert net.n_nodes == entry["n"]
        if "as_undirected" in entry:  # A symmetric matrix.
            assert (net.directed, net.n_links) == (False, entry["as_undirected"]["m"])
            net = pfjit.read(folder / entry["file"], directed=True)
        assert (net.directed, net.n_links) == (entry["directed"], entry["m"])
        assert net.weight.sum() == pytest.approx(entry["weight_sum"], rel=1e-12)
        assert (net.weight.min(), net.weight.max()) == (entry["weight_min"], entry["weight_max"])
        assert (net.source == net.target).sum() == entry["loops"]


@pytest.mark.parametrize(
    ("name", "n_nodes", "n_links"),
    [
        ("derived/reuters_words.net", 13_332, 148_038),
        ("derived/cora_topics.csv", 70, 1_609),
        ("derived/lastfm_artists.csv", 3_285, 41_205),
        ("raw/geom.net", 7_343, 11_898),
        ("raw/USAir97.net", 332, 2_126),
    ],
)
def test_real_networks(data_folder, name, n_nodes, n_links):
    net = pfjit.read(data_folder / name)
    assert (net.n_nodes, net.n_links, net.directed) == (n_nodes, n_links, False)


def test_real_matrix_has_the_cells_that_numpy_reads(data_folder):
    path = data_folder / "proximity/psycsv.prx.csv"
    cells = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 26), encoding="utf-8")
    np.testing.assert_array_equal(pfjit.read(path).to_matrix(), cells)


@pytest.mark.parametrize(
    ("archive", "name", "size"),
    [
        ("EATnew.zip", "EATnew.net", (23_219, 325_593)),
        ("Pairs.zip", "PairsFSG.net", (10_617, 72_168)),
    ],
)
def test_real_word_associations(data_folder, archive, name, size):
    net = pfjit.read(data_folder / "raw" / archive, member=name, merge="keep")
    assert (net.n_nodes, net.n_links, net.directed) == (*size, True)
