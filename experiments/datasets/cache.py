"""Built networks on disk, so that a benchmark starts quickly."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np

import pfjit
from experiments.datasets.sources import cache_folder


def cached(name: str, build: Callable[[], pfjit.Network], rebuild: bool) -> pfjit.Network:
    """Return the stored network of this name, which is built first if need be."""
    recipes = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.*")))
    path = cache_folder() / "networks" / hashlib.sha256(recipes).hexdigest()[:12] / f"{name}.npz"
    if rebuild or not path.is_file():
        _store(build(), path)
    with np.load(path) as stored:
        return pfjit.Network.from_edges(
            stored["source"],
            stored["target"],
            stored["weight"],
            n_nodes=int(stored["n_nodes"]),
            labels=stored["labels"].tolist() or None,
            directed=bool(stored["directed"]),
            similarity=bool(stored["similarity"]),
            merge="keep",  # Spares the search for parallel links, of which there are none.
        )


def _store(net: pfjit.Network, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}.npz")
    np.savez(
        draft,
        source=net.source,
        target=net.target,
        weight=net.weight,
        n_nodes=net.n_nodes,
        labels=np.array([label for label in net.labels if isinstance(label, str)], str),
        directed=net.directed,
        similarity=bool(net.similarity),
    )
    draft.replace(path)
