"""`Network`, the one data type, and the one gate where input is checked."""

from pfjit._network.coerce import as_network
from pfjit._network.network import Network

__all__ = ["Network", "as_network"]
