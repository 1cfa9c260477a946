// Puts labels beside their nodes, most important first, and leaves out those that do not fit.

const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1]];
const MOST_TRIES = 1500;
const ruler = document.createElement("canvas").getContext("2d");

// Each candidate has a node, a text, a font size and its node's radius.
function placeLabels(candidates, most, view, network) {
  const place = view.projection(), placed = [], seen = [], done = new Set();
  for (const candidate of candidates) {
    const {x, y} = place(candidate.node);
    if (done.has(candidate.node) || x < 0 || y < 0 || x > view.width || y > view.height) continue;
    done.add(candidate.node);
    if (seen.push({...candidate, x, y, w: candidate.radius, h: candidate.radius}) >= MOST_TRIES) break;
  }
  for (const label of seen) {
    if (placed.length >= most) break;
    const free = spotsFor(label).filter(
      (spot) => isInside(spot, view) && !placed.some((other) => overlap(spot, other)));
    if (!label.text || !free.length) continue;
    const obstacles = [...seen, ...linkStubs(label, place, network)];
    const hidden = free.map((spot) => obstacles.reduce((sum, box) => sum + overlap(spot, box) * box.w ** 2, 0));
    placed.push({...label, ...free[hidden.indexOf(Math.min(...hidden))]});
  }
  return placed;
}

// Small boxes on a node's strongest links, where its label would cover them.
function linkStubs({node, x, y, radius}, place, network) {
  return network.linksOf(node).slice(0, 12).map((link) => {
    const end = place(network.otherEnd(link, node));
    const share = Math.min((radius + 12) / Math.hypot(end.x - x, end.y - y), 1);
    return {x: x + share * (end.x - x), y: y + share * (end.y - y), w: 1, h: 1};
  });
}

// A box has a centre, x and y, and a half width and height, w and h.
function spotsFor({text, size, radius, x, y}) {
  ruler.font = `${size}px sans-serif`;
  const w = ruler.measureText(text).width / 2 + 2, h = 0.6 * size + 1;
  return SIDES.map(([right, down]) => {
    const dx = right * (radius + w + 1), dy = down * (radius + h + 1);
    return {x: x + dx, y: y + dy, dx, dy, w, h};
  });
}

function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.w + b.w && Math.abs(a.y - b.y) < a.h + b.h;
}

function isInside({x, y, w, h}, {width, height}) {
  return x >= w && y >= h && x + w <= width && y + h <= height;
}
