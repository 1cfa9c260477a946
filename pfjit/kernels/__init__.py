"""The compiled building blocks of pfjit, for your own algorithms.

Every function but `csr` can be called from Python and from your own ``@numba.njit`` function. They
work on distances in your own units, and pfjit's published methods are built on the same steps.

Examples
--------
>>> import numba
>>> from pfjit import kernels
>>> @numba.njit
... def count_within(g, radius):
...     work = kernels.make_workspace(len(g.indptr) - 1)
...     return kernels.dijkstra(g, 0, 1.0, radius, work)
>>> count_within(kernels.csr([[0, 1, 9], [1, 0, 2], [9, 2, 0]]), 2.5)
2
"""

from typing import TYPE_CHECKING

from pfjit._jit import lazy as _lazy

# Loaded on first use, so that pfjit's own methods import only the steps that they need.
_NAMES_BY_MODULE = {
    "_pathfinder.as_csr": ["csr"],
    "kernels._csr": ["CSR"],
    "kernels._graphs": ["csr_from_edges", "transpose"],
    "kernels._heap": ["Heap"],
    "kernels._heavy_paths": [
        *("PathBuffers", "buffer_pop", "buffer_push", "buffer_top"),
        *("make_path_buffers", "next_heavy_path"),
    ],
    "kernels._min_product": ["floyd_warshall", "min_product"],
    "kernels._minkowski": ["minkowski_add"],
    "kernels._priority_queue": [
        *("heap_decrease_key", "heap_pop", "heap_push", "heap_size", "make_heap")
    ],
    "kernels._searches": ["depth_limited_bfs", "dijkstra", "make_workspace"],
    "kernels._workspace": ["Workspace"],
}

if TYPE_CHECKING:
    from pfjit._pathfinder.as_csr import csr as csr
    from pfjit.kernels._csr import CSR as CSR
    from pfjit.kernels._graphs import csr_from_edges as csr_from_edges, transpose as transpose
    from pfjit.kernels._heap import Heap as Heap
    from pfjit.kernels._heavy_paths import (
        PathBuffers as PathBuffers,
        buffer_pop as buffer_pop,
        buffer_push as buffer_push,
        buffer_top as buffer_top,
        make_path_buffers as make_path_buffers,
        next_heavy_path as next_heavy_path,
    )
    from pfjit.kernels._min_product import (
        floyd_warshall as floyd_warshall,
        min_product as min_product,
    )
    from pfjit.kernels._minkowski import minkowski_add as minkowski_add
    from pfjit.kernels._priority_queue import (
        heap_decrease_key as heap_decrease_key,
        heap_pop as heap_pop,
        heap_push as heap_push,
        heap_size as heap_size,
        make_heap as make_heap,
    )
    from pfjit.kernels._searches import (
        depth_limited_bfs as depth_limited_bfs,
        dijkstra as dijkstra,
        make_workspace as make_workspace,
    )
    from pfjit.kernels._workspace import Workspace as Workspace
else:
    __all__, _load = _lazy.exports(__name__, _NAMES_BY_MODULE)

    def __getattr__(name: str) -> object:
        found = _load(name)
        from pfjit._jit.decorators import register_overloads

        register_overloads()  # Numba may be asking in the middle of compiling a user's function.
        return found

    def __dir__() -> list[str]:
        return __all__
