import io
from pathlib import Path

import pandas as pd
import pytest
from scipy.spatial.distance import pdist

import pfjit

# Synthetic raters, who place four terms on a line.
PLACES = {"ann": [0, 1, 3, 7], "bob": [0, 3, 1, 7], "cy": [0, 2, 5, 9]}


@pytest.fixture
def raters(run):
    networks = {}
    for name, places in PLACES.items():
        networks[name] = pfjit.Network.from_matrix(
            pdist([[x] for x in places]), labels="abcd", similarity=False
        )
        pfjit.write(networks[name], f"{name}.prx")
    return networks


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


def links(result):
    return {tail + head: weight for tail, head, weight, *_ in table(result).to_numpy()}


def test_compare_prunes_raters_and_gives_a_row_for_each(run, raters):
    result = run("compare ann.prx ann.prx bob.prx cy.prx --prune")
    assert table(result)[["network", "common", "similarity"]].to_numpy().tolist() == [
        ["ann.prx", 3, 1],
        ["bob.prx", 1, 0.2],
        ["cy.prx", 3, 1],
    ]
    assert "bob.prx: 4 nodes, 6 undirected links, as distances; PFnet(r=inf, q=3)" in result.stderr
    assert "Warning" not in result.stderr
    assert table(run("compare ann.prx bob.prx -q 2")).links_a.tolist() == [3]


def test_compare_warns_of_complete_networks(run, raters):
    stderr = run("compare ann.prx bob.prx").stderr
    assert "Warning: network 'ann.prx' has 6 of its 6 possible links" in stderr
    assert "--prune" in stderr
    assert run("compare ann.prx bob.prx cy.prx").stderr.count("Warning") == 1


def test_compare_warns_of_labels_once_when_it_plots(run):
    Path("other.csv").write_text("source,target,weight\na,b,1\nb,d,1\n")
    result = run("compare triangle.csv other.csv --prune --plot both.svg")
    assert result.stderr.count("the labels differ") == 1


@pytest.mark.parametrize(
    "line",
    [
        "compare ann.prx bob.prx --prune --labels 2 --seed 1",
        "sweep ann.prx -r 1",
        "average ann.prx bob.prx --color degree --seed 1",
        "merge ann.prx bob.prx --width in_ann",
        "neighbours ann.prx --size degree",
        "threshold ann.prx --labels 0",
        "stability raters ann.prx bob.prx --resamples 2 --color community --seed 1",
    ],
)
def test_picture_flags(run, raters, line):
    assert run(f"{line} --plot map.svg --title Quercus").exit_code == 0
    assert "Quercus" in Path("map.svg").read_text()
    assert "add --plot FILE" in run(f"{line} --title Quercus").stderr


def test_compare_pictures_two_networks(run, raters):
    assert run("compare ann.prx bob.prx --prune --plot both.png").exit_code == 0
    assert Path("both.png").read_bytes().startswith(b"\x89PNG")
    assert "shows two networks" in run("compare ann.prx bob.prx cy.prx --plot all.png").stderr


def test_coherence_and_correlation_give_what_python_does(run, raters):
    found = table(run("coherence ann.prx bob.prx")).coherence.tolist()
    assert found == pytest.approx([pfjit.coherence(raters[name]) for name in ("ann", "bob")])
    run("correlation ann.prx bob.prx -o found.tsv")
    found = pd.read_csv("found.tsv", sep="\t").correlation.tolist()
    assert found == pytest.approx([pfjit.correlation(raters["ann"], raters["bob"])])


def test_average(run, raters):
    assert links(run("average ann.prx bob.prx cy.prx"))["ad"] == pytest.approx(23 / 3)
    assert links(run("average ann.prx bob.prx cy.prx --statistic median"))["ad"] == 7


def test_merge_names_the_files(run, raters):
    merged = table(run("merge ann.prx bob.prx --prune")).set_index(["source", "target"])
    assert merged.loc["a", "c"].to_dict() == {
        "weight": 1,
        "in_ann": False,
        "in_bob": True,
        "weight_type": "similarity",
    }


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("neighbours triangle.csv", {"ab": 3, "ba": 3, "cb": 4}),
        ("neighbours --similarity triangle.csv", {"ac": 6, "ca": 6, "bc": 4}),
        ("threshold triangle.csv --cut 4", {"ab": 3, "bc": 4}),
        ("threshold triangle.csv --cut 4 --similarity", {"bc": 4, "ac": 6}),
    ],
)
def test_the_closest_links(run, line, expected):
    assert links(run(line)) == expected


def test_properties(run):
    result = run("properties triangle.csv --prune")
    assert table(result).degree.tolist() == [1, 2, 1]
    assert "radius 1, diameter 2, centre ('b')" in result.stderr
    assert table(run("properties triangle.csv --rtol 0.5")).degree.tolist() == [2, 2, 2]


def test_features_warns_of_a_total(run):
    Path("items.csv").write_text("item,x\na,1\nb,3\nTotal,4\n")
    assert "line 4: 'Total,4' looks like a total" in run("features items.csv").stderr


@pytest.mark.parametrize(
    ("text", "flags", "row"),
    [
        ("item,x,y\nold oak,0,0\nelm,3,4\n", "", "old oak,elm,5"),
        (";2001;2002\n=a;0,5;0\nb;3;4\n", "--metric cityblock", "'=a,b,6.5"),
        ("x y\na 0 0\nb 3 4\n", "", "a,b,5"),
        ("item,x\na,1\nb,3\n", "", "a,b,2"),
        ("0\t0\n3\t4\n", "--no-header --no-label-column", "1,2,5"),
    ],
)
def test_features(run, text, flags, row):
    Path("items.csv").write_text(text)
    assert run(f"features items.csv {flags}").stdout.splitlines()[1:] == [f"{row},distance"]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("a,1,2\nb,3,4\n", "features x.csv", "say --header or --no-header"),
        ("a,NA,2\nb,3,4\nc,5,6\n", "features x.csv", "say --header or --no-header"),
        ("item,x,y\na,1,2\n,3,4\n", "features x.csv", "line 3: ',3,4' has no label"),
        ("item,x,y\na,,2\nb,3,4\n", "features x.csv", "line 2: a feature is empty"),
        ("x,y\n1,2\n3,4\n", "features x.csv", "say --label-column or --no-label-column"),
        ("item,x,y\na,1,2\nb,3\n", "features x.csv", "line 3"),
        ("item,x,y\na,1,2\nb,NA,3\n", "features x.csv", "'NA' is not a finite number"),
        ("item,x,y\n", "features x.csv", "no vector follows"),
        ("u,v,1\n", "compare triangle.csv x.csv", "'triangle.csv' shares no label"),
        ("a,b,-1\n", "compare triangle.csv x.csv --prune", "cannot prune x.csv"),
        ("", "average triangle.csv triangle.csv", "given 2 times"),
        ("", "coherence triangle.csv -o out.net", "end its name in .csv or .tsv"),
    ],
)
def test_bad_input_gets_one_message(run, text, line, message):
    Path("x.csv").write_text(text)
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.fixture
def folder(raters):
    Path("class").mkdir()
    for name, network in raters.items():
        pfjit.write(network, f"class/{name}.prx")
    Path("class/notes.txt").write_text("rated on\nMonday morning\n")


@pytest.mark.parametrize("command", ["average", "merge --prune", "coherence", "stability raters"])
def test_a_folder_stands_for_its_files(run, folder, command):
    result = run(f"{command} class")
    assert table(result).equals(table(run(f"{command} class/ann.prx class/bob.prx class/cy.prx")))
    assert "notes.txt is left out" in result.stderr


@pytest.mark.parametrize("command", ["compare --prune", "correlation"])
def test_a_folder_of_others_leaves_out_the_reference(run, folder, command):
    expected = table(run(f"{command} class/ann.prx class/bob.prx class/cy.prx"))
    assert table(run(f"{command} ./class/ann.prx class")).equals(expected)


@pytest.mark.parametrize("expert", ["ann", "./class/ann.prx"])
def test_raters_gives_a_table_and_the_average(run, raters, folder, expert):
    expected = pfjit.raters(raters, "ann", r=1)
    for _ in range(2):  # The first average must not become a rater.
        found = table(run(f"raters class --expert {expert} -r 1 --average class/mean.prx"))
        pd.testing.assert_frame_equal(found.set_index("rater"), expected.table, check_dtype=False)
    assert (pfjit.read("class/mean.prx").to_matrix() == expected.average.to_matrix()).all()


def test_one_rater_cannot_be_resampled(run, raters):
    result = run("stability raters ann.prx")
    assert (result.exit_code, "one rater cannot" in result.stderr) == (2, True)
