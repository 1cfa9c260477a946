"""With NUMBA_DISABLE_JIT=1 every kernel is plain Python, which a debugger can step through."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import math
from unittest.mock import patch
import numpy as np
import pfjit
import pfjit.kernels
from pfjit._heavypath.auto import beam_search, branch_and_cut, russian_doll
from pfjit._pathfinder import auto
from pfjit._pathfinder.auto import dense_fallback, edge_list, filter_kruskal, landmarks, matrix
from pfjit._pathfinder.auto import triangle_inequality

rng = np.random.default_rng(0)
square = rng.integers(0, 30, (12, 12)) * (1 - np.eye(12))
dense = [pfjit.Network.from_matrix(d, zeros="link") for d in (square, np.fmax(square, square.T))]
lists = [pfjit.Network.from_pandas(net.to_pandas()[::2]) for net in dense]
points = rng.random((9, 1))
dense.append(pfjit.Network.from_matrix(abs(points - points.T)))

def prune(networks, method, rules=((1, None), (2, 3), (math.inf, None), (math.inf, 5))):
    for net in networks:
        for r, q in rules:
            print(pfjit.pfnet(net, r, q, method=method).weight.tolist())

for method in "auto", "original", "binary", "sparse":
    prune(dense[:2] + lists, method)
prune(dense + lists, "fast", [(1, None), (math.inf, None)])
prune(lists[1:], "mst", [(math.inf, None)])
auto._FEW_ARCS_READ = triangle_inequality._FEW_NODES = 0
matrix._ARCS_TO_BEGIN = math.inf
prune(dense[2:], "auto", [(1, None)])
edge_list._FEW_ARCS = edge_list._ARCS_TO_INDEX = edge_list._FEW_UNDECIDED = 0
landmarks._LINKS_PER_CALL = landmarks._ROUND_WORK = dense_fallback._MOST_MINIMAX_BYTES = 0
matrix._ARCS_TO_BEGIN = filter_kruskal._FEW_LINKS = -math.inf
prune(dense + lists, "auto")

beam_search._WIDTHS = [2, 4]
for net in lists:
    for analyse in pfjit.critical_r, pfjit.critical_q, pfjit.distortion, pfjit.distances:
        print(analyse(net).round(6).tolist())
    print(pfjit.properties(net))
    for method in "auto", "heavypath", "rank_join", "dp", "dfs", "heuristic", "greedy":
        print(pfjit.heavy_paths(net, 3, 2, method=method).weights.tolist())

# Nodes beyond 31 and 63 reach the high bits of HeavyPath's Bloom filter.
spread = [
    pfjit.Network.from_edges(9 * net.source, 9 * net.target, net.weight, directed=net.directed)
    for net in lists
]
for net in spread:
    for options in {"lazy": True}, {"strategy": False}:
        print(pfjit.heavy_paths(net, 4, 3, method="heavypath", **options).paths)
    print(pfjit.heavy_paths(net, 5, 3, method="heuristic", capacity=20).paths)
    print(pfjit.heavy_paths(net, 4, method="dp").paths)
    print(pfjit.heavy_paths(net, 4, 2, aggregate="min", max_overlap=2, start=0).paths)
    for silenced in russian_doll, branch_and_cut:
        with patch.object(silenced, "search", lambda portfolio: iter(())):
            found = pfjit.heavy_paths(net, 7, 2, time_limit=None)
        assert found.exact
        print(found.paths)
    buffers = pfjit.kernels.make_path_buffers(pfjit.kernels.csr(net), 3, net.directed)
    print(pfjit.kernels.next_heavy_path(buffers))

print(pfjit.text_network(["oak elm ash", "oak elm"]).weight.tolist())
print(pfjit.read("-").to_pandas().values.tolist())
"""


def run(disabled):
    settings = os.environ | {"NUMBA_DISABLE_JIT": disabled}
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", SCRIPT]
    table = "from,to,km\n1,2,2.5\n2,x,1e-3\n"
    done = subprocess.run(command, env=settings, input=table, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.timeout(600)
def test_every_method_gives_the_same_answers_uncompiled():
    assert run("1") == run("0")
