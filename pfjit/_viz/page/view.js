// Which part of the network is in view. Bokeh's tools pan and zoom by changing the plot's ranges.

const MARGIN = 50;

class View {
  constructor(plot, element, nodes) {
    Object.assign(this, {element, nodes, xs: plot.x_range, ys: plot.y_range});
    const reach = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    // The fewer the nodes, the more margin: a single link should not span the window.
    const slack = 0.5 / Math.max(nodes.x.length, 1);
    this.half = {x: reach(nodes.x) + slack, y: reach(nodes.y) + slack};
    this.measure();
    this.fit();
    new ResizeObserver(() => {
      const {zoom} = this;
      this.measure();
      this.moveTo(this.centre, zoom);
    }).observe(element);
  }

  measure() {
    this.width = Math.max(this.element.clientWidth, 1);
    this.height = Math.max(this.element.clientHeight, 1);
    const room = (side, margin) => Math.max(side / 2 - margin, side / 4);
    this.fittingScale = Math.min(
      room(this.width, MARGIN) / this.half.x, room(this.height, MARGIN / 2) / this.half.y);
  }

  get scale() { return this.width / (this.xs.end - this.xs.start); }
  get zoom() { return this.scale / this.fittingScale; }
  get centre() { return {x: (this.xs.start + this.xs.end) / 2, y: (this.ys.start + this.ys.end) / 2}; }

  moveTo({x, y}, zoom) {
    const perPixel = 0.5 / (zoom * this.fittingScale);
    this.xs.setv({start: x - this.width * perPixel, end: x + this.width * perPixel});
    this.ys.setv({start: y - this.height * perPixel, end: y + this.height * perPixel});
  }

  fit() { this.moveTo({x: 0, y: 0}, 1); }

  // Centre a node, close enough for its surroundings to be read.
  visit(node) {
    const zoom = Math.max(this.zoom, Math.sqrt(this.nodes.x.length) / 10);
    this.moveTo({x: this.nodes.x[node], y: this.nodes.y[node]}, zoom);
  }

  // Bring some nodes into view, no closer than leaves a few of their neighbours in sight.
  frame(chosen) {
    const extent = (values) => chosen.reduce(
      ([low, high], node) => [Math.min(low, values[node]), Math.max(high, values[node])], [Infinity, -Infinity]);
    const [left, right] = extent(this.nodes.x), [bottom, top] = extent(this.nodes.y);
    const scale = Math.min(0.7 * this.width / (right - left), 0.8 * this.height / (top - bottom));
    const closest = Math.max(Math.sqrt(this.nodes.x.length) / 4, 1);
    this.moveTo({x: (left + right) / 2, y: (bottom + top) / 2}, Math.min(scale / this.fittingScale, closest));
  }

  // Move the view by so many pixels to the right and up.
  pan(right, up) {
    const {centre, scale, zoom} = this;
    this.moveTo({x: centre.x + right / scale, y: centre.y + up / scale}, zoom);
  }

  zoomBy(factor) { this.moveTo(this.centre, this.zoom * factor); }

  onChange(action) {
    for (const range of [this.xs, this.ys]) range.change.connect(action);
  }

  // Return a function that gives a node's place in pixels, for the present view.
  projection() {
    const {scale, nodes} = this, left = this.xs.start, top = this.ys.end;
    return (node) => ({x: (nodes.x[node] - left) * scale, y: (top - nodes.y[node]) * scale});
  }
}
