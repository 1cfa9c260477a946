// The list of clusters. One at a time is open: it is lit on the map, and its members are listed.

const ROWS_AT_ONCE = 100;

function connectClusters(network, drawing, view) {
  const {clusters, members, nodes} = network, heads = [], memberButtons = new Map();
  const ranks = nodes.facts.find(([name]) => name === clusters.rankedBy)?.[1];

  // Open a cluster, or none with null.
  function open(cluster) {
    heads[drawing.cluster]?.setAttribute("aria-expanded", false);
    heads[drawing.cluster]?.nextSibling.remove();
    memberButtons.clear();
    drawing.cluster = cluster;
    if (cluster !== null) {
      const list = element("ul", "members", ...(ranks ? [element("li", "quiet", `by ${clusters.rankedBy}`)] : []));
      appendRows(list, members[cluster], memberButton);
      heads[cluster].setAttribute("aria-expanded", true);
      heads[cluster].after(list);
      byId("clusters").scrollTop +=
        list.parentNode.getBoundingClientRect().top - byId("clusters").getBoundingClientRect().top;
    }
    drawing.drawLinks();
  }
  function toggle(cluster) {
    const closes = cluster === drawing.cluster;
    if (closes) view.fit();
    else view.frame(members[cluster]);
    drawing.pin(null);
    open(closes ? null : cluster);
    heads[cluster].focus();
  }
  function clusterButton(cluster) {
    const mark = element("i", ""), size = element("span", "quiet", members[cluster].length.toLocaleString("en"));
    mark.style.setProperty("--colour", clusters.colour[cluster]);
    size.title = counted(members[cluster].length, "node");
    heads[cluster] = button(() => toggle(cluster), "cluster", mark, element("span", "", clusters.name[cluster]), size);
    heads[cluster].setAttribute("aria-expanded", false);
    return heads[cluster];
  }
  function memberButton(node) {
    function find({detail: clicks}) {
      view.visit(node);
      drawing.pin(node);
      if (!clicks) focusDetails(made);  // A key pressed the button.
    }
    const made = button(find, "member", element("span", "", nodes.label[node]), element("span", "quiet", ranks?.[node] ?? ""));
    memberButtons.set(node, made);
    return made;
  }

  byId("cluster-count").textContent = counted(members.length, "cluster");
  appendRows(byId("clusters"), [...members.keys()], clusterButton);
  drawing.onPin((pinned) => {
    if (pinned !== null && !drawing.isLit(pinned)) open(null);
    for (const [node, made] of memberButtons) made.setAttribute("aria-current", node === pinned);
    memberButtons.get(pinned)?.scrollIntoView({block: "nearest"});
  });
  addEventListener("keydown", ({key, target}) => {
    if (key === "Escape" && drawing.cluster !== null && !target.matches("input")) toggle(drawing.cluster);
  });
}

// Add a row for each of the first items, and a button that adds more.
function appendRows(list, items, makeButton) {
  const buttons = items.slice(0, ROWS_AT_ONCE).map(makeButton), rest = items.slice(ROWS_AT_ONCE);
  list.append(...buttons.map((made) => element("li", "", made)));
  function showMore() {
    list.lastChild.remove();
    appendRows(list, rest, makeButton)[0].focus();
  }
  if (rest.length) list.append(element("li", "", button(showMore, "quiet", `${rest.length.toLocaleString("en")} more…`)));
  return buttons;
}
