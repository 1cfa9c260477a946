"""Measuring through asv. `make experiments` runs the whole pipeline."""

import signal
from dataclasses import replace

import pytest
from click.testing import CliRunner

from experiments import datasets
from experiments.__main__ import main
from experiments.reproduce import harness, setting
from experiments.reproduce.cells import Measurement
from experiments.reproduce.measure import Run
from experiments.reproduce.plans import FULL, TINY


@pytest.fixture
def _as_a_background_job():
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    yield
    signal.signal(signal.SIGINT, handler)


@pytest.mark.usefixtures("_as_a_background_job")
def test_asv_tells_times_limits_and_failures_apart():
    pytest.importorskip("asv")
    if not (harness.REPOSITORY / ".git").exists():
        pytest.skip("asv needs a git clone")
    small, large, larger = (TINY.complete("original", n) for n in (10, 1500, 1600))
    unknown = TINY.complete("no such method", 10)
    huge = TINY.complete("fast", 10**8)
    cells = [larger, unknown, huge, large, replace(small, time_limit=60)]
    results = Run(TINY, {}, cells).measure(cells, print)

    assert 0 < results[cells[-1]].seconds < 60
    assert results[cells[-1]].facts["kept"] == 9
    assert str(results[large]) == "time limit (0.2 s)"
    assert str(results[larger]) == "not run: limit hit at n=1,500"
    assert larger not in results.measured
    assert str(results[huge]) == "memory limit"
    assert str(results[unknown]) == "failed (InputError)"


def test_a_run_resumes_and_tries_failed_cells_again(monkeypatch):
    cells = [TINY.complete("mst", n) for n in range(10, 50)]
    stored, started = {}, []

    def run_batch(folder, batch, sampling_time, commit):
        folder.mkdir(parents=True)
        started.append(batch)
        if len(started) == 2:
            raise KeyboardInterrupt
        stored[folder] = [Measurement(c, "failed" if c == cells[0] else "ok") for c in batch]

    monkeypatch.setattr(harness, "run_batch", run_batch)
    monkeypatch.setattr(harness, "read_batch", lambda folder: stored.get(folder, []))
    monkeypatch.setattr(setting, "commit", lambda: "abc1234")
    with pytest.raises(KeyboardInterrupt):
        Run(TINY, {}, cells).measure(cells, print)
    results = Run(TINY, {}, cells).measure(cells, print)
    assert started[2:] == [[cells[0], *started[1]]]
    assert set(results.measured) == set(cells)


def test_other_data_plans_or_code_make_another_run(monkeypatch, tmp_path):
    cora = datasets.load("cora")
    other = replace(cora, network=datasets.random_network(70, 1609))
    monkeypatch.setattr(setting, "SUITE", tmp_path)
    names = [
        setting.fingerprint(plan, {"cora": dataset})
        for plan, dataset in [(FULL, cora), (FULL, other), (TINY, cora)]
    ]
    assert setting.fingerprint(FULL, {"cora": cora}) == names[0]
    (tmp_path / "timing.py").write_text("edited")
    assert len({*names, setting.fingerprint(FULL, {"cora": cora})}) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "figure-99"], "khabbaz-figure-7"),
        (["--time-limit", "nan"], "must be a positive number"),
        (["--quick", "--tiny"], "choose one"),
    ],
)
def test_bad_options_are_refused(arguments, message):
    outcome = CliRunner().invoke(main, ["reproduce", "--offline", *arguments])
    assert outcome.exit_code == 2
    assert message in outcome.output
