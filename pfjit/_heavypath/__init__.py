"""The k heaviest simple paths of a given length.

`api` checks the arguments and prepares a `Problem`. A method takes that and a `Budget` and returns
an `Outcome`, which `result` turns into `HeavyPaths`. The published methods are in `methods`, and
the default one is `auto`.

Every method maximises gain. A link's gain is its weight, negated if the lightest paths are sought,
and on a log scale if weights are multiplied. An arc is a link as seen from one of its ends.
"""

from pfjit._heavypath.api import heavy_paths
from pfjit._heavypath.result import HeavyPaths

__all__ = ["HeavyPaths", "heavy_paths"]
