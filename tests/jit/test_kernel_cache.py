"""The cache of compiled kernels, tried on a copy of the package with two tiny ones."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import pfjit

CALLER = """
import numpy as np
from pfjit.callee import step
from pfjit._jit.decorators import kernel

@kernel
def run():
    return np.full(1, step())
"""
CALLEE = """
from pfjit._jit.decorators import inner

@inner
def step():
    return {}
"""
REPORT = """
from pfjit.caller import run
print(run()[0], "loaded" if run.stats.cache_hits else "compiled")
"""
IN_NOTEBOOK = """
import io, sys
stream = type("OutStream", (io.TextIOWrapper,), {"__module__": "ipykernel.iostream"})
sys.stderr = stream(sys.stderr.detach(), line_buffering=True)
"""
# Permissions would not stop the superuser.
READ_ONLY = """
import os, sys
def refuse(event, details):
    writes = event == "os.mkdir" or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR))
    if writes and str(details[0]).startswith({!r}):
        raise PermissionError(details[0])
sys.addaudithook(refuse)
"""
# On Windows, `tempfile` takes a refusal to mean that the name is in use, and tries the next.
AS_ON_WINDOWS = """
import tempfile
tempfile._mkstemp_inner = lambda *_: sys.exit("tried names without end")
tempfile._O_TMPFILE_WORKS = False
"""


@pytest.fixture
def kernels(tmp_path):
    package = tmp_path / "site" / "pfjit"
    shutil.copytree(Path(pfjit.__file__).parent, package, ignore=shutil.ignore_patterns("__py*"))
    (package / "caller.py").write_text(CALLER)
    (package / "callee.py").write_text(CALLEE.format(1))
    return package


@pytest.fixture
def run(kernels, tmp_path):
    """Call the kernel in a new process. Returns the report, then anything on standard error."""

    def run(*preludes):
        home = str(tmp_path / "home")
        settings = os.environ | {"NUMBA_CACHE_DIR": "", "HOME": home, "XDG_CACHE_HOME": home}
        command = [sys.executable, "-B", "-c", "\n".join([*preludes, REPORT])]
        done = subprocess.run(
            command, cwd=kernels.parent, env=settings, capture_output=True, text=True
        )
        return (done.stdout + done.stderr).splitlines()

    return run


def test_kernels_are_kept_until_a_callee_in_another_file_changes(run, kernels):
    notice = "pfjit is compiling for this kind of work; later runs start at once."
    assert run(IN_NOTEBOOK) == ["1 compiled", notice]
    assert run(IN_NOTEBOOK, READ_ONLY.format("/"), AS_ON_WINDOWS) == ["1 loaded"]
    (kernels / "_display.py").write_text("# No kernel depends on this.")
    assert run() == ["1 loaded"]
    (kernels / "callee.py").write_text(CALLEE.format(2))
    assert run() == ["2 compiled"]


def test_kernels_import_in_the_one_way_that_the_cache_follows():
    for source in Path(pfjit.__file__).parent.rglob("*.py"):
        text = source.read_text(encoding="utf-8")
        assert not re.search(r"^from \.|^import pfjit\.", text, re.MULTILINE), source


def test_a_damaged_file_is_replaced_and_folders_long_unused_are_removed(run, kernels):
    stale, recent, foreign = (kernels / "__pycache__" / f"pfjit-{c * 16}" for c in "01x")
    for folder, days in [(stale, 31), (recent, 29), (foreign, 31)]:
        folder.mkdir(parents=True)
        os.utime(folder, (time.time() - days * 24 * 3600,) * 2)
    assert run() == ["1 compiled"]
    assert (stale.exists(), recent.exists(), foreign.exists()) == (False, True, True)

    (file,) = kernels.glob("__pycache__/pfjit-*/*")
    size = file.stat().st_size
    os.truncate(file, size // 2)
    assert run() == ["1 compiled"]
    assert file.stat().st_size > size // 2


@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache cannot be moved")
def test_a_read_only_install_uses_the_users_cache_or_does_without(run, kernels, tmp_path):
    report, notice = run(IN_NOTEBOOK, READ_ONLY.format("/"))
    assert report == "1 compiled"
    assert "set NUMBA_CACHE_DIR" in notice

    install = READ_ONLY.format(str(kernels))
    assert (run(install), run(install)) == (["1 compiled"], ["1 loaded"])
    assert list((tmp_path / "home").rglob("*caller.run*"))
    assert not (kernels / "__pycache__").exists()
