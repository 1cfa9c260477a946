"""HeavyPath's public buffers against brute force, from Python and from a user's compiled code."""

import math
import random

import numpy as np
import pytest

from pfjit import InputError
from pfjit.kernels import (
    buffer_pop,
    buffer_push,
    buffer_top,
    csr_from_edges,
    make_path_buffers,
    next_heavy_path,
)
from tests.heavypath.oracle import all_paths, cliques, random_case


def graph_of(case):
    return csr_from_edges(case.n_nodes, *zip(*case.links, strict=True), case.directed)


def cases():
    for seed in range(42):
        case = random_case(seed)
        yield case._replace(links=[(a, b, abs(weight)) for a, b, weight in case.links]), seed


def list_paths(g, length, directed):
    buffers, found = make_path_buffers(g, length, directed), []
    while True:
        path, weight = next_heavy_path(buffers)
        if not len(path):
            return found, (weight, next_heavy_path(buffers)[1])
        found.append((path, weight))


def make(g, length, memory_limit):
    return make_path_buffers(g, length, False, memory_limit)


def push(buffers, path, weight):
    buffer_push(buffers, path, weight)


def top_and_pop(buffers, length):
    return buffer_top(buffers, length), buffer_pop(buffers, length)


def take_next(buffers):
    return next_heavy_path(buffers)


CHAIN = csr_from_edges(5, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)


def test_every_path_comes_once_and_heaviest_first(called_from):
    for case, seed in cases():
        length = 1 + seed % 5
        truth = all_paths(case, length)
        found, at_end = called_from(list_paths)(graph_of(case), length, case.directed)
        assert at_end == (-math.inf, -math.inf)
        weights = [weight for _, weight in found]
        assert weights == pytest.approx(sorted(truth.values(), reverse=True))
        assert {tuple(path): weight for path, weight in found} == pytest.approx(truth)


@pytest.mark.parametrize("n", [0, 3])
def test_a_graph_without_links_has_no_path(called_from, n):
    assert not called_from(list_paths)(csr_from_edges(n, [], [], [], True), 2, True)[0]


def test_direction_is_told_by_the_flag_and_not_by_the_arcs(called_from):
    arcs = csr_from_edges(3, [0, 2], [1, 1], [1.0, 2.0], True)
    assert [len(called_from(list_paths)(arcs, 2, flag)[0]) for flag in (True, False)] == [0, 1]
    assert [len(called_from(list_paths)(CHAIN, 3, flag)[0]) for flag in (True, False)] == [2, 1]


def test_each_buffer_gives_back_its_paths_heaviest_first(called_from):
    for case, seed in [*list(cases())[:12], (cliques(6), 0)]:
        buffers = make_path_buffers(graph_of(case), 4, case.directed)
        paths = [path for length in (2, 3, 4) for path in all_paths(case, length)]
        random.Random(seed).shuffle(paths)
        pushed = [(path if case.directed or i % 2 else path[::-1]) for i, path in enumerate(paths)]
        for key, path in enumerate(pushed):
            called_from(push)(buffers, np.array(path), math.sin(key))
        for length in (2, 3, 4):
            held = [(math.sin(key), p) for key, p in enumerate(pushed) if len(p) == length + 1]
            for expected in [*sorted(held, reverse=True), (-math.inf, ())]:
                for path, weight in called_from(top_and_pop)(buffers, length):
                    assert (weight, tuple(path)) == expected


def test_a_popped_path_is_not_returned(called_from):
    case = cliques(6)
    buffers = make_path_buffers(graph_of(case), 3, False)
    returned = [tuple(called_from(take_next)(buffers)[0])]
    popped = tuple(called_from(top_and_pop)(buffers, 3)[1][0])
    while path := tuple(called_from(take_next)(buffers)[0]):
        returned.append(path)
    assert sorted([*returned, min(popped, popped[::-1])]) == sorted(all_paths(case, 3))


@pytest.mark.parametrize("memory_limit", [1.0, 100.0, 1000.0, 5000.0])
def test_full_buffers_raise_and_what_came_before_is_right(called_from, memory_limit):
    case, weights = cliques(8), []
    buffers = called_from(make)(graph_of(case), 3, memory_limit)

    def take_all():
        for _ in range(1000):
            weights.append(called_from(take_next)(buffers)[1])

    def push_many():
        for _ in range(1000):
            called_from(push)(buffers, np.arange(4), 99.0)

    for fill in (take_all, push_many):
        with pytest.raises(InputError, match=r"full.*memory_limit"):
            fill()
    assert weights == pytest.approx(sorted(all_paths(case, 3).values())[::-1][: len(weights)])


@pytest.mark.parametrize(
    ("path", "weight", "message"),
    [
        ([0, 1], 1.0, "from 2 links"),
        ([0, 1, 2, 3], 1.0, "from 2 links"),
        ([], 1.0, "from 2 links"),
        ([0, 1, 5], 1.0, "out of range"),
        ([-1, 1, 2], 1.0, "out of range"),
        ([0, 1, 0], 1.0, "twice"),
        ([0, 1, 3], 1.0, "does not have"),
        ([0, 1, 2], math.nan, "finite"),
    ],
)
def test_what_is_no_path_is_refused(called_from, path, weight, message):
    buffers = make_path_buffers(CHAIN, 2, False)
    with pytest.raises(InputError, match=message):
        called_from(push)(buffers, np.array(path, np.int64), weight)
    assert buffer_top(buffers, 2)[1] == -math.inf


def test_bad_sizes_and_graphs_are_refused(called_from):
    for length, limit in [(0, 1e3), (2**40, 1e3), (2, 0.0), (2, math.nan), (2, math.inf)]:
        with pytest.raises(InputError, match="must be"):
            called_from(make)(CHAIN, length, limit)
    for length in (-1, 1, 3):
        with pytest.raises(InputError, match="from 2 links"):
            called_from(top_and_pop)(make_path_buffers(CHAIN, 2, False), length)
    with pytest.raises(InputError, match="csr_from_edges"):
        called_from(make)(CHAIN._replace(indices=CHAIN.indices + 9), 2, 1e3)
    with pytest.raises(InputError, match="overflow"):
        called_from(make)(csr_from_edges(2, [0], [1], [1e308], False), 2, 1e3)


def test_wrong_types_from_python_are_refused():
    buffers = make_path_buffers(CHAIN, 2, False)
    for function, *arguments in [
        (make_path_buffers, np.eye(3), 2, False),
        (make_path_buffers, CHAIN, 2.5, False),
        (make_path_buffers, CHAIN, 2, "no"),
        (next_heavy_path, CHAIN),
        (buffer_push, buffers, [0.5, 1, 2], 1.0),
        (buffer_push, buffers, [0, 1, 2], "heavy"),
        (buffer_top, None, 2),
        (buffer_pop, buffers, 2.0),
    ]:
        with pytest.raises(InputError, match="must"):
            function(*arguments)
