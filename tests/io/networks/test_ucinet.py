import pytest

import pfjit

BOTH_WAYS = ["ab1", "ac2", "bc3"]
ABC = "labels: a, b, c/"


def dl(text):
    return "DL " + text.replace("/", "\n")


@pytest.mark.parametrize(
    ("content", "directed", "expected"),
    [
        (f"n=3 {ABC}data:/0 1 2 1 0/3,2,3,0", False, BOTH_WAYS),
        (f"N = 3, FORMAT = FULLMATRIX DIAGONAL ABSENT/{ABC}DATA:/1 2/1 3/2 3", False, BOTH_WAYS),
        (f"n 3 format=lowerhalf {ABC}data: 0/1 0/2 3 0", False, BOTH_WAYS),
        (f"n=3 format=uh diagonal=absent {ABC}data:/1 2/3", False, BOTH_WAYS),
        (
            "nr=3 nc=3 row labels:/a b c/column labels:/a b c/data:/0 1 2/1 0 3/2 3 0",
            False,
            BOTH_WAYS,
        ),
        ("n=3 labels embedded data:/a b c/c 2 3 0/A 0 1 2/b 1 0 3", False, BOTH_WAYS),
        ("n=2 labels: formation, n data:/0 4 0 0", True, ["formationn4"]),
        ("n=2 format=edgelist1 labels embedded data:/a A", True, ["aA1"]),
        ("n=2 row labels embedded data:/a 0 4/b 0 0", True, ["ab4"]),
        (f"n=3 format=edgelist1 {ABC}data:/1 2 0.5/3 1", True, ["ab0.5", "ca1"]),
        ('n=3 format=el1 labels embedded: data:/"x, y" b 2/b "x, y" 3', True, ["x, yb2", "bx, y3"]),
        ("n=3 format=nodelist1 labels embedded data:/a b c/c a", True, ["ab1", "ac1", "ca1"]),
        (f"n=3 format=nodelist1b {ABC}data:/2 2 3/0/1 1", True, ["ab1", "ac1", "ca1"]),
        ("nr=1 nc=2 row labels: a col labels: x y data: 0 4", False, ["ay4"]),
        ("nr=2 nc=2 labels embedded data:/x y/a 0 4/b 5 0", False, ["ay4", "bx5"]),
        ("nr=2 nc=2 format=edgelist2 data:/1 1 4", False, ["134"]),
        ("nr=1 nc=2 format=nodelist2 labels embedded data:/a a y", False, ["aa1", "ay1"]),
    ],
)
def test_formats(read, links, content, directed, expected):
    net = read(dl(content), "a.dl")
    assert net.directed == directed
    assert [f"{source}{target}{weight:g}" for source, target, weight in links(net)] == expected


@pytest.mark.parametrize("data", ["data: 0 1 0 0/0 0 2 0", "format=edgelist1 data:/1 2/!/2 1 2/!"])
def test_several_matrices_are_relations(read, links, data):
    net = read(dl(f"n=2 nm=2 matrix labels: work,play/{data}"), "a.dl")
    assert links(net) == [("1", "2", 1), ("2", "1", 2)]
    assert net.link_attributes["relation"].tolist() == ["work", "play"]


def test_decimal_commas(read):
    content = dl("n=2 format=edgelist1 data:/1 2 0,5")
    assert read(content, "a.dl", decimal=",").weight.tolist() == [0.5]
    with pytest.raises(pfjit.InputError, match=r"line 2: .*decimal=','"):
        read(content, "a.dl")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("n=2 data:/0 1 1", "calls for 4 cells, but there are 3"),
        ("n=2 format=edgelist1 data:/1 3", "line 2: node '3' is out of range"),
        ("n=2 format=edgelist1 labels embedded data:/a b/b c", "line 3: 'c' is one more"),
        ("n=2 labels embedded data:/a b/a 0 1/a 1 0", "line 4: the row 'a' comes twice"),
        ("n=2 nm=2 format=edgelist1 data:/1 2", "declares 2 lists"),
        ("n=2 format=nodelist1b data:/2 2/0", "line 2: .* number of neighbours"),
        ("n=2 format=blockmatrix data:", "cannot read the format 'blockmatrix'"),
        ("n=2 labels: New York, Paris data: 0 1 1 0", "3 labels for 2 nodes"),
        ("n=2/0 1 1 0", "line 2: cannot read '0'"),
        ("n=2 labels: a b", "no 'DATA:'"),
        ("data: 1", "needs N"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(dl(content), "a.dl")
