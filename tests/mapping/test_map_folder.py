"""`pfjit map`, and the folder that it saves."""

import json
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import pfjit
from pfjit._cli import main
from pfjit._mapping.folder import write_folder

SETTINGS = {"program": "pfjit"}


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def writing(text, *names):
    return dict.fromkeys(names, lambda path: path.write_text(text))


def test_the_saved_command_repeats_the_map_byte_for_byte(planted_export, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = pfjit.science_map(
        planted_export, top=30, years=(2001, None), largest_component=False, title="A $b$ 'c'"
    )
    found.save("first")
    files = contents(tmp_path / "first")
    assert set(files) == {
        *("map.png", "overlay.png", "timeline.png", "bursts.png", "map.html", "map.gexf"),
        *("nodes.csv", "clusters.csv", "bursts.csv", "settings.json"),
    }
    settings = json.loads(files["settings.json"])
    assert settings["version"] == pfjit.__version__
    result = run(*shlex.split(settings["command"])[1:])
    assert result.exit_code == 0, result.output
    assert contents(tmp_path / "map") == files
    for flag in ("--kind", "--top", "--measure", "--resolution"):
        assert f"({flag}" in result.stderr
    nodes, exported = pd.read_csv("map/nodes.csv"), nx.read_gexf("map/map.gexf")
    assert nodes["cluster"].tolist() == found.nodes["cluster"].tolist()
    assert [viz["position"]["x"] for _, viz in exported.nodes("viz")] == nodes["x"].tolist()


def test_no_flag_has_two_meanings():
    flags = [flag for option in main.get_command(None, "map").params for flag in option.opts]
    assert len(flags) == len(set(flags))


def test_vectors_from_a_file(tmp_path):
    (tmp_path / "texts.txt").write_text("=On the coral reef and the sea urchin.\n\n" * 6)
    np.save(tmp_path / "x.npy", np.random.default_rng(0).random((6, 3)))
    result = run(
        "map", tmp_path / "texts.txt", "--vectors", tmp_path / "x.npy", "-o", tmp_path / "m"
    )
    assert result.exit_code == 0, result.output
    labels = pd.read_csv(tmp_path / "m/nodes.csv")["label"]
    assert len(labels) == 6
    assert not labels.str.startswith("=").any()


def test_a_pfnet_is_saved_without_a_warning(tmp_path):
    saved = pfjit.science_map(pfjit.pfnet(nx.path_graph(4))).save(tmp_path / "new/map")
    assert sorted(saved) == sorted((tmp_path / "new/map").iterdir())


def test_bad_input_leaves_nothing(planted_export, tmp_path):
    result = run("map", planted_export, "--metric", "cosine", "-o", tmp_path / "a/b")
    assert (result.exit_code, contents(tmp_path)) == (2, {})
    assert "--metric ... needs --vectors" in result.stderr
    assert "within the input" in run("map", tmp_path, "-o", tmp_path / "map").stderr


def test_only_an_earlier_map_is_replaced(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_folder(tmp_path, writing("old", "map.png", "timeline.png"), SETTINGS)
    write_folder(tmp_path, writing("new", "map.png"), SETTINGS)
    files = contents(tmp_path)
    assert files.pop("settings.json")
    assert files == {"notes.txt": b"mine", "map.png": b"new"}


@pytest.mark.parametrize("name", ["nodes.csv", "settings.json"])
def test_another_file_of_the_same_name_is_safe(planted_export, tmp_path, name):
    (tmp_path / name).write_text("[]")
    result = run("map", planted_export, "-o", tmp_path)
    assert (result.exit_code, contents(tmp_path)) == (2, {name: b"[]"})
    assert "would be lost" in result.stderr


def test_a_failure_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    def fail(_):
        raise OSError("the disk is full")

    def rename(source, target, rename=Path.rename):
        is_new = source.name == "nodes.csv" and target.parent == tmp_path
        return fail(source) if is_new else rename(source, target)

    write_folder(tmp_path, writing("old", "map.png", "nodes.csv"), SETTINGS)
    before = contents(tmp_path)
    for folder in (tmp_path, tmp_path / "new/map"):
        with pytest.raises(OSError, match="full"):
            write_folder(folder, writing("new", "map.png") | {"nodes.csv": fail}, SETTINGS)
    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(OSError, match="full"):
        write_folder(tmp_path, writing("new", "map.png", "nodes.csv"), SETTINGS)
    assert contents(tmp_path) == before
