"""Reads a CSV or TSV table of feature vectors, with one row for each item."""

from pathlib import Path

import numpy as np

from pfjit._arrays import Floats
from pfjit._io import numbers, table
from pfjit._io.options import Decimal, Options
from pfjit._io.source import open_source
from pfjit._io.table_cells import is_wary, texts


def read_vectors(
    path: str,
    *,
    header: bool | None,
    label_column: bool | None,
    delimiter: str | None,
    decimal: Decimal | None,
    encoding: str | None,
) -> tuple[Floats, list[str]]:
    """Return the vectors and their labels.

    The first row is a header and the first column holds labels, unless the caller says otherwise.
    Where they hold only numbers, the caller must say.
    """
    told = Options(None, header=False, delimiter=delimiter, decimal=decimal)
    rows, options = table.cut(open_source(Path(path), encoding, None, list).text, told)
    if header is None:
        top = rows.row(0)
        if not top.are_empty()[0] and numbers.are_numbers(top[1:]).all():
            raise rows.error(0, "{} could be a header or a vector; say header=True or header=False")
    body = rows if header is False else rows[1:]
    if not len(body):
        raise rows.error(0, "no vector follows the header {}; check that the file is whole")
    if label_column is None and numbers.are_numbers(body.column(0)).all():
        raise body.error(
            0,
            "the first column could hold labels or a feature; "
            "say label_column=True or label_column=False",
        )
    width = int(rows.widths.max())
    body.refuse(body.widths < width, f"{{}} has fewer than {width} cells; fill in what is missing")
    cells, _ = body.from_column(0 if label_column is False else 1)
    values = numbers.numbers(cells, options.decimal, is_wary(options))
    cells.refuse(~np.isfinite(values), "{} is not a finite number; correct it")
    names = numbers.numbered_labels(len(body)) if label_column is False else texts(body.column(0))
    return values.reshape(len(body), -1), names
