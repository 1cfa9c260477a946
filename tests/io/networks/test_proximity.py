import math

import pytest

import pfjit

SQUARE = [[0, 1, 2, 3], [1, 0, 4, 0], [2, 4, 0, math.inf], [3, 0, math.inf, 0]]


def prx(body, kind="distances", n=4, least=0, greatest=9):
    return f"DATA: x\n\n{kind}\n{n} terms\nnote\nmin {least}\n{greatest} max\n{body}".replace(
        "/", "\n"
    )


@pytest.mark.parametrize(
    "body",
    [
        "lower triangle:/1/2 4/3 0 99",
        "UPPER/1 2 3 4 0 -1",
        "matrix/9 1 2 3/1 9 4 0/2 4 9 10/3 0 10 9",
        "list/7 pairs/symmetric/1 2 1/2 1 1/3 1 2/1 4 3/2 3 4/2 4 0/3 4 12",
    ],
)
def test_shapes_keep_zeros_and_drop_what_is_out_of_range(read, body):
    net = read(prx(body), "a.txt")
    assert (net.to_matrix().tolist(), net.directed, net.similarity) == (SQUARE, False, False)


@pytest.mark.parametrize(
    "body", ["matrix/0 3/-1 0", "list/1/nonsymmetric/1 2 3", "list/1/asymmetric/1 2 3"]
)
def test_direction(read, links, body):
    net = read(prx(body, n=2), "a.prx")
    assert (links(net), net.directed) == ([("1", "2", 3)], True)


@pytest.mark.parametrize(
    ("metric", "distance"),
    [
        ("euclidean", 20**0.5),
        ("city block", 6),
        ("dominance", 4),
        ("hamming", 1),
        ("cosine", 0.4),
        ("standard euclid", 0.8**0.5),
    ],
)
def test_vectors(read, metric, distance):
    net = read(prx(f"coordinates/2 dimensions/{metric}/3 4/1 0", n=2), "a.prx")
    assert net.weight.tolist() == pytest.approx([distance])
    assert net.node_attributes["x"].tolist() == [3, 1]


def test_similarities_are_converted_by_the_range_in_the_header(read):
    content = prx("lower/6/4 6", "similarity", n=3, least=0, greatest=7)
    for options in ({}, {"similarity": "linear"}):
        net = read(content, "a.prx", **options)
        assert (net.weight.tolist(), net.similarity) == ([1, 3, 1], False)
    # By the range of the values, the distances would be 4, 6 and 4, and all three would stay.
    assert pfjit.pfnet(net, r=1, method="original").n_links == 2
    net = read(content, "a.prx", similarity=True)
    assert (net.weight.tolist(), net.similarity) == ([6, 4, 6], True)


@pytest.mark.parametrize("name", ["a.trm.txt", "a.trm", "terms.txt"])
def test_terms_are_found_by_name(read, tmp_path, name):
    (tmp_path / name).write_bytes("old oak \r\n\r\ncafé\r\n".encode("cp1252"))
    assert read(prx("lower/1", n=2), "a.1.prx.txt").labels == ("old oak", "café")
    assert read(prx("lower/1", n=2), "b.prx", nodes=tmp_path / name).labels == ("old oak", "café")
    with (pytest.warns if name == "terms.txt" else pytest.raises)(
        pfjit.InputWarning if name == "terms.txt" else pfjit.InputError,
        match="2 terms, but .* has 3",
    ):
        read(prx("lower/1 2 3", n=3), "a.prx")


@pytest.mark.parametrize("header", ["", "Row,1,2,3,4\n", ",1,2,3,4\n"])
def test_a_table_of_distances(read, header):
    net = read(header + "1,0,1,2,3\n2,1,0,4,0\n3,2,4,0,?\n4,3,0,,0", "a.prx.csv")
    assert (net.to_matrix().tolist(), net.similarity) == (SQUARE, False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (prx("lower/1 2 3"), "line 8: 'lower' calls for 6 values, but there are 3"),
        (prx("list/2/symmetric/1 2 3"), "calls for 6 values, but there are 3"),
        (prx("list/1/symmetric/1 5 3"), "line 11: node '5' is out of range"),
        (prx("list/1"), "cut short"),
        (prx("round/1"), "line 8: 'round' is none of the shapes"),
        (prx("lower/x", n=2), "line 9: the matrix cell 'x'"),
        (prx("lower/1", n=2, least=10), "line 7: the maximum"),
        (prx("coord/1/cosine/1/0", n=2), "line 12: .* no direction"),
        ("data\ndistances", "expected seven lines"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.prx")


def test_a_header_is_never_taken_for_a_row(read):
    with pytest.raises(pfjit.InputError, match="2 rows but 3 column labels"):
        read(",a,b,remarks\na,0,1,x\nb,1,0,y", "a.prx.csv")


def test_every_real_file_opens(data_folder):
    paths = list((data_folder / "proximity").glob("*.prx*"))
    assert len(paths) >= 13
    for path in paths:
        net = pfjit.read(path)
        assert (net.directed, net.similarity) == (path.name.startswith("assoc"), False)
        assert net.n_links >= net.n_nodes > 5
        assert not any(label.isdigit() for label in net.labels)


def test_published_counts(data_folder):
    def kept(name, q=None):
        net = pfjit.pfnet(pfjit.read(data_folder / "proximity" / name), q=q)
        return set(zip(net.source.tolist(), net.target.tolist(), strict=True))

    psy, bio = kept("psy.prx.xlsx", 3), kept("bio.prx.xlsx", 5)
    assert (len(psy), len(bio), len(psy & bio)) == (28, 27, 14)
    assert kept("psycsv.prx.csv", 3) == kept("psynct.prx.xlsx", 3) == psy
    assert (len(kept("aviation.prx.txt")), len(kept("assoc.prx.xlsx"))) == (21, 24)
