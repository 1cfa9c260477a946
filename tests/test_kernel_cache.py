import shutil
import subprocess
import sys
from pathlib import Path

import pfjit

CALLER = """
from pfjit._kernels.callee import step
from pfjit._kernels.jit import kernel

@kernel
def run():
    return step()
"""
CALLEE = """
from pfjit._kernels.jit import inner

@inner
def step():
    return {}
"""
REPORT = "from pfjit._kernels.caller import run; print(run(), sum(run.stats.cache_hits.values()))"


def test_kernels_are_cached_until_a_callee_in_another_file_changes(tmp_path):
    package = tmp_path / "pfjit"
    shutil.copytree(Path(pfjit.__file__).parent, package, ignore=shutil.ignore_patterns("__py*"))
    (package / "_kernels" / "caller.py").write_text(CALLER)

    def result_and_cache_hits(value):
        (package / "_kernels" / "callee.py").write_text(CALLEE.format(value))
        command = [sys.executable, "-B", "-c", REPORT]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert result_and_cache_hits(1) == ["1", "0"]
    assert result_and_cache_hits(1) == ["1", "1"]
    assert result_and_cache_hits(2) == ["2", "0"]
