"""The Bokeh plot of a page: empty layers, which `drawing.js` finds by name and fills."""

from typing import Any

from bokeh import models
from bokeh.core.properties import value
from bokeh.embed import json_item

_TEXT_COLOUR = "#1d2530"
_ACCENT = "#d1332e"
_COLUMNS = (
    *("x", "y", "x0", "y0", "x1", "y1", "dx", "dy", "angle"),
    *("size", "width", "colour", "opacity", "text", "font"),
)
# While the view moves, a layer with more marks than this draws only a fifth of them.
_MOST_MOVING_MARKS = 3000


def scene() -> Any:
    """Return the plot as `Bokeh.embed.embed_item` takes it."""
    pan, zoom = models.PanTool(), models.WheelZoomTool(speed=0.002)
    plot = models.Plot(
        name="plot",
        x_range=models.Range1d(start=-1, end=1),
        y_range=models.Range1d(start=-1, end=1),
        sizing_mode="stretch_both",
        min_border=0,
        outline_line_color=None,
        toolbar=models.Toolbar(tools=[pan, zoom], active_drag=pan, active_scroll=zoom),
        toolbar_location=None,
        context_menu=None,
        lod_threshold=_MOST_MOVING_MARKS,
        lod_factor=5,
        lod_interval=10_000,
        lod_timeout=250,
    )
    for name, glyph in _layers().items():
        source = models.ColumnDataSource(data={column: [] for column in _COLUMNS})
        plot.add_glyph(source, glyph, name=name)
    return json_item(plot, "map")


def _layers() -> dict[str, models.Glyph]:
    """Return each layer's mark, from the bottom up."""
    ends = {"x0": "x0", "y0": "y0", "x1": "x1", "y1": "y1", "line_width": "width"}
    dot = {"x": "x", "y": "y", "size": "size"}
    return {
        "faint": models.Segment(**ends, line_color="colour", line_alpha="opacity"),
        "foreground": models.Segment(**ends, line_color="colour", line_alpha="opacity"),
        "loops": models.Scatter(**dot, fill_color=None, line_color="colour"),
        "focus": models.Segment(**ends, line_color=_TEXT_COLOUR, line_alpha="opacity"),
        "arrows": models.Scatter(
            **dot, marker="triangle", angle="angle", fill_color="colour", line_color=None
        ),
        "nodes": models.Scatter(**dot, fill_color="colour", line_color=None),
        "rings": models.Scatter(**dot, fill_color=None, line_color=_ACCENT, line_width=2),
        "labels": models.Text(
            x="x",
            y="y",
            text="text",
            x_offset="dx",
            y_offset="dy",
            anchor=value("center"),
            text_font=value("sans-serif"),
            text_font_size="font",
            text_color=_TEXT_COLOUR,
            background_fill_color="white",
            background_fill_alpha=0.72,
            border_radius=3,
        ),
    }
