"""Regenerates the papers' tables and figures.

A `Plan` lists cells, each one call of pfjit. `measure` has asv time those that are not stored yet,
and `report` turns the `Results` into each paper's artifacts and verdicts.
"""
