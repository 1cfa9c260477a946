"""Divides a map into clusters, each of which is one connected region of the picture.

The communities of the network before pruning are cut into the pieces that hang together in the map.
Then the smallest piece joins the neighbouring piece that gives the greatest modularity, again and
again, until the pieces are few and large enough to name.
"""

import heapq
from collections import Counter

import numpy as np
from scipy.sparse import csr_array

from pfjit._analysis.communities import communities, strength_matrix
from pfjit._arrays import Ints
from pfjit._errors import counted
from pfjit._mapping.choices import Choices
from pfjit._mapping.subject import is_complete
from pfjit._network import Network
from pfjit._network.link_list import LinkList
from pfjit._network.parts import components, numbered_by_size

NO_CLUSTER = -1

_RESOLUTIONS = (1.0, 1.3, 1.7, 2.2, 3.0, 4.0)
_LARGEST_RATIO = 2  # Of the largest cluster to an even share of the nodes.
_MOST_LINKS = 2_000_000


def find_clusters(
    unpruned: Network, drawn: Network, resolution: float | None, most: int, seed: int
) -> tuple[Ints, float]:
    """Return each node's cluster, from 0 for the largest, and the resolution that gave them.

    The nodes of a fragment that is too small to be a cluster have `NO_CLUSTER`.
    """
    base, similarity = _base(unpruned, drawn), drawn.similarity or False
    strength, links, n = strength_matrix(base, similarity), drawn._link_list, drawn.n_nodes
    largest_part = int(np.count_nonzero(components(links, n) == 0))
    least_size = min(max(3, round(np.sqrt(n) / 3)), largest_part)
    wanted = min(np.clip(round(np.sqrt(n) / 1.5), 2, 14), most)
    tried = []
    for value in _RESOLUTIONS if resolution is None else (resolution,):
        found = communities(base, resolution=value, seed=seed, similarity=similarity)
        pieces = components(links.take(found[links.source] == found[links.target]), n)
        cluster = _merged(pieces, links, strength, value, least_size, most)
        sizes = np.bincount(cluster[cluster != NO_CLUSTER])
        if len(sizes) >= wanted and sizes[0] <= _LARGEST_RATIO * sizes.sum() / wanted:
            return cluster, value
        tried.append((min(len(sizes), wanted), -sizes[0], -value, cluster))
    *_, negated, cluster = max(tried, key=lambda trial: trial[:3])
    return cluster, -negated


def note_clusters(
    unpruned: Network, drawn: Network, cluster: Ints, choices: Choices, **keywords: float
) -> float:
    """Say how many clusters there are, and return their modularity."""
    base = _base(unpruned, drawn)
    strength = strength_matrix(base, drawn.similarity or False)
    fragments = cluster.max() + 1 + components(drawn._link_list, drawn.n_nodes)
    between = _between(strength, np.where(cluster == NO_CLUSTER, fragments, cluster))
    total = between.sum() or 1.0
    modularity = float(
        between.diagonal().sum() / total - ((between.sum(axis=1) / total) ** 2).sum()
    )
    choices.note(
        f"Found {counted(cluster.max() + 1, 'cluster')} at resolution {keywords['resolution']:g}, "
        f"with a modularity of {modularity:.2f} in the "
        + ("network before pruning" if base is unpruned else "pruned network, where any is high"),
        **keywords,
    )
    return modularity


def _base(unpruned: Network, drawn: Network) -> Network:
    """Return the network whose communities count. A full table of distances has but faint ones."""
    is_table = is_complete(unpruned) and not drawn.similarity
    return drawn if is_table or unpruned.n_links > _MOST_LINKS else unpruned


def _between(strength: csr_array, group: Ints) -> csr_array:
    member = csr_array((np.ones(len(group)), (np.arange(len(group)), group)))
    return csr_array(member.T @ strength @ member)


def _merged(
    pieces: Ints,
    links: LinkList,
    strength: csr_array,
    resolution: float,
    least_size: int,
    most: int,
) -> Ints:
    between, size = _between(strength, pieces).tocoo(), np.bincount(pieces).tolist()
    volume, total = between.sum(axis=1).tolist(), between.sum() or 1.0
    shared: list[Counter[int]] = [Counter() for _ in size]
    for a, b, value in zip(between.row.tolist(), between.col.tolist(), between.data, strict=True):
        if a != b:
            shared[a][b] = value
    adjacent: list[set[int]] = [set() for _ in size]
    for a, b in zip(pieces[links.source].tolist(), pieces[links.target].tolist(), strict=True):
        if a != b:
            adjacent[a].add(b)
            adjacent[b].add(a)

    queue = sorted((count, piece) for piece, count in enumerate(size))
    n_left, joined = len(size), list[tuple[int, int]]()
    while queue[0][0] < least_size or n_left > most:
        count, piece = heapq.heappop(queue)
        if count != size[piece]:  # It has grown since.
            continue
        gains = {
            other: shared[piece][other] - resolution * volume[piece] * volume[other] / total
            for other in sorted(adjacent[piece])
        }
        host = max(gains, key=gains.__getitem__, default=NO_CLUSTER)
        joined.append((piece, host))
        n_left -= 1
        if host == NO_CLUSTER:
            continue
        for other in adjacent[piece]:
            adjacent[other].remove(piece)
            if other != host:
                adjacent[other].add(host)
                adjacent[host].add(other)
        for other, value in shared[piece].items():
            del shared[other][piece]
            if other != host:
                shared[other][host] += value
                shared[host][other] += value
        size[host] += count
        volume[host] += volume[piece]
        heapq.heappush(queue, (size[host], host))

    owner = np.append(np.arange(len(size)), NO_CLUSTER)
    for piece, host in reversed(joined):
        owner[piece] = owner[host]
    cluster = owner[pieces]
    cluster[cluster != NO_CLUSTER] = numbered_by_size(cluster[cluster != NO_CLUSTER])
    return cluster
