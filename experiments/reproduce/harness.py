"""Runs asv on a batch of cells, and reads its results.

Each batch has a folder of its own, because asv saves only when a run ends and would merge the
results of different runs. These folders hold machine paths, so they stay in the cache.
"""

import ast
import json
import os
import site
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

import pfjit
from experiments.datasets.sources import cache_folder
from experiments.reproduce.cells import Cell, Measurement

REPOSITORY = Path(__file__).parents[2]
SUITE = Path(__file__).with_name("suite")

_MACHINE = "reproduce"


def benchmark_of(cell: Cell) -> str:
    """Return the name of the benchmark that times a cell. A batch has only one."""
    return "time_call" if cell.task in ("prune", "paths") else "timeraw_first_call"


def run_batch(folder: Path, cells: Sequence[Cell], sampling_time: float, commit: str) -> None:
    """Time the cells, in their order, with the pfjit that this process imports."""
    folder.mkdir(parents=True)
    files = {
        "batch.json": {
            "cells": [cell.key for cell in cells],
            "sampling_time": sampling_time,
            "commit": commit,
        },
        "asv.conf.json": {
            "version": 1,
            "repo": str(REPOSITORY),
            "branches": ["HEAD"],
            "environment_type": "existing",
            "benchmark_dir": str(SUITE),
            "launch_method": "forkserver" if sys.platform == "linux" else "spawn",
        },
        ".asv-machine.json": {"version": 1, _MACHINE: {"machine": _MACHINE}},
    }
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content))

    command = [sys.executable, "-m", "asv", "run", "--python=same", "--set-commit-hash=HEAD"]
    command += [f"--machine={_MACHINE}", f"--bench={benchmark_of(cells[0])}"]
    command += ["--no-pull", "--show-stderr"]
    with (folder / "asv.log").open("wb") as log:
        # Not subprocess.run, which on Ctrl-C would kill asv before it has stopped its workers.
        subprocess.Popen(
            command,
            cwd=folder,
            env=_environment(folder),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        ).wait()
    if not _result_file(folder):
        raise ChildProcessError(f"asv saved no results; see {folder / 'asv.log'}")
    (folder / "done").touch()


def read_batch(folder: Path) -> list[Measurement]:
    """Return what a batch measured: nothing if it was interrupted."""
    path = _result_file(folder)
    if not path or not (folder / "done").exists():
        return []
    saved = json.loads(path.read_bytes())
    (values,) = saved["results"].values()
    columns = dict(zip(saved["result_columns"], values, strict=False))
    # asv's null, a failure, must stay apart from its NaN, a skip.
    table = pd.DataFrame({"key": columns["params"][0], "time": columns["result"]}, dtype=object)
    commit = json.loads((folder / "batch.json").read_bytes())["commit"]

    found = []
    for number, key, seconds in table.itertuples():
        cell, note = Cell.from_key(ast.literal_eval(key)), folder / f"note-{number}.json"
        facts = json.loads(note.read_bytes()) if note.exists() else {}
        status = facts.pop("status", "ok")
        if seconds is None:
            found.append(Measurement(cell, "failed", facts=facts, commit=commit))
        elif status != "ok":
            found.append(Measurement(cell, status, facts=facts, commit=commit))
        elif pd.notna(seconds):
            found.append(Measurement(cell, "ok", seconds, facts, commit))
    return found


def _result_file(folder: Path) -> Path | None:
    return next(folder.glob(f"results/{_MACHINE}/*-existing-*.json"), None)


def _environment(folder: Path) -> dict[str, str]:
    imports = os.pathsep.join([str(Path(pfjit.__file__).parents[1]), str(REPOSITORY)])
    data = os.environ.get("PFJIT_DATA")
    return os.environ | {
        "PFJIT_BATCH": str(folder),
        "PFJIT_CACHE": str(cache_folder()),
        "PFJIT_DATA": str(Path(data).absolute()) if data else "",
        "PFJIT_OFFLINE": "1",  # Whatever can be downloaded has been.
        "PYTHONPATH": imports,
        "ASV_PYTHONPATH": imports,
        # asv keeps its list of machines in the home folder. The user's is left alone.
        "HOME": str(folder),
        "USERPROFILE": str(folder),
        "PYTHONUSERBASE": site.getuserbase(),
    }
