// Fills the layers of the Bokeh plot.

const ARROW_PLACE = 0.625;
const MOST_ARROWS = 3000;
const MOST_MARKED = 500;

class Drawing {
  constructor(plot, network, view, labels) {
    Object.assign(this, {network, view, labels});
    this.layers = Object.fromEntries(plot.renderers.map((layer) => [layer.name, layer]));
    this.shortText = new Map(labels.nodes.map((node, i) => [node, labels.texts[i]]));
    this.matches = [];
    this.pinned = null;
  }

  // Give a layer one row for each item. `columns` has a function of the item for each column.
  fill(name, items, columns) {
    this.layers[name].data_source.data = Object.fromEntries(
      Object.entries(columns).map(([column, value]) => [column, items.map(value)]));
  }

  // Nodes grow a little as the view closes in.
  radiusNow() {
    const growth = Math.min(Math.max(this.view.zoom, 0.2) ** 0.4, 4), {radius} = this.network.nodes;
    return (node) => Math.min(radius[node] * growth, Math.max(radius[node], 5) * 1.3);
  }

  drawLinks() {
    const {links, shown} = this.network, faint = [], foreground = [];
    for (let link = 0; link < shown; link++) (links.foreground[link] ? foreground : faint).push(link);
    // The more links there are beside the backbone, the fainter they are, lest they bury it.
    const fading = Math.max(Math.min(1, (60 / faint.length) ** 0.45), 0.05);
    this.fillLinks("faint", faint, fading, fading < 0.2 ? 0.75 : Infinity);
    this.fillLinks("foreground", foreground, 1);
    this.drawDetails();
  }

  // Browsers draw lines of under a pixel much sooner, hence `widest`.
  fillLinks(name, chosen, fading, widest = Infinity) {
    const {nodes: {x, y}, links} = this.network, {source, target} = links;
    this.fill(name, chosen, {
      x0: (link) => x[source[link]], y0: (link) => y[source[link]],
      x1: (link) => x[target[link]], y1: (link) => y[target[link]],
      width: (link) => Math.min(links.width[link], widest),
      colour: (link) => links.colours[links.colour[link]],
      opacity: (link) => links.opacity[link] * fading,
    });
  }

  // Draw all that depends on the view.
  drawDetails() {
    const {x, y, colour, byImportance} = this.network.nodes, radius = this.radiusNow();
    this.fill("nodes", [...byImportance].reverse(), {
      x: (node) => x[node], y: (node) => y[node],
      size: (node) => 2 * radius(node), colour: (node) => colour[node],
    });
    this.drawLoopsAndArrows();
    this.drawMarks();
  }

  drawLoopsAndArrows() {
    const {nodes: {x, y}, links, shown} = this.network, {source, target} = links;
    const {scale, width, height} = this.view, place = this.view.projection(), loops = [], arcs = [];
    const along = (values) => (link) =>
      values[source[link]] + ARROW_PLACE * (values[target[link]] - values[source[link]]);
    for (let link = 0; link < shown; link++) {
      if (source[link] === target[link]) loops.push(link);
      if (!links.directed) continue;
      const a = place(source[link]), b = place(target[link]);
      const head = {x: a.x + ARROW_PLACE * (b.x - a.x), y: a.y + ARROW_PLACE * (b.y - a.y), w: 0, h: 0};
      if (Math.hypot(b.x - a.x, b.y - a.y) > 28 && isInside(head, {width, height})) arcs.push(link);
    }
    const colour = (link) => links.colours[links.colour[link]], radius = this.radiusNow();
    const ring = (link) => radius(source[link]) + 3;
    this.fill("loops", loops, {
      x: (link) => x[source[link]], y: (link) => y[source[link]] + ring(link) / scale,
      size: (link) => 2 * ring(link), colour,
    });
    this.fill("arrows", arcs.length <= MOST_ARROWS ? arcs : [], {
      x: along(x), y: along(y), colour, size: (link) => 5 + 1.3 * links.width[link],
      angle: (link) => Math.atan2(x[source[link]] - x[target[link]], y[target[link]] - y[source[link]]),
    });
  }

  // Ring the pinned node or the search's matches, darken the pinned node's links, and add labels.
  drawMarks() {
    const {network, pinned} = this, {x, y, label, fontSize} = network.nodes, radius = this.radiusNow();
    const ringed = pinned === null ? this.matches.slice(0, MOST_MARKED) : [pinned];
    const links = pinned === null ? [] : network.linksOf(pinned);
    this.fill("rings", ringed, {
      x: (node) => x[node], y: (node) => y[node], size: (node) => 2 * radius(node) + 7,
    });
    this.fillLinks("focus", links, Math.min(1, (30 / links.length) ** 0.3));

    const marked = [...ringed, ...links.slice(0, MOST_MARKED).map((link) => network.otherEnd(link, pinned))];
    const candidates = [...marked, ...this.labels.nodes].map((node) => ({
      node, text: this.shortText.get(node) ?? label[node], size: fontSize[node],
      radius: radius(node) + (node === pinned ? 4 : 0),
    }));
    const most = Math.max(this.labels.most, Math.min(marked.length, 50));
    this.fill("labels", placeLabels(candidates, most, this.view, network), {
      x: ({node}) => x[node], y: ({node}) => y[node], text: ({text}) => text,
      dx: ({dx}) => dx, dy: ({dy}) => dy, font: ({size}) => `${size}px`,
    });
  }

  // The node under a point of the view, or null.
  nodeAt(point) {
    const place = this.view.projection(), radius = this.radiusNow();
    let best = null, least = 5;
    for (const node of this.network.nodes.byImportance) {
      const {x, y} = place(node), gap = Math.hypot(x - point.x, y - point.y) - radius(node);
      if (gap < least) [best, least] = [node, gap];
    }
    return best;
  }
}
