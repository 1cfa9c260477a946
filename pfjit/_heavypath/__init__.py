"""The k heaviest simple paths of a given length.

`api` checks the arguments and prepares a `Problem`. A method takes that and a `Budget` and returns
an `Outcome`, which `result` turns into `HeavyPaths`.
"""

from pfjit._heavypath.api import heavy_paths
from pfjit._heavypath.result import HeavyPaths

__all__ = ["HeavyPaths", "heavy_paths"]
