"""The networks of bibliographic records: co-citation, coupling, co-authorship and the rest.

Each kind finds the `Items` that the records hold, `selection` chooses the nodes among them, and
the co-occurrence code of the parent package links those.
"""

from pfjit._construct.records.api import network_and_holders, record_network

__all__ = ["network_and_holders", "record_network"]
