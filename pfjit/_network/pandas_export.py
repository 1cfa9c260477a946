"""A network as a DataFrame, and the meaning of its weights on the way back."""

import pandas as pd

from pfjit._network import checks
from pfjit._network.network import Network


def to_links(network: Network) -> pd.DataFrame:
    """Return one row for each link."""
    labels = pd.Index(network.labels, tupleize_cols=False)
    columns = {
        "source": labels[network.source],
        "target": labels[network.target],
        "weight": network.weight,
    }
    for name, values in network.link_attributes.items():
        columns[checks.unused_name(name, columns)] = values
    frame = pd.DataFrame(columns)
    # A table cannot show these two, and `from_links` would misread it without them.
    if network.directed:
        frame.attrs["directed"] = True
    if network.similarity is not None:
        frame.attrs["similarity"] = network.similarity
    return frame
