// Puts names on clusters and labels beside nodes, most important first, and leaves out those that do not fit.

const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1]];
const MOST_TRIES = 1500;
const NAME_STEPS = [0, -1, 1, -2, 2, -3, 3];
const NAMES_SHARE = 0.1;  // Of the view. In a small window, only the largest clusters are named.
const ruler = document.createElement("canvas").getContext("2d");

// Each candidate has a text, a font size and its cluster's members. A name stands near the middle of
// those in view, where it hides the least of the `discs`, which are the boxes of the main nodes.
function placeNames(candidates, discs, view) {
  const place = view.projection(), placed = [];
  let room = NAMES_SHARE * view.width * view.height;
  for (const candidate of candidates) {
    const points = candidate.members.map((node) => ({node, ...place(node), w: 0, h: 0}))
      .filter((point) => isInside(point, view));
    if (points.length < Math.min(candidate.members.length / 3, 8)) continue;
    const middle = centralPoint(points), {w, h} = halfSize(candidate.text, candidate.size, "bold");
    if ((room -= 4 * w * h) < 0 && placed.length) break;
    const spots = NAME_STEPS.flatMap((down) => [0, -0.5, 0.5, -1, 1].map((right) => {
      const x = Math.min(Math.max(middle.x + right * w, w), view.width - w), y = middle.y + down * h;
      return {x, y, dx: x - middle.x, dy: y - middle.y, w: w - 0.01, h: h + 1};
    })).filter((spot) => isInside(spot, view) && !placed.some((other) => overlap(spot, other)));
    const costs = spots.map((spot) => discs.reduce(
      (sum, disc) => sum + overlap(spot, disc) * disc.w ** 2, 2 * Math.hypot(spot.dx, 1.5 * spot.dy)));
    if (spots.length) placed.push({...candidate, node: middle.node, ...spots[costs.indexOf(Math.min(...costs))]});
  }
  return placed;
}

// The point nearest to the median. The median itself may lie between the parts of a cluster.
function centralPoint(points) {
  const median = (axis) => Float64Array.from(points, (point) => point[axis]).sort()[points.length >> 1];
  const x = median("x"), y = median("y"), gap = (point) => Math.hypot(point.x - x, point.y - y);
  return points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
}

// Each candidate has a node, a text, a font size and its node's radius. Labels keep off the `names`,
// each other, and the nodes that have a label.
function placeLabels(candidates, most, names, view, network) {
  const place = view.projection(), placed = [], taken = [...names], seen = [], done = new Set();
  for (const candidate of candidates) {
    const {x, y} = place(candidate.node);
    if (done.has(candidate.node) || x < 0 || y < 0 || x > view.width || y > view.height) continue;
    done.add(candidate.node);
    if (seen.push({...candidate, x, y, w: candidate.radius, h: candidate.radius}) >= MOST_TRIES) break;
  }
  for (const label of seen) {
    if (placed.length >= most) break;
    const dot = {...label, w: 0, h: 0};
    if (placed.some((other) => overlap(dot, other))) continue;
    const free = spotsFor(label).filter(
      (spot) => isInside(spot, view) && !taken.some((other) => overlap(spot, other)));
    if (!label.text || !free.length) continue;
    const obstacles = [...seen, ...linkStubs(label, place, network)];
    const hidden = free.map((spot) => obstacles.reduce((sum, box) => sum + overlap(spot, box) * box.w ** 2, 0));
    placed.push({...label, ...free[hidden.indexOf(Math.min(...hidden))]});
    taken.push(label, placed.at(-1));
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
  const {w, h} = halfSize(text, size);
  return SIDES.map(([right, down]) => {
    const dx = right * (radius + w + 1), dy = down * (radius + h + 1);
    return {x: x + dx, y: y + dy, dx, dy, w, h};
  });
}

function halfSize(text, size, weight = "normal") {
  ruler.font = `${weight} ${size}px sans-serif`;
  return {w: ruler.measureText(text).width / 2 + 2, h: 0.6 * size + 1};
}

function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.w + b.w && Math.abs(a.y - b.y) < a.h + b.h;
}

function isInside({x, y, w, h}, {width, height}) {
  return x >= w && y >= h && x + w <= width && y + h <= height;
}
