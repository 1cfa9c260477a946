from pathlib import Path

import pytest

import pfjit

HEADER = "source,target,weight,weight_type"
NOTES = ["The oaks, an elm. Ash", "oak elm", "elm ash", "oaks ash yew", "elm, yew and oak"]


@pytest.fixture(autouse=True)
def notes(run):
    Path("notes.txt").write_text("\n".join(NOTES))
    Path("stop.txt").write_text("elm")


def test_links_go_to_standard_output_and_the_summary_to_standard_error(run):
    result = run("text notes.txt --top-links 1")
    assert result.stdout.splitlines() == [HEADER, "elm,ash,0.4,similarity"]
    assert "1 link among 5 terms in 5 documents" in result.stderr
    assert "similarities" in result.stderr


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--measure dice --min-weight 0.5", {"measure": "dice", "min_weight": 0.5}),
        ("--scope sentence --top-terms 3", {"scope": "sentence", "top_terms": 3}),
        ("--scope window --window 2", {"scope": "window", "window": 2}),
        ("--stem english --min-frequency 3", {"stem": True, "min_frequency": 3}),
        ("--stop-words none --min-count 2", {"stop_words": None, "min_count": 2}),
        ("--stop-words stop.txt", {"stop_words": ["elm"]}),
        ("--terms phrases --scope sentence", {"terms": "phrases", "scope": "sentence"}),
        ("--extra-stop-words stop.txt", {"extra_stop_words": ["elm"]}),
    ],
)
def test_flags_are_the_keywords(run, flags, keywords):
    run(f"text notes.txt -o out.net {flags}")
    written, expected = pfjit.read("out.net"), pfjit.text_network(NOTES, **keywords)
    assert written.labels == expected.labels
    assert written.to_pandas().equals(expected.to_pandas())


def test_prune_knows_that_the_weights_are_similarities(run):
    run("text notes.txt -o out.net --plot out.png")
    assert "read as similarities" in run("prune out.net").stderr
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


def test_several_files_and_columns(run):
    Path("a.csv").write_text("head,body\noak,elm\n")
    Path("b.jsonl").write_text('{"head": "oak", "body": "elm"}')
    result = run("text a.csv b.jsonl --column head --column body --measure count")
    assert result.stdout.splitlines()[1].startswith("elm,oak,2")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("text absent.txt", "cannot read absent.txt"),
        ("text triangle.csv", "with --column"),
        ("text notes.txt --window 3", "add --scope window"),
        ("text notes.txt --terms phrases --stem english", "only for --terms words"),
        ("text stop.txt --stop-words stop.txt", "--stop-words none"),
        ("text absent.txt --plot out.gif", "cannot save a picture"),
    ],
)
def test_bad_input_gives_one_message(run, line, message):
    result = run(f"{line} -o out.net")
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert message in result.stderr
    assert not Path("out.net").exists()


def test_baskets_link_the_items_that_share_them(run):
    Path("sales.csv").write_text("receipt,item\n1,tea\n1,milk\n2,tea\n2,milk\n2,jam\n")
    result = run("baskets sales.csv --basket receipt --measure count --min-count 2")
    [header, link] = result.stdout.splitlines()
    assert (header, set(link.split(","))) == (HEADER, {"tea", "milk", "2", "similarity"})
    assert "similarities" in result.stderr


@pytest.mark.parametrize("command", ["baskets", "stability baskets --resamples 2"])
@pytest.mark.parametrize(("flags", "weight"), [("", "2"), ("--basket shop", "1")])
def test_cells_are_split(run, command, flags, weight):
    Path("sales.csv").write_text("shop,item\na,tea; milk\na,milk;tea;\nb,tea\nb,\n")
    result = run(f"{command} sales.csv --split ';' --measure count {flags}")
    assert result.stdout.splitlines()[1].split(",")[:3] == ["tea", "milk", weight]


@pytest.mark.parametrize(
    ("table", "flags", "advice"),
    [
        ("basket,item\n1,tea|milk\n2,tea\n", "", "--split '|'"),
        ("basket,item\n1,tea|milk\n2,tea\n", "--split ';'", "--split '|'"),
        ("basket,item\n1,tea/milk\n2,tea\n", "", "--split"),
        ("shop,item\n1,tea;milk\n", "", "--split ';'"),
        ("FN Made up\nVR 1.0\nPT J\nTI On tea\nER\n", "", "pfjit records"),
        ("FN Made up\nVR 1.0\nPT J\nTI On tea\nER\n", "--split ';'", "pfjit records"),
    ],
)
def test_baskets_give_advice_once(run, table, flags, advice):
    Path("sales.csv").write_text(table)
    assert run(f"baskets sales.csv {flags}").stderr.count(advice) == 1
