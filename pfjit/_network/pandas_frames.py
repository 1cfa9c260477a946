"""Networks to and from pandas DataFrames."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from pfjit._arrays import Array
from pfjit._errors import InputError, warn
from pfjit._network import checks
from pfjit._network.network import Network

_END_NAMES = (("source", "target"), ("from", "to"))


def is_matrix(frame: pd.DataFrame) -> bool:
    """Tell a square matrix from a table of links."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a DataFrame, not {type(frame).__name__}")
    n_rows, n_columns = frame.shape
    if n_rows != n_columns:
        if n_rows and not isinstance(frame.index, pd.RangeIndex) and _looks_like_cells(frame):
            raise InputError(
                f"the matrix must be square, not of shape {frame.shape}; "
                "if the table lists links, name its source and target columns"
            )
        return False
    if set(map(str, frame.index)) == set(map(str, frame.columns)):
        return True
    if not _looks_like_cells(frame):
        return False
    if n_rows <= 3 and isinstance(frame.index, pd.RangeIndex):
        raise InputError(
            f"a {n_rows} by {n_rows} table of numbers could be a matrix or a list of links; "
            "use Network.from_matrix, or name its source and target columns"
        )
    return True


def matrix_of(frame: pd.DataFrame) -> tuple[Array, list[Hashable]]:
    """Return the cells of a square table, with its columns in the rows' order, and its labels."""
    rows, columns = frame.index.map(str), frame.columns.map(str)
    labels = frame.index.tolist()
    if len(rows) == len(columns) and not rows.equals(columns):
        if rows.is_unique and set(rows) == set(columns):
            frame = frame.iloc[:, columns.get_indexer(rows)]
        elif isinstance(frame.index, pd.RangeIndex):
            labels = frame.columns.tolist()
        elif not isinstance(frame.columns, pd.RangeIndex):
            place = int(np.argmax(rows != columns))
            raise InputError(
                f"the matrix's rows and columns must have the same labels, but row {place} is "
                f"{rows[place]!r} and column {place} is {columns[place]!r}"
            )
    return _values(frame), labels


def from_links(
    frame: pd.DataFrame,
    source: Hashable | None,
    target: Hashable | None,
    weight: Hashable | None,
    directed: bool | None,
) -> Network:
    """Return the network in a table of links, with parallel links not yet folded."""
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"the table has several columns named {repeated!r}; rename them")
    for name in (source, target, weight):
        if name is not None and name not in frame.columns:
            raise InputError(f"there is no column {name!r}; the table has {list(frame.columns)}")
    source, target = _end_columns(frame, source, target, weight)
    rest = frame.drop(columns=[source, target])
    weight = _weight_column(rest) if weight is None else weight

    ends = np.column_stack([frame[end].to_numpy(dtype=object) for end in (source, target)])
    numbers, labels = pd.factorize(ends.ravel())
    if (gap := checks.first(numbers < 0)) is not None:
        raise InputError(f"row {frame.index[gap // 2]} has no {(source, target)[gap % 2]}")
    return Network.from_edges(
        numbers[0::2],
        numbers[1::2],
        None if weight is None else _values(frame[weight]),
        labels=labels,
        directed=frame.attrs.get("directed", bool(directed)),
        merge="keep",
        similarity=frame.attrs.get("similarity"),
        link_attributes={str(name): _attribute(rest[name]) for name in rest if name != weight},
    )


def to_links(network: Network) -> pd.DataFrame:
    """Return one row for each link."""
    labels = pd.Index(network.labels, tupleize_cols=False)
    columns = {
        "source": labels[network.source],
        "target": labels[network.target],
        "weight": network.weight,
    }
    for name, values in network.link_attributes.items():
        columns[checks.unused_name(name, columns)] = values
    frame = pd.DataFrame(columns)
    # A table cannot show these two, and `from_links` would misread it without them.
    if network.directed:
        frame.attrs["directed"] = True
    if network.similarity is not None:
        frame.attrs["similarity"] = network.similarity
    return frame


def _looks_like_cells(frame: pd.DataFrame) -> bool:
    """Tell whether a table holds only numbers, under no heading that a list of links would have."""
    if _named(frame, "weight") is not None or _named_ends(frame):
        return False
    square = frame.shape[0] == frame.shape[1]
    shares_labels = not set(frame.index).isdisjoint(frame.columns)
    return (square or shares_labels) and all(map(is_numeric_dtype, frame.dtypes))


def _named(frame: pd.DataFrame, name: str) -> Hashable | None:
    return next((column for column in frame if str(column).strip().lower() == name), None)


def _named_ends(frame: pd.DataFrame) -> tuple[Hashable, Hashable] | None:
    pairs = ((_named(frame, tail), _named(frame, head)) for tail, head in _END_NAMES)
    return next((pair for pair in pairs if None not in pair), None)


def _end_columns(
    frame: pd.DataFrame, source: Hashable | None, target: Hashable | None, weight: Hashable | None
) -> tuple[Hashable, Hashable]:
    taken = (source, target, _named(frame, "weight") if weight is None else weight)
    spare = [name for name in _named_ends(frame) or frame.columns if name not in taken]
    try:
        return (
            spare.pop(0) if source is None else source,
            spare.pop(0) if target is None else target,
        )
    except IndexError:
        raise InputError(
            f"a table of links needs source and target columns, but has {list(frame.columns)}"
        ) from None


def _weight_column(rest: pd.DataFrame) -> Hashable | None:
    if (named := _named(rest, "weight")) is not None:
        return named
    kinds = rest.infer_objects().dtypes.items()
    numeric = [name for name, kind in kinds if is_numeric_dtype(kind) and not is_bool_dtype(kind)]
    if len(numeric) > 1:
        raise InputError(
            f"any of the columns {numeric} could be the weight; "
            "name one with Network.from_pandas(frame, weight=...)"
        )
    if not numeric and len(rest.columns):
        warn(f"none of the columns {list(rest.columns)} holds numbers, so every link weighs 1")
    return numeric[0] if numeric else None


def _values(table: pd.DataFrame | pd.Series) -> Array:
    """Return the cells, in place where they are plain numbers, with None for missing objects."""
    values = table.to_numpy()
    return np.where(pd.isna(values), np.array(None), values) if values.dtype == object else values


def _attribute(column: pd.Series) -> Array:
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
    return _values(column if plain else column.astype(object))
