from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("flags", "rows"),
    [
        ("-k 2", ["1,10,a,c,b", "2,9,b,a,c"]),
        ("--lightest --method heavypath --lazy --no-strategy", ["1,7,a,b,c"]),
        ("--start c --end a", ["1,7,c,b,a"]),
        ("--aggregate product", ["1,24,a,c,b"]),
        ("-k 3 --max-overlap 2 --time-limit inf", ["1,10,a,c,b"]),
    ],
)
def test_paths_go_to_standard_output(run, flags, rows):
    result = run(f"paths triangle.csv --length 2 {flags}")
    assert result.stdout.split() == ["rank,weight,node1,node2,node3", *rows]
    assert "proven optimal" in result.stderr
    assert ("as distances" if "lightest" in flags else "as similarities") in result.stderr


def test_paths_go_to_a_file_and_a_picture_with_labels_as_text(run):
    Path("songs.csv").write_text("source,target,weight\n=1+1,$x$,2\n")
    result = run("paths songs.csv -l 1 -o best.tsv --plot best.svg")
    assert (result.exit_code, result.stdout) == (0, "")
    assert Path("best.tsv").read_text().splitlines()[1] == "1\t2\t'=1+1\t$x$"
    assert "<svg" in Path("best.svg").read_text()


def test_the_summary_names_the_columns_used_once(run):
    summary = run("paths triangle.csv -l 2").stderr
    assert summary.count("from column 'source' to 'target', and the weights are in 'weight'") == 1


def test_the_summary_says_that_correlations_lost_their_signs(run):
    Path("signed.csv").write_text("source,target,weight\na,b,-0.5\nb,c,0.25\n")
    result = run("paths signed.csv -l 2 --similarity=absolute")
    assert result.stdout.split()[1] == "1,0.75,a,b,c"
    assert "without their signs" in result.stderr


def test_no_path_is_an_answer(run):
    result = run("paths triangle.csv -l 3")
    assert (result.exit_code, result.stdout) == (0, "rank,weight,node1,node2,node3,node4\n")
    assert "there is none" in result.stderr


def test_a_huge_length_or_k_is_answered(run):
    result = run("paths triangle.csv -l 10000000000 --plot none.svg")
    assert (result.exit_code, result.stdout) == (0, "rank,weight\n")
    assert "0 heavy paths of 10,000,000,000 links; there is none" in result.stderr
    assert len(run(f"paths triangle.csv -l 2 -k {10**30}").stdout.split()) == 4


@pytest.mark.parametrize(
    ("weights", "k", "verdict"),
    [
        ((8, 2, 1, 7), 1, "10 (not proven; the bound is 15)"),
        ((8, 2, 1, 7), 2, "10 (no rank is proven; the bound is 15)"),
        ((8, 2, 1, 2.0000000001), 1, "10 (not proven; the bound is 10.0000000001)"),
        ((8, 7, 1, 2), 1, "15 (proven optimal)"),
        ((8, 7, 1, 2), 2, "15 (only rank 1 is proven)"),
        ((8, 8, 8, 2), 2, "16 (all ranks proven optimal)"),
        ((8, 8, 8, 2), 3, "16 (ranks 1 to 2 are proven, but there may be more paths)"),
    ],
)
def test_the_summary_says_which_ranks_are_proven(run, weights, k, verdict):
    Path("chain.csv").write_text(
        "source,target,weight\na,b,{}\nb,c,{}\nc,d,{}\nx,y,{}".format(*weights)
    )
    assert (
        f"The best weighs {verdict}." in run(f"paths chain.csv -l 2 -k {k} --method greedy").stderr
    )


def test_a_number_names_a_node_whose_label_repeats(run):
    Path("twins.net").write_text('*Vertices 3\n1 "a"\n2 "b"\n3 "a"\n*Edges\n1 2 5\n2 3 1\n')
    assert "such as 0 or 2" in run("paths twins.net -l 1 --start a").stderr
    assert run("paths twins.net -l 1 --start 2").stdout.split()[1] == "1,1,a,b"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-l 0", "length must be a whole number of at least 1"),
        ("-l 2 -k 0", "k must be"),
        ("-l 2 --start 0", "--start 0 is not a node"),
        ("-l 2 --method dfs --max-overlap 1", "--max-overlap 1 does not apply to --method dfs"),
        ("-l 2 -o best.net", ".csv or .tsv"),
    ],
)
def test_bad_requests_give_one_line(run, flags, message):
    result = run(f"paths triangle.csv {flags}")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
