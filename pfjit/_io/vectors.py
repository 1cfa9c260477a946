"""Reads a CSV, TSV or NumPy table of feature vectors, with one row for each item."""

from pathlib import Path

import numpy as np

from pfjit._arrays import Floats
from pfjit._errors import InputError, warn
from pfjit._io.core import numbers
from pfjit._io.core.cells import Cells
from pfjit._io.core.options import Decimal, Options
from pfjit._io.core.source import open_source
from pfjit._io.networks import numpy_arrays
from pfjit._io.tables import reader
from pfjit._io.tables.cell_values import TOTAL, point_may_group, texts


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
    Where they hold only numbers, the caller must say. A NumPy array has neither.
    """
    source = open_source(Path(path), encoding)
    if source.data.startswith(numpy_arrays.MAGIC):
        if header or label_column:
            keyword = "header" if header else "label_column"
            raise InputError(f"{source.name}: an array has no labels; leave out {keyword}=True")
        array = numpy_arrays.load_array(source.name, source.data)
        return array, list(map(str, range(len(np.atleast_1d(array)))))
    settings = Options(None, header=False, delimiter=delimiter, decimal=decimal)
    rows, options = reader.cut(source.text, settings)
    if header is None and _could_be_vector(rows.row(0)):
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
    values = numbers.numbers(cells, options.decimal, point_may_group(options))
    cells.refuse(cells.are_empty(), "a feature is empty; fill it in, or remove its row or column")
    cells.refuse(
        ~np.isfinite(values), "{} is not a finite number; correct it, or remove its row or column"
    )
    vectors = values.reshape(len(body), -1)
    if label_column is False:
        return vectors, numbers.numbered_labels(len(body))
    names = texts(body.column(0))
    body.refuse(np.array([not name for name in names]), "{} has no label; give each item one")
    if TOTAL.fullmatch(names[-1]):
        fault = "{} looks like a total, but is read as an item; if it is none, remove the row"
        warn(str(body.error(len(body) - 1, fault)))
    return vectors, names


def _could_be_vector(row: Cells) -> bool:
    """Tell whether a label is followed by nothing but numbers, some of which may be missing."""
    are_numbers = numbers.are_numbers(row[1:])
    are_gaps = np.array([text.lower() in numbers.NO_VALUE for text in texts(row[1:])], bool)
    return bool(not row.are_empty()[0] and are_numbers.any() and (are_numbers | are_gaps).all())
