// Starts the page. The scripts are joined into one module, with this one last.

const SETTLING_MILLISECONDS = 120;

// Bokeh takes a pause before a drag for a long press, and then does not pan. The setting is not
// public, so the page must also work without it.
try {
  Bokeh.require("core/ui_gestures").UIGestures.press_threshold = 1e9;
} catch (error) {
  console.warn(error);
}

const content = JSON.parse(byId("content").textContent);
byId("side").hidden = !content.clusters;  // Before the map measures its room.
const plot = await embedPlot("map");
const network = new Network(content);
const view = new View(plot, byId("map"), content.nodes);
const drawing = new Drawing(plot, network, view, content.labels, content.colourings[0]);

if (content.slider) connectSlider(network, drawing);
else showCount(network);
connectSearch(network, drawing, view);
connectPointer(network, drawing, view);
connectNavigation(view);
connectDetails(network, drawing);
if (content.clusters) connectClusters(network, drawing, view);
connectColourings(content.colourings, content.legend, drawing);

// In a notebook, the wheel scrolls past the page until it has been clicked.
if (window.parent !== window) {
  const keepFromBokeh = (event) => document.hasFocus() || event.stopPropagation();
  addEventListener("wheel", keepFromBokeh, {capture: true});
  addEventListener("pointerdown", () => window.focus(), {capture: true});
}

// Labels and node sizes follow the view once it rests, so that moving it stays quick.
let settling;
function settle() {
  clearTimeout(settling);
  const isHeld = () => byId("map").matches(":active");
  settling = setTimeout(() => (isHeld() ? settle() : drawing.drawDetails()), SETTLING_MILLISECONDS);
}
view.onChange(settle);
drawing.drawLinks();
document.body.dataset.ready = "";
