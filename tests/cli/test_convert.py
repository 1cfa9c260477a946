import inspect
from pathlib import Path

import pytest
from click.testing import CliRunner

import pfjit
from pfjit._cli import main
from pfjit._cli.commands.convert import convert

SCI2 = """*Nodes 4
id*int	label*string
2	"a"
5	"b"
7	"c"
9	"alone"
*UndirectedEdges 3
source*int	target*int	works*int	cites*int
2	5	4	19
5	7	3	4
2	7	*	10
"""


@pytest.mark.parametrize("output", ["b.gexf", "-o b.gexf"])
def test_a_chain_of_formats_gives_the_same_links(run, output):
    result = run(f"convert triangle.csv {output} --similarity log")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "3 nodes, 3 undirected links, with weights as similarities" in result.stderr
    run("convert b.gexf c.nwb.bz2")
    run("convert c.nwb.bz2 d.xlsx")
    result = run("convert d.xlsx")
    header, *rows = Path("triangle.csv").read_text().splitlines()
    expected = [f"{header},weight_type", *(f'{row},"similarity, log"' for row in rows)]
    assert (result.stdout.splitlines(), "-log w" in result.stderr) == (expected, True)


def test_standard_input():
    result = CliRunner().invoke(main, "convert -", input='*Vertices 3\n1 "a"\n*Edges\n1 2 5\n')
    assert result.stdout.split() == ["source,target,weight", "a,2,5"]
    assert "Warning: an edge list leaves out 1 isolated node" in result.stderr


def test_the_workflow_of_sci2(run):
    Path("a.nwb").write_text(SCI2)
    assert "--weight works or --weight cites" in run("prune a.nwb").stderr
    line = "prune a.nwb --weight works --similarity -o b.nwb"
    result = run(line)
    assert (result.exit_code, Path("b.nwb").exists()) == (2, False)
    assert "a.nwb, line 11: the weight is missing" in result.stderr
    assert "--default-weight 1" in result.stderr

    assert run(line + " --default-weight 1").exit_code == 0
    kept = SCI2.replace("Edges 3", "Edges 2").replace("works*int", "works*float").splitlines()[:-1]
    notes = ["# weights: similarity", "# weight column: works"]
    assert Path("b.nwb").read_text().splitlines() == notes + kept
    assert pfjit.read("b.nwb").weight.tolist() == [4, 3]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a.net -o b.net", "two outputs"),
        ("a.dl", "only read"),
        ("a.txt", "--output-format vosviewer"),
        ("a.net --sheet May", "--sheet May does not apply"),
    ],
)
def test_bad_input_gives_one_line_and_no_file(run, line, message):
    result = run(f"convert triangle.csv {line}")
    assert (result.exit_code, result.stderr.count("\n"), message in result.stderr) == (2, 1, True)
    assert [path.name for path in Path().iterdir()] == ["triangle.csv"]


def test_each_keyword_of_read_has_a_flag():
    names = {parameter.name for parameter in convert.params}
    assert names >= set(inspect.signature(pfjit.read).parameters)
