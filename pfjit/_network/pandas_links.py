"""Networks from pandas DataFrames with one link in each row."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from pfjit._arrays import Array
from pfjit._errors import InputError, warn
from pfjit._network import checks
from pfjit._network.meaning import Columns
from pfjit._network.network import Network
from pfjit._network.pandas_frames import cell_values

_END_NAMES = (("source", "target"), ("from", "to"))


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
    network = Network.from_edges(
        numbers[0::2],
        numbers[1::2],
        None if weight is None else cell_values(frame[weight]),
        labels=labels,
        directed=frame.attrs.get("directed", bool(directed)),
        merge="keep",
        link_attributes={str(name): _attribute(rest[name]) for name in rest if name != weight},
    )
    return network._read_from(Columns(source, target, weight))


def named_column(frame: pd.DataFrame, name: str) -> Hashable | None:
    return next((column for column in frame if str(column).strip().lower() == name), None)


def named_ends(frame: pd.DataFrame) -> tuple[Hashable, Hashable] | None:
    pairs = ((named_column(frame, tail), named_column(frame, head)) for tail, head in _END_NAMES)
    return next((pair for pair in pairs if None not in pair), None)


def _end_columns(
    frame: pd.DataFrame, source: Hashable | None, target: Hashable | None, weight: Hashable | None
) -> tuple[Hashable, Hashable]:
    taken = (source, target, named_column(frame, "weight") if weight is None else weight)
    spare = [name for name in named_ends(frame) or frame.columns if name not in taken]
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
    if (named := named_column(rest, "weight")) is not None:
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


def _attribute(column: pd.Series) -> Array:
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
    return cell_values(column if plain else column.astype(object))
