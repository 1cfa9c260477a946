// The Bokeh plot of a page: empty layers, which `drawing.js` finds by name and fills. It is described
// here, in Bokeh's JSON format, because Python takes over half a second to import Bokeh's models.

const TEXT_COLOUR = "#1d2530";
const ACCENT = "#d1332e";
const COLUMNS = [
  "x", "y", "x0", "y0", "x1", "y1", "dx", "dy", "angle",
  "size", "width", "colour", "opacity", "text", "font",
];
// While the view moves, a layer with more marks than this draws only a fifth of them.
const MOST_MOVING_MARKS = 3000;

let modelsMade = 0;
const model = (name, attributes = {}) => ({type: "object", name, id: `m${modelsMade++}`, attributes});

// Draw the empty plot in the element with this id, and return it.
async function embedPlot(target) {
  const pan = model("PanTool"), zoom = model("WheelZoomTool", {speed: 0.002});
  const plot = model("Plot", {
    name: "plot",
    x_range: model("Range1d", {start: -1, end: 1}),
    y_range: model("Range1d", {start: -1, end: 1}),
    renderers: Object.entries(layerMarks()).map(([name, glyph]) => emptyLayer(name, glyph)),
    sizing_mode: "stretch_both",
    min_border: 0,
    outline_line_color: null,
    toolbar: model("Toolbar", {tools: [pan, zoom], active_drag: {id: pan.id}, active_scroll: {id: zoom.id}}),
    toolbar_location: null,
    context_menu: null,
    lod_threshold: MOST_MOVING_MARKS,
    lod_factor: 5,
    lod_interval: 10000,
    lod_timeout: 250,
  });
  const doc = {version: Bokeh.version, title: "", roots: [plot]};
  await Bokeh.embed.embed_item({target_id: target, root_id: plot.id, doc});
  return Bokeh.documents[0].get_model_by_name("plot");
}

function emptyLayer(name, glyph) {
  const data = {type: "map", entries: COLUMNS.map((column) => [column, []])};
  return model("GlyphRenderer", {name, glyph, data_source: model("ColumnDataSource", {data})});
}

// Each layer's mark, from the bottom up.
function layerMarks() {
  const field = (name) => ({type: "field", field: name}), value = (value) => ({type: "value", value});
  const colour = field("colour"), none = value(null), place = {x: field("x"), y: field("y")};
  const line = () => model("Segment", {
    x0: field("x0"), y0: field("y0"), x1: field("x1"), y1: field("y1"),
    line_width: field("width"), line_color: colour, line_alpha: field("opacity"),
  });
  const dot = (look) => model("Scatter", {...place, size: field("size"), ...look});
  const text = (look) => model("Text", {
    ...place, text: field("text"), x_offset: field("dx"), y_offset: field("dy"), anchor: value("center"),
    text_font: value("sans-serif"), text_font_size: field("font"),
    background_fill_color: value("white"), background_fill_alpha: value(0.72), border_radius: 3, ...look,
  });
  return {
    faint: line(),
    foreground: line(),
    loops: dot({fill_color: none, line_color: colour}),
    focus: line(),
    arrows: dot({marker: value("triangle"), angle: field("angle"), fill_color: colour, line_color: none}),
    nodes: dot({fill_color: colour, fill_alpha: field("opacity"), line_color: value("white"), line_width: field("width")}),
    rings: dot({fill_color: none, line_color: value(ACCENT), line_width: value(2)}),
    labels: text({text_color: value(TEXT_COLOUR)}),
    names: text({text_color: colour, text_font_style: value("bold"), background_fill_alpha: value(0.85)}),
  };
}
