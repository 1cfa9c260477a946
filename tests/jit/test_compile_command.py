"""`pfjit compile` reaches every kernel. It shares the suite's cache, so nothing compiles twice."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from pfjit._cli import main
from pfjit._jit import cache

# In a process of its own, as other tests load kernels too.
REPORT = """
import importlib, json, pathlib, re, sys
import pfjit
from pfjit._cli import main
from pfjit._jit.dispatchers import KernelDispatcher

main(["compile"], standalone_mode=False)
package, kernels = pathlib.Path(pfjit.__file__).parent, set()
for file in package.rglob("*.py"):
    if re.search("^@(kernel|always_compiled)", file.read_text(encoding="utf-8"), re.MULTILINE):
        name = ".".join(file.relative_to(package.parent).with_suffix("").parts)
        module = importlib.import_module(name.removesuffix(".__init__"))
        kernels |= {k for k in vars(module).values() if isinstance(k, KernelDispatcher)}

# Compiled code holds the kernels that it calls.
reached, waiting = set(), [kernel for kernel in kernels if kernel.signatures]
while waiting:
    reached.add(caller := waiting.pop())
    function = getattr(caller, "py_func", caller)
    for name in function.__code__.co_names:
        callee = function.__globals__.get(name)
        if hasattr(getattr(callee, "py_func", callee), "__code__") and callee not in reached:
            waiting.append(callee)
print(json.dumps([len(kernels), sorted(f"{k.__module__}.{k.__name__}" for k in kernels - reached)]))
"""


@pytest.mark.timeout(1200)
def test_every_kernel_is_compiled():
    done = subprocess.run([sys.executable, "-c", REPORT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    n_kernels, missed = json.loads(done.stdout)
    assert n_kernels > 50
    assert not missed, f"add work to pfjit/_cli/common/sample_work.py that calls {missed}"
    assert "Warning" not in done.stderr
    assert done.stderr.splitlines()[-1] == f"The kernels are in {cache.root()}."


def test_it_refuses_to_compile_what_it_could_not_keep(monkeypatch):
    monkeypatch.setattr(cache, "root", lambda: None)
    result = CliRunner().invoke(main, "compile")
    assert result.exit_code == 1
    assert "set NUMBA_CACHE_DIR" in result.output
