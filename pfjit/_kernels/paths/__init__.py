"""Kernels that search for heavy paths. All of them maximise the sum of gains.

A search is called as ``kernel(graph, top, tally, ..., work)``. It takes about `work` small steps,
leaves its state in arrays, and returns a status from `tally`; the next call carries on from there.
"""
