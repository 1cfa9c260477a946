"""`pfjit explain`, `sweep`, `links` and `stability`."""

import math
from pathlib import Path

import pytest
from click.testing import CliRunner

import pfjit
from pfjit._cli import main


def test_explain(run):
    result = run("explain triangle.csv a c -r 2")
    assert "drops the link a -- c, of length 6.\nA path of 2 links has length 5," in result.stdout
    assert "read as distances" in result.stderr
    assert "keeps the link" in run("explain triangle.csv --similarity a c").stdout


def test_explain_names_nodes_that_have_only_numbers(run):
    Path("plain.gr").write_text("p sp 3 3\na 1 2 1\na 2 3 1\na 1 3 5\n")
    assert "drops the link 1 -> 3" in run("explain plain.gr 1 3").stdout


def test_sweep(run):
    result = run("sweep triangle.csv -r 1,2 -r inf -q 1,inf --plot heat.svg")
    assert result.stdout.splitlines() == ["r,q=1,q=2", "1,3,3", "2,3,2", "inf,3,2"]
    assert "<svg" in Path("heat.svg").read_text()
    run("sweep triangle.csv -r 2 -o counts.tsv")
    assert Path("counts.tsv").read_text().splitlines() == ["r\tq=2", "2\t2"]


def test_sweep_on_a_cluster(run, client):
    line = "sweep triangle.csv -r inf"
    assert run(f"{line} --scheduler {client.scheduler.address}").stdout == run(line).stdout != ""


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf", "xlsx"])
def test_links(run, suffix):
    assert (
        "2 stay at every r, 0 at none, and 1 depend"
        in run(f"links triangle.csv -o all.{suffix}").stderr
    )
    found = pfjit.read(f"all.{suffix}").to_pandas()
    assert found["weight"].tolist() == [3, 4, 6]
    assert found["critical_r"].tolist() == pytest.approx([math.inf, math.inf, 1.293174])
    assert found["critical_q"].tolist() == [math.inf, math.inf, 2]
    assert found["distortion"].tolist() == [1, 1, 1.5]


def test_stability_of_each_unit(run):
    Path("notes.txt").write_text("tea milk\ntea milk\n")
    Path("sales.csv").write_text("till,item\n1,tea\n1,milk\n2,tea\n2,milk\n")
    expected = [
        "source,target,weight,stability,in_pfnet,weight_type",
        "milk,tea,1,1,True,similarity",
    ]
    for line in "documents notes.txt", "baskets sales.csv --basket till":
        assert run(f"stability {line} --resamples 5").stdout.splitlines() == expected
    Path("other.csv").write_text("source,target,weight\nc,b,2\nc,a,8\nb,a,1\n")
    result = run("stability raters triangle.csv other.csv --resamples 5 --plot map.png")
    assert result.stdout.splitlines()[1:] == ["a,b,2,1,True", "b,c,3,1,True"]
    assert "2 links from 5 resamples of 2 raters" in result.stderr
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")


def test_stability_converts_similarities_as_asked(run):
    Path("sales.csv").write_text("basket,item\n1,tea\n1,milk\n2,tea\n2,jam\n")
    result = run("stability baskets sales.csv --resamples 2 --similarity log -o found.csv")
    assert "-log w" in result.stderr
    assert pfjit.read("found.csv").link_attributes["in_pfnet"].dtype == bool


@pytest.mark.parametrize("twin", ["Café", "cafe\u0301", "café.", "\uff43afé"])
def test_items_that_look_alike_draw_a_warning(run, twin):
    Path("sales.csv").write_text(f"basket,item\n1,café\n1,jam\n2,{twin}\n2,jam\n", "utf-8")
    assert "are two items" in run("stability baskets sales.csv --resamples 2").stderr


def test_a_table_without_items_is_named(run):
    Path("sales.csv").write_text("basket,item\n1,\n")
    assert "sales.csv has nothing in the column 'item'" in run("stability baskets sales.csv").stderr


def test_baskets_can_be_piped():
    table = "Sales\nitem;price;basket\n007;1,5;a\nNA;2;a\nNA;2;b\n007;1,5;b\n"
    result = CliRunner().invoke(main, "stability baskets - --resamples 2", input=table)
    assert result.stdout.splitlines()[1:] == ["007,NA,1,1,True,similarity"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("explain triangle.csv a z", "'z' is not a node"),
        ("sweep triangle.csv -r 1;2", "numbers with commas"),
        ("sweep triangle.csv -o counts.net", "end its name in .csv or .tsv"),
        ("links triangle.csv -q 0", "q must be"),
        ("stability baskets triangle.csv", "--basket ... and --item ..."),
        ("stability baskets triangle.csv --basket source", "choose from 'source', 'target'"),
        ("stability baskets triangle.csv --basket source --item source", "are one column"),
        ("stability raters triangle.csv triangle.csv", "given 2 times"),
    ],
)
def test_bad_input_ends_with_one_message(run, line, message):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
