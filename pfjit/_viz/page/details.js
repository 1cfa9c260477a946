// What the page says about one node: in the tooltip, and on the card of the selected node.

let focusBeforeDetails = null;

function connectDetails(network, drawing) {
  drawing.onPin((node) => showDetails(network, node));
  function close() {
    const hadFocus = byId("details").contains(document.activeElement);
    drawing.pin(null);
    if (hadFocus) (focusBeforeDetails?.isConnected ? focusBeforeDetails : byId("map")).focus();
  }
  byId("close").onclick = close;
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || drawing.pinned === null) return;
    event.stopImmediatePropagation();  // The next Escape closes the cluster.
    close();
  });
}

// Take the keyboard to the card. Closing the card brings it back to `origin`.
function focusDetails(origin) {
  focusBeforeDetails = origin;
  byId("details").focus();
}

function showDetails(network, node) {
  byId("details").hidden = node === null;
  if (node === null) return;
  const doi = network.nodes.doi[node], [count, ...rows] = describeLinks(network, node);
  const links = element("details", "", element("summary", "quiet", count.textContent), ...rows);
  links.open = byId("facts").querySelector("details")?.open ?? false;
  byId("facts").replaceChildren(
    ...describeNode(network, node), ...(doi ? [doiLink(doi)] : []), rows.length ? links : count);
}

// Whatever the text is, it can only be a path at doi.org.
function doiLink(doi) {
  const href = `https://doi.org/${doi.split("/").map(encodeURIComponent).join("/")}`;
  return Object.assign(element("a", "", `doi:${doi}`), {href, target: "_blank", rel: "noopener"});
}

// A node's label, its full reference or title, and its values.
function describeNode({nodes: {label, description, facts}}, node) {
  const saysMore = description[node] && description[node] !== label[node];
  return [
    element("strong", "", label[node]),
    ...(saysMore ? [element("div", "description", description[node])] : []),
    ...facts.filter(([, values]) => values[node] !== null)
      .map(([name, values]) => element("div", "quiet", `${name}: ${values[node]}`)),
  ];
}

// The number of a node's links, and then the strongest of them with their weights.
function describeLinks(network, node) {
  const {nodes, links} = network, own = network.linksOf(node);
  const row = (name, value) => element("div", "row", element("span", "", name), element("span", "", value));
  const way = (link) => (links.directed ? (links.source[link] === node ? "→ " : "← ") : "");
  const cut = own.length > MOST_LISTED ? `; the strongest ${MOST_LISTED}` : "";
  return [
    element("div", "quiet", `${counted(own.length, "link")} drawn${cut}`),
    ...own.slice(0, MOST_LISTED).map((link) => row(
      way(link) + nodes.label[network.otherEnd(link, node)],
      String(Number(links.weight[link].toPrecision(6))))),
  ];
}
