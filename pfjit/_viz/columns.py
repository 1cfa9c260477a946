"""Finds the values that a picture is to show: one for each node, or one for each link."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from pfjit._arrays import Array, Floats
from pfjit._errors import InputError, counted
from pfjit._network import Network
from pfjit._network.converters.frames import as_labelled, as_values, has_default_index, is_instance
from pfjit._viz.fonts import label_text

Values = str | Iterable[Any] | Mapping[Any, Any] | None
Derived = Mapping[str, Callable[[], Iterable[Any]]]


@dataclass(frozen=True)
class Column:
    """Values under a title. A missing value is None."""

    title: str
    values: list[Any]

    @property
    def present(self) -> list[Any]:
        """The values that are not missing."""
        return [value for value in self.values if value is not None]

    @property
    def holds_years(self) -> bool:
        """Whether all values are numbers that could be years. Those have no commas."""
        return all(
            isinstance(value, Real) and 1000 <= float(value) < 2200 for value in self.present
        )

    def texts(self) -> list[str]:
        """Return each value as a reader would like to see it."""
        form = ".7g" if self.holds_years else ",.7g"
        return [
            f"{value:{form}}" if isinstance(value, float) else label_text(value)
            for value in ("no value" if value is None else value for value in self.values)
        ]

    def numbers(self, keyword: str) -> Floats:
        """Return the values, with NaN for missing ones, to the argument that needs numbers."""
        for value in self.present:
            if not isinstance(value, Real):
                raise InputError(f"{keyword} needs numbers, but {self.title!r} holds {value!r}")
        return np.array(self.values, dtype=np.float64)


def node_column(net: Network, keyword: str, choice: Values, derived: Derived) -> Column:
    """Return the node values that an argument names or holds. An attribute hides a derived name."""
    if isinstance(choice, str):
        return _named(keyword, choice, "node", net.node_attributes, derived)
    choice = _only_column(keyword, choice)
    title = _title(choice, keyword)
    if hasattr(choice, "items"):  # A pandas Series too, which need not be in the nodes' order.
        by_label = dict(choice.items())
        if net.n_nodes and by_label.keys().isdisjoint(net.labels):
            raise InputError(f"{keyword} has no node's label among its keys; give a list instead")
        choice = [by_label.get(label) for label in net.labels]
    return _given(keyword, title, choice, net.n_nodes, "node")


def link_column(net: Network, keyword: str, choice: Values) -> Column:
    """Return the link values that an argument names or holds."""
    if isinstance(choice, str):
        return _named(keyword, choice, "link", net.link_attributes, {"weight": lambda: net.weight})
    choice = _only_column(keyword, choice)
    return _given(keyword, _title(choice, keyword), choice, net.n_links, "link")


def _only_column(keyword: str, choice: Any) -> Any:
    """Return the values in a table, by label if it has labels, and anything else as it is."""
    table = as_labelled(as_values(choice))
    if not is_instance(table, "pandas", "DataFrame"):
        return table
    if table.shape[1] != 1:
        raise InputError(
            f"{keyword} needs one column of values, perhaps after one of labels, "
            f"not {list(table.columns)}; choose one"
        )
    return table.iloc[:, 0].tolist() if has_default_index(table) else table.iloc[:, 0]


def _named(
    keyword: str, name: str, owner: str, attributes: Mapping[str, Array], derived: Derived
) -> Column:
    if name not in attributes and name not in derived:
        known = ", ".join(map(repr, {**derived, **attributes}))
        cure = f"choose from {known}" if known else f"the {owner}s have none"
        raise InputError(f"{keyword} names {name!r}, which is no {owner} attribute; {cure}")
    return _column(name, attributes[name] if name in attributes else derived[name]())


def _given(keyword: str, title: str, values: object, count: int, owner: str) -> Column:
    if isinstance(values, Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{keyword} must be an attribute's name, or a value for each {owner}")
    column = _column(title, values)
    if len(column.values) != count:
        raise InputError(
            f"{keyword} has {counted(len(column.values), 'value')} for {counted(count, owner)}"
        )
    return column


def _title(values: object, keyword: str) -> str:
    return str(getattr(values, "name", None) or keyword)


def _column(title: str, values: Iterable[Any]) -> Column:
    return Column(label_text(title), [_plain(value) for value in values])


def _plain(value: Any) -> Hashable:
    """Return a Python value that can be a key, or None for any of the ways to say "missing"."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float):
        return None if np.isnan(value) else value
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    return value if isinstance(value, Hashable) else str(value)
