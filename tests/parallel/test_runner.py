import os
import select
import signal
import subprocess
import sys
import threading

import pytest

from pfjit._parallel import Runner, progress as _progress


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("count", [0, 1, 7, 1000])
def test_ranges_cover_the_work_once_and_come_back_in_order(workers, count):
    with Runner(workers) as runner:
        parts = runner.map(lambda start, stop: list(range(start, stop)), count)
    assert [item for part in parts for item in part] == list(range(count))


def test_workers_run_side_by_side_each_with_its_own_scratch():
    everyone = threading.Barrier(3, timeout=30)

    def meet(scratch, start, stop):
        everyone.wait()
        return scratch

    with Runner(3) as runner:
        assert len(set(runner.map(meet, 3, scratch=object))) == 3


def test_whole_steps_run_side_by_side_and_come_back_in_order():
    both = threading.Barrier(2, timeout=30)

    def meet(name):
        both.wait()
        return name

    with Runner(2) as runner:
        assert runner.call_each(meet, [["first"], ["second"]]) == ["first", "second"]


def test_an_error_in_a_worker_reaches_the_caller():
    with pytest.raises(ZeroDivisionError), Runner(2) as runner:
        runner.map(lambda start, stop: 1 / start, 100)


@pytest.mark.parametrize(
    ("progress", "notebook", "is_long", "is_drawn"),
    [
        (True, False, False, True),
        (False, True, True, False),
        (None, False, True, False),
        (None, True, False, False),
        (None, True, True, True),
    ],
)
def test_progress_is_drawn_only_where_wanted(
    progress, notebook, is_long, is_drawn, monkeypatch, capsys
):
    monkeypatch.setattr(_progress, "_DELAY_SECONDS", 0 if is_long else 3600)
    if notebook:
        monkeypatch.setattr(type(sys.stderr), "__module__", "ipykernel.iostream")
    with Runner(2, progress) as runner:
        runner.begin("Counting")
        runner.map(max, 10)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert ("Counting" in printed.err and "100%" in printed.err) == is_drawn


ENDLESS_WORK = """
import numpy as np, pfjit
matrix = np.random.default_rng(0).random((3000, 3000))
pfjit.pfnet(matrix[:9, :9].copy(), method="original", progress=False)
try:
    pfjit.pfnet(matrix, method="original")
except KeyboardInterrupt:
    print(pfjit.pfnet(matrix[:2, :2].copy()).n_links)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal and signals")
def test_a_terminal_shows_progress_and_ctrl_c_stops_the_work():
    screen, terminal = os.openpty()
    command = [sys.executable, "-c", ENDLESS_WORK]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as child:
        try:
            shown = b""
            while b"Multiplying   0%" not in shown:
                assert select.select([screen], [], [], 120)[0], shown
                shown += os.read(screen, 1024)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == b"2\n"
        finally:
            child.kill()
            os.close(screen)
            os.close(terminal)
