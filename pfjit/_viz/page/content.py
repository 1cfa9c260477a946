"""What the scripts of a page are told, as plain lists. Sizes are in pixels."""

from typing import Any

import numpy as np

from pfjit._arrays import Array, Floats
from pfjit._network import Network
from pfjit._viz.arguments import LabelRequest
from pfjit._viz.colouring import GRADIENT, Colouring
from pfjit._viz.fonts import one_line
from pfjit._viz.page.facts import caption, cluster_list, node_facts
from pfjit._viz.page.links import PageLinks, Slider
from pfjit._viz.palette import GREY, NEGATIVE, hex_codes
from pfjit._viz.style import Style, opacity, typical_spacing

ASPECT = 1.5
_HEIGHT = 560  # Of a usual window, in points.
_PIXELS_PER_POINT = 4 / 3
_THINNEST = 0.6
_LINE = {"width": "24px", "borderRadius": "0"}


def page_content(
    net: Network,
    links: PageLinks,
    styles: list[Style],
    places: Array,
    wanted: LabelRequest,
    may_crowd: bool,
) -> dict[str, Any]:
    """Return the nodes, links, labels, slider, clusters, colourings and legend."""
    style, places = styles[0], _in_unit_box(places)
    spacing = _HEIGHT * np.sqrt(ASPECT / max(net.n_nodes, 1))
    node_spacing = typical_spacing(places, spacing, _HEIGHT) if may_crowd else spacing
    return {
        "nodes": _nodes(net, style, places, node_spacing) | node_facts(net, styles),
        "links": _links(net, links, style, spacing),
        "labels": {"nodes": wanted.nodes.tolist(), "texts": wanted.texts, "most": wanted.count},
        "slider": links.slider and _slider(links.slider),
        "clusters": cluster_list(net, styles),
        "colourings": [_colouring(each, links) for each in styles],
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
    return {
        "label": [one_line(label) for label in net.labels],
        "x": places.real.round(7).tolist(),
        "y": places.imag.round(7).tolist(),
        "radius": _pixels(style.radii(spacing)),
        "fontSize": _pixels(0.5 + style.font_sizes(spacing)),
        "byImportance": style.main_nodes().tolist(),
    }


def _links(net: Network, page: PageLinks, style: Style, spacing: float) -> dict[str, Any]:
    links = page.links
    return {
        "source": links.source.tolist(),
        "target": links.target.tolist(),
        "weight": net.weight[links.attributes["number"]].tolist(),
        "strength": links.weight.round(4).tolist(),
        "width": _widths(style, spacing, style.emphasis(links)),
        "opacity": opacity(style.emphasis(links)).round(2).tolist(),
        "signed": style.negative is not None,
        "foreground": page.initial.in_foreground(links).astype(int).tolist(),
        "directed": links.directed,
        "total": net.n_links,
    }


def _colouring(style: Style, page: PageLinks) -> dict[str, Any]:
    """Links are many and their colours few, so each link has a place in a list of colours."""
    colouring, rgba = style.colouring, style.link_colours(page.links)
    codes = (255 * rgba[:, :3]).round() @ [1 << 16, 1 << 8, 1]
    _, first, place = np.unique(codes, return_index=True, return_inverse=True)
    return {
        "title": caption(colouring.title) or "default",
        "showsClusters": colouring.clusters is not None,
        "nodes": hex_codes(colouring.colours),
        "linkColours": hex_codes(rgba[first]),
        "links": place.tolist(),
        "legend": _colour_legend(colouring),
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


def _colour_legend(colouring: Colouring) -> list[dict[str, Any]]:
    """Return a section with a colour bar or keys. The list of clusters is a legend by itself."""
    if colouring.clusters or not (colouring.scale or colouring.named):
        return []
    keys = [(name, {"background": hex_codes(colour[None])[0]}) for name, colour in colouring.named]
    section: dict[str, Any] = {"title": caption(colouring.title), "keys": keys}
    if colouring.scale:
        texts, shares = colouring.scale.samples(5 if colouring.scale.is_of_years else 3)
        section["bar"] = {
            "colours": hex_codes(GRADIENT(np.linspace(0, 1, 16))),
            "ticks": list(zip(texts, shares.tolist(), strict=True)),
        }
    return [section]


def _legend(style: Style, spacing: float, node_spacing: float) -> list[dict[str, Any]]:
    """Return the sections that all colourings share. A key is a text, and the CSS of its mark."""
    sections = []
    if style.size:
        texts, shares = style.size.samples()
        diameters = _pixels(2 * style.radii(node_spacing, shares))
        sides = [f"calc({diameter}px * var(--growth))" for diameter in diameters]
        marks = [{"width": side, "height": side} for side in sides]
        sections.append((style.size.caption, list(zip(texts, marks, strict=True))))
    if style.width:
        texts, shares = style.width.samples()
        marks = [
            _LINE | {"height": f"{width}px", "opacity": f"{alpha:.2}"}
            for width, alpha in zip(_widths(style, spacing, shares), opacity(shares), strict=True)
        ]
        sections.append((style.width.title, list(zip(texts, marks, strict=True))))
    if style.negative is not None:
        colours = hex_codes(np.array([GREY, NEGATIVE]))
        marks = [_LINE | {"height": "2px", "background": colour} for colour in colours]
        sections.append(("links", list(zip(("positive", "negative"), marks, strict=True))))
    return [{"title": title, "keys": keys} for title, keys in sections]


def _widths(style: Style, spacing: float, emphasis: Floats) -> list[float]:
    return _pixels(np.maximum(style.widths(spacing, emphasis), _THINNEST / _PIXELS_PER_POINT))


def _pixels(points: Floats) -> list[float]:
    return (points * _PIXELS_PER_POINT).round(2).tolist()
