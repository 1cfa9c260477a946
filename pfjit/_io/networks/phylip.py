"""Reads the distance matrices of PHYLIP, which mothur and many tree builders also write.

The first line has the number of items. Each row is a name and its distances, which may run on over
further lines. Nothing says whether the matrix is a square or a triangle, nor whether a name ends at
a blank or after ten characters, so each way is tried until one fits the whole file.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._errors import counted, warn
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text, shown
from pfjit._network import Network

_COUNT = re.compile(rb"\s*([1-9][0-9]{0,8})[ \t]*[\r\n]")
_LINE = re.compile(rb"[ \t]*\S[^\r\n]*")
_NAME_OF_WORDS = re.compile(r"\s*(\S+(?: +(?![-+.]*\d|(?:nan?|inf)\b)\S+)*)(.*)", re.I | re.S)
_STRICT_NAME_WIDTH = 10
_GAPS = ("na", "n/a", "?", "-")
_ROWS_THAT_TELL = 3

# What PHYLIP writes for a distance that is too large to estimate.
_UNDEFINED = -1

# The columns that row i of n holds.
_Shape = Callable[[int, int], range]
_SHAPES: tuple[_Shape, ...] = (
    lambda i, n: range(n),
    lambda i, n: range(i),
    lambda i, n: range(i + 1),
    lambda i, n: range(i + 1, n),
    lambda i, n: range(i, n),
)

# Parts a line into the name and the rest.
_Naming = Callable[[str], tuple[str, ...]]
_NAMINGS: tuple[_Naming, ...] = (
    lambda line: _NAME_OF_WORDS.findall(line)[0] if line.strip() else ("", ""),
    lambda line: line.partition("\t")[::2],
    lambda line: (line[:_STRICT_NAME_WIDTH], line[_STRICT_NAME_WIDTH:]),
)


class _Row(NamedTuple):
    name: str
    columns: range
    values: list[float]
    end: int  # The byte after its last line.


def holds(text: Text) -> bool:
    """Tell whether a text opens with a count, and with rows that fit that count."""
    count = _COUNT.match(text.data)
    if count is None or int(count[1]) < 2:
        return False
    n_rows = min(int(count[1]), _ROWS_THAT_TELL)
    return any(len(list(islice(rows, n_rows))) == n_rows for rows in _readings(text, count))


def read(source: Source, options: Options) -> Network:
    """Return the matrix, in which a distance of 0 is a link."""
    text = source.text
    if (count := _COUNT.match(text.data)) is None:
        raise text.error("a PHYLIP matrix opens with the number of its rows; add that line", 0)
    n_nodes = int(count[1])
    # Each distance takes two bytes of the file, so a count that is far too high allocates nothing.
    n_cells = min(n_nodes**2, len(text.data))
    _memory.require(64 * n_cells, f"the matrix in {text.name}", "list its links instead")
    rows: list[_Row] = []
    for reading in _readings(text, count):
        rows = max(rows, list(reading), key=len)
        if len(rows) == n_nodes:
            break
    _check_whole(text, rows, n_nodes, rows[-1].end if rows else count.end())

    values = _square(rows)
    are_distances = not (values.diagonal() > 0).any()
    if are_distances and (undefined := values == _UNDEFINED).any():
        values[undefined] = np.nan
        warn(f"{text.name}: -1 marks a distance that could not be estimated, so it is no link")
    return Network.from_matrix(
        values,
        labels=[row.name for row in rows],
        directed=options.directed,
        zeros=options.zeros or ("link" if are_distances else None),
        merge="keep",
        similarity=False if are_distances else None,
    )


def _readings(text: Text, count: re.Match[bytes]) -> Iterator[Iterator[_Row]]:
    for naming, shape in product(_NAMINGS, _SHAPES):
        yield _rows(_LINE.finditer(text.data, count.end()), int(count[1]), naming, shape)


def _rows(
    lines: Iterator[re.Match[bytes]], n_nodes: int, naming: _Naming, shape: _Shape
) -> Iterator[_Row]:
    """Yield rows for as long as they fit."""
    for node, line in zip(range(n_nodes), lines, strict=False):
        name, rest = naming(line[0].decode())
        columns, values, end = shape(node, n_nodes), _numbers(rest), line.end()
        while values is not None and len(values) < len(columns):
            following = next(lines, None)
            if following is None or (more := _numbers(following[0].decode())) is None:
                return
            values += more
            end = following.end()
        if values is None or len(values) != len(columns) or not name.strip():
            return
        # Only its diagonal shows that a triangle, or a row that opens with a number, is cut right.
        is_doubtful = len(shape(0, 2)) + len(shape(1, 2)) < 4 or _numbers(name) is not None
        if is_doubtful and node in columns and values[columns.index(node)] != 0:
            return
        yield _Row(name.strip(), columns, values, end)


def _numbers(line: str) -> list[float] | None:
    try:
        return [np.nan if word in _GAPS else float(word) for word in line.lower().split()]
    except ValueError:
        return None


def _check_whole(text: Text, rows: list[_Row], n_nodes: int, end: int) -> None:
    following = _LINE.search(text.data, end)
    declared = f"the first line declares {counted(n_nodes, 'row')}"
    if following is None:
        if len(rows) < n_nodes:
            raise text.error(f"{declared}, but there are {len(rows):,}; check that it is whole")
        return
    line = shown(following[0].decode().strip())
    if len(rows) < n_nodes:
        fault = f"the row {line} does not fit a matrix of {n_nodes:,} rows; correct it or the count"
    elif following[0].strip() == b"%d" % n_nodes:
        fault = "a second matrix starts here; give each a file of its own"
    else:
        fault = f"{declared}, but {line} follows them; correct the count"
    raise text.error(fault, following.start())


def _square(rows: list[_Row]) -> Floats:
    values = np.full((len(rows), len(rows)), np.nan)
    for node, row in enumerate(rows):
        values[node, row.columns.start : row.columns.stop] = row.values
    is_square = all(len(row.columns) == len(rows) for row in rows)
    return values if is_square else np.fmin(values, values.T)
