"""Networks of what occurs together: words in documents, or items in baskets.

Documents (`terms`) and baskets (`baskets`) become an `Incidence`, from which `links` alone makes
the network. A `Corpus` can therefore resample its rows, and need not read the text again.
"""

from pfjit._construct.api import cooccurrence, text_network

__all__ = ["cooccurrence", "text_network"]
