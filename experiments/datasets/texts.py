"""Counterparts of Vavpetič's word networks, which are not public, from biomedical abstracts."""

import csv
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import cache
from itertools import chain, zip_longest
from pathlib import Path
from typing import Literal

import numpy as np

import pfjit


@dataclass(frozen=True)
class Shape:
    """The topics and sizes of one of the paper's networks."""

    topics: tuple[str, ...]
    documents: int
    n: int
    m: int
    measure: Literal["share", "cosine"] = "share"


# The paper gives no topics and no number of documents for its four large networks.
_UNSTATED = (), 1000

SHAPES = {
    "stem+cell_10docs": Shape(("stem cell",), 10, 64, 123),
    "epilepsy+migraine_50docs": Shape(("epilepsy", "migraine"), 50, 517, 1115),
    "stem+cell_100docs": Shape(("stem cell",), 100, 1215, 2828),
    "epilepsy+migraine_100docs": Shape(("epilepsy", "migraine"), 100, 1322, 3021),
    "migraine+protein_100docs": Shape(("migraine", "protein"), 100, 1322, 3021),
    "2ksparse": Shape(*_UNSTATED, 2622, 4233),
    "2kdense": Shape(*_UNSTATED, 2622, 29884),
    "5ksparse": Shape(*_UNSTATED, 5355, 9241),
    "5kdense": Shape(*_UNSTATED, 5355, 64896),
    # The short version of the paper has other numbers of links for five of them.
    "stem+cell_10docs_short": Shape(("stem cell",), 10, 64, 127),
    "2ksparse_short": Shape(*_UNSTATED, 2622, 5244),
    "2kdense_short": Shape(*_UNSTATED, 2622, 39330),
    "5ksparse_short": Shape(*_UNSTATED, 5355, 10710),
    "5kdense_short": Shape(*_UNSTATED, 5355, 80325),
    # Figure 2 gives only the number of nodes. By shares, the picture would be a star of "stem".
    "stem+cell_300words": Shape(("stem cell",), 100, 300, 3000, "cosine"),
}

_PATTERNS = {
    "stem cell": r"\bstem[ -]cell",
    "epilepsy": r"epilep",
    "migraine": r"migraine",
    "protein": r"protein",
}


def from_abstracts(shape: Shape, *files: Path) -> pfjit.Network:
    """Build a network from SciFact's archive and CDR's files, taking its topics in turn."""
    abstracts = _read_abstracts(*files)
    groups = [
        [text for text in abstracts if re.search(_PATTERNS[topic], text, re.IGNORECASE)]
        for topic in shape.topics
    ]
    in_turn = dict.fromkeys(chain.from_iterable(zip_longest(*groups or [abstracts])))
    return from_documents(shape, [text for text in in_turn if text][: shape.documents])


def from_documents(shape: Shape, documents: list[str]) -> pfjit.Network:
    """Keep the n commonest words, each word's strongest link, and the strongest others up to m.

    The m strongest links alone would join a few common words and leave the rest isolated, whereas
    the paper's pruned networks have about as many links as nodes.
    """
    net = pfjit.text_network(documents, top_terms=shape.n, measure=shape.measure)
    # Ties are many. Breaking them by node number would tie every rare word to one hub.
    shuffled = np.random.default_rng(0).permutation(net.n_links)
    ranked = shuffled[np.argsort(-net.weight[shuffled], kind="stable")]
    ends = np.column_stack([net.source[ranked], net.target[ranked]])
    is_needed = np.zeros(net.n_links, np.bool_)
    is_needed[np.unique(ends, return_index=True)[1] // 2] = True
    kept = np.sort(np.concatenate([ranked[is_needed], ranked[~is_needed]])[: shape.m])
    return pfjit.Network.from_edges(
        net.source[kept], net.target[kept], net.weight[kept], labels=net.labels, similarity=True
    )


def scifact_texts(archive: Path) -> list[str]:
    """Return each of SciFact's titles with its abstract, as one text."""
    with zipfile.ZipFile(archive) as files:
        table = io.StringIO(files.read("corpus_train.csv").decode("utf-8"))
    # An abstract is a printed array of sentences, whose escapes would stick to words.
    return [
        row["title"] + " " + re.sub(r"\\(n|t|x\w\w|u\w{4})", " ", row["abstract"])
        for row in csv.DictReader(table)
    ]


@cache
def _read_abstracts(scifact: Path, *cdr: Path) -> list[str]:
    """Return each distinct title and abstract as one text, in a fixed, scrambled order."""
    texts = set(scifact_texts(scifact))
    for path in cdr:
        pairs = re.findall(r"^\d+\|t\|(.*)\n\d+\|a\|(.*)", path.read_text("utf-8"), re.MULTILINE)
        texts.update(map(" ".join, pairs))
    return sorted(texts, key=lambda text: (zlib.crc32(text.encode()), text))
