from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning, Network

# Synthetic ratings of six terms.
RATINGS = dict(
    zip(
        ["s1", "s2", "s10", "teacher"],
        np.random.default_rng(0).integers(1, 10, (4, 15)),
        strict=True,
    )
)
NETWORKS = {
    name: Network.from_matrix(values, labels="abcdef", similarity=False)
    for name, values in RATINGS.items()
}
STUDENTS = {name: NETWORKS[name] for name in ("s1", "s2", "s10")}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class/old").mkdir(parents=True)
    for name, suffix in zip(NETWORKS, (".prx", ".prx.txt", ".csv", ".prx.xlsx"), strict=True):
        pfjit.write(NETWORKS[name], f"class/{name}{suffix}")
    for name in (".DS_Store", "~$teacher.prx.xlsx", "s1.prx~"):
        Path("class", name).write_bytes(b"\0\1")
    return Path("class")


def links(network, **rule):
    pruned = pfjit.pfnet(network, **rule)
    return set(zip(pruned.source, pruned.target, strict=True))


@pytest.mark.parametrize("rule", [{}, {"r": 1, "q": 2}])
@pytest.mark.parametrize("has_expert", [False, True])
def test_the_table_joins_the_single_steps(rule, has_expert):
    mean = np.mean([RATINGS[name] for name in STUDENTS], axis=0)
    standard = RATINGS["teacher"] if has_expert else mean
    found = pfjit.raters(STUDENTS, NETWORKS["teacher"] if has_expert else None, **rule)
    assert found.average.weight == pytest.approx(mean)
    assert list(found.table.index) == list(STUDENTS)
    for name, row in found.table.iterrows():
        own, wanted = links(RATINGS[name], **rule), links(standard, **rule)
        assert row["coherence"] == pfjit.coherence(RATINGS[name])
        assert row["correlation"] == pytest.approx(np.corrcoef(RATINGS[name], standard)[0, 1])
        assert (row["links"], row["common"]) == (len(own), len(own & wanted))
        assert row["similarity"] == len(own & wanted) / len(own | wanted)


def test_an_expert_among_the_raters_is_not_one_of_them(folder):
    expected, file = pfjit.raters(STUDENTS, NETWORKS["teacher"]), folder / "teacher.prx.xlsx"
    files = [folder / name for name in ("s1.prx", "s2.prx.txt", "s10.csv")]
    Path("experts").mkdir()
    for name, shift in (("a", 1), ("b", -0.5), ("c", -0.5)):
        pfjit.write(
            Network.from_matrix(RATINGS["teacher"] + shift, labels="abcdef"), f"experts/{name}.prx"
        )
    for data, expert in [
        (folder, "teacher"),
        (str(folder), file.resolve()),
        ([*files, file], str(file)),
        (iter(files), "experts"),
        (NETWORKS, NETWORKS["teacher"]),
    ]:
        found = pfjit.raters(data, expert)
        pd.testing.assert_frame_equal(found.table, expected.table)
        assert np.array_equal(found.average.to_matrix(), expected.average.to_matrix())


@pytest.mark.parametrize("only_tables", [False, True])
def test_stray_files_are_left_out_with_a_warning(folder, only_tables):
    if only_tables:
        for file in folder.glob("*.prx*"):
            file.unlink()
        for name in ("s1", "s2", "teacher"):
            pfjit.write(NETWORKS[name], folder / f"{name}.csv")
    expected = pfjit.raters(folder).table
    expected.to_csv(folder / "results.csv")
    (folder / "notes.txt").write_text("rated on\nMonday morning\n")
    (folder / "photo.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0")
    with pytest.warns(InputWarning, match="is left out") as caught:
        pd.testing.assert_frame_equal(pfjit.raters(folder).table, expected)
    assert len(caught) == 3


def test_a_broken_proximity_file_is_no_stray(folder):
    (folder / "s3.prx").write_text("data\n")
    with pytest.raises(InputError, match=r"s3\.prx"):
        pfjit.raters(folder)


def test_similarities_in_files_are_converted_once(tmp_path):
    for name in STUDENTS:
        values = " ".join(map(str, 10 - RATINGS[name]))
        (tmp_path / f"{name}.prx").write_text(f"data\nsimilarities\n6\nnote\n1\n9\nupper\n{values}")
    (tmp_path / "terms.txt").write_text("\n".join("abcdef"))
    found = pfjit.raters(tmp_path, similarity="linear")
    pd.testing.assert_frame_equal(found.table, pfjit.raters(STUDENTS).table)


def test_differing_labels_earn_one_warning():
    with pytest.warns(InputWarning, match="'expert' lacks 1") as caught:
        pfjit.raters(STUDENTS, NETWORKS["teacher"].subnetwork(list("abcde")))
    assert len(caught) == 1


def test_bad_input_is_refused(folder):
    for arguments, keywords, message in [
        ([folder / "old"], {}, "holds no files of proximities"),
        ([folder / "s1.prx", "s1"], {}, "no raters but the expert"),
        ([folder, "teachr"], {}, "teachr"),
        ([[folder, folder / "s1.prx"]], {}, "given twice"),
        ([NETWORKS["s1"]], {}, "a list or a dict"),
        ([STUDENTS], {"sheet": "x"}, "is for files"),
    ]:
        with pytest.raises(InputError, match=message):
            pfjit.raters(*arguments, **keywords)


def test_names_stay_text_in_a_notebook():
    found = pfjit.raters({"<b>": RATINGS["s1"], "average": RATINGS["s2"]})
    assert repr(found) == "<Raters: 2 raters of 6 terms>"
    assert "&lt;b&gt;" in found._repr_html_()


def test_the_published_figures_of_two_raters(data_folder):
    files = data_folder / "proximity"
    row = pfjit.raters([files / "psy.prx.xlsx"], files / "bio.prx.xlsx").table.loc["psy"]
    assert row[["coherence", "correlation"]].round(3).tolist() == [0.713, 0.937]
