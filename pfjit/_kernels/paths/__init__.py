"""Kernels that search for heavy paths. All of them maximise gain.

A published search is called as ``kernel(graph, top, tally, ..., work)``. It takes about `work`
small steps, leaves its state in arrays, and returns a status from `tally`; the next call carries on
from there. `course`, `beam`, `dolls` and `cuts` serve `auto`.
"""
