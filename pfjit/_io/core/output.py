"""What writers share: exact numbers, rows in batches, and the warning for what is left out."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from typing import Any, BinaryIO, Self

from pfjit._arrays import Array, Floats, Ints
from pfjit._errors import InputError, counted, warn
from pfjit._io.core.text import shown
from pfjit._network import Network
from pfjit._network.link_list import LinkList

CURE = "GraphML keeps them"

_BATCH = 2**16


def number_text(value: float) -> str:
    """Return the shortest text that reads back as the same float."""
    return repr(value).removesuffix(".0")


def items(values: Array) -> Iterator[Any]:
    """Yield an array's entries as Python objects, without making them all at once."""
    for start in range(0, len(values), _BATCH):
        yield from values[start : start + _BATCH].tolist()


def write_lines(lines: Iterable[str], stream: BinaryIO, line_end: str = "\n") -> None:
    """Write lines as UTF-8."""
    lines = iter(lines)
    while batch := list(islice(lines, 2**10)):
        stream.write(check_unicode(line_end.join(batch) + line_end))


def check_unicode(text: str) -> bytes:
    """Return text as UTF-8, which cannot hold half of a surrogate pair."""
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"{text[error.start]!r} is no Unicode character; remove it") from error


def link_lines(source: Ints, target: Ints, weight: Floats) -> Iterator[str]:
    """Yield "source target weight" for each link, with nodes numbered from 1."""
    weights = map(number_text, items(weight))
    return map("{} {} {}".format, items(source + 1), items(target + 1), weights)


def closest_links(container: str, network: Network) -> LinkList:
    """Return one link for each pair of nodes, and say so if that leaves any out."""
    links = network._closest_links()
    if len(links) < network.n_links:
        warn(f"{container} holds only the closest of parallel links; {CURE}")
    return links


def warn_of_attributes(container: str, owner: str, names: Collection[str]) -> None:
    """Say which node or link attributes a format leaves out."""
    if names:
        warn(f"{container} leaves out the {owner} attributes {', '.join(map(repr, names))}; {CURE}")


def warn_of_all_attributes(container: str, network: Network) -> None:
    """Say that a format leaves out every attribute."""
    warn_of_attributes(container, "node", network.node_attributes)
    warn_of_attributes(container, "link", network.link_attributes)


def warn_of_labels(container: str, network: Network) -> None:
    """Say that a format only numbers the nodes, unless that is all that their labels do."""
    if any(
        label != node and str(label) != str(node + 1) for node, label in enumerate(network.labels)
    ):
        warn(f"{container} numbers the nodes from 1 and leaves out their labels; {CURE}")


class Sanitizer:
    """Replaces what a format cannot hold in a text. It warns once, when its `with` block ends."""

    def __init__(self, container: str, forbidden: str, replacement: Callable[[str], str]) -> None:
        self._container = container
        self._forbidden = re.compile(forbidden)
        self._replacement = replacement
        self._changed: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        if not self._forbidden.search(text):
            return text
        self._changed[text] = self._forbidden.sub(lambda found: self._replacement(found[0]), text)
        return self._changed[text]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if self._changed and error_type is None:
            before, after = map(shown, next(iter(self._changed.items())))
            count = counted(len(self._changed), "text")
            warn(f"{self._container} cannot hold {count} unchanged; {before} is written as {after}")
