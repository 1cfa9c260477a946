"""The layers of the Held–Karp programme: the k best paths for each set of nodes and last node."""

from typing import NamedTuple

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._kernels.paths.graph import Graph
from pfjit._kernels.paths.tally import (
    DONE,
    EDGE_READS,
    PATHS_BUILT,
    PAUSED,
    STORE_FULL,
    TOP_FULL,
    Tally,
)
from pfjit._kernels.paths.top import (
    OFFER_WORK,
    SCATTER,
    Top,
    gain_to_beat,
    has_room,
    offer,
    path_length,
)

# Columns of `Layer.lists`. A state's first row holds the first three for the whole state.
_NEXT_STATE, _COUNT, _WORST, _NEXT_BETTER = range(4)
SIZE, N_EXTENDED, N_ONWARD = range(3)


class Layer(NamedTuple):
    """Paths of one length, grouped into states. Rows count from 1, so that 0 can mean none."""

    nodes: Int32s
    gains: Floats
    lists: Int32s  # Chains the states of a bucket, and the paths of a state from worst to best.
    buckets: Int32s  # Empty if no state can have more than k paths.
    state: Ints  # Rows in use, rows extended, and the links that lead on from the rows in use.


@kernel
def extend_layer(
    graph: Graph, top: Top, tally: Tally, old: Layer, new: Layer, on_path: Bools, work: int
) -> int:
    """Extend the paths of `old` into `new`, or into `top` once they are long enough."""
    length = old.nodes.shape[1]
    is_last, path = length == path_length(top), new.nodes[0]
    while work > 0:
        if old.state[N_EXTENDED] == old.state[SIZE]:
            return DONE
        row = old.state[N_EXTENDED] + 1
        end = old.nodes[row, length - 1]
        start, stop = graph.starts[end], graph.starts[end + 1]
        if is_last and not has_room(top, stop - start):
            return TOP_FULL
        if not is_last and new.state[SIZE] + stop - start >= len(new.gains):
            return STORE_FULL

        set_code = built = 0
        for i in range(length):
            path[i] = old.nodes[row, i]
            on_path[path[i]] = True
            set_code += _code(path[i])
        for slot in range(start, stop):
            node, gain = graph.heads[slot], old.gains[row] + graph.gains[slot]
            if on_path[node]:
                continue
            built += 1
            path[length] = node
            if not is_last:
                work -= OFFER_WORK + length + _keep(graph, new, on_path, set_code, gain, top.k)
            elif gain > gain_to_beat(top):
                offer(top, path, 0, gain)
                work -= OFFER_WORK + length
        for i in range(length):
            on_path[path[i]] = False

        old.state[N_EXTENDED] += 1
        tally.counts[EDGE_READS] += stop - start
        tally.counts[PATHS_BUILT] += built
        work -= length + stop - start
    return PAUSED


@inner
def _keep(graph: Graph, layer: Layer, on_path: Bools, set_code: int, gain: float, k: int) -> int:
    """Keep the path in row 0 if it is among the k best of its state. Returns the rows passed."""
    lists, last = layer.lists, layer.nodes.shape[1] - 1
    end, hashed = layer.nodes[0, last], len(layer.buckets) > 0
    bucket = first = 0
    if hashed:
        bucket = (((set_code + end) * SCATTER) >> 32) % len(layer.buckets)
        first = layer.buckets[bucket]
        while first and not _is_state(layer, first, on_path):
            first = lists[first, _NEXT_STATE]

    if first and lists[first, _COUNT] == k:
        row = lists[first, _WORST]
        if gain <= layer.gains[row]:
            return 0
        lists[first, _WORST] = lists[row, _NEXT_BETTER]
        lists[first, _COUNT] -= 1
    else:
        layer.state[SIZE] += 1
        layer.state[N_ONWARD] += graph.starts[end + 1] - graph.starts[end]
        row = layer.state[SIZE]
    layer.gains[row] = gain
    for i in range(last + 1):
        layer.nodes[row, i] = layer.nodes[0, i]
    if not hashed:
        return 0

    if not first:
        first = row
        lists[row, _NEXT_STATE], layer.buckets[bucket] = layer.buckets[bucket], row
        lists[row, _COUNT] = lists[row, _WORST] = 0
    lists[first, _COUNT] += 1
    before, column, passed = first, _WORST, 0
    while lists[before, column] and layer.gains[lists[before, column]] < gain:
        before, column, passed = lists[before, column], _NEXT_BETTER, passed + 1
    lists[row, _NEXT_BETTER], lists[before, column] = lists[before, column], row
    return passed


@inner
def _is_state(layer: Layer, row: int, on_path: Bools) -> bool:
    """Tell whether a row has the last node of row 0, and the same nodes before it."""
    i = layer.nodes.shape[1] - 1
    if layer.nodes[row, i] != layer.nodes[0, i]:
        return False
    while i > 0 and on_path[layer.nodes[row, i - 1]]:
        i -= 1
    return i == 0


@inner
def _code(node: int) -> int:
    """Scatter a node number, so that sums of codes tell sets apart."""
    code = (node + 1) * SCATTER
    return (code ^ (code >> 32)) * SCATTER
