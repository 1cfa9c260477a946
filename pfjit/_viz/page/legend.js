// The switch between colourings, and the legend, which follows it.

function connectColourings(colourings, sharedSections, drawing) {
  const legend = byId("legend"), side = byId("side");
  function showLegend() {
    const sections = [...drawing.colouring.legend, ...sharedSections];
    legend.hidden = !sections.length;
    legend.replaceChildren(...sections.map(legendSection));
    side.classList.toggle("other-colours", !drawing.colouring.showsClusters);
  }
  for (const colouring of colourings) {
    const choice = Object.assign(element("input", ""), {
      type: "radio", name: "colouring", checked: colouring === drawing.colouring,
      onchange() {
        drawing.colouring = colouring;
        drawing.drawLinks();
        showLegend();
      },
    });
    byId("colourings").append(element("label", "", choice, colouring.title));
  }
  byId("colourings").hidden = colourings.length < 2;
  if (!side.hidden) {  // There it hides nothing of the map.
    legend.className = "";
    side.append(legend);
  }
  showLegend();
}

function legendSection({title, bar, keys}) {
  const rows = keys.map(([text, style]) => element("div", "key", styled(element("i", ""), style), text));
  return element("div", "",
    element("div", "quiet", title), ...(bar ? [colourBar(bar)] : []), element("div", "keys", ...rows));
}

function colourBar({colours, ticks}) {
  const marks = ticks.map(([text, share]) => styled(element("span", "", text), {left: `${100 * share}%`}));
  return styled(element("div", "bar", ...marks), {background: `linear-gradient(to right, ${colours})`});
}

function styled(target, style) {
  Object.assign(target.style, style);
  return target;
}
