// The network at the slider's r. Links are sorted so that those of any PFnet come first.

class Network {
  constructor({nodes, links, slider, clusters}) {
    Object.assign(this, {nodes, links, slider, clusters});
    this.shown = links.source.length;
    this.linksAt = nodes.label.map(() => []);
    links.source.forEach((source, link) => {
      this.linksAt[source].push(link);
      if (links.target[link] !== source) this.linksAt[links.target[link]].push(link);
    });
    this.searchable = nodes.label.map(folded);
    this.members = (clusters?.name ?? []).map(() => []);
    for (const node of clusters?.ranked ?? []) this.members[clusters.ofNode[node]]?.push(node);
  }

  prune(r) {
    const {lasting, critical} = this.slider;
    const firstDropped = critical.findIndex((limit) => limit < r);
    this.shown = lasting + (firstDropped < 0 ? critical.length : firstDropped);
  }

  // The shown links of a node, strongest first.
  linksOf(node) {
    const {strength} = this.links;
    return this.linksAt[node]
      .filter((link) => link < this.shown)
      .sort((a, b) => strength[b] - strength[a]);
  }

  otherEnd(link, node) {
    return this.links.source[link] + this.links.target[link] - node;
  }

  // The nodes whose labels hold the text: whole labels, whole words, beginnings, then the rest.
  find(text) {
    const wanted = folded(text.trim());
    if (!wanted) return [];
    const fit = (label) =>
      4 * (label === wanted) + 2 * label.split(/[\s_/-]/).includes(wanted) + label.startsWith(wanted);
    return this.nodes.byImportance
      .filter((node) => this.searchable[node].includes(wanted))
      .map((node) => [node, fit(this.searchable[node])])
      .sort((a, b) => b[1] - a[1])
      .map(([node]) => node);
  }
}

// Text without capitals or accents.
function folded(text) {
  return text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}
