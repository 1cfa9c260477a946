"""What a page says in words about its nodes and clusters."""

import re
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from pfjit._network import Network
from pfjit._viz.clusters import Clusters
from pfjit._viz.columns import Column, node_column
from pfjit._viz.figures.regions import name_texts
from pfjit._viz.fonts import one_line
from pfjit._viz.palette import hex_codes, text_colours
from pfjit._viz.style import Style

_FACTS = ("source", "year", "mean_year", "frequency", "citations")
_DOI_PREFIX = re.compile(r"^(https?://(dx\.)?doi\.org/|doi:\s*)", re.IGNORECASE)


def caption(title: str) -> str:
    """Return an attribute's name as a page prints it."""
    return "mean year" if title == "mean_year" else title


def node_facts(net: Network, styles: list[Style]) -> dict[str, Any]:
    """Return each node's full reference or title, its DOI, and its values under their captions."""
    facts: dict[str, list[str | None]] = {}
    for colouring in (style.colouring for style in styles):
        if clusters := colouring.clusters:
            names = [*clusters.names, None]
            facts[colouring.title] = [names[cluster] for cluster in clusters.of_node]
    columns = [styles[0].colouring.column, _size_column(styles[0])]
    for column in filter(None, [*columns, *(_attribute(net, name) for name in _FACTS)]):
        facts.setdefault(caption(column.title), _value_texts(column))
    references, titles = _whole_texts(net, "reference"), _whole_texts(net, "title")
    return {
        "description": [a or b for a, b in zip(references, titles, strict=True)],
        "doi": [_DOI_PREFIX.sub("", doi) for doi in _whole_texts(net, "doi")],
        "facts": list(facts.items()),
    }


def cluster_list(net: Network, styles: list[Style]) -> dict[str, Any] | None:
    """Return the clusters, largest first, and their members, most frequent first."""
    style = next((style for style in styles if style.colouring.clusters), None)
    if style is None or (clusters := style.colouring.clusters) is None:
        return None
    ranked, measure = style.main_nodes(), _size_column(style)
    frequency = _attribute(net, "frequency")
    if frequency and all(isinstance(value, Real) for value in frequency.present):
        measure = frequency
        ranked = ranked[np.argsort(-frequency.numbers("size")[ranked], kind="stable")]
    return {
        "ofNode": clusters.of_node.tolist(),
        "ranked": ranked.tolist(),
        "rankedBy": caption(measure.title) if measure else None,
        "name": _listed_names(clusters),
        "nameOnMap": name_texts(clusters),
        "colour": hex_codes(clusters.colours),
        "textColour": hex_codes(text_colours(clusters.colours)),
    }


def _listed_names(clusters: Clusters) -> list[str]:
    """Put a word before a bare number, which beside a size would read as another count."""
    pairs = zip(clusters.values, clusters.names, strict=True)
    return [
        f"cluster {name}" if isinstance(value, Real) and name.lstrip("-").isdigit() else name
        for value, name in pairs
    ]


def _size_column(style: Style) -> Column | None:
    return style.size.column if style.size else None


def _attribute(net: Network, name: str) -> Column | None:
    return node_column(net, name, name, {}) if name in net.node_attributes else None


def _whole_texts(net: Network, name: str) -> list[str]:
    column = _attribute(net, name)
    values = column.values if column else [None] * net.n_nodes
    return ["" if value is None else one_line(value) for value in values]


def _value_texts(column: Column) -> list[str | None]:
    if column.title == "mean_year":
        rounded = [round(v, 1) if isinstance(v, float) else v for v in column.values]
        column = replace(column, values=rounded)
    return [
        None if value is None else one_line(value) if isinstance(value, str) else text
        for value, text in zip(column.values, column.texts(), strict=True)
    ]
