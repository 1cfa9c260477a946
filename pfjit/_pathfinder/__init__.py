"""Pathfinder networks: one module for each published method, and `auto`."""

from pfjit._pathfinder.api import distances, pfnet
from pfjit._pathfinder.result import PFnet

__all__ = ["PFnet", "distances", "pfnet"]
