from pathlib import Path

import numpy as np
import pytest

import pfjit
from pfjit._viz import layout


def test_plot_draws_every_link_and_the_seed_decides_the_file(run):
    Path("star.csv").write_text("source,target\n" + "".join(f"a,{leaf}\n" for leaf in "bcdefg"))
    for name, seed in [("a", 1), ("b", 1), ("c", 2)]:
        result = run(f"plot star.csv -o {name}.png --seed {seed}")
    assert "7 nodes, 6 undirected links" in result.stderr
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes() != Path("c.png").read_bytes()


@pytest.mark.parametrize(
    ("line", "texts"),
    [
        ("plot map.net --positions x,-y --color y --title Isle", ["Isle", "y", "mill"]),
        ("prune triangle.csv --before-after --size degree", ["triangle.csv: 3 links", "degree"]),
        ("prune triangle.csv --width weight --color community", ["weight", "community"]),
        ("paths map.net -l 1 --positions file --title Walk", ["Walk", "ford"]),
    ],
)
def test_flags_reach_the_figure(run, line, texts):
    Path("map.net").write_text('*Vertices 2\n1 "mill" 0.1 0.2\n2 "ford" 0.8 0.9\n*Edges\n1 2 1\n')
    assert run(f"{line} --plot out.svg").exit_code == 0
    assert all(f"<!-- {text} -->" in Path("out.svg").read_text() for text in texts)


@pytest.mark.parametrize(
    ("line", "part"),
    [
        ("prune triangle.csv -r 1.5 -q 2", '"r":"1.5","q":2'),
        ("plot triangle.csv", '"slider":null'),
        ("demo", "<title>Les Misérables</title>"),
    ],
)
def test_pages(run, line, part):
    assert run(f"{line} --plot map.html").exit_code == 0
    assert part in Path("map.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("paths absent.csv -l 1 --plot out.html", "no interactive form"),
        ("paths triangle.csv -l 1 --plot out.png --positions file", "no coordinates"),
        ("prune triangle.csv --plot out.png --color age", "no node attribute"),
        ("prune triangle.csv --plot out.html --before-after", "PNG, SVG or PDF"),
        ("prune triangle.csv --seed 0", "--seed is for a picture; add --plot"),
    ],
)
def test_a_bad_picture_is_refused_before_the_work(run, line, message):
    result = run(f"{line} -o out.csv")
    assert result.exit_code == 2
    assert message in result.stderr
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize(
    ("line", "picture"),
    [
        ("prune triangle.csv -o out.gexf", "a.png"),
        ("prune triangle.csv -o out.net --before-after", "a.png"),
        ("prune triangle.csv -o out.graphml", "a.html"),
        ("neighbours triangle.csv -o out.gexf", "a.png"),
    ],
)
def test_a_file_that_can_hold_the_picture_gets_it_from_one_layout(run, monkeypatch, line, picture):
    calls, packed = [], layout.packed
    monkeypatch.setattr(layout, "packed", lambda *given: calls.append(given) or packed(*given))
    assert run(f"{line} --plot {picture} --seed 4").exit_code == 0
    assert len(calls) == 1
    written = pfjit.read(line.split()[3])
    nodes = written.node_attributes
    assert np.c_[nodes["x"], nodes["y"]] == pytest.approx(pfjit.layout(written, seed=4))
    assert len(nodes) == 4


def test_an_edge_list_is_the_same_with_a_picture(run):
    plain, drawn = run("prune triangle.csv"), run("prune triangle.csv --plot a.png")
    assert (plain.stdout, plain.stderr) == (drawn.stdout, drawn.stderr)


def test_a_fault_in_the_picture_does_not_lose_the_network(run):
    assert run("neighbours triangle.csv -o out.gexf --plot a.png --color age").exit_code == 2
    assert pfjit.read("out.gexf").n_nodes == 3


def test_largest_component(run):
    Path("two.csv").write_text("source,target\nx,y\na,b\nb,c\n")
    pruned = run("prune two.csv --largest-component")
    assert [row[:3] for row in pruned.stdout.splitlines()[1:]] == ["a,b", "b,c"]
    assert "3 of 5 nodes" in pruned.stderr
    assert "Drew 3 nodes" in run("plot two.csv --largest-component -o a.png").stderr
