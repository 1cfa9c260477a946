"""The asv benchmarks behind the papers' tables. `harness` tells them which cells to run."""
