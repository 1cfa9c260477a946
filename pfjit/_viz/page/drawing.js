// Fills the layers of the Bokeh plot.

const ARROW_PLACE = 0.625;
const MOST_ARROWS = 3000;
const MOST_MARKED = 500;
const USUAL_SCALE = 750;  // The height in pixels for which the sizes of nodes were chosen.
const LARGE_NODE_GROWTH = 1.3;
const DIMMED = 0.16;  // The opacity of what lies outside the open cluster.

class Drawing {
  constructor(plot, network, view, labels, colouring) {
    Object.assign(this, {network, view, labels, colouring});
    this.layers = Object.fromEntries(plot.renderers.map((layer) => [layer.name, layer]));
    this.shortText = new Map(labels.nodes.map((node, i) => [node, labels.texts[i]]));
    this.matches = [];
    this.pinned = null;
    this.cluster = null;
    this.pinListeners = [];
  }

  // Select a node, or none with null.
  pin(node) {
    this.pinned = node;
    for (const action of this.pinListeners) action(node);
    this.drawMarks();
  }

  onPin(action) { this.pinListeners.push(action); }

  isLit(node) { return this.cluster === null || this.network.clusters.ofNode[node] === this.cluster; }

  linkColour(link) { return this.colouring.linkColours[this.colouring.links[link]]; }

  // Give a layer one row for each item. `columns` has a function of the item for each column.
  fill(name, items, columns) {
    this.layers[name].data_source.data = Object.fromEntries(
      Object.entries(columns).map(([column, value]) => [column, items.map(value)]));
  }

  // From 0 to 1: how much room the network has, against what it has in a usual window.
  get room() {
    const {zoom, width, height} = this.view;
    return Math.min(Math.min(width / 1.4, height) / USUAL_SCALE * Math.max(zoom, 1) ** 0.5, 1);
  }

  // Nodes grow a little as the view closes in, and are smaller in a small window.
  get growth() { return Math.min(Math.max(this.view.zoom, 0.2) ** 0.4 * this.room, 4); }

  radiusNow() {
    const {growth} = this, {radius} = this.network.nodes;
    return (node) => Math.min(radius[node] * growth, Math.max(radius[node], 5) * LARGE_NODE_GROWTH);
  }

  drawLinks() {
    const {links, shown} = this.network, faint = [], foreground = [];
    for (let link = 0; link < shown; link++) (links.foreground[link] ? foreground : faint).push(link);
    // The more links there are beside the backbone, the fainter they are, lest they bury it.
    const fading = Math.max(Math.min(1, (60 / faint.length) ** 0.45), 0.05);
    const opacity = (link) =>
      links.opacity[link] * (this.isLit(links.source[link]) && this.isLit(links.target[link]) ? 1 : DIMMED);
    this.fillLinks("faint", faint, {
      opacity: (link) => opacity(link) * fading,
      // Browsers draw lines of under a pixel much sooner.
      width: (link) => Math.min(links.width[link], fading < 0.2 ? 0.75 : Infinity),
    });
    this.fillLinks("foreground", foreground, {opacity});
    this.drawDetails();
  }

  fillLinks(name, chosen, columns) {
    const {nodes: {x, y}, links} = this.network, {source, target} = links;
    this.fill(name, chosen, {
      x0: (link) => x[source[link]], y0: (link) => y[source[link]],
      x1: (link) => x[target[link]], y1: (link) => y[target[link]],
      width: (link) => links.width[link], colour: (link) => this.linkColour(link), ...columns,
    });
  }

  // Draw all that depends on the view.
  drawDetails() {
    const {x, y, byImportance} = this.network.nodes, radius = this.radiusNow();
    this.fill("nodes", [...byImportance].reverse(), {
      x: (node) => x[node], y: (node) => y[node],
      size: (node) => 2 * radius(node), colour: (node) => this.colouring.nodes[node],
      opacity: (node) => (this.isLit(node) ? 1 : DIMMED),
      width: (node) => (radius(node) > 4 ? 0.8 : 0),  // A white rim parts large nodes that overlap.
    });
    byId("legend").style.setProperty("--growth", Math.min(this.growth, LARGE_NODE_GROWTH));
    this.drawLoopsAndArrows();
    this.drawMarks();
  }

  drawLoopsAndArrows() {
    const {nodes: {x, y}, links, shown} = this.network, {source, target} = links;
    const {scale, width, height} = this.view, place = this.view.projection(), loops = [], arcs = [];
    const along = (values) => (link) =>
      values[source[link]] + ARROW_PLACE * (values[target[link]] - values[source[link]]);
    for (let link = 0; link < shown; link++) {
      if (!this.isLit(source[link]) || !this.isLit(target[link])) continue;
      if (source[link] === target[link]) loops.push(link);
      if (!links.directed) continue;
      const a = place(source[link]), b = place(target[link]);
      const head = {x: a.x + ARROW_PLACE * (b.x - a.x), y: a.y + ARROW_PLACE * (b.y - a.y), w: 0, h: 0};
      if (Math.hypot(b.x - a.x, b.y - a.y) > 28 && isInside(head, {width, height})) arcs.push(link);
    }
    const colour = (link) => this.linkColour(link), radius = this.radiusNow();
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
    const {opacity, signed, weight} = network.links, fading = Math.min(1, (30 / links.length) ** 0.3);
    this.fillLinks("focus", links, {
      opacity: (link) => opacity[link] * fading,
      colour: (link) => (signed && weight[link] < 0 ? this.linkColour(link) : TEXT_COLOUR),
    });

    const marked = [...ringed, ...links.slice(0, MOST_MARKED).map((link) => network.otherEnd(link, pinned))];
    // A cluster may be named after its main node. Seen from afar, the name does for both.
    const names = this.placedNames(), said = new Set(this.view.zoom < 2 ? names.map(({text}) => text) : []);
    const others = this.labels.nodes.filter((node) => this.isLit(node) && !said.has(label[node]));
    const candidates = [...marked, ...others].map((node) => ({
      node, text: this.shortText.get(node) ?? label[node], size: fontSize[node],
      radius: radius(node) + (node === pinned ? 4 : 0),
    }));
    const areListed = this.labels.most === this.labels.nodes.length;
    const most = Math.max(this.labels.most * (areListed ? 1 : this.room ** 2), Math.min(marked.length, 50));
    const texts = {
      x: ({node}) => x[node], y: ({node}) => y[node], text: ({text}) => text,
      dx: ({dx}) => dx, dy: ({dy}) => dy, font: ({size}) => `${size}px`,
    };
    this.fill("names", names, {...texts, colour: ({colour}) => colour});
    this.fill("labels", placeLabels(candidates, most, names, this.view, network), texts);
  }

  // The names of the clusters in view, or only that of the open one.
  placedNames() {
    const {network: {clusters, members, nodes}, view, pinned} = this;
    if (!clusters) return [];
    const place = view.projection(), radius = this.radiusNow(), largest = view.width < 600 ? 13 : 16;
    const candidates = clusters.nameOnMap.map((text, cluster) => ({
      text, members: members[cluster],
      size: Math.round(largest * (0.75 + 0.25 * Math.sqrt(members[cluster].length / members[0].length))),
      colour: this.colouring.showsClusters ? clusters.textColour[cluster] : TEXT_COLOUR,
    })).filter(({text, members}) => text && this.isLit(members[0]));
    const discs = nodes.byImportance.filter((node) => this.isLit(node))
      .map((node) => ({...place(node), w: radius(node), h: radius(node)}))
      .filter((disc) => isInside(disc, view)).slice(0, MOST_MARKED);
    if (pinned !== null) discs.push({...place(pinned), w: 90, h: 24});  // Room for its label.
    return placeNames(candidates, discs, view);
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
