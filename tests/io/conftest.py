import pytest

import pfjit
from pfjit._io.core import cells


@pytest.fixture(params=["python", "kernels"])
def both_ways(request, monkeypatch):
    """Run a test once as small files are read, and once as large ones are."""
    if request.param == "kernels":
        monkeypatch.setattr(cells, "_FEW", 0)


@pytest.fixture
def read(tmp_path, both_ways):
    """Read a file with the given content."""

    def read(content, name="links.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pfjit.read(path, **options)

    return read


@pytest.fixture
def links():
    """List a network's links as (label, label, weight)."""

    def links(net):
        ends = zip(net.source, net.target, net.weight.tolist(), strict=True)
        return [(net.labels[source], net.labels[target], w) for source, target, w in ends]

    return links
