// Starts the page. The scripts are joined into one module, with this one last.

const ZOOM_STEP = 1.6;
const SETTLING_MILLISECONDS = 120;

const content = JSON.parse(byId("content").textContent);
await Bokeh.embed.embed_item(content.scene);
const plot = Bokeh.documents[0].get_model_by_name("plot");
const network = new Network(content);
const view = new View(plot, byId("map"), content.nodes);
const drawing = new Drawing(plot, network, view, content.labels);

if (content.slider) connectSlider(network, drawing);
else showCount(network);
connectSearch(network, drawing, view);
connectPointer(network, drawing, view);
showLegend(content.legend);
byId("zoom-in").onclick = () => view.look(view.centre, view.zoom * ZOOM_STEP);
byId("zoom-out").onclick = () => view.look(view.centre, view.zoom / ZOOM_STEP);
byId("fit").onclick = () => view.fit();

let settling;
view.onChange(() => {
  clearTimeout(settling);
  settling = setTimeout(() => drawing.drawDetails(), SETTLING_MILLISECONDS);
});
drawing.drawLinks();
document.body.dataset.ready = "";
