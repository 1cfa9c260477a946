"""Cora, last.fm, Bay, Reuters and EAT, from their raw files."""

import re
import zipfile
from pathlib import Path

import numpy as np

import pfjit


def cora(citations: Path, topics: Path) -> pfjit.Network:
    """Link two topics by the mean of the shares of their citations that go to the other."""
    names, topic_of = np.unique(topics.read_text("utf-8").split(), return_inverse=True)
    citing, cited = topic_of[np.loadtxt(citations, np.int64, comments="%").T - 1]
    counts = np.zeros((len(names), len(names)))
    np.add.at(counts, (citing, cited), 1)
    shares = counts / counts.sum(axis=1, keepdims=True)
    weights = np.triu(shares + shares.T, 1) / 2
    source, target = np.nonzero(weights)
    return pfjit.Network.from_edges(
        source, target, weights[source, target], labels=names.tolist(), similarity=True
    )


def lastfm(listening: Path, artists: Path) -> pfjit.Network:
    """Link the artists that share 3 listeners or more, by a Dice coefficient of 0.1 or more."""
    baskets: dict[int, list[int]] = {}
    for listener, artist, _ in np.loadtxt(listening, np.int64, skiprows=1).tolist():
        baskets.setdefault(listener, []).append(artist)
    net = pfjit.cooccurrence(baskets.values(), measure="dice", min_count=3, min_weight=0.1)

    rows = (line.split("\t") for line in artists.read_text("utf-8").strip().split("\n")[1:])
    names = {row[0]: row[1] for row in rows}
    linked, ends = np.unique([net.source, net.target], return_inverse=True)
    source, target = ends.reshape(2, -1)
    labels = [names[str(net.labels[node])] for node in linked]
    return pfjit.Network.from_edges(source, target, net.weight, labels=labels, similarity=True)


def bay(roads: Path) -> pfjit.Network:
    """Link two junctions by the length of the shortest road between them."""
    net = pfjit.read(roads, directed=False, merge="min")
    return pfjit.Network.from_edges(
        net.source, net.target, net.weight, n_nodes=net.n_nodes, similarity=False
    )


def reuters(archive: Path) -> pfjit.Network:
    """Link two words by their co-occurrences, summed over all days."""
    with zipfile.ZipFile(archive) as files:
        text = files.read("terror.ten").decode("latin-1")
    nodes, edges = text.split("\n*nodes")[1].split("\n*edges")
    links = []
    for source, target, spells in re.findall(r"^(\d+) (\d+) \[(.*)\]", edges, re.MULTILINE):
        periods = re.findall(r"\((\d+), (\d+), (\d+)\)", spells)
        count = sum((int(end) - int(start)) * int(daily) for start, end, daily in periods)
        links.append((int(source) - 1, int(target) - 1, count))
    labels = re.findall(r'^\d+ "(.*)"', nodes, re.MULTILINE)
    sources, targets, counts = np.transpose(links)
    return pfjit.Network.from_edges(sources, targets, counts, labels=labels, similarity=True)


def eat(archive: Path) -> pfjit.Network:
    """Link a word to each word that people answered it with, by their number."""
    return pfjit.read(archive, member="EATnew.net", similarity=True)
