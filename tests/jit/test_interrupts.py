"""Ctrl-C, pressed at the very moments when Python would drop it."""

import signal
import threading
import time

import pytest
from click.testing import CliRunner
from llvmlite.binding import ExecutionEngine

from pfjit._cli import main
from pfjit._cli.common import command, options
from pfjit._jit.decorators import kernel
from pfjit._parallel import Runner


@pytest.fixture
def press_in_llvm(monkeypatch):
    """Press Ctrl-C within LLVM's next call back to Python, and hold the compiler there."""
    find, pressed, answered = ExecutionEngine._find_module_ptr, threading.Event(), threading.Event()

    def press(engine, pointer):
        if not pressed.is_set():
            pressed.set()
            signal.raise_signal(signal.SIGINT)
            assert answered.wait(60)
        return find(engine, pointer)

    monkeypatch.setattr(ExecutionEngine, "_find_module_ptr", press)
    yield answered.set
    answered.set()


def new_kernel(step=1):
    return kernel(lambda x: x + step)  # A closure is never cached.


@pytest.mark.parametrize("on_the_spot", [True, False], ids=["main thread", "worker"])
def test_ctrl_c_stops_the_wait_for_a_kernel_which_works_afterwards(press_in_llvm, on_the_spot):
    add_one = new_kernel()
    with pytest.raises(KeyboardInterrupt), Runner(1) as runner:
        runner.call(add_one, 1, quick=on_the_spot)
    assert not add_one.signatures
    press_in_llvm()
    assert add_one(1) == 2


def test_a_kernel_that_does_not_compile_raises_in_its_caller():
    with pytest.raises(Exception, match="No implementation of function"):
        new_kernel()("text")


@pytest.fixture
def status_of(monkeypatch):
    """Return the exit status of a command that does some work in place of reading."""

    def leave(status):
        raise SystemExit(status)

    def status_of(work):
        monkeypatch.setattr(command.os, "_exit", leave)
        monkeypatch.setattr(options, "read_input", lambda **_: work())
        return CliRunner().invoke(main, "info -").exit_code

    return status_of


def test_ctrl_c_ends_a_command_that_is_compiling(press_in_llvm, status_of):
    add_one = new_kernel()
    assert status_of(lambda: add_one(1)) == 130
    press_in_llvm()
    assert add_one(1) == 2


def test_ctrl_c_in_a_destructor_ends_a_command(status_of):
    class Pressing:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    def work():
        Pressing()
        for _ in range(3000):
            time.sleep(0.01)

    assert status_of(work) == 130
