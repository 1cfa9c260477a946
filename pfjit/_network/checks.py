"""Turns a caller's arguments into private, read-only arrays, or says what is wrong with them."""

import sys
from collections.abc import Container, Hashable, Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints, read_only
from pfjit._errors import InputError, whole_number

Similarity = bool | Literal["linear", "log", "absolute"]
Zeros = Literal["link", "missing"]
Match = Literal["label", "position"]

# Kernels hold node numbers in 32 bits.
MAX_NODES = 2**31 - 1

# What a node takes later, even without links: its label, and its place in a method's arrays.
_BYTES_PER_NODE = 128


def node_count(n_nodes: object) -> int:
    """Check a number of nodes, and that there is room to work on so many."""
    count = whole_number("n_nodes", n_nodes, 0)
    if count > MAX_NODES:
        raise InputError(f"{count:,} nodes are too many; the limit is {MAX_NODES:,}")
    _memory.require(
        _BYTES_PER_NODE * count,
        f"a network of {count:,} nodes",
        "every number up to the highest is a node, so number the nodes from 0 without gaps, "
        "or give their ids as a table of links to Network.from_pandas",
    )
    return count


def node_numbers(name: str, values: ArrayLike, n_nodes: int | None) -> Ints:
    """Check one end of every link."""
    numbers = _one_dimensional(name, values)
    if numbers.dtype.kind not in "iu":
        cure = "for links between labels use Network.from_pandas"
        numbers = real_numbers(numbers, name, cure)
        if (link := first(numbers != np.floor(numbers))) is not None:
            raise InputError(f"link {link}: {name} {numbers[link]} is not a node number; {cure}")

    limit = MAX_NODES if n_nodes is None else n_nodes
    if numbers.size and not 0 <= numbers.min() <= numbers.max() < limit:
        link = first((numbers < 0) | (numbers >= limit))
        nodes = f"nodes are numbered from 0 to {limit - 1}" if limit else "there are no nodes"
        raise InputError(f"link {link}: {name} {numbers[link]} is out of range; {nodes}")
    return read_only(numbers.astype(np.int64))


def weights(values: ArrayLike) -> Floats:
    """Check the weight of every link. Signs are left to the method that reads them."""
    numbers = real_numbers(_one_dimensional("weight", values), "weight").astype(np.float64)
    if (link := first(~np.isfinite(numbers))) is not None:
        value = "NaN" if np.isnan(numbers[link]) else numbers[link]
        raise InputError(
            f"link {link}: the weight is {value}; give it a finite weight or leave the link out"
        )
    return read_only(numbers)


def as_array(name: str, values: object) -> Array:
    """Return `values` as an array, with NaN in place of masked entries."""
    if np.ma.is_masked(values):
        masked: Any = np.ma.asarray(values)
        if masked.dtype.kind in "mM":
            return masked.filled(masked.dtype.type("NaT"))
        return masked.astype(np.float64).filled(np.nan)
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} has rows of different lengths") from error


def real_numbers(values: Array, name: str, cure: str = "convert it first") -> Array:
    """Return a numeric array as it is, and other real numbers as floats, with NaN for None.

    A duration counts in seconds, whatever unit it is stored in.
    """
    if values.dtype.kind in "biuf":
        return values
    if values.dtype.kind == "m":
        return _seconds(values, name)
    numbers = np.empty(values.shape)
    for position, value in np.ndenumerate(values):
        if isinstance(value, np.timedelta64):
            numbers[position] = _seconds(value, name)
        elif isinstance(value, timedelta):
            numbers[position] = value / timedelta(seconds=1)
        elif value is None or isinstance(value, Real | Decimal | np.bool_):
            numbers[position] = value
        elif isinstance(value, date | np.datetime64):
            raise InputError(
                f"{name}{list(position)} is the date {value}, not a real number; "
                "subtract another date to get a duration, which counts in seconds"
            )
        else:
            shown = value.item() if isinstance(value, np.generic) else value
            raise InputError(f"{name}{list(position)} is {shown!r}, not a real number; {cure}")
    return numbers


def labels(values: Iterable[Hashable] | None, n_nodes: int | None) -> tuple[Hashable, ...] | None:
    """Check that there is one label for each node."""
    if values is None:
        return None
    checked = tuple(values.tolist() if isinstance(values, np.ndarray) else as_values(values))
    if n_nodes is not None and len(checked) != n_nodes:
        raise InputError(f"there are {len(checked):,} labels for {n_nodes:,} nodes")
    return checked


def similarity(value: Any) -> Similarity | None:
    """Check a statement of what the weights mean."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if value is None or (isinstance(value, str) and value in ("linear", "log", "absolute")):
        return value  # type: ignore[return-value]
    raise InputError(
        f"similarity must be True, False, 'linear', 'log', 'absolute' or None, not {value!r}"
    )


def attributes(columns: Mapping[str, Any] | None, count: int, owner: str) -> dict[str, Array]:
    """Check that each attribute has one value for each node or link."""
    checked = {name: _column(values) for name, values in (columns or {}).items()}
    for name, values in checked.items():
        if len(values) != count:
            raise InputError(
                f"the {owner} attribute {name!r} has {len(values):,} values for {count:,} {owner}s"
            )
    return checked


def unused_name(name: str, taken: Container[str]) -> str:
    """Return an attribute's name, with underscores added if an export needs that name itself."""
    while name in taken:
        name += "_"
    return name


def first(mask: Array) -> int | None:
    """Return the position of the first true entry, if there is one."""
    return int(mask.argmax()) if mask.any() else None


def as_values(column: Any) -> Any:
    """Return an Arrow array, whose items are Arrow's own scalars, as a list, and others as is."""
    is_arrow = is_instance(column, "pyarrow", "Array", "ChunkedArray")
    return column.to_pylist() if is_arrow else column


def is_instance(data: object, module: str, *classes: str) -> bool:
    """Test against a library's classes without importing it: if `data` is one, it is loaded."""
    library = sys.modules.get(module)
    return any(isinstance(data, getattr(library, name, ())) for name in classes)


def _seconds(durations: Any, name: str) -> Any:
    if np.datetime_data(durations.dtype)[0] in ("Y", "M"):
        raise InputError(f"{name} is in months or years, whose length varies; give it in days")
    return durations / np.timedelta64(1, "s")


def _one_dimensional(name: str, values: ArrayLike) -> Array:
    array = as_array(name, values)
    if array.ndim != 1:
        raise InputError(f"{name} must hold one value for each link, not have shape {array.shape}")
    return array


def _column(values: Any) -> Array:
    """Return numbers of one type as a numeric array, and anything else as objects, unchanged."""
    if getattr(values, "ndim", None) == 1 and np.asarray(values).dtype.kind in "biuf":
        return read_only(np.array(values))
    # Times in nanoseconds would turn into bare numbers.
    is_plain = isinstance(values, np.ndarray) and not values.dtype.str.endswith("[ns]")
    items = values.tolist() if is_plain else list(as_values(values))
    kinds = set(map(type, items))
    if len(kinds) == 1 and issubclass(kinds.pop(), int | float | np.number | np.bool_):
        return read_only(np.array(items))
    return read_only(np.fromiter(items, dtype=object, count=len(items)))
