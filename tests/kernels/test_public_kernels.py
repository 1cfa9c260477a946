"""Each public kernel against SciPy or brute force, from Python and from a user's compiled code."""

import itertools
import math

import numpy as np
import pytest
from scipy.sparse import csgraph

import pfjit
from pfjit import InputError, kernels
from pfjit.kernels import (
    csr_from_edges,
    depth_limited_bfs,
    dijkstra,
    floyd_warshall,
    heap_decrease_key,
    heap_pop,
    heap_push,
    heap_size,
    make_heap,
    make_workspace,
    min_product,
    minkowski_add,
    transpose,
)

EXPONENTS = [1.0, 2.0, 3.5, math.inf]


def added(a, b, r):
    return np.maximum(a, b) if r == math.inf else (a**r + b**r) ** (1 / r)


def product(a, b, r):
    return added(a[:, :, None], b[None], r).min(axis=1, initial=np.inf)


def graphs(seed):
    """Yield links with ties, zeros, loops, parallels and isolated nodes, and their matrix."""
    rng = np.random.default_rng(seed)
    for n, m, directed in itertools.product([1, 6, 15], [0, 8, 40], [False, True]):
        source, target = rng.integers(n, size=(2, m))
        weight = rng.integers(0, 7, m).astype(float)
        matrix = np.full((n, n), np.inf)
        np.minimum.at(matrix, (source, target), weight)
        np.fill_diagonal(matrix, 0)
        yield (
            (n, source, target, weight, directed),
            matrix if directed else np.fmin(matrix, matrix.T),
        )


def arcs(g):
    tails = np.repeat(np.arange(len(g.indptr) - 1), np.diff(g.indptr))
    for start, stop in itertools.pairwise(g.indptr):
        assert (np.diff(g.data[start:stop]) >= 0).all()
    return sorted(zip(tails.tolist(), *(field.tolist() for field in g[1:]), strict=True))


def both_graphs(n, source, target, weight, directed):
    g = csr_from_edges(n, source, target, weight, directed)
    return g, transpose(g)


def all_distances(g, q, r, limit):
    n = len(g.indptr) - 1
    work, found, is_listed = make_workspace(n), np.empty((n, n)), np.zeros((n, n), np.bool_)
    for source in range(n):
        if q < 0:
            count = dijkstra(g, source, r, limit, work)
        else:
            count = depth_limited_bfs(g, source, q, r, limit, work)
        for node in range(n):
            found[source, node] = work.distance[node]
        for node in work.reached[:count]:
            is_listed[source, node] ^= True
    return found, is_listed


def run_heap(nodes, keys):
    """Push or lower each node in turn, pop for a node of -1, and return what was popped."""
    h, held, popped = make_heap(10), np.full(10, np.nan), [(-1, 0.0, 0)]
    for i, node in enumerate(nodes):
        if node < 0 and heap_size(h):
            top, key = heap_pop(h)
            held[top] = np.nan
            popped.append((top, key, heap_size(h)))
        elif node >= 0 and np.isnan(held[node]):
            heap_push(h, node, keys[i])
            held[node] = keys[i]
        elif node >= 0 and keys[i] < held[node]:
            heap_decrease_key(h, node, key=keys[i])
            held[node] = keys[i]
    return popped[1:]


def add(a, b, r):
    return minkowski_add(a, b, r)


def multiply(a, b, r):
    return min_product(a, b, r)


def close(d, r):
    floyd_warshall(d, r)


def test_graphs_hold_each_arc_in_order(called_from):
    for links, _ in graphs(0):
        n, source, target, weight, directed = links
        listed = [row for row in zip(source, target, weight, itertools.count()) if row[0] != row[1]]
        turned = [(head, tail, *rest) for tail, head, *rest in listed]
        g, back = called_from(both_graphs)(*links)
        assert arcs(g) == sorted(listed if directed else listed + turned)
        assert arcs(back) == sorted(turned if directed else listed + turned)
        net = pfjit.Network.from_edges(
            source, target, weight, n_nodes=n, directed=directed, merge="keep"
        )
        assert arcs(kernels.csr(net)) == arcs(g)


def test_csr_converts_similarities():
    net = pfjit.Network.from_edges([0, 1], [1, 2], [4, 0], directed=True, similarity=True)
    assert arcs(kernels.csr(net)) == [(0, 1, 0.25, 0)]
    assert arcs(kernels.csr(net, similarity=False)) == [(0, 1, 4, 0), (1, 2, 0, 1)]


def test_dijkstra_agrees_with_scipy(called_from):
    for (links, matrix), limit in itertools.product(graphs(1), [0.0, 5.0, math.inf]):
        expected = csgraph.dijkstra(csgraph.csgraph_from_dense(matrix, np.inf), limit=limit)
        found, is_listed = called_from(all_distances)(csr_from_edges(*links), -1, 1.0, limit)
        assert np.array_equal(found, expected)
        assert np.array_equal(is_listed, expected < np.inf)


@pytest.mark.parametrize("r", EXPONENTS)
def test_searches_agree_with_repeated_products(called_from, r):
    for links, matrix in graphs(2):
        g, best = csr_from_edges(*links), [np.where(np.eye(len(matrix)), 0, np.inf)]
        for _ in range(15):
            best.append(product(best[-1], matrix, r))
        for q, limit in itertools.product([-1, 0, 1, 2, 4], [5.3, math.inf]):
            found, is_listed = called_from(all_distances)(g, q, r, limit)
            assert np.allclose(found, np.where(best[q] <= limit, best[q], np.inf), 1e-12, 0)
            assert np.array_equal(is_listed, found < np.inf)


def test_the_heap_pops_the_least_key(called_from):
    rng = np.random.default_rng(3)
    nodes, keys = rng.integers(-3, 10, 500), rng.normal(size=500)
    held, expected = {}, []
    for node, key in zip(nodes.tolist(), keys.tolist(), strict=True):
        if node >= 0:
            held[node] = min(key, held.get(node, math.inf))
        elif held:
            top = min(held, key=held.get)
            expected.append((top, held.pop(top), len(held)))
    assert called_from(run_heap)(nodes, keys) == expected


@pytest.mark.parametrize("r", EXPONENTS)
def test_minkowski_add_neither_overflows_nor_vanishes(called_from, r):
    for (a, b), unit in itertools.product(
        [(3, 4), (0, 0), (0, 2), (1, math.inf)], [1, 1e300, 1e-300]
    ):
        found = called_from(add)(float(a * unit), float(b * unit), r)
        assert found == pytest.approx(added(a, b, r) * unit, rel=1e-14, abs=0)


@pytest.mark.parametrize("r", EXPONENTS)
def test_products_of_any_shape(called_from, r):
    rng = np.random.default_rng(4)
    for n, k, m in (1, 1, 1), (3, 0, 2), (0, 2, 2), (5, 130, 7), (131, 4, 129):
        a, b = (rng.choice([0, 1, 2.5, 7, np.inf], shape) for shape in [(n, k), (k, m)])
        found = called_from(multiply)(a, b, r)
        assert found.shape == (n, m)
        assert np.allclose(found, product(a, b, r), 1e-12, 0)


@pytest.mark.parametrize("r", [1.0, 2.0])
def test_floyd_warshall_agrees_with_scipy(called_from, r):
    rng = np.random.default_rng(5)
    for n in 1, 9, 140:
        d = np.where(rng.random((n, n)) < 2 / n, rng.uniform(1, 9, (n, n)), np.inf)
        expected = csgraph.floyd_warshall(d**r) ** (1 / r)
        called_from(close)(d, r)
        assert np.allclose(d, expected, 1e-12, 0)


def test_compiled_callers_get_errors_too(called_from):
    g, square = csr_from_edges(2, [0], [1], [1], True), np.ones((2, 2))
    for function, *arguments in [
        (all_distances, g, -1, 0.5, 1.0),
        (all_distances, g, 1, 1.0, math.nan),
        (both_graphs, 1, np.array([0]), np.array([1]), np.ones(1), True),
        (run_heap, np.array([0]), np.array([np.nan])),
        (multiply, square, np.ones((3, 2)), 1.0),
        (close, -square, 1.0),
    ]:
        with pytest.raises(InputError):
            called_from(function)(*arguments)


def full_heap():
    heap_push(h := make_heap(1), 0, 1.0)
    return h


def path(**changes):
    return csr_from_edges(3, [0, 1], [1, 2], [1, 2], False)._replace(**changes)


@pytest.mark.parametrize(
    "call",
    [
        lambda: csr_from_edges(2, [0], [2], [1], False),
        lambda: csr_from_edges(2, [-1], [1], [1], False),
        lambda: csr_from_edges(2, [0.5], [1], [1], False),
        lambda: csr_from_edges(2, [0, 1], [1], [1], False),
        lambda: csr_from_edges(2, [0], [1], [-1], False),
        lambda: csr_from_edges(2, [0], [1], ["1"], False),
        lambda: csr_from_edges(-1, [], [], [], False),
        lambda: transpose(np.eye(2)),
        lambda: transpose(path(indptr=np.array([0, 9, 3, 4], np.uint32))),
        lambda: make_heap(-1),
        lambda: make_heap(2.0),
        lambda: make_workspace(2**40),
        lambda: heap_pop(make_heap(3)),
        lambda: heap_push(make_heap(3), 3, 1.0),
        lambda: heap_push(make_heap(3), -1, 1.0),
        lambda: heap_push(full_heap(), 0, 1.0),
        lambda: heap_decrease_key(make_heap(3), 0, 1.0),
        lambda: heap_decrease_key(full_heap(), 0, 2.0),
        lambda: heap_size([]),
        lambda: dijkstra(path(), 3, 1, 1, make_workspace(3)),
        lambda: dijkstra(path(), 0, 1, 1, make_workspace(2)),
        lambda: dijkstra(path(), 0, "1", 1, make_workspace(3)),
        lambda: dijkstra(path(), 0, 1, 1, make_heap(3)),
        lambda: dijkstra(path(), 0, 1, 1, make_workspace(2)._replace(distance=np.ones(3))),
        lambda: dijkstra(path(data=-np.ones(4)), 0, 1, 9, make_workspace(3)),
        lambda: dijkstra(path(indices=np.full(4, 99, np.uint32)), 0, 1, 9, make_workspace(3)),
        lambda: depth_limited_bfs(path(), 0, -1, 1, 1, make_workspace(3)),
        lambda: minkowski_add(-1, 1, 2),
        lambda: min_product([1, 2], [[1], [2]], 1),
        lambda: min_product([[np.nan]], [[1]], 1),
        lambda: floyd_warshall([[0.0]], 1),
        lambda: floyd_warshall(np.ones((2, 3)), 1),
        lambda: floyd_warshall(np.ones((2, 2), int), 1),
    ],
)
def test_bad_arguments_raise(call):
    with pytest.raises(InputError):
        call()


def test_a_workspace_that_was_written_to_still_serves():
    work = make_workspace(3)
    work.distance[:], work.reached[:], work.counts[:] = 5, 10**9, 2
    assert dijkstra(path(), 0, 1, math.inf, work) == 3
    assert work.distance.tolist() == [0, 1, 3]


def test_every_public_function_states_its_cost_and_has_an_example():
    for name in filter(str.islower, kernels.__all__):
        docstring = getattr(kernels, name).__doc__
        assert "O(" in docstring, name
        assert ">>>" in docstring, name
