"""Makes the network of a map, with the kind, the nodes and the measure that the records suggest."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from pfjit._construct.records import network_and_holders
from pfjit._construct.records.kinds import KINDS_OF_RECORDS
from pfjit._errors import InputError, counted, whole_number
from pfjit._mapping.choices import Choices
from pfjit._mapping.inputs import noun_of
from pfjit._mapping.subject import Subject
from pfjit._network import Network
from pfjit._pathfinder import pfnet

# For each kind: its name, that of a node, and how to tell a node's frequency.
KINDS = {
    "cocitation": ("co-citation", "cited work", "each cited by {} records"),
    "author_cocitation": ("author co-citation", "cited author", "each cited by {} records"),
    "source_cocitation": ("source co-citation", "cited source", "each cited by {} records"),
    "coupling": ("bibliographic coupling", "record", "each with {} references"),
    "coauthorship": ("co-authorship", "author", "each in {} records"),
    "keywords": ("keyword co-occurrence", "keyword", "each in {} records"),
    "terms": ("term co-occurrence", "term", "each in {} texts"),
    "citation": ("citation", "record", "each linked to {} others"),
}
_CHOSEN = {
    "terms": "most relevant term",
    "coupling": "best-referenced record",
    "citation": "most linked record",
}

# So many nodes suit so many records. More than the last would not be legible on a page.
_RECORDS, _NODES = (30, 500, 10_000, 100_000), (60, 200, 350, 500)
_FEWEST_NODES = 20
_STAR_SHARE, _STAR_DEGREE = 0.2, 12


def of_records(
    table: pd.DataFrame, kind: str, given: Mapping[str, Any], choices: Choices
) -> Subject:
    """Link what records hold. `given` has the caller's keywords for `record_network`."""
    if kind == "auto":
        subject, used, reason = _best_kind(table, given)
    else:
        (subject, used), reason = _linked(table, kind, given), ""
    if "measure" not in given and subject.kind != "citation" and _is_star(subject.network):
        subject, used = _linked(table, subject.kind, {**given, "measure": "jaccard"})
    name, node, counts = KINDS[subject.kind]
    frequency = subject.network.node_attributes["frequency"]
    choices.note(f"Mapped {name}{reason}", kind=subject.kind)
    span = " to ".join(f"{count:,}" for count in sorted({frequency.min(), frequency.max()}))
    nodes = counted(len(frequency), _CHOSEN.get(subject.kind, f"most frequent {node}"))
    choices.note(
        f"Chose the {nodes}, {counts.format(span).removesuffix('s' * (span == '1'))}",
        top=used["top"],
        min_frequency=used["min_frequency"],
    )
    if subject.kind != "citation":
        star = ", since cosine gives a star" * (
            "measure" not in given and used["measure"] != "cosine"
        )
        choices.note(f"Weighed their links by {used['measure']}{star}", measure=used["measure"])
    return subject


def _best_kind(
    table: pd.DataFrame, given: Mapping[str, Any]
) -> tuple[Subject, dict[str, Any], str]:
    """Return the first kind that makes a map, or else the one that comes nearest."""
    found, faults, passed_over = [], [], ""
    for kind, reason in _kinds_in_order(table, given):
        try:
            subject, used = _linked(table, kind, given)
        except InputError as error:
            faults.append(error)
            continue
        net = subject.network
        frequency = net.node_attributes["frequency"]
        # Where nothing is in three records, the links only show which records are alike.
        n_shared = int(min((frequency > 1).sum(), 1 + 4 * (frequency > 2).sum()))
        if kind == "cocitation" and 2 * pd.isna(net.node_attributes["year"]).sum() > net.n_nodes:
            n_shared, fault = 0, "most references are bare ids, which make no labels"
        else:
            fault = f"too few {KINDS[kind][1]}s recur"
        found.append((n_shared, subject, used, f", since {passed_over}{reason}"))
        if n_shared >= min(_FEWEST_NODES, used["top"]):
            return found[-1][1:]
        passed_over = passed_over or f"{fault}, and "
    if not found:
        raise faults[0]
    return max(found, key=lambda option: option[0])[1:]


def _kinds_in_order(table: pd.DataFrame, given: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    def having(*columns: str) -> int:
        return int(table[list(columns)].astype(object).fillna("").astype(bool).any(axis=1).sum())

    n, noun = len(table), noun_of(table)
    counts = {
        "cocitation": (having("references"), "references"),
        "terms": (having("abstract"), "an abstract"),
        "keywords": (having("keywords", "index_keywords"), "keywords"),
    }
    if noun == "document":
        yield "terms", "these are plain texts"
        return
    if "keywords" in given:
        yield "keywords", "keywords were asked for"
        return
    for kind, (count, what) in counts.items():
        if 3 * count >= n or count >= _RECORDS[1]:
            yield kind, f"{count:,} of {counted(n, noun)} have {what}"
    if 3 * counts["terms"][0] < n:
        yield "terms", "the records have little but titles"
    yield "coauthorship", "the records have little but authors"


def _linked(
    table: pd.DataFrame, kind: str, given: Mapping[str, Any]
) -> tuple[Subject, dict[str, Any]]:
    """Return the network of one kind, and the keywords that made it."""
    top = round(np.interp(np.log(len(table)), np.log(_RECORDS), _NODES) / 10) * 10
    if (width := given.get("slice_years")) and table["year"].notna().any():
        n_slices = (table["year"].dropna() // whole_number("slice_years", width, 1)).nunique()
        top = max(2 * top // (n_slices + 1), 5)
    used: dict[str, Any] = {"top": top, "min_frequency": 1 if kind in KINDS_OF_RECORDS else 2}
    if kind != "citation":
        used["measure"] = "cosine"
    used.update(given)
    if kind != "terms":  # Then it only serves to name the clusters.
        used.pop("extractor", None)
    found = None
    if "min_frequency" not in given:
        with suppress(InputError):  # Perhaps nothing recurs. Any other fault is raised again below.
            found = network_and_holders(table, kind, **used)
        if found is None or not found[0].n_links:
            found, used = None, used | {"min_frequency": 1}
    network, holders = found or network_and_holders(table, kind, **used)
    if kind == "terms" and not {"top", "slice_years"} & set(given) and network.n_nodes < top:
        # All the terms were taken, the least relevant too.
        used["top"] = max(_FEWEST_NODES, 3 * network.n_nodes // 4)
        network, holders = network_and_holders(table, kind, **used)
    if not network.n_links:
        raise InputError(
            f"there is no link among {counted(network.n_nodes, KINDS[kind][1])}; "
            "give more records, raise top=..., or choose another kind=..."
        )
    return Subject(kind, network, table, holders), used


def _is_star(network: Network) -> bool:
    pruned = pfnet(network)
    degree = np.bincount(np.r_[pruned.source, pruned.target])
    # A hub has leaves. Where ties are the cause, its neighbours have many links too.
    others = np.where(pruned.source == degree.argmax(), pruned.target, -1)
    others = np.where(pruned.target == degree.argmax(), pruned.source, others)
    n_spokes = int((degree[others[others >= 0]] <= 3).sum())
    return n_spokes > max(_STAR_DEGREE, _STAR_SHARE * network.n_nodes)
