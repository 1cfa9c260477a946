"""`science_map`."""

import inspect
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pfjit._analysis.betweenness import betweenness
from pfjit._arrays import Bools, Ints
from pfjit._errors import InputError, check_choice, counted, whole_number
from pfjit._io import read
from pfjit._mapping import inputs, tables
from pfjit._mapping.choices import Choices, provenance
from pfjit._mapping.clustering import NO_CLUSTER, find_clusters, note_clusters
from pfjit._mapping.from_network import of_network
from pfjit._mapping.from_records import KINDS, of_records
from pfjit._mapping.from_vectors import of_vectors
from pfjit._mapping.naming import name_clusters
from pfjit._mapping.pruning import TIES, links_to_draw, spanning_forest
from pfjit._mapping.result import ScienceMap
from pfjit._mapping.subject import Subject, size_attribute, with_attributes
from pfjit._network import Network
from pfjit._network.checks import Similarity
from pfjit._network.parts import components
from pfjit._parallel import Runner
from pfjit._pathfinder import PFnet, arguments, pfnet
from pfjit._viz.positions import layout

_FOR_RECORDS = (
    *("top", "min_frequency", "measure", "counting", "min_count"),
    *("years", "slice_years", "thesaurus", "keywords"),
)


def science_map(
    data: Any,
    kind: str = "auto",
    *,
    top: int | None = None,
    min_frequency: int | None = None,
    measure: str | None = None,
    counting: str | None = None,
    min_count: int | None = None,
    years: tuple[int | None, int | None] | int | None = None,
    slice_years: int | None = None,
    thesaurus: Any = None,
    keywords: str | None = None,
    extractor: Any = None,
    vectors: Any = None,
    metric: str | None = None,
    similarity: Similarity | None = None,
    r: float = math.inf,
    q: int | None = None,
    ties: str = "auto",
    largest_component: bool | None = None,
    resolution: float | None = None,
    max_clusters: int = 25,
    seed: int = 0,
    labels: int | None = None,
    title: str | None = None,
    column: str | list[str] | None = None,
    workers: int | None = None,
    progress: bool | None = None,
    **reading: Any,
) -> ScienceMap:
    """Map a research field: make a network, prune it, and find, name and place its clusters.

    Whatever you leave out is chosen from the data, and the result's ``summary`` says how. The same
    input gives the same map.

    Parameters
    ----------
    data : path, list of paths, DataFrame, list of str or Network
        Bibliographic exports or documents, in files, folders or zip archives; a table of records
        or texts; the texts themselves; or a ready network, or its file.
    kind : str
        As in `record_network`. By default co-citation if there are enough references, and
        otherwise terms, or keywords if there are few abstracts.
    top : int, optional
        The number of nodes. By default from 60 for 30 records to 500 for 100,000, and all of a
        ready network.
    min_frequency, measure, counting, min_count, years, slice_years, thesaurus, keywords
        As in `record_network`. By default a node must be in two records, and the measure is
        cosine, or Jaccard's if cosine gives a star.
    extractor : callable, optional
        Your own way to find the terms of a text, for nodes and names, as in `text_network`.
    vectors : array_like or path, optional
        A row of numbers for each record or text, such as its embedding. The nodes are then the
        documents themselves.
    metric : str, optional
        The distance between vectors, as in `feature_network`. By default "cosine".
    similarity : bool or {"linear", "log", "absolute"}, optional
        What a ready network's weights mean, as in `pfnet`. If nothing says, whole numbers of which
        most are 1 are taken for counts, with a warning, and any others for distances.
    r, q
        As in `pfnet`.
    ties : {"auto", "keep", "break"}
        A PFnet keeps all links that tie. "break" keeps only a spanning forest of it. The default
        does so if the sparsest PFnet has more than 1.5 links a node.
    largest_component : bool, optional
        True keeps only the largest connected part, and False keeps all. By default, fragments too
        small to be clusters are left out, except from a ready network.
    resolution : float, optional
        As in `communities`. By default it rises from 1 until there are enough clusters.
    max_clusters : int
        Beyond this number, the smallest clusters join their neighbours.
    seed : int
        Of the clusters and the layout.
    labels : int, optional
        How many nodes the pictures label.
    title : str, optional
        Shown above the pictures. By default it says what was mapped.
    column : str or list of str, optional
        The columns of a table that hold the text, as in `text_network`.
    workers, progress
        As in `pfnet`.
    **reading
        The ``format`` and ``encoding`` of files, or for a network's file any keyword of `read`.

    Returns
    -------
    ScienceMap

    Raises
    ------
    InputError
        If the data cannot be read or give no link, or an argument does not apply to them.

    Examples
    --------
    >>> import networkx as nx, pfjit
    >>> found = pfjit.science_map(nx.les_miserables_graph(), similarity=True)
    >>> found.nodes.nlargest(1, "betweenness")["label"].item()
    'Valjean'
    >>> ax = found.plot()
    """
    given = _given(locals())
    check_choice("kind", kind, ("auto", *KINDS))
    check_choice("ties", ties, TIES)
    if largest_component not in (None, True, False):
        raise InputError(f"largest_component must be True or False, not {largest_component!r}")
    r, seed = arguments.exponent(r), whole_number("seed", seed, 0)
    max_clusters = whole_number("max_clusters", max_clusters, 1)
    if labels is not None:
        whole_number("labels", labels, 0)
    data, choices = list(data) if isinstance(data, Iterator) else data, Choices()
    paths = inputs.paths_in(data)
    subject = _subject(data, paths, given, choices, workers=workers, progress=progress)
    pruned = pfnet(subject.network, r, q, workers=workers, progress=progress)
    drawn = links_to_draw(subject.network, pruned, ties, choices)

    if largest_component:
        kept = components(drawn._link_list, drawn.n_nodes) == 0
        subject, drawn = _part(subject, drawn, kept, largest_component, choices)
    cluster, resolution = find_clusters(subject.network, drawn, resolution, max_clusters, seed)
    if largest_component is None and subject.kind != "network":
        kept = cluster != NO_CLUSTER
        subject, drawn = _part(subject, drawn, kept, largest_component, choices)
        cluster = cluster[kept]
    elif n_loose := np.count_nonzero(cluster == NO_CLUSTER):
        sentence = f"Small fragments have {counted(int(n_loose), 'node')}, which are in no cluster"
        choices.note(sentence, largest_component=False)
    modularity = note_clusters(
        subject.network, drawn, cluster, choices, resolution=resolution, max_clusters=max_clusters
    )

    through = betweenness(drawn, progress)
    members = _members(drawn, cluster, through)
    with Runner(workers, progress) as runner:
        names, terms = name_clusters(subject, cluster, members, extractor, choices, runner)
        bursts = tables.burst_table(subject, years, extractor, runner)
    # Rounded, so that the last bits of another machine's arithmetic seldom show in the files.
    x, y = layout(spanning_forest(drawn, cluster), seed=seed, progress=progress).round(3).T
    choices.values["seed"] = seed
    is_loose = cluster == NO_CLUSTER
    columns = {
        "cluster": np.array([*range(len(names)), None])[cluster] if is_loose.any() else cluster,
        "cluster_name": np.array([*names, None], dtype=object)[cluster],
        "betweenness": through,
        "x": x,
        "y": y,
    }
    network = with_attributes(drawn, columns)
    return ScienceMap(
        network,
        with_attributes(subject.network, columns),
        tables.node_table(network),
        tables.cluster_table(network, cluster, names, members, terms),
        bursts,
        modularity,
        provenance(paths, given, choices),
        _choices=choices,
        _title=_title(subject, paths) if title is None else title,
    )


def _given(passed: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments that bear on the map and differ from their defaults."""
    if unknown := set(passed["reading"]) - set(inspect.signature(read).parameters):
        raise TypeError(f"science_map() got an unexpected keyword argument {min(unknown)!r}")
    values = {
        name: passed[name]
        for name, parameter in inspect.signature(science_map).parameters.items()
        if name not in ("data", "workers", "progress", "reading")
        and not (np.isscalar(passed[name]) and passed[name] == parameter.default)
    }
    values |= dict(sorted(passed["reading"].items()))
    return {name: value for name, value in values.items() if value is not None}


def _subject(
    data: Any, paths: list[Path], given: Mapping[str, Any], choices: Choices, **running: Any
) -> Subject:
    def refuse(names: tuple[str, ...], why: str) -> None:
        for name in filter(given.__contains__, names):
            raise InputError(f"{name}=... {why}; leave it out")

    own = inspect.signature(science_map).parameters
    reading = {name: value for name, value in given.items() if name not in own}
    found: pd.DataFrame | Network
    if paths:
        with Runner(**running) as runner:
            found = inputs.from_files(paths, given.get("column"), reading, choices, runner)
    else:
        refuse(tuple(reading), "is for files")
        found = inputs.from_memory(data, given.get("column"), choices)
    if isinstance(found, Network):
        unused = "kind", *_FOR_RECORDS[1:], "extractor", "vectors", "metric"
        refuse(unused, "is not for a ready network")
        return of_network(found, given.get("similarity"), given.get("top"), choices)
    refuse(("similarity",), "is only for a ready network")
    if "vectors" in given:
        refuse(("kind", *_FOR_RECORDS), "does not go with vectors=...")
        return of_vectors(found, given["vectors"], given.get("metric", "cosine"), choices)
    refuse(("metric",), "needs vectors=...")
    keywords = {
        name: given[name] for name in (*_FOR_RECORDS, "extractor") if name in given
    } | running
    return of_records(found, given.get("kind", "auto"), keywords, choices)


def _part(
    subject: Subject, drawn: Network, kept: Bools, is_largest: bool | None, choices: Choices
) -> tuple[Subject, Network]:
    """Leave out whole components, which changes no other link of a PFnet."""
    if kept.all():
        return subject, drawn
    nodes = np.flatnonzero(kept)
    where = "outside the largest component" if is_largest else "in small fragments"
    sentence = f"Left out {counted(len(kept) - len(nodes), 'node')} {where}"
    choices.note(sentence, largest_component=is_largest)
    part = drawn._take(nodes)
    if isinstance(drawn, PFnet):
        q = min(drawn.q, len(nodes) - 1)
        part = PFnet(part, part._link_list, drawn.similarity, drawn.r, q, drawn.method)
    return subject.take(nodes), part


def _members(drawn: Network, cluster: Ints, through: np.ndarray) -> list[list[str]]:
    """Return the labels in each cluster, the largest and most central nodes first."""
    degree = np.bincount(np.r_[drawn.source, drawn.target], minlength=drawn.n_nodes)
    size = drawn.node_attributes[name] if (name := size_attribute(drawn)) else degree
    order = np.lexsort((-through, -size.astype(np.float64)))
    return [
        [str(drawn.labels[node]) for node in order[cluster[order] == number]]
        for number in range(cluster.max() + 1)
    ]


def _title(subject: Subject, paths: list[Path]) -> str:
    if subject.records is None:
        return paths[0].name if paths else ""
    table, noun = subject.records, inputs.noun_of(subject.records)
    if subject.kind == "documents":
        return f"{counted(len(table), noun)}, linked by their vectors"
    n_used = subject.network.attributes["records"]
    return f"{KINDS[subject.kind][0].capitalize()} in {counted(n_used, noun)}"
