"""Runs a serial kernel over ranges of work: on all cores, or on a Dask cluster."""

from pfjit._parallel.runner import Runner

__all__ = ["Runner"]
