"""Makes a network of documents from the user's own vectors."""

import os
from collections.abc import Sized
from pathlib import Path
from textwrap import shorten
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import eye_array

from pfjit._construct.features import feature_network
from pfjit._construct.records.labels import made_unique
from pfjit._errors import InputError, counted
from pfjit._io.core.source import open_source
from pfjit._io.networks import numpy_arrays
from pfjit._mapping.choices import Choices
from pfjit._mapping.inputs import noun_of, texts_of
from pfjit._mapping.subject import Subject, with_attributes

_LONGEST_LABEL = 40


def of_vectors(table: pd.DataFrame, vectors: Any, metric: str, choices: Choices) -> Subject:
    """Link the documents themselves, by the distances between their vectors."""
    if isinstance(vectors, str | os.PathLike):
        source = open_source(Path(vectors), None)
        if not source.data.startswith(numpy_arrays.MAGIC):
            raise InputError(f"{source.name} is no NumPy array; save the vectors with numpy.save")
        vectors = numpy_arrays.load_array(source.name, source.data)
    if not (np.shape(vectors) if hasattr(vectors, "shape") else isinstance(vectors, Sized)):
        raise InputError("vectors must have a row of numbers for each document")
    texts = np.array(texts_of(table), dtype=object)
    n_vectors = vectors.shape[0] if hasattr(vectors, "shape") else len(vectors)
    if n_vectors == np.count_nonzero(texts):
        table, texts = table[texts != ""], texts[texts != ""]
    if n_vectors != len(table):
        raise InputError(
            f"there are {counted(n_vectors, 'vector')} for {counted(len(table), noun_of(table))}; "
            "give one for each, in the same order, after duplicate records are dropped"
        )
    openings = [_opening(text) or name for text, name in zip(texts, table["id"], strict=True)]
    network = feature_network(vectors, metric, labels=made_unique(openings))
    columns: dict[str, Any] = {
        name: table[name].to_numpy(object, na_value=None)
        for name in ("id", "title", "doi")
        if table[name].notna().any()
    }
    if table["year"].notna().any():
        columns["year"] = columns["mean_year"] = table["year"].to_numpy(float, na_value=np.nan)
    choices.note(f"Mapped the documents by the {metric} distance of their vectors", metric=metric)
    holders = eye_array(len(table), dtype=np.int32, format="csr")
    return Subject("documents", with_attributes(network, columns), table, holders)


def _opening(text: str) -> str:
    line = text.partition("\n")[0][: 2 * _LONGEST_LABEL]
    words = shorten(line, _LONGEST_LABEL, placeholder="…")
    return line[:_LONGEST_LABEL] if words == "…" else words
