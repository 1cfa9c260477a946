from pathlib import Path

import pytest

import pfjit

OAK, ELM, ASH = "Oak A, 1990, TREES, V1, P5", "Oak B, 1990, ATLAS", "Ash C, 1991, TREES, V2, P9"
CITED = [[OAK, ELM, ASH], [OAK, ELM], [OAK, "Some notes"]]


@pytest.fixture(autouse=True)
def export(run):
    records = [
        f"PT J\nAU Yew, D\n   Fir, E\nTI Title {i}\nDE bark; leaf {i}\nPY {2000 + i}\nCR "
        + "\n   ".join(cited)
        + f"\nUT WOS:{i}\nER\n\n"
        for i, cited in enumerate(CITED)
    ]
    Path("saved.txt").write_text(
        "FN Synthetic\nVR 1.0\n" + "".join([*records, records[0]]) + "EF\n"
    )
    Path("thesaurus.txt").write_text("label\treplace by\nleaf 0\tleaf 1\n")


def test_links_go_to_standard_output_and_the_summary_to_standard_error(run):
    result = run("records saved.txt --kind cocitation --top 2")
    assert result.stdout.splitlines()[1:] == ["Oak 1990a,Oak 1990b,2,similarity"]
    for fact in ("3 records", "1 duplicate", "7 references, 1 could not", "1 link among 2 cited"):
        assert fact in result.stderr
    assert "Warning" not in result.stderr


def test_the_result_can_be_pruned_without_a_warning(run):
    Path("net.csv").write_text(run("records saved.txt --kind cocitation --measure cosine").stdout)
    result = run("prune net.csv")
    assert result.exit_code == 0
    assert "Warning" not in result.stderr
    assert len(result.stdout.splitlines()) == 1 + 3


@pytest.mark.parametrize(
    ("flags", "kind", "keywords"),
    [
        ("--years 2001-", "cocitation", {"years": (2001, None)}),
        (
            "--years=-2001 --counting fractional",
            "coupling",
            {"years": (None, 2001), "counting": "fractional"},
        ),
        ("--years 2000", "author_cocitation", {"years": 2000}),
        ("--slice-years 1 --top 2", "source_cocitation", {"slice_years": 1, "top": 2}),
        ("--thesaurus thesaurus.txt", "keywords", {"thesaurus": {"leaf 0": "leaf 1"}}),
        ("--measure inclusion", "coauthorship", {"measure": "inclusion"}),
    ],
)
def test_flags_are_the_keywords(run, flags, kind, keywords):
    assert run(f"records saved.txt --kind {kind} {flags} -o net.graphml").exit_code == 0
    with pytest.warns(pfjit.InputWarning, match="1 duplicate"):
        expected = pfjit.record_network("saved.txt", kind, **keywords)
    written = pfjit.read("net.graphml")
    assert written.labels == expected.labels
    assert written.weight.tolist() == expected.weight.tolist()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--kind keywords --years soon", "2010-2020"),
        ("--kind keywords --years 1980-1990", "--years ... between 2000 and 2002"),
        ("--kind keywords --thesaurus saved.txt", "'replace by'"),
        ("--kind citation", "use --kind cocitation"),
    ],
)
def test_bad_input_gets_a_message(run, flags, message):
    result = run(f"records saved.txt {flags}")
    assert result.exit_code == 2
    assert message in result.stderr
