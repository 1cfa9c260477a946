"""Data sets, benchmarks, and the papers' tables and figures. Uses pfjit's public API only."""
