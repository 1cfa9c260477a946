"""The settings in conftest.py, tried on a small suite of their own."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pfjit

# Starts pytest as `&` does in a script.
IN_THE_BACKGROUND = """
import signal, sys, pytest
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.exit(pytest.main(sys.argv[1:]))
"""
HEARS = """
import signal, subprocess, sys, pytest

def test_here():
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)

def test_in_a_subprocess():
    press = "import signal; signal.raise_signal(signal.SIGINT)"
    done = subprocess.run([sys.executable, "-c", press], capture_output=True)
    assert b"KeyboardInterrupt" in done.stderr
"""
IN_A_KERNEL = """
import numba, numpy as np

@numba.njit("f8(f8)", nogil=True)
def spin(x):
    while x != 2.0:
        x = np.cos(x)
    return x

def test_stuck():
    spin(0.0)
"""
ON_A_WORKER = """
import threading
from concurrent.futures import ThreadPoolExecutor

def test_stuck():
    ThreadPoolExecutor().submit(threading.Event().wait).result()
"""


@pytest.fixture
def run_suite(tmp_path):
    def run_suite(source, *flags):
        shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
        (tmp_path / "test_it.py").write_text(source)
        command = [sys.executable, "-c", IN_THE_BACKGROUND, str(tmp_path), *flags]
        home = Path(pfjit.__file__).parents[1]
        return subprocess.run(command, cwd=home, capture_output=True, text=True, timeout=60)

    return run_suite


@pytest.mark.parametrize("processes", ["0", "1"])
def test_tests_hear_ctrl_c_in_a_background_job(run_suite, processes):
    assert "2 passed" in run_suite(HEARS, "--numprocesses", processes).stdout


@pytest.mark.parametrize("source", [IN_A_KERNEL, ON_A_WORKER], ids=["kernel", "worker"])
def test_the_time_out_ends_a_test_that_is_stuck(run_suite, source):
    done = run_suite(source, "--timeout", "0.3")
    assert done.returncode == 1
    assert "+ Timeout +" in done.stdout


def test_xdist_does_not_try_a_stuck_test_again(run_suite):
    done = run_suite(ON_A_WORKER, "--timeout", "0.3", "--numprocesses", "1", "--dist", "loadfile")
    assert " 1 failed" in done.stdout
