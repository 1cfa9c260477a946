// The slider, search box, pointer and keys. Users' text enters the page only through `element`.

const MOST_LISTED = 8;
const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Strings among the children become text, never markup.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), {className});
  made.append(...children);
  return made;
}

const button = (onclick, className, ...children) =>
  Object.assign(element("button", className, ...children), {onclick});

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
  const redraw = oncePerFrame(() => (drawing.drawLinks(), showDetails(network, drawing.pinned)));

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
    view.visit(node);
    drawing.pin(node);
    drawing.drawDetails();
  }
  function listMatches() {
    const matches = network.find(box.value), more = matches.length - MOST_LISTED;
    list.replaceChildren(...matches.slice(0, MOST_LISTED).map((node) =>
      button(() => (choose(node), focusDetails(byId("map"))), "", network.nodes.label[node])));
    if (!matches.length) list.append(element("div", "quiet", "No such node"));
    if (more > 0) list.append(element("div", "quiet", `and ${more.toLocaleString("en")} more`));
    list.hidden = !box.value.trim();
    drawing.matches = matches;
    if (box.value.trim()) drawing.pin(null);
    else drawing.drawMarks();
  }
  box.oninput = box.onfocus = listMatches;
  box.onkeydown = ({key, isComposing}) => {
    if (key === "Enter" && !isComposing && drawing.matches.length) choose(drawing.matches[0]);
  };
  for (const type of ["pointerdown", "focusin"]) {
    document.querySelector("main").addEventListener(type, () => (list.hidden = true), true);
  }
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
    tip.replaceChildren(...describeNode(network, node), ...describeLinks(network, node));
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
    drawing.pin(drawing.nodeAt(point));
    tip.hidden = true;
  });
  map.onpointerleave = () => (tip.hidden = true);
  view.onChange(() => (tip.hidden = true));
}

// The buttons in the corner, and the keys that do the same while the map has the focus.
function connectNavigation(view) {
  const closer = () => view.zoomBy(ZOOM_STEP), farther = () => view.zoomBy(1 / ZOOM_STEP);
  const actions = {
    "+": closer, "=": closer, "-": farther, "0": () => view.fit(),
    ArrowLeft: () => view.pan(-PAN_STEP, 0), ArrowRight: () => view.pan(PAN_STEP, 0),
    ArrowUp: () => view.pan(0, PAN_STEP), ArrowDown: () => view.pan(0, -PAN_STEP),
  };
  byId("zoom-in").onclick = closer;
  byId("zoom-out").onclick = farther;
  byId("fit").onclick = actions[0];
  byId("map").onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  };
}
