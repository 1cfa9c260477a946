import re
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "*Vertices 5\n*Arcs\n1 2 0\n1 2 0\n3 2 7\n4 4 1\n",
            {
                "nodes": "5",
                "links": "4, directed",
                "range": "0 to 7, median 0.5",
                "components": "3, the largest of size 3",
                "isolated nodes": "2",
                "loops": "1",
                "parallel links": "1",
            },
        ),
        ("*Vertices 0\n*Edges\n", {"nodes": "0", "first labels": "none"}),
    ],
)
def test_info_describes_a_network(run, text, expected):
    Path("some.net").write_text(text)
    facts = dict(re.split("  +", line) for line in run("info some.net").stdout.splitlines())
    assert facts.items() >= expected.items()
    assert facts["weights"].startswith("distances")


def test_the_demo_saves_a_picture(run):
    result = run("demo")
    assert "of 254 links among 77 nodes" in result.stderr
    assert Path("pfjit-demo.png").read_bytes().startswith(b"\x89PNG")


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "pfjit", "prune", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--similarity" in result.stdout
    loaded = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "numba", "pandas", "matplotlib"}
