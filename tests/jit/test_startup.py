"""What a new process loads and compiles, and calls from threads and after a fork."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import pfjit

FILES = {
    "small.csv": "source,target,weight\na,b,1\nb,c,2.5\na,c,4\n",
    "small.net": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 1\n2 3 2.5\n1 3 4\n',
}
PRUNE = """
import sys
from pfjit._cli import main
main(["prune", sys.argv[1]], standalone_mode=False)
slow = "pandas", "matplotlib", "networkx", "distributed", "scipy.linalg", "scipy.sparse"
print([name for name in slow if name in sys.modules])
"""


def python(script, *arguments, **settings):
    return subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)],
        cwd=Path(pfjit.__file__).parents[1],
        env=os.environ | settings,
        capture_output=True,
        text=True,
        timeout=600,
    )


def prune(folder, name, **settings):
    """Return how often the command says that it compiles, and the slow libraries that it loads."""
    (folder / name).write_text(FILES[name])
    done = python(PRUNE, folder / name, NUMBA_CACHE_DIR=str(folder / "cache"), **settings)
    assert done.stdout.splitlines()[1:3] == ["a,b,1", "b,c,2.5"], done.stderr
    return done.stderr.count("compiling"), done.stdout.splitlines()[-1]


def test_the_first_run_on_a_small_file_compiles_nothing(tmp_path):
    assert prune(tmp_path, "small.net", PFJIT_INTERPRET="") == (0, "[]")
    assert not list(tmp_path.glob("cache/*/*-*"))


def test_a_run_that_compiles_says_so_and_later_ones_load_little(tmp_path):
    assert prune(tmp_path, "small.net")[0] == 1
    compiled = " ".join(file.name for file in tmp_path.glob("cache/*/*"))
    assert "split_cells" in compiled
    assert not any(
        word in compiled for word in ("parse_numbers", "code_keys", "heavy", "edge_test")
    )
    assert prune(tmp_path, "small.net") == prune(tmp_path, "small.csv") == (0, "[]")


def test_calls_from_several_threads_agree_with_calls_one_by_one():
    def answers(seed):
        rng = np.random.default_rng(seed)
        ends = rng.integers(0, 3000, (2, 30_000))
        net = pfjit.Network.from_edges(*ends, rng.random(30_000), merge="min")
        return pfjit.pfnet(net, r=1, workers=2).weight.tolist(), pfjit.heavy_paths(net, 5, 3).paths

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answers, range(4))) == list(map(answers, range(4)))


# The other thread is held at the moment in question until the fork has begun.
FORK = """
import os, signal, sys, threading
import pfjit
import concurrent.futures.thread, logging  # They take locks of their own before a fork.

inside, forking = threading.Event(), threading.Event()
os.register_at_fork(before=forking.set)

def hold(event, details):
    if event == sys.argv[1] and sys.argv[2] in str(details[0]) and not inside.is_set():
        inside.set()
        forking.wait()

def kept():
    net = pfjit.Network.from_edges(range(1, 300_000), [0] * 299_999)
    return pfjit.pfnet(net, workers=2).n_links

sys.addaudithook(hold)
other = threading.Thread(target=kept)
other.start()
assert inside.wait(120)
signal.alarm(120)
if not (child := os.fork()):
    signal.alarm(120)
    os._exit(kept() != 299_999)
other.join()
print(os.waitpid(child, 0)[1], kept())
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize(
    "moment",
    [("import", "pfjit._pathfinder.problem"), ("open", "link_costs-")],
    ids=["importing", "loading a kernel"],
)
def test_a_fork_while_another_thread_is_in_pfjit(moment):
    done = python(FORK, *moment)
    assert done.stdout == "0 299999\n", done.stderr


FORK_IN_A_PROPERTY = """
import os, signal, threading
from pfjit._cached_property import cached_property

parent, inside, forked = os.getpid(), threading.Event(), threading.Event()

class Slow:
    @cached_property
    def value(self):
        inside.set()
        return os.getpid() != parent or forked.wait()

threading.Thread(target=lambda: Slow().value).start()
inside.wait()
if not (child := os.fork()):
    signal.alarm(20)
    os._exit(not Slow().value)
forked.set()
print(os.waitpid(child, 0)[1])
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_while_another_thread_computes_a_cached_property():
    done = python(FORK_IN_A_PROPERTY)
    assert done.stdout == "0\n", done.stderr
