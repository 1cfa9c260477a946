"""The tables of a map: its nodes, its clusters and its bursts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pfjit._analysis.bursts import bursts, bursts_in_matrix
from pfjit._construct.records.kinds import KINDS_OF_RECORDS
from pfjit._construct.records.selection import Selection
from pfjit._mapping.naming import terms_of_records
from pfjit._mapping.subject import Subject, has_numbers
from pfjit._network import Network
from pfjit._network.checks import unused_name
from pfjit._parallel import Runner

_FIRST_COLUMNS = ("cluster", "cluster_name", "frequency", "betweenness", "x", "y")
_TOP_MEMBERS = 8


def node_table(network: Network) -> pd.DataFrame:
    """Return a row for each node, in the network's order."""
    columns: dict[str, Any] = {"label": list(network.labels)}
    columns |= dict.fromkeys(_FIRST_COLUMNS, np.nan)
    for name, values in network.node_attributes.items():
        columns[unused_name(name, list(columns)) if name == "label" else name] = values
    table = pd.DataFrame(columns)
    if table["cluster"].isna().any():
        table["cluster"] = table["cluster"].astype("Int64")
    if has_numbers(network, "year") and (table["year"].dropna() % 1 == 0).all():
        table["year"] = table["year"].astype("Int64")
    return table


def cluster_table(
    network: Network,
    cluster: np.ndarray,
    names: Sequence[str],
    members: Sequence[list[str]],
    terms: Sequence[list[str]],
) -> pd.DataFrame:
    """Return a row for each cluster, the largest first."""

    def means(attribute: str) -> Any:
        if not has_numbers(network, attribute):
            return np.nan
        found = pd.Series(network.node_attributes[attribute]).groupby(cluster).mean()
        return found.loc[0:].round(1).to_numpy()

    dated_by = "mean_year" if has_numbers(network, "mean_year") else "year"
    table = pd.DataFrame(
        {
            "cluster": range(len(names)),
            "size": list(map(len, members)),
            "name": names,
            "top_members": ["; ".join(own[:_TOP_MEMBERS]) for own in members],
            "mean_year": means(dated_by),
        }
    )
    if "reference" in network.node_attributes:
        table["mean_publication_year"] = means("year")
    if any(terms):
        table["terms"] = ["; ".join(own) for own in terms]
    return table


def burst_table(
    subject: Subject, years: Any, extractor: Any, runner: Runner
) -> pd.DataFrame | None:
    """Return the bursts of the nodes, or of terms if the nodes are records. None without years."""
    if subject.records is None or subject.holders is None:
        return None
    year = subject.records["year"].to_numpy(np.float64, na_value=np.nan)
    counts = np.isfinite(year) & Selection.checked(None, 1, years, None).records(year)
    if not counts.any():
        return None
    if subject.kind not in (*KINDS_OF_RECORDS, "documents"):
        return bursts_in_matrix(subject.holders[counts], subject.network.labels, year[counts])
    counts &= np.diff(subject.holders.indptr) > 0
    if not counts.any():
        return bursts([], [])
    return bursts_in_matrix(
        *terms_of_records(subject.records[counts], extractor, runner), year[counts]
    )
