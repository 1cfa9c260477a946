// The slider, search box, tooltip and legend. Users' text enters the page only through `element`.

const MOST_LISTED = 8;
const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Strings among the children become text, never markup.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), {className});
  made.append(...children);
  return made;
}

// Return a function that runs `action` before the next frame, however often it is called till then.
function oncePerFrame(action) {
  let frame;
  return () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(action);
  };
}

function showCount(network, prefix = "") {
  const {shown, links: {total}, nodes} = network;
  const part = shown < total ? `${shown.toLocaleString("en")} of ` : "";
  byId("count").textContent =
    `${prefix}${part}${counted(total, "link")}, ${counted(nodes.label.length, "node")}`;
}

// The slider is even in 1/r, which puts twice the least r in its middle and infinity at its end.
function connectSlider(network, drawing) {
  const slider = byId("slider"), box = byId("r"), {least, q} = network.slider;
  const parsed = (text) => (/^(inf(inity)?|∞)$/i.test(text.trim()) ? Infinity : Number(text.replace(",", ".")));
  const spelled = (r) => (r === Infinity ? "∞" : String(r));
  const redraw = oncePerFrame(() => drawing.drawLinks());

  function setR(r) {
    network.prune(r);
    box.setCustomValidity("");
    showCount(network, `PFnet(r = ${spelled(r)}, q = ${q}): `);
    redraw();
  }
  function readBox() {
    const r = parsed(box.value);
    if (!(r >= least)) return box.setCustomValidity(box.title);
    slider.value = r === Infinity ? slider.max : slider.max * (1 - least / r);
    setR(r);
  }
  slider.oninput = () => {
    const r = Math.max(least, Number((least / (1 - slider.value / slider.max)).toPrecision(4)));
    box.value = spelled(r);
    setR(r);
  };
  box.oninput = readBox;
  box.title = `A number from ${least} up, or inf`;
  box.value = spelled(parsed(network.slider.r));
  byId("pruning").hidden = false;
  readBox();
}

function connectSearch(network, drawing, view) {
  const box = byId("search"), list = byId("matches");
  function choose(node) {
    list.hidden = true;
    drawing.pinned = node;
    view.visit(node);
    drawing.drawDetails();
  }
  box.oninput = box.onfocus = () => {
    const matches = network.find(box.value), more = matches.length - MOST_LISTED;
    list.replaceChildren(...matches.slice(0, MOST_LISTED).map((node) =>
      Object.assign(element("button", "", network.nodes.label[node]), {onclick: () => choose(node)})));
    if (!matches.length) list.append(element("div", "quiet", "No such node"));
    if (more > 0) list.append(element("div", "quiet", `and ${more.toLocaleString("en")} more`));
    list.hidden = !box.value.trim();
    Object.assign(drawing, {matches, pinned: null}).drawMarks();
  };
  box.onkeydown = ({key, isComposing}) => {
    if (key === "Enter" && !isComposing && drawing.matches.length) choose(drawing.matches[0]);
  };
  byId("map").addEventListener("pointerdown", () => (list.hidden = true), true);
}

function connectPointer(network, drawing, view) {
  const map = byId("map"), tip = byId("tip");
  let pressed = {x: NaN, y: NaN};
  function pointOf({clientX, clientY}) {
    const {left, top} = map.getBoundingClientRect();
    return {x: clientX - left, y: clientY - top};
  }
  function showTip(point, node) {
    tip.hidden = node === null;
    if (tip.hidden) return;
    tip.replaceChildren(...describe(network, node));
    tip.style.left = tip.style.top = 0;  // Measure it where no edge squeezes it.
    const {offsetWidth: width, offsetHeight: height} = tip;
    const left = point.x + 14 + width < view.width ? point.x + 14 : point.x - 14 - width;
    tip.style.left = `${Math.max(left, 0)}px`;
    tip.style.top = `${Math.max(Math.min(point.y + 14, view.height - height - 4), 0)}px`;
  }
  const on = (type, action) => map.addEventListener(type, (event) => action(pointOf(event), event), true);
  on("pointermove", (point, {buttons}) => showTip(point, buttons ? null : drawing.nodeAt(point)));
  on("pointerdown", (point) => (pressed = point));
  on("pointerup", (point) => {
    if (!(Math.hypot(point.x - pressed.x, point.y - pressed.y) < 4)) return;  // That was a drag.
    drawing.pinned = drawing.nodeAt(point);
    drawing.drawMarks();
    showTip(point, drawing.pinned);
  });
  map.onpointerleave = ({pointerType}) => (tip.hidden ||= pointerType !== "touch");
  view.onChange(() => (tip.hidden = true));
}

// The rows of a node's tooltip: its label, its values, and its strongest links with their weights.
function describe(network, node) {
  const {nodes, links} = network, own = network.linksOf(node);
  const row = (name, value) => element("div", "row", element("span", "", name), element("span", "", value));
  const way = (link) => (links.directed ? (links.source[link] === node ? "→ " : "← ") : "");
  const cut = own.length > MOST_LISTED ? `; the strongest ${MOST_LISTED}:` : "";
  return [
    element("strong", "", nodes.label[node]),
    ...nodes.facts.map(([name, values]) => element("div", "quiet", `${name}: ${values[node]}`)),
    element("div", "quiet", counted(own.length, "link") + cut),
    ...own.slice(0, MOST_LISTED).map((link) => row(
      way(link) + nodes.label[network.otherEnd(link, node)],
      String(Number(links.weight[link].toPrecision(6))))),
  ];
}

function showLegend(sections) {
  byId("legend").hidden = !sections.length;
  for (const {title, keys} of sections) {
    byId("legend").append(element("div", "quiet", title), ...keys.map(([text, style]) => {
      const mark = element("i", "");
      Object.assign(mark.style, style);
      return element("div", "key", mark, text);
    }));
  }
}
