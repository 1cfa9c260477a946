import csv
import io
import random
from types import SimpleNamespace

import pytest

from pfjit import InputError
from pfjit._io.core.text import Text
from pfjit._io.tables.delimiters import find_header
from pfjit._io.tables.named_columns import places_of, read_places


def read(content, wanted, **options):
    text = Text("a.csv", content.encode())
    header = find_header(text, lambda names: bool(places_of(names, wanted[0])))
    places = [places_of(header.names, name)[0] for name in wanted]
    lines, columns = read_places(text, header, places, **options)
    return SimpleNamespace(
        header=header, lines=lines, columns=dict(zip(wanted, columns, strict=True))
    )


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_columns_and_lines_are_those_that_were_written(delimiter, line_end):
    rng = random.Random(0)
    rows = [
        ["é" + "".join(rng.choices('a ",;\t|\n', k=rng.randrange(6))) + "z" for _ in range(3)]
        for _ in range(50)
    ]
    rows[7][2] = 'a "long"\ncell' * 10_000
    file, lines = io.StringIO(), []
    file.write('"An export\n\n')
    writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
    writer.writerow(["Title", "Year", "Cited References"])
    for row in rows:
        lines.append(file.getvalue().count("\n") + 1)
        writer.writerow(row)
    table = read(file.getvalue().replace("\n", line_end), ["cited references", "Title"])
    titles, _, references = map(list, zip(*rows, strict=True))
    assert table.columns == {"cited references": references, "Title": titles}
    assert (table.lines, table.header.line, table.header.delimiter) == (lines, 3, delimiter)


def test_quotes_can_be_plain_characters():
    content = 'TI\tPY\n"Open\t1999\nshut"\t2000\n"Both"\t2001\n'
    table = read(content, ["TI", "PY"], plain_quotes=True)
    assert table.columns == {"TI": ['"Open', 'shut"', '"Both"'], "PY": ["1999", "2000", "2001"]}


def test_the_caller_hears_of_ragged_rows():
    content, heard = "a,b,c\n1,2,\n3\n4,5,6,7\na,b,c\n8,9,0,\n", []
    table = read(content, ["b"], on_ragged=lambda *row: heard.append(row))
    assert heard == [(3, 1), (4, 4)]
    assert (table.lines, table.columns) == ([2, 3, 4, 6], {"b": ["2", "", "5", "9"]})
    with pytest.raises(InputError, match="line 3: the row ends before the column 'b'"):
        read(content, ["b"])


def test_no_rows():
    assert read("a,b\n", ["a"]).columns == {"a": []}
