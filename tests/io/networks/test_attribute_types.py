"""A table declares no types, yet attributes come back from it as they went in."""

import math

import networkx as nx
import numpy as np
import pytest

import pfjit

VALUES = {
    "some_infinite": [math.inf, -math.inf, 1.5],
    "all_infinite": [math.inf] * 3,
    "with_gap": [math.inf, 2.0, math.nan],
    "truth": [True, False, True],
    "words": ["inf", "true", "INF"],
}


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_link_attributes_keep_their_types(tmp_path, suffix):
    graph = nx.Graph()
    for link, ends in enumerate(["ab", "ac", "bc"]):
        graph.add_edge(*ends, weight=link + 1, **{name: VALUES[name][link] for name in VALUES})
    pfjit.write(pfjit.Network.from_networkx(graph), tmp_path / f"links.{suffix}")
    found = pfjit.read(tmp_path / f"links.{suffix}")
    assert found.weight.tolist() == [1, 2, 3]
    np.testing.assert_equal({k: v.tolist() for k, v in found.link_attributes.items()}, VALUES)


def test_other_programs_spellings(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to,weight,r,ok,code\na,b,1,Inf,TRUE,INF\nb,c,2,-Infinity,,INF\n")
    found = {name: values.tolist() for name, values in pfjit.read(path).link_attributes.items()}
    assert found == {"r": [math.inf, -math.inf], "ok": [True, None], "code": ["INF", "INF"]}
