import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

from pfjit import InputError, Network
from pfjit._viz import check_picture_path, save_before_after, save_network
from pfjit._viz.figures.before_after import plot_before_after

TRIANGLE = Network.from_edges([0, 1, 2], [1, 2, 0], [1, 2, 3], labels=["$x$", "<b>", "a--b"])
PRUNED = Network.from_edges([0, 1], [1, 2], [1, 2], labels=TRIANGLE.labels)


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_suffix_chooses_the_format(tmp_path, name, start):
    save_network(TRIANGLE, tmp_path / name, title="Three")
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "message"), [("a.jpg", r"\.png, \.svg or \.pdf"), ("gone/a.png", "does not exist")]
)
def test_bad_paths(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        check_picture_path(tmp_path / name)


def test_checking_a_path_loads_nothing_heavy():
    script = (
        "import sys; from pfjit._viz import check_picture_path; check_picture_path('a.png');"
        "assert not {'matplotlib', 'numba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    "save",
    [
        lambda path: save_network(TRIANGLE, path),
        lambda path: save_before_after(TRIANGLE, PRUNED, path, ("Before", "After")),
    ],
)
def test_a_failed_save_leaves_the_earlier_file(tmp_path, monkeypatch, save):
    def fail_midway(figure, stream, **options):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.png"
    save(path)
    earlier = path.read_bytes()
    monkeypatch.setattr(Figure, "savefig", fail_midway)
    with pytest.raises(OSError, match="No space"):
        save(path)
    assert path.read_bytes() == earlier
    assert list(tmp_path.iterdir()) == [path]


def test_both_panels_put_each_node_at_the_same_place():
    figure = Figure((12, 5))
    plot_before_after(TRIANGLE, PRUNED, axes=figure.subplots(1, 2), titles=("Before", "After"))
    before, after = ({text.get_text(): text.xy for text in ax.texts} for ax in figure.axes)
    assert before == after
    assert len(np.unique(list(after.values()), axis=0)) == 3
    assert [len(ax.collections[0].get_segments()) for ax in figure.axes] == [3, 2]
    assert [ax.get_title() for ax in figure.axes] == ["Before", "After"]


def test_panels_need_the_same_nodes(tmp_path):
    with pytest.raises(InputError, match="same nodes"):
        save_before_after(TRIANGLE, Network.from_edges([0], [1]), tmp_path / "a.png", ("", ""))
