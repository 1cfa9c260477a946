"""Look-ups, comparisons, verdicts and the report, on made-up measurements."""

import json
from dataclasses import replace

import pandas as pd
import pytest

import pfjit
from experiments import datasets
from experiments.reproduce import report, tables
from experiments.reproduce.cells import Measurement
from experiments.reproduce.papers import ARTIFACTS, PAPERS, cells_of
from experiments.reproduce.plans import FULL, QUICK
from experiments.reproduce.results import Results


def data_of(plan, is_synthetic=False):
    names = {name for artifact in ARTIFACTS.values() for name in artifact.networks(plan)}
    return {
        name: datasets.Dataset(
            name,
            pfjit.Network.from_edges([0, 1], [1, 2], [1, 100], similarity=name != "bay"),
            is_synthetic,
            "",
            (),
        )
        for name in names & set(datasets.NAMES)
    }


def results_of(*measurements, plan=FULL):
    return Results(plan, data_of(plan), measurements)


def searched(network, method, length, seconds=1.0, weight=5.0, **facts):
    facts = {"weights": [weight], "exact": True, "bound": weight} | facts
    return Measurement(FULL.paths(network, method, length), "ok", seconds, facts)


def pruned(cell, seconds, links="same"):
    return Measurement(cell, "ok", seconds, {"kept": 3, "links": links})


def verdict(words, *measurements):
    (claim,) = (claim for paper in PAPERS for claim in paper.claims if words in claim.text)
    return claim.judge(results_of(*measurements))


def test_a_limit_stops_only_harder_cells_of_the_same_method_and_network():
    results = results_of(Measurement(FULL.paths("cora", "dp", 5), "time_limit"))
    assert str(results[FULL.paths("cora", "dp", 5)]) == "time limit (20 s)"
    assert str(results[FULL.paths("cora", "dp", 6)]) == "not run: limit hit at ℓ=5"
    for cell in ("cora", "dp", 4, 100), ("bay", "dp", 6), ("cora", "auto", 6):
        assert results.is_pending(FULL.paths(*cell))
    assert results.is_pending(replace(FULL, time_limit=40).paths("cora", "dp", 6))


@pytest.mark.parametrize(
    ("network", "answer", "agrees"),
    [
        ("cora", {"weight": 5 + 1e-12}, True),
        ("cora", {"weight": 4.9}, False),
        ("cora", {"weights": []}, False),
        ("cora", {"weight": 4, "bound": 6, "exact": False}, True),
        ("cora", {"weights": [], "bound": 6, "exact": False}, True),
        ("cora", {"weight": 5.5, "bound": 6, "exact": False}, False),
        ("cora", {"weight": 4, "bound": 4.5, "exact": False}, False),
        ("bay", {"weight": 6, "bound": 4, "exact": False}, True),
        ("bay", {"weight": 4, "bound": 3, "exact": False}, False),
    ],
)
def test_answers_are_compared_with_the_proven_one(network, answer, agrees):
    results = results_of(searched(network, "heavypath", 4), searched(network, "auto", 4, **answer))
    assert (not results.disagreements()) == agrees


def test_different_links_refute_the_claim_of_equal_networks():
    binary, sparse = (FULL.text("2kdense", method) for method in ("binary", "sparse"))
    assert verdict("same network", pruned(binary, 1), pruned(sparse, 1))[0] == "borne out"
    assert verdict("same network", pruned(binary, 1), pruned(sparse, 1, "x"))[0] == "not borne out"


def test_nothing_is_decided_without_measurements():
    results = results_of()
    assert {claim.judge(results)[0] for paper in PAPERS for claim in paper.claims} == {"not tested"}


def test_one_slow_case_refutes_a_claim_and_one_missing_case_leaves_it_open():
    times = {"binary": 10.0, "sparse": 1.0}
    cells = [pruned(FULL.text(n, m), times[m]) for n in FULL.text_networks for m in times]
    assert verdict("on every network", *cells)[0] == "borne out"
    assert verdict("on every network", *cells[:-1])[0] == "not tested"
    outcome, evidence = verdict("on every network", *cells, replace(cells[-1], seconds=20.0))
    assert outcome == "not borne out"
    assert "5kdense_short takes 10.0 s against 20.0 s" in evidence


@pytest.mark.parametrize(("seconds", "outcome"), [(16.0, "borne out"), (4.0, "not borne out")])
def test_growth_is_an_exponent(seconds, outcome):
    small, large = (FULL.complete("original", n) for n in (250, 500))
    assert verdict("n⁴", pruned(small, 1.0), pruned(large, seconds))[0] == outcome


@pytest.mark.parametrize(
    ("status", "outcome"),
    [("ok", "borne out"), ("memory_limit", "not borne out"), ("time_limit", "not tested")],
)
def test_only_memory_refutes_the_reach_in_12_gb(status, outcome):
    bay = replace(searched("bay", "heavypath", 36), status=status)
    others = searched("cora", "heavypath", 8), searched("lastfm", "heavypath", 7)
    assert verdict("In 12 GB", bay, *others)[0] == outcome


def test_the_ratio_on_distances_uses_the_papers_scale():
    found = searched("bay", "heuristic", 4, weight=200, bound=100, exact=False)
    assert results_of().ratio(found) == pytest.approx((4 - 2) / (4 - 1))


def test_tables_escape_latex_and_align_numbers():
    table = pd.DataFrame({"Network": ["a_b"], "ℓ": ["0.5"]})
    assert tables.to_markdown(table) == "| Network | ℓ |\n| --- | --: |\n| a_b | 0.5 |\n"
    assert r"a\_b & 0.5 \\" in tables.to_latex(table, "5%")
    assert r"\caption{5\%}" in tables.to_latex(table, "5%")


def test_a_report_names_failures_and_synthetic_data(tmp_path):
    failed = [
        Measurement(cell, "failed", facts={"error": "MemoryError"}, commit="abc1234")
        for cell in cells_of(ARTIFACTS.values(), QUICK)
    ]
    results = Results(QUICK, data_of(QUICK, is_synthetic=True), failed)
    report.write(tmp_path, "run", results, ["vavpetic-table-1", "khabbaz-figure-11"])
    page = (tmp_path / "report.md").read_text("utf-8")
    assert "at commit abc1234" in page
    assert "This is a quick run" in page
    assert "Real data" not in page
    for suffix in "md", "csv", "tex":
        table = (tmp_path / f"vavpetic-table-1.{suffix}").read_text("utf-8")
        assert "failed (MemoryError)" in table
        assert "synthetic" in table


def test_a_folder_keeps_the_artifacts_of_one_run_only(tmp_path):
    def written(run, name):
        report.write(tmp_path, run, results_of(), [name])
        listed = json.loads((tmp_path / "contents.json").read_text())["exhibits"]
        assert listed == sorted(path.stem for path in tmp_path.glob("*.tex"))
        return listed

    assert written("first", "quirin-table") == ["quirin-table"]
    assert written("first", "vavpetic-table-2") == ["quirin-table", "vavpetic-table-2"]
    assert written("second", "khabbaz-table-1") == ["khabbaz-table-1"]
