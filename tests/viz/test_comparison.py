import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import pfjit
from pfjit import InputError, InputWarning, Network
from pfjit._viz import save_comparison

CHAIN = Network.from_edges([0, 1], [1, 2], labels="abc")


def compared(a, b, **keywords):
    """Return for each panel the links under each key of its legend, and its labels' places."""
    panels = []
    for ax in pfjit.plot_comparison(a, b, axes=Figure((12, 5)).subplots(1, 2), **keywords):
        at, lines, legend = (
            {t.xy: t.get_text() for t in ax.texts},
            ax.collections[0],
            ax.get_legend(),
        )
        links = [
            "".join(sorted(at[tuple(line[end])] for end in (0, -1)))
            for line in lines.get_segments()
        ]
        inks = dict(zip(links, map(to_hex, lines.get_colors()), strict=True))
        keys = zip(legend.get_texts(), legend.legend_handles, strict=True)
        by_key = {
            text.get_text(): {link for link in links if inks[link] == to_hex(key.get_color())}
            for text, key in keys
        }
        panels.append((by_key, at))
    return panels


def test_nodes_are_matched_by_label_and_differences_are_in_colour():
    other = Network.from_edges([3, 1, 0], [2, 3, 1], labels="dcba")
    with pytest.warns(InputWarning, match="labels differ"):
        (left, left_places), (right, right_places) = compared(CHAIN, other)
    assert left == {"1 link in both": {"ab"}, "1 only here": {"bc"}, "1 node absent": set()}
    assert right == {"1 link in both": {"ab"}, "2 only here": {"ac", "cd"}}
    assert left_places == right_places


def test_against_arcs_a_link_counts_both_ways():
    (left, _), (right, _) = compared(
        CHAIN,
        Network.from_edges([1], [0], labels="abc", directed=True),
        positions=[(0, 0), (1, 0), (1, 1)],
    )
    assert list(left) == ["1 link in both", "3 only here"]
    assert list(right) == ["1 link in both", "0 only here"]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"titles": "ab"}, "two texts"),
        ({"axes": [None]}, "two matplotlib Axes"),
        ({"positions": "file"}, "no coordinates"),
    ],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.plot_comparison(CHAIN, CHAIN, **keywords)


def test_saving(tmp_path):
    save_comparison(CHAIN, CHAIN, tmp_path / "both.svg", ("$expert^$", "novice"))
    assert "$expert^$" in (tmp_path / "both.svg").read_text()
