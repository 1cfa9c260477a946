"""Benchmarks of pfjit against its peers. Uses the public API only."""
