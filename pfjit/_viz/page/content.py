"""What the scripts of a page are told, as plain lists. Sizes are in pixels."""

from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from pfjit._arrays import Array, Floats
from pfjit._network import Network
from pfjit._viz.arguments import LabelRequest
from pfjit._viz.colouring import GRADIENT
from pfjit._viz.fonts import one_line
from pfjit._viz.page.links import PageLinks, Slider
from pfjit._viz.style import Style, opacity, typical_spacing

ASPECT = 1.5
_HEIGHT = 560  # Of a usual window, in points.
_PIXELS_PER_POINT = 4 / 3
_THINNEST = 0.6


def page_content(
    net: Network,
    links: PageLinks,
    style: Style,
    places: Array,
    wanted: LabelRequest,
    may_crowd: bool,
) -> dict[str, Any]:
    """Return the nodes, links, labels, slider and legend."""
    places = _in_unit_box(places)
    spacing = _HEIGHT * np.sqrt(ASPECT / max(net.n_nodes, 1))
    node_spacing = typical_spacing(places, spacing, _HEIGHT) if may_crowd else spacing
    return {
        "nodes": _nodes(net, style, places, node_spacing),
        "links": _links(net, links, style, spacing),
        "labels": {"nodes": wanted.nodes.tolist(), "texts": wanted.texts, "most": wanted.count},
        "slider": links.slider and _slider(links.slider),
        "legend": _legend(style, spacing, node_spacing),
    }


def _in_unit_box(places: Array) -> Array:
    """Centre the picture on 0, and make it at most 1 high and `ASPECT` wide."""
    if not len(places):
        return places
    low, high = (complex(end(places.real), end(places.imag)) for end in (np.min, np.max))
    span = max((high - low).real / ASPECT, (high - low).imag)
    return (places - (low + high) / 2) / (span or 1)


def _nodes(net: Network, style: Style, places: Array, spacing: float) -> dict[str, Any]:
    columns = [style.colouring.column, style.size and style.size.column]
    return {
        "label": [one_line(label) for label in net.labels],
        "x": places.real.round(7).tolist(),
        "y": places.imag.round(7).tolist(),
        "radius": _pixels(style.radii(spacing)),
        "fontSize": _pixels(0.5 + style.font_sizes(spacing)),
        "colour": _hex(style.colouring.colours),
        "byImportance": style.graph.main_nodes().tolist(),
        "facts": list({column.title: column.texts() for column in columns if column}.items()),
    }


def _links(net: Network, page: PageLinks, style: Style, spacing: float) -> dict[str, Any]:
    links = page.links
    rgba = style.link_colours(links)
    colours, colour = np.unique(rgba[:, :3], axis=0, return_inverse=True)
    return {
        "source": links.source.tolist(),
        "target": links.target.tolist(),
        "weight": net.weight[links.attributes["number"]].tolist(),
        "strength": links.weight.round(4).tolist(),
        "width": _widths(style, spacing, style.emphasis(links)),
        "colours": _hex(colours),
        "colour": colour.ravel().tolist(),
        "opacity": rgba[:, 3].round(2).tolist(),
        "foreground": page.initial.in_foreground(links).astype(int).tolist(),
        "directed": links.directed,
        "total": net.n_links,
    }


def _slider(slider: Slider) -> dict[str, Any]:
    """JSON has no infinity, so r is text, and the links that always stay are only counted."""
    finite = slider.critical[np.isfinite(slider.critical)]
    return {
        "lasting": len(slider.critical) - len(finite),
        "critical": finite.tolist(),
        "r": repr(slider.r),
        "q": slider.q,
        "least": slider.least_r,
    }


def _legend(style: Style, spacing: float, node_spacing: float) -> list[dict[str, Any]]:
    """Return sections of keys. A key is a text, and the CSS of the mark before it."""
    colouring, sections = style.colouring, []
    named = [(name, to_hex(tuple(colour))) for name, colour in colouring.named]
    if colouring.scale:
        texts, shares = colouring.scale.samples()
        named = [*zip(texts, _hex(GRADIENT(shares)), strict=True), *named]
    if named:
        sections.append((colouring.title, [(text, {"background": c}) for text, c in named]))
    if style.size:
        texts, shares = style.size.samples()
        sides = [f"{side}px" for side in _pixels(2 * style.radii(node_spacing, shares))]
        marks = [{"width": side, "height": side} for side in sides]
        sections.append((style.size.title, list(zip(texts, marks, strict=True))))
    if style.width:
        texts, shares = style.width.samples()
        marks = [
            {"width": "24px", "height": f"{width}px", "borderRadius": "0", "opacity": f"{alpha:.2}"}
            for width, alpha in zip(_widths(style, spacing, shares), opacity(shares), strict=True)
        ]
        sections.append((style.width.title, list(zip(texts, marks, strict=True))))
    return [{"title": title, "keys": keys} for title, keys in sections]


def _widths(style: Style, spacing: float, emphasis: Floats) -> list[float]:
    return _pixels(np.maximum(style.widths(spacing, emphasis), _THINNEST / _PIXELS_PER_POINT))


def _pixels(points: Floats) -> list[float]:
    return (points * _PIXELS_PER_POINT).round(2).tolist()


def _hex(colours: Floats) -> list[str]:
    return ["#" + row.tobytes().hex() for row in (255 * colours[:, :3]).round().astype(np.uint8)]
