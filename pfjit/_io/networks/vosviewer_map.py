"""The attributes of a science map, in the columns by which VOSviewer shows the same things."""

import html
import re
from collections.abc import Mapping
from urllib.parse import quote, unquote

import numpy as np

from pfjit._arrays import Array
from pfjit._io.core import attributes
from pfjit._io.networks.colours import HEX_COLOUR, hex_colours

# VOSviewer sizes items by the first weight and colours an overlay by the first score.
_COLUMNS = {
    "frequency": "weight<frequency>",
    "size": "weight<size>",
    "betweenness": "weight<betweenness>",
    "mean_year": "score<mean year>",
}
_RESOLVER = "https://doi.org/"
# A description is HTML, and the only place in a map file for text or a colour.
_DESCRIPTION = re.compile(
    rf"<span class='cluster'(?: style='color:({HEX_COLOUR})')?>(.*)</span>", re.DOTALL
)


def as_columns(given: Mapping[str, Array]) -> dict[str, Array]:
    """Return the attributes, with those of a map first and under VOSviewer's names."""
    rest, columns = dict(given), {}
    for name, column in _COLUMNS.items():
        if name not in rest or column in rest or rest[name].dtype.kind not in "iuf":
            continue
        if column.startswith("score") or (rest[name] >= 0).all():
            columns[column] = rest.pop(name)
    if "url" not in rest and any(dois := _texts(rest, "doi")):
        del rest["doi"]
        columns["url"] = np.array([doi and _RESOLVER + quote(doi) for doi in dois], object)

    names, colours = _texts(rest, "cluster_name"), hex_colours(rest)
    if "description" not in rest and (names or colours):
        blank = [None] * len(names or colours)
        described = map(_description, names or blank, colours or blank)
        columns["description"] = np.array(list(described), object)
        for name, texts in (("cluster_name", names), ("color", colours)):
            if texts:
                del rest[name]
    return columns | rest


def as_attributes(columns: Mapping[str, Array]) -> dict[str, Array]:
    """Undo `as_columns`. A file that has none of the columns that only it writes stays as it is."""
    own_names = {column: name for name, column in _COLUMNS.items() if name not in columns}
    found = {own_names.get(column, column): values for column, values in columns.items()}
    parts = [_DESCRIPTION.fullmatch(text or "") for text in _texts(found, "description")]
    if parts and all(parts):
        del found["description"]
        colours, names = zip(*(part.groups() for part in parts if part), strict=True)
        for name, texts in (("cluster_name", map(html.unescape, names)), ("color", colours)):
            if any(values := [text or None for text in texts]):
                found.setdefault(name, np.array(values, object))
    urls = _texts(found, "url")
    is_map = found.keys() != columns.keys() and "doi" not in found
    if is_map and any(urls) and all(url.startswith(_RESOLVER) for url in urls if url):
        del found["url"]
        dois = [unquote(url.removeprefix(_RESOLVER)) if url else None for url in urls]
        found["doi"] = np.array(dois, object)
    return found


def of_clusters(
    given: Mapping[str, Array], clusters: Array | None
) -> tuple[dict[int, str], dict[int, str]]:
    """Return the name and the colour of each cluster, as far as all members agree on them."""

    def shared(texts: list[str | None]) -> dict[int, str]:
        pairs = set(zip([] if clusters is None else clusters.tolist(), texts, strict=False))
        agree = len(dict(pairs)) == len(pairs)
        return {cluster: text for cluster, text in sorted(pairs) if text} if agree else {}

    return shared(_texts(given, "cluster_name")), shared(hex_colours(given))


def _texts(columns: Mapping[str, Array], name: str) -> list[str | None]:
    """Return an attribute that is text, or else nothing."""
    column = attributes.column_of(columns.get(name, np.empty(0, object)))
    return column.texts if column.kind == "string" else []


def _description(name: str | None, colour: str | None) -> str:
    style = f" style='color:{colour}'" if colour else ""
    return f"<span class='cluster'{style}>{html.escape(name or '')}</span>"
