"""Whatever pfjit writes, to a file or a pipe, it reads back with the same meaning."""

import pytest
from click.testing import CliRunner

import pfjit
from pfjit._cli import main
from pfjit._io import formats, stream_writer
from pfjit._network.meaning import WORDS

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*whole ones", "ignore:VOSviewer takes", "ignore:.*table for distances"
)

WRITTEN = [(row.name, layout) for row in formats._ROWS for layout in row.writers]


@pytest.fixture(params=WRITTEN, ids="-".join)
def kind(request):
    if request.param[0] in ("parquet", "feather"):
        pytest.importorskip("pyarrow")
    return request.param


def triangle(similarity):
    return pfjit.Network.from_edges(
        [0, 0, 1], [1, 2, 2], [0.1 + 0.2, 0.75, 1 / 3], labels="123", similarity=similarity
    )


@pytest.mark.parametrize("similarity", [None, *WORDS])
def test_through_a_file(tmp_path, kind, similarity):
    name, layout = kind
    path = tmp_path / f"a{next(iter(formats._TABLE[name].extensions), '.txt')}"
    pfjit.write(net := triangle(similarity), path, format=name, layout=layout)
    back = pfjit.read(path)
    if name.startswith("prx-") and similarity is None:
        similarity = False  # These tables hold distances, as which unstated weights count too.
    assert (back.similarity, back.labels, dict(back.node_attributes)) == (
        similarity,
        net.labels,
        {},
    )
    assert back.to_matrix().tolist() == net.to_matrix().tolist()


@pytest.mark.parametrize("similarity", [False, "log"])
def test_through_a_pipe(tmp_path, kind, similarity):
    name, layout = kind
    pfjit.write(net := triangle(similarity), path := tmp_path / "a.gml")
    line = ["convert", str(path), "--output-format", name, "--output-layout", layout]
    piped = CliRunner().invoke(main, line)
    if name == "vosviewer":
        assert (piped.exit_code, piped.stdout) == (2, "")
        assert "--output-format vosviewer-json" in piped.stderr
        return
    result = CliRunner().invoke(main, ["convert", "-", str(path)], input=piped.stdout_bytes)
    assert (piped.exit_code, result.exit_code) == (0, 0)
    back = pfjit.read(path)
    assert (back.similarity, back.to_matrix().tolist()) == (similarity, net.to_matrix().tolist())


def test_a_terminal_gets_only_text():
    with pytest.raises(pfjit.InputError, match="not text for a terminal"):
        stream_writer("xlsx", None, is_terminal=True)


def test_a_pipe_says_that_it_has_no_terms_file():
    result = CliRunner().invoke(main, "convert - --output-format prx", input="oak,elm,2\n")
    assert "leaves out their labels" in result.stderr
