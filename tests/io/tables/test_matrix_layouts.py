"""Matrices as R, pandas, spreadsheets, PHYLIP and mothur write them. All data are made up."""

import io
import re
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pfjit
from pfjit import InputError, InputWarning, Network
from pfjit._io.core.options import Options
from pfjit._io.core.source import open_source
from pfjit._io.networks import phylip

SQUARE = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
NAMES = ["red oak", "2nd elm", "ash-tree", "if"]


def table(top, side=None, delimiter=",", cells=SQUARE):
    rows = [[side[k], *row] if side else row for k, row in enumerate(cells)]
    return "\n".join([top, *(delimiter.join(map(str, row)) for row in rows)])


def lines(content):
    return content.replace("/", "\n")


def as_workbook(content):
    book = openpyxl.Workbook()
    for line in content.splitlines():
        cells = line.replace('"', "").split(",")
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in cells])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def assert_square(net, labels):
    assert (list(map(str, net.labels)), net.directed) == (list(labels), False)
    assert net.to_matrix().tolist() == SQUARE


@pytest.fixture(params=["csv", "xlsx", "indexed frame", "plain frame", "polars"])
def load(request, tmp_path):
    """Load a CSV text by one of the ways in which a labelled matrix can arrive."""

    def load(content, **options):
        if request.param in ("csv", "xlsx"):
            path = tmp_path / f"matrix.{request.param}"
            path.write_bytes(content.encode() if request.param == "csv" else as_workbook(content))
            return pfjit.read(path, **options)
        if request.param == "polars":
            frame = pytest.importorskip("polars").read_csv(content.encode())
        else:
            index = 0 if request.param == "indexed frame" else None
            frame = pd.read_csv(io.StringIO(content), index_col=index)
        return (Network.from_matrix if options else Network.from_pandas)(frame, **options)

    return load


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (table('"","X1","X2","X3","X4"', "1234"), "1234"),
        (table(",X10,X20,X30,X40", [10, 20, 30, 40]), ["10", "20", "30", "40"]),
        (table(",V1,V2,V3,V4", "1234"), "1234"),
        (table(",V1,V2,V3,V4", "abcd"), "abcd"),
        (table(",0,1,2,3", "abcd"), "abcd"),
        (table("name,0,1,2,3", "abcd"), "abcd"),
        (table(",red.oak,X2nd.elm,ash.tree,if.", NAMES), NAMES),
        (table("tree,red_oak,x2nd_elm,ash_tree,if", NAMES), NAMES),
        (table(",a,b,a.1,c", "abac"), "abac"),
        (lines(",d.d,a.a,b,c/a a,3,0,1,2/b,5,1,0,4/c,6,2,4,0/d d,0,3,5,6"), ["a a", *"bc", "d d"]),
        (lines(",a,b,c/b,1,,/c,2,4,/d,3,5,6"), "abcd"),
        (lines(",1,2,3/2,1,,/3,2,4,/4,3,5,6"), "1234"),
        (lines("from,b,c,d/a,1,2,3/b,,4,5/c,,,6"), "abcd"),
        (table(",a,b,c,Total", [*"abc", "Total"]), [*"abc", "Total"]),
        (table(",All,b,c,d", ["All", *"bcd"]), ["All", *"bcd"]),
    ],
)
def test_labels_are_matched(load, content, labels):
    assert_square(load(content), labels)


def with_margins(name, summary=np.sum):
    cells = np.array(SQUARE)
    cells = [[*row, summary(row)] for row in cells] + [[*summary(cells, 0), summary(cells)]]
    return table(f"source,a,b,c,d,{name}", [*"abcd", name], cells=cells)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *((with_margins(name), name) for name in ("Total", "All", "Sum", "Grand Total")),
        (with_margins("All", np.mean), "All"),
        (table(",a,b,c,d,Total", "abcd", cells=[[*row, sum(row)] for row in SQUARE]), "Total"),
        (table(",a,b,c,d", "abcd") + "\nTotal,6,10,12,14", "row 'Total'"),
        (table(",a,b,c,d,notes", "abcd", cells=[[*row, "seen"] for row in SQUARE]), "'notes'"),
        (table(",V1,V2,V3,V4,notes", "abcd", cells=[[*row, "seen"] for row in SQUARE]), "'notes'"),
        (table("id,kind,a,b,c,d", "abcd", cells=[["tree", *row] for row in SQUARE]), "'kind'"),
        (table(",a,b,c,d", "abcd") + "\nSource: a survey,,,,", "row 'Source: a survey'"),
    ],
)
def test_margins_and_remarks_are_left_out(load, content, message):
    with pytest.warns(InputWarning, match=message):
        assert_square(load(content), "abcd")


@pytest.mark.parametrize("aggregate", ["sum", "mean", "max"])
def test_pandas_pivot_tables(aggregate, links):
    rows = [
        ("a", "b", 1),
        ("a", "b", 5),
        ("a", "c", 2),
        ("b", "c", 7),
        ("c", "a", 4),
        ("d", "a", 9),
    ]
    frame = pd.DataFrame(rows, columns=["s", "t", "w"])
    pivot = frame.pivot_table(["w"], "s", "t", aggregate, margins=True)
    with pytest.warns(InputWarning) as caught:
        net = Network.from_pandas(pivot.droplevel(0, axis=1))
    assert ["'All'" in str(w.message) or "'d'" in str(w.message) for w in caught] == [True, True]
    expected = frame.groupby(["s", "t"]).w.agg(aggregate)
    assert links(net) == [(*ends, weight) for ends, weight in expected.items()]
    with pytest.warns(InputWarning):
        assert links(Network.from_pandas(pivot)) == links(net)


def test_a_doubtful_total_stays_with_a_warning(load):
    with pytest.warns(InputWarning, match="'Total' is read as a node"):
        assert load(lines(",a,b,Total/a,0,2,9/b,3,0,4/Total,8,5,30")).n_nodes == 3


def test_the_advised_matches_work(load, links):
    content = table(",w,x,y,z", "abcd")
    with pytest.raises(InputError, match="match='position'"):
        load(content)
    assert_square(load(content, match="position"), "abcd")

    content = lines(",b,c,d,e,f/a,1,,,,2/b,,3,,,/c,4,,,,/d,,,,5,")
    with pytest.raises(InputError, match="match='label'"):
        load(content, zeros="missing")
    with pytest.warns(InputWarning, match="only a row or only a column for 3 nodes"):
        net = load(content, match="label")
    assert links(net) == [("a", "b", 1), ("a", "f", 2), ("b", "c", 3), ("c", "b", 4), ("d", "e", 5)]


def test_numbered_columns_over_cells_that_do_not_bear_them_out(load):
    content = table(",V1,V2,V3,V4", "abcd", cells=np.arange(16).reshape(4, 4))
    with pytest.warns(InputWarning, match="match='position'"):
        guessed = load(content)
    assert (load(content, match="position").to_matrix() == guessed.to_matrix()).all()


@pytest.mark.parametrize(
    ("corner", "meaning"),
    [("weights: similarity", True), ("weights: distance", False)],
)
@pytest.mark.parametrize("labels", ["abcd", "1234", "0123"])
def test_the_corner_gives_the_meaning(load, corner, meaning, labels):
    net = load(table(",".join([corner, *labels]), labels))
    assert_square(net, labels)
    assert net.similarity is meaning
    net = load(lines(f"{corner},1,2/1,,3/2,3,"))
    assert (net.n_nodes, net.weight.tolist(), net.similarity) == (2, [3], meaning)


@pytest.mark.parametrize("content", [",a,b", ",a,b,c", ",a,b,c,d,e", "weights: distance,a,b"])
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_a_header_with_no_rows(read, content, name):
    with pytest.raises(InputError, match="no rows follow the header"):
        read(content if name == "a.csv" else as_workbook(content), name)


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (table('"X1" "X2" "X3" "X4"', ['"1"', '"2"', '"3"', '"4"'], " "), "1234"),
        (table("V1\tV2\tV3\tV4", "abcd", "\t"), "abcd"),
        (table("red.oak,X2nd.elm,ash.tree,if.", NAMES), NAMES),
        (table("0,1,2,3"), "0123"),
        (table("1,2,3,4"), "1234"),
        (table("V1,V2,V3,V4"), ["V1", "V2", "V3", "V4"]),
        (table(",a,b,c,d", "1234"), "abcd"),
        (table(",0,1,2,3", "1234"), "1234"),
        (lines("    a b c/b 1    /c 2 4  /d 3 5 6"), "abcd"),
        (lines("  1 2 3/2 1    /3 2 4  /4 3 5 6"), "1234"),
        (lines('"","a","b","c"/"b",1,NA,NA/"c",2,4,NA/"d",3,5,6'), "abcd"),
        (lines("0/1,0/2,4,0/3,5,6,0"), "1234"),
        (lines("0/1 0.0/2 4 0/3 5 6 0"), "1234"),
        (lines("0,,,/1,0,,/2,4,0,/3,5,6,0"), "1234"),
        (lines("1/2\t4/3\t5\t6"), "1234"),
        (lines("1,2,3/4,5/6"), "1234"),
        (lines("0,1,2,3/0,4,5/0,6/0"), "1234"),
        (lines("a,b,c,d/1/2,4/3,5,6"), "abcd"),
        (lines("a,b,c,d/1,2,3/4,5/6"), "abcd"),
        (lines("a,b,c,d/0/1,0/2,4,0/3,5,6,0"), "abcd"),
        (lines("Distances/0/1,0/2,4,0/3,5,6,0"), "1234"),
        (lines("a/b,1/c,2,4/d,3,5,6"), "abcd"),
        (lines("a,1,2,3/b,4,5/c,6/d"), "abcd"),
    ],
)
def test_layouts_of_text(read, content, labels):
    assert_square(read(content, "matrix.txt"), labels)


@pytest.mark.parametrize(
    "content",
    [
        table("a,b,c,d,notes", cells=[[*row, "seen"] for row in SQUARE]),
        table("", "abcd", cells=[[*row, "seen"] for row in SQUARE]),
        lines(",a,b,c,d,notes/a,0,,,,seen/b,1,0/c,2,4,0/d,3,5,6,0,twice"),
        lines(",a,b,c,d/a,0,1,2,3,seen/b,1,0,4,5/c,2,4,0,6/d,3,5,6,0"),
        table(",a,b,c,d\n,-,-,-,-", "abcd"),
        ",km,km,km,km\n" + table("to,a,b,c,d\nfrom,,,,", "abcd"),
    ],
)
def test_remarks_in_text(read, content):
    with pytest.warns(InputWarning, match="remarks"):
        assert_square(read(content), "abcd")


def test_a_pivot_table_of_directed_links(load, links):
    arcs = [(f"n{k:02}", f"n{k + step:02}", k + step) for k in range(8) for step in range(1, 30, 2)]
    frame = pd.DataFrame(arcs, columns=["source", "target", "km"])
    content = frame.pivot_table("km", "source", "target", "sum", margins=True).to_csv()
    with pytest.warns(InputWarning, match="margins|only a row"):
        assert links(load(content)) == arcs


def test_an_excel_pivot_table(read):
    content = "Sum of km,Column Labels\n" + with_margins("Grand Total")
    with pytest.warns(InputWarning, match="Grand Total"):
        assert_square(read(as_workbook(content.replace("source", "Row Labels")), "a.xlsx"), "abcd")


def test_a_triangle_that_may_have_numbers_as_labels(read):
    content = lines("1/2,9/3,2,4/4,3,5,6")
    with pytest.warns(InputWarning, match="repeat them on top"):
        assert read(content).n_nodes == 5
    assert read(",1,2,3,4\n" + content).weight.tolist() == [9, 2, 3, 4, 5, 6]


def test_numbered_links_in_a_square_are_not_guessed_to_be_a_matrix(read):
    content = lines(",u,v,km/0,5,2,1/1,4,4,1/2,4,1,1")
    with pytest.raises(InputError, match="layout='edges'"):
        read(content)
    assert read(content, layout="edges").n_links == 3


def test_a_triangle_that_may_have_a_diagonal(read):
    with pytest.warns(InputWarning, match="add a row of labels"):
        assert read(lines("9/1,8/2,3,7")).n_nodes == 4
    assert read(lines("a,b,c/9/1,8/2,3,7")).to_matrix().diagonal().tolist() == [9, 8, 7]


@pytest.mark.parametrize(
    "content",
    ["1,2,3/3,4,5/4,1,2/2,4,1", "a,b,1/b,c,2/c,d,3", "a,b/b,c/c,d", "a,b,1/b,a,2", "1,2/2,3/3,4"],
)
def test_short_lists_of_links_are_no_matrices(read, content):
    with warnings.catch_warnings(action="ignore"):
        assert read(lines(content), directed=True).n_links == content.count("/") + 1


@pytest.fixture
def read_phylip(tmp_path):
    def read_phylip(content):
        (path := tmp_path / "outfile").write_text(lines(content))
        source = open_source(path, None)
        assert phylip.holds(source.text)
        return phylip.read(source, Options())

    return read_phylip


@pytest.mark.parametrize(
    "columns",
    [
        lambda i: slice(4),
        lambda i: slice(i),
        lambda i: slice(i + 1),
        lambda i: slice(i + 1, 4),
        lambda i: slice(i, 4),
    ],
    ids=["square", "lower", "lower with diagonal", "upper", "upper with diagonal"],
)
@pytest.mark.parametrize(
    ("names", "form"),
    [
        (["oak", "a_very_long_name_indeed", "7", "nan"], "{}\t"),
        (["Homo sapiens", "E. coli", "ash", "fir"], "{} "),
        (["Chimpanzee", "Salmo gair", "Sample 1", "Sample 2"], "{:10}"),
        (["Sample 1", "Sample 2", "Sample 3", "Sample 4"], "{:10} "),
        (["1", "2", "3", "4"], "{:10} "),
    ],
)
@pytest.mark.parametrize("wrapped", [False, True])
def test_phylip(read_phylip, columns, names, form, wrapped):
    rows = ["    4"]
    for i, name in enumerate(names):
        cells = [f"{cell:.4f}" for cell in SQUARE[i][columns(i)]]
        rest = ("/ " if wrapped else " ") + " ".join(cells[2:]) if cells[2:] else ""
        rows.append(form.format(name) + " ".join(cells[:2]) + rest)
    net = read_phylip("/".join(rows))
    assert_square(net, names)
    assert net.similarity is False


def test_phylip_zeros_are_links_and_minus_one_is_none(read_phylip, links):
    with pytest.warns(InputWarning, match="-1 marks"):
        assert links(read_phylip("3/a/b 0/c -1.0000 2")) == [("a", "b", 0), ("b", "c", 2)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("5/a/b 1/c 2 4/d 3 5 6", "declares 5 rows, but there are 4"),
        ("3/a/b 1/c 2 4/d 3 5 6", "line 5: the first line declares 3 rows"),
        ("4/a/b 1/c 2 4/d 3 5", "line 5: the row 'd 3 5' does not fit"),
        ("3/a/b 1/c 2 4/3/a/b 1/c 2 4", "line 5: a second matrix"),
    ],
)
def test_phylip_faults(read_phylip, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_phylip(content)


@pytest.mark.parametrize(
    "content", ["3/1 2 5/2 3 4/1 3 2", "2/a b 5/b c 4", "3/1 2/2 3/3 1", "3/2 4/3 5 6", "2/1 2/2 3"]
)
def test_a_count_above_links_is_not_phylip(tmp_path, content):
    (path := tmp_path / "links.txt").write_text(lines(content))
    assert not phylip.holds(open_source(path, None).text)


@pytest.mark.parametrize(
    ("top", "side", "labels"),
    [
        ("[,1] [,2] [,3]", ("[1,]", "[2,]", "[3,]"), ("[1,]", "[2,]", "[3,]")),
        ("[,1] [,2] [,3]", "abc", ("a", "b", "c")),
        ("a b c", ("[1,]", "[2,]", "[3,]"), ("a", "b", "c")),
    ],
)
def test_a_matrix_as_r_prints_it(read, top, side, labels):
    printed = "     {}\n{}  0 1.5  2\n{}  {}  0 NA\n{}  2 NA  0\n"
    net = read(printed.format(top, *side[:2], 1.5, side[2]), "a.txt")
    assert (net.labels, net.weight.tolist()) == (labels, [1.5, 2])
    net = read(printed.format(top, *side[:2], 4, side[2]), "a.txt", match="position")
    assert net.to_matrix(0).tolist() == [[0, 1.5, 2], [4, 0, 0], [2, 0, 0]]
