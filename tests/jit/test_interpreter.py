"""Small calls run uncompiled while the cache is empty, and give what compiled ones give."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pfjit
from pfjit._heavypath.api import METHODS
from pfjit._jit import cache, clock, interpreter
from pfjit._jit.decorators import always_compiled, kernel
from pfjit._jit.dispatchers import KernelDispatcher, can_do_without


def interpret_everything(patch):
    """Make every kernel behave as on a first run with no end to its time, and refuse to compile."""

    def call(kernel, *arguments):
        assert kernel.plain_python, kernel
        assert interpreter.can_interpret(arguments), kernel
        return kernel.interpreter.run(*arguments)

    patch.setattr(KernelDispatcher, "__call__", call, raising=False)
    patch.setattr(KernelDispatcher, "is_compiled", False)
    patch.setattr(interpreter.Interpreter, "has_time_left", lambda _: True)
    patch.setattr(interpreter.Interpreter, "charge", lambda *_: None)


@pytest.fixture
def both_ways(monkeypatch):
    """Check that some work gives exactly the same answer, compiled or not."""

    def both_ways(work):
        compiled = work()
        with monkeypatch.context() as patch:
            interpret_everything(patch)
            np.testing.assert_equal(work(), compiled)

    return both_ways


def network(n, density, directed=False, seed=0):
    """Random links with ties, zeros and an outlier."""
    rng = np.random.default_rng(seed)
    is_link = (rng.random((n, n)) < density) & ~np.eye(n, dtype=bool)
    source, target = np.nonzero(is_link if directed else np.triu(is_link))
    weight = rng.integers(0, 200, len(source)) / 7
    weight[0] = 1e12
    return pfjit.Network.from_edges(source, target, weight, n_nodes=n, directed=directed)


def links(net):
    return net.source, net.target, net.weight, list(net.labels)


RULES = [(math.inf, None), (1, None), (2, 5), (math.inf, 2), (1.5, 3), (1000, 7)]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("n", "density"), [(8, 0.5), (100, 0.05), (60, 1)])
def test_pruning_a_list(both_ways, n, density, directed):
    net = network(n, density, directed)
    both_ways(lambda: [links(pfjit.pfnet(net, r, q, rtol=0)) for r, q in RULES])
    both_ways(lambda: pfjit.distances(net, 1.5, 3))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("similarity", [False, True, "log"])
def test_pruning_a_matrix(both_ways, dtype, similarity):
    values = np.random.default_rng(0).random((50, 50)).astype(dtype)
    for matrix, rule in (values, (1, None)), (np.fmin(values, values.T), (math.inf, None)):
        both_ways(lambda m=matrix, r=rule: links(pfjit.pfnet(m, *r, similarity=similarity, rtol=0)))


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("n_features", [2, 20])
def test_pruning_vectors(both_ways, n_features, metric):
    vectors = np.random.default_rng(0).integers(1, 9, (60, n_features)) / 7
    rules = (math.inf, None), (2, 2)
    both_ways(
        lambda: [links(pfjit.pfnet(pfjit.feature_network(vectors, metric), *r)) for r in rules]
    )


@pytest.mark.parametrize("name", ["a.csv", "a.net", "a.prx"])
def test_reading_a_complete_network_of_100_nodes(both_ways, tmp_path, name):
    values = np.random.default_rng(0).random((100, 100))
    pfjit.write(pfjit.Network.from_matrix(values + values.T), tmp_path / name)
    both_ways(lambda: links(pfjit.read(tmp_path / name)))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_heavy_paths_and_their_choice_among_ties(both_ways, method, directed):
    net = network(14, 0.3, directed)

    def work():
        found = pfjit.heavy_paths(net, 4, 6, method=method)
        return found.paths, found.weights, found.exact

    both_ways(work)


@pytest.mark.parametrize("directed", [False, True])
def test_exploring(both_ways, directed):
    net = network(12, 0.6, directed)
    for analyse in pfjit.critical_r, pfjit.critical_q, pfjit.distortion:
        both_ways(lambda analyse=analyse: analyse(net))
    both_ways(lambda: pfjit.properties(net).eccentricity)


def test_several_threads(both_ways):
    def kept(seed):
        return links(pfjit.pfnet(network(60, 0.1, seed=seed), 2, 4))

    with ThreadPoolExecutor(4) as pool:
        both_ways(lambda: list(pool.map(kept, range(4))))


def count_positive(values):
    count = np.int64(0)
    for value in values:
        count += value > 0
    return count


@pytest.fixture
def new_process(monkeypatch, tmp_path):
    """Gives the kernel as a new process has it. The cache starts empty. A call takes 0.3 s."""
    monkeypatch.setattr(interpreter, "is_enabled", True)
    monkeypatch.setattr(cache, "_folders", lambda _: cache._Folders([tmp_path], tmp_path))
    monkeypatch.setattr(interpreter, "thread_time", iter(np.arange(0, 99, 0.3)).__next__)
    return lambda decorator=kernel: decorator(count_positive)


def calls_before_compiling(count):
    for n_calls in range(10):
        result = count(np.ones(3))
        assert (result, type(result)) == (3, int)
        if count.signatures:
            return n_calls
    return math.inf


def test_a_kernel_is_compiled_once_it_has_used_its_time_and_then_always_loaded(new_process):
    assert calls_before_compiling(new_process()) == 4
    assert calls_before_compiling(later := new_process()) == 0
    assert later.stats.cache_hits
    assert later(np.ones(3, np.int32)) == 3
    assert len(later.signatures) == 1  # For other types it is still interpreted.


def test_the_time_of_earlier_processes_counts(new_process):
    for _ in range(7):
        count = new_process()
        assert [count(np.ones(3)) for _ in range(3)] == [3, 3, 3]
    assert count.signatures


def test_large_calls_and_kernels_that_need_machine_arithmetic_compile_at_once(new_process):
    assert calls_before_compiling(new_process(always_compiled)) == 0
    count = new_process()
    assert count(np.ones(10**5, np.int64)) == 10**5
    assert count.signatures


def test_complex_numbers_are_left_to_compiled_code():
    assert interpreter.can_interpret((np.ones(3), (1, np.ones(3))))
    assert not interpreter.can_interpret((np.ones(3), (1, np.ones(3, complex))))


def test_a_callers_slower_way_counts_as_the_kernels_time(new_process):
    count = new_process()
    assert not can_do_without(count, 0.5)
    assert sum(can_do_without(count, 1 / 16) for _ in range(99)) == 16


def test_interpreting_does_not_count_towards_a_time_limit(new_process, monkeypatch):
    monkeypatch.setattr(clock, "time", type(sys)("stopped"))
    clock.time.monotonic = lambda: 0.0
    before = clock.monotonic()
    new_process()(np.ones(3))
    assert clock.monotonic() == pytest.approx(before - 0.3)
