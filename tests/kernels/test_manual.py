import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "kernels.md"


def test_the_code_in_the_manual_runs_and_its_checks_hold():
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    assert sum("assert " in block for block in blocks) >= 2
    exec("\n".join(blocks), {})


FIRST_USE = """
import numba
from pfjit import kernels

@numba.njit
def add(one, other):
    return kernels.minkowski_add(one, other, 2.0)

@numba.njit
def size_of_a_new_heap():
    return kernels.heap_size(kernels.make_heap(3))

print(add(3.0, 4.0), size_of_a_new_heap())
"""


def test_a_name_may_be_first_used_in_compiled_code():
    done = subprocess.run([sys.executable, "-c", FIRST_USE], capture_output=True, text=True)
    assert done.stdout == "5.0 0\n", done.stderr
