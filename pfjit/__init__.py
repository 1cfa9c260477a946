"""Find what matters in a weighted network.

The names listed in ``__all__`` are the whole public API.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from pfjit._errors import InputError, InputWarning

if TYPE_CHECKING:
    from pfjit._construct import cooccurrence, text_network
    from pfjit._heavypath import HeavyPaths, heavy_paths
    from pfjit._io import read, write
    from pfjit._network import Network
    from pfjit._pathfinder import PFnet, distances, pfnet
    from pfjit._viz.network import plot
    from pfjit._viz.paths import plot_paths

__version__ = "0.1.0"

__all__ = [
    "HeavyPaths",
    "InputError",
    "InputWarning",
    "Network",
    "PFnet",
    "cooccurrence",
    "distances",
    "heavy_paths",
    "pfnet",
    "plot",
    "plot_paths",
    "read",
    "text_network",
    "write",
]

# Loaded on first use, so that `pfjit --help` does not wait for Numba or matplotlib.
_HOMES = {
    "HeavyPaths": "_heavypath",
    "Network": "_network",
    "PFnet": "_pathfinder",
    "cooccurrence": "_construct",
    "text_network": "_construct",
    "distances": "_pathfinder",
    "pfnet": "_pathfinder",
    "read": "_io",
    "write": "_io",
    "plot": "_viz.network",
    "plot_paths": "_viz.paths",
    "heavy_paths": "_heavypath",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'pfjit' has no attribute {name!r}")
        return getattr(_import_module(f"pfjit.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
