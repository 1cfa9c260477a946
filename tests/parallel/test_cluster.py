import os
import socket
import sys
import time
from functools import partial
from typing import NamedTuple

import click
import numba
import numpy as np
import pytest
from click.testing import CliRunner

import pfjit
from pfjit._arrays import read_only
from pfjit._cli.common import options
from pfjit._cli.common.command import Command
from pfjit._parallel import Runner
from pfjit.kernels._top_k import rehash


class Pair(NamedTuple):
    values: np.ndarray
    factor: int


def scaled(pair, start, stop):
    return pair.values[start:stop] * pair.factor


def holds_nothing(client):
    client.nthreads()  # Futures are let go in the client's own thread, so wait for that.
    return not client.futures


@pytest.fixture(params=["threads", "cluster"])
def runner(request):
    client = request.getfixturevalue("client") if request.param == "cluster" else None
    with Runner(2, client=client) as runner:
        yield runner


@pytest.mark.parametrize("count", [0, 1, 7, 5000])
def test_ranges_cover_the_work_once_and_come_back_in_order(runner, count):
    parts = runner.map_distributed(scaled, count, Pair(np.arange(count), 3), min_chunk=count // 9)
    assert np.concatenate(parts).tolist() == list(range(0, 3 * count, 3))


def test_scratch_comes_just_before_the_range(runner):
    assert runner.map_distributed(lambda *given: given, 1, "a", scratch=list) == [("a", [], 0, 1)]


def test_an_error_in_a_worker_reaches_the_caller(runner):
    with pytest.raises(ZeroDivisionError):
        runner.map_distributed(lambda start, stop: 1 / start, 10)


def test_an_array_that_has_changed_is_sent_again(runner):
    pair = Pair(np.zeros(5000), 1)
    for value in (1, 2):
        pair.values[-1] = value
        assert runner.map_distributed(scaled, 5000, pair, min_chunk=5000)[0][-1] == value


def test_an_array_is_sent_once_and_freed_afterwards(client, monkeypatch):
    sent, submit = [], client.submit

    def counting(function, *arguments, **keywords):
        sent.extend(len(part) for part in arguments if isinstance(part, bytes))
        return submit(function, *arguments, **keywords)

    monkeypatch.setattr(client, "submit", counting)
    values = np.arange(1_500_000)  # More than one piece.
    with Runner(client=client) as runner:
        for factor in (1, 2):
            kernel = partial(scaled, Pair(values, factor))
            parts = runner.map_distributed(kernel, len(values), min_chunk=len(values) // 4)
            assert np.array_equal(np.concatenate(parts), factor * values)
    assert values.nbytes < sum(sent) < 1.01 * values.nbytes
    assert holds_nothing(client)


@pytest.mark.parametrize("n", [3, 300])
def test_arrays_and_kernels_arrive_as_they_left(client, n):
    square = np.arange(n * n).reshape(n, n)
    arrays = [square, square.T, square[:, 1:], square.ravel()[::2], read_only(square), square > 4]
    arrays += [np.array(1.5), np.empty((0, n), np.uint32)]

    def look(arrays, kernel, start, stop):
        from pfjit.kernels import _top_k

        return list(map(numba.typeof, arrays)), arrays, kernel is _top_k.rehash, os.getpid()

    with Runner(client=client) as runner:
        reports = runner.map_distributed(look, 8, arrays, rehash)
    for types, returned, is_the_cached_kernel, process in reports:
        assert types == list(map(numba.typeof, arrays)) == list(map(numba.typeof, returned))
        assert all(map(np.array_equal, arrays, returned))
        assert is_the_cached_kernel
        assert process != os.getpid()


def test_work_survives_the_only_worker_that_holds_the_arrays(local_client, tmp_path):
    def die_once_halfway(pair, start, stop):
        if start <= 2500 < stop and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return scaled(pair, start, stop)

    with local_client(n_workers=1) as client, Runner(client=client) as runner:
        parts = runner.map_distributed(
            die_once_halfway, 5000, Pair(np.arange(5000), 2), min_chunk=500
        )
    assert (tmp_path / "died").exists()
    assert np.array_equal(np.concatenate(parts), 2 * np.arange(5000))


def test_every_worker_gets_work_though_one_had_the_arrays_first(client, tmp_path):
    def sign_in(values, start, stop):
        (tmp_path / str(os.getpid())).touch()
        return len(values)

    with Runner(client=client) as runner:
        runner.map_distributed(sign_in, 4, np.zeros(2**21))
    assert len(list(tmp_path.iterdir())) == 2


def test_losing_every_worker_ends_the_call(local_client, monkeypatch):
    def leave_for_good(start, stop):
        from distributed import get_worker

        worker = get_worker()
        worker.loop.add_callback(worker.close, executor_wait=False)
        while worker.status.name == "running":
            time.sleep(0.01)

    with local_client(n_workers=1, processes=False, protocol="tcp://") as client:
        monkeypatch.setattr("pfjit._parallel.cluster._PATIENCE_SECONDS", 0)
        with pytest.raises(ConnectionError, match="lost all"), Runner(client=client) as runner:
            runner.map_distributed(leave_for_good, 1)


def test_progress_is_drawn_and_ctrl_c_drops_the_work(client, monkeypatch, capsys):
    with Runner(progress=True, client=client) as runner:
        runner.map_distributed(max, 4)
    assert "100%" in capsys.readouterr().err

    def interrupt(*_):
        assert client.futures
        raise KeyboardInterrupt

    monkeypatch.setattr(Runner, "_show", interrupt)
    with pytest.raises(KeyboardInterrupt), Runner(client=client) as runner:
        runner.map_distributed(scaled, 5000, Pair(np.arange(5000), 1))
    assert holds_nothing(client)


def test_what_is_no_client_is_refused():
    with pytest.raises(pfjit.InputError, match=r"must be a dask\.distributed\.Client, not 'tcp"):
        Runner(client="tcp://127.0.0.1:8786")


def test_a_cluster_without_workers_and_a_closed_client_are_refused(local_client):
    with local_client(n_workers=0) as client, pytest.raises(pfjit.InputError, match="no workers"):
        Runner(client=client)
    with pytest.raises(pfjit.InputError, match="client is closed"):
        Runner(client=client)


@pytest.mark.parametrize(("version", "message"), [("0.0", "has pfjit 0.0;"), (None, "no pfjit;")])
def test_workers_need_the_same_pfjit(client, version, message):
    def pretend():
        sys.modules["real"] = __import__("pfjit")
        sys.modules["pfjit"] = version and type(sys)("pfjit")
        if version:
            sys.modules["pfjit"].__version__ = version

    client.run(pretend)
    try:
        with pytest.raises(pfjit.InputError, match=f"worker at tcp://127.0.0.1.* {message}"):
            Runner(client=client)
    finally:
        client.run(lambda: sys.modules.update(pfjit=sys.modules.pop("real")))


def run_command(*arguments):
    clients = []

    @click.command(cls=Command)
    @click.option("--before")
    @options.cluster
    @click.option("--after")
    def command(client, before, after):
        clients.append(client)
        click.echo(client and client.status)

    return CliRunner().invoke(command, arguments), clients


def test_the_flag_gives_a_client_for_as_long_as_the_command_runs(client):
    assert run_command("--before=1", "--after=2")[1] == [None]
    result, (own,) = run_command("--scheduler", client.scheduler.address)
    assert (result.output, own.status) == ("running\n", "closed")


def test_the_flag_says_when_no_scheduler_answers(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(options, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result, _ = run_command("--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}")
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: no Dask scheduler answers at '127.0.0.1:")


def test_the_flag_says_when_dask_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result, _ = run_command("--scheduler", "unused")
    assert result.exit_code == 2
    assert "pip install 'dask[distributed]'" in result.stderr
