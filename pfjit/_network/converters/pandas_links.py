"""Networks from pandas DataFrames with one link in each row."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from pfjit._arrays import Array, Bools
from pfjit._errors import InputError, warn
from pfjit._network import checks
from pfjit._network.checks import Similarity
from pfjit._network.converters.edges import Edges
from pfjit._network.converters.frames import cell_values
from pfjit._network.inference import column_roles
from pfjit._network.inference.column_roles import Column, Origin
from pfjit._network.meaning import MEANING_COLUMN, Columns
from pfjit._network.mixed_links import as_arcs


def edges_of(
    frame: pd.DataFrame,
    source: Hashable | None,
    target: Hashable | None,
    weight: Hashable | None,
    directed: bool | None,
) -> Edges:
    """Return the links in a table, with its spare columns as their attributes."""
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"the table has several columns named {repeated!r}; rename them")
    said_directed = frame.attrs.get("directed", directed)
    if (named_column(frame, "weight") if weight is None else weight) not in list(frame.columns):
        frame = _with_dicts_expanded(frame)
    for name in (source, target, weight):
        if name is not None and name not in frame.columns:
            raise InputError(f"there is no column {name!r}; the table has {list(frame.columns)}")
    if weight is None and (named := named_column(frame, "weight")) not in (source, target):
        weight = named
    columns = {
        name: Column(name, partial(_sampled, frame, name), is_first=not k)
        for k, name in enumerate(frame)
    }
    source, target, ends = _ends(frame, columns, source, target, weight)
    numbers, labels = pd.factorize(ends.ravel())
    if (gap := checks.first(numbers < 0)) is not None:
        raise InputError(f"row {frame.index[gap // 2]} has no {(source, target)[gap % 2]}")

    rest = frame[[name for name in frame if name not in (source, target)]]
    tails, heads = numbers[0::2], numbers[1::2]
    if said_directed is None and (one_way := _one_way(frame)) is not None:
        said_directed = True
        tails, heads, copies = as_arcs(tails, heads, one_way)
        rest = rest.iloc[copies]
    if (meaning := _meaning(rest)) is not None:
        rest = rest.drop(columns=MEANING_COLUMN)
    if weight is None:
        weight = _weight_column(rest, columns)
    if weight != "weight" and "weight" in rest:  # The meaning is that of the other column.
        meaning = None
    return Edges(
        tails,
        heads,
        None if weight is None else cell_values((rest if weight in rest else frame)[weight]),
        labels=labels,
        directed=bool(said_directed),
        similarity=meaning,
        link_attributes={str(name): _attribute(rest[name]) for name in rest if name != weight},
        columns=Columns(source, target, weight),
    )


def named_column(frame: pd.DataFrame, name: str) -> Hashable | None:
    """Return the column that has a name in any case, if there is one."""
    return next((column for column in frame if str(column).strip().lower() == name), None)


def named_ends(frame: pd.DataFrame) -> tuple[Hashable, Hashable] | None:
    """Return the columns whose names say that they are the source and the target, if any do."""
    found = column_roles.end_columns(list(map(str, frame.columns)))
    return None if found is None else (frame.columns[found[0]], frame.columns[found[1]])


def _with_dicts_expanded(frame: pd.DataFrame) -> pd.DataFrame:
    """Make columns of the keys in a last column of dicts, as NetworkX lists its links."""
    if frame.empty or not all(isinstance(cell, dict) for cell in frame.iloc[:, -1]):
        return frame
    spread = pd.DataFrame(frame.iloc[:, -1].tolist(), index=frame.index)
    if spread.empty or not set(spread.columns).isdisjoint(frame.columns):
        return frame
    return pd.concat([frame.iloc[:, :-1], spread], axis=1)


def _texts(column: pd.Series) -> list[str]:
    return ["" if cell is None else str(cell) for cell in cell_values(column.astype(object))]


def _sampled(frame: pd.DataFrame, name: Hashable) -> list[str]:
    return _texts(frame[name].iloc[column_roles.sample_rows(len(frame))])


def _distinct_texts(column: pd.Series) -> tuple[list[str], Array]:
    """Return the distinct cells as text, and for every cell which of them it is."""
    try:
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
    except TypeError:  # Lists cannot be hashed.
        codes, distinct = pd.factorize(column.map(str))
    return _texts(pd.Series(distinct)), codes


def _ends(
    frame: pd.DataFrame,
    columns: dict[Hashable, Column],
    source: Hashable | None,
    target: Hashable | None,
    weight: Hashable | None,
) -> tuple[Hashable, Hashable, Array]:
    """Return the columns of the source and the target, and the two labels in each row."""
    if source is None and target is None and (both := column_roles.cytoscape_column(columns)):
        kinds = frame.get("interaction", frame[both])
        pairs = map(column_roles.cytoscape_ends, _texts(frame[both]), _texts(kinds))
        return both, both, np.array([[end or None for end in pair] for pair in pairs], object)
    spare = {name: c for name, c in columns.items() if name != weight or name in (source, target)}
    ends = column_roles.choose_ends(spare, source, target, Origin())
    if ends is None:
        raise InputError(
            f"a table of links needs source and target columns, but has {list(frame.columns)}"
        )
    return *ends, np.column_stack([frame[end].to_numpy(dtype=object) for end in ends])


def _one_way(frame: pd.DataFrame) -> Bools | None:
    """Tell which links are one-way, if a column says that any is."""
    is_own, unread = column_roles.opens_as_written(frame.columns), []
    found = filter(column_roles.may_give_direction, frame.columns)
    for name in sorted(found, key=lambda name: str(name).lower() != "type"):
        words, codes = _distinct_texts(frame[name])
        kinds = column_roles.directions(name, words)
        if None not in kinds and (str(name).lower() == "type" or not is_own):
            return np.array(kinds, bool)[codes] if any(kinds) else None
        unread.append((name, words))
    for name, words in unread:
        column_roles.warn_of_unread_direction(name, words, Origin())
    return None


def _meaning(rest: pd.DataFrame) -> Similarity | None:
    if MEANING_COLUMN not in rest:
        return None
    return column_roles.declared_meaning(_distinct_texts(rest[MEANING_COLUMN])[0], Origin())


def _weight_column(rest: pd.DataFrame, columns: dict[Hashable, Column]) -> Hashable | None:
    kinds = {
        name: kind
        for name, kind in rest.infer_objects().dtypes.items()
        if column_roles.may_be_weight(name)
    }
    numeric = [
        name for name, kind in kinds.items() if is_numeric_dtype(kind) and not is_bool_dtype(kind)
    ]
    durations = [name for name, kind in kinds.items() if kind.kind == "m"]
    if len(durations) == 1 and not numeric:
        fault = (
            f"the durations in {durations[0]!r} are taken for the weight, in seconds; if so meant,"
        )
        warn(Origin().message(fault, f"weight={durations[0]!r}"))
        return durations[0]
    unread = [name for name in kinds if not column_roles.may_give_direction(name)]
    if unread and not numeric:
        warn(f"none of the columns {unread} holds numbers, so every link weighs 1")
    return column_roles.choose_weight({name: columns[name] for name in numeric}, Origin())


def _attribute(column: pd.Series) -> Array:
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
    return cell_values(column if plain else column.astype(object))
