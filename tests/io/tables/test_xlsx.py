import io

import openpyxl
import pytest

import pfjit

HEADER = ["source", "target", "weight"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, ["NA", "007", 1.234], ["007", 5, 2.5]],
        [["NA", "007", 1.234], [], ["007 ", 5.0, "2.5"]],
        [["My links"], [], [None, *HEADER], [None, "NA", "007", 1.234], [None, "007", 5, "2,5"]],
        [[None, "NA", "007", 5], ["NA", 0, 1.234], ["007", None, 0, 2.5], [5]],
        [
            [None, None, "NA", "007", 5],
            [None, "NA", 0, 1.234],
            [None, "007", 1.234, 0, 2.5],
            [None, 5, None, 2.5],
        ],
    ],
)
def test_sheets(read, links, rows):
    net = read(workbook(notes=[["About this file"]], data=rows), "a.csv")
    assert (links(net), net.directed) == ([("NA", "007", 1.234), ("007", "5", 2.5)], False)


def test_choosing_a_sheet(read):
    content = workbook(May=[["a", "b", 1]], June=[["c", "d", 1]])
    assert read(content, "a.xlsx", sheet="june").labels == ("c", "d")
    with pytest.warns(pfjit.InputWarning, match="sheet='May' or sheet='June'"):
        assert read(content, "a.xlsx").labels == ("a", "b")
    with pytest.raises(pfjit.InputError, match="no sheet 'July'"):
        read(content, "a.xlsx", sheet="July")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            workbook(S=[HEADER, ["a\nb", "c", 1], [], ["c", "d", "#DIV/0!"]]),
            "sheet 'S', row 4: the weight .*#DIV",
        ),
        (workbook(S=[HEADER, ["a", "b", "=1+1"]]), "row 2: a formula has no saved result"),
        (workbook(S=[]), "no table"),
        (workbook(S=[HEADER])[:-50], "damaged or cut short"),
        (b"a,b,1", "not an .xlsx workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.xlsx")


def test_text_is_never_cut_short(tmp_path):
    with pytest.raises(pfjit.InputError, match="at most 32,767 characters"):
        pfjit.write(
            pfjit.Network.from_edges([0], [1], labels=["a", "b" * 40_000]), tmp_path / "a.xlsx"
        )
