"""`text_network` and `cooccurrence`: they check their arguments and join the two steps."""

from typing import Any

from pfjit._construct.baskets import basket_incidence
from pfjit._construct.links import LinkRule, to_network
from pfjit._construct.stop_words import StopWords, stop_list
from pfjit._construct.terms import TermRule, stemmer, text_incidence, window_size
from pfjit._errors import whole_number
from pfjit._network import Network
from pfjit._runner import Runner


def text_network(
    documents: Any,
    *,
    measure: str = "share",
    scope: str = "document",
    window: int | None = None,
    stop_words: StopWords = "english",
    stem: bool | str = False,
    min_frequency: int = 1,
    top_terms: int | None = None,
    min_count: int = 1,
    min_weight: float = 0.0,
    top_links: int | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Network:
    """Link the words that occur together in a list of documents."""
    link_rule = LinkRule(measure, min_count, min_weight, top_links)
    term_rule = TermRule(
        scope,
        window_size(scope, window),
        stop_list("stop_words", stop_words, None),
        stemmer(stem),
        whole_number("min_frequency", min_frequency, 1),
        _limit("top_terms", top_terms),
    )
    with Runner(workers, progress) as runner:
        return to_network(text_incidence(list(documents), term_rule, runner), link_rule, runner)


def cooccurrence(
    baskets: Any,
    *,
    measure: str = "share",
    min_frequency: int = 1,
    top_items: int | None = None,
    min_count: int = 1,
    min_weight: float = 0.0,
    top_links: int | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Network:
    """Link the items that occur together in baskets, such as playlists or reference lists.

    Parameters
    ----------
    baskets : iterable of iterables, mapping or DataFrame
        Items are any hashable values, and count once in a basket. A mapping's values are the
        baskets. A DataFrame has two columns: basket, then item. Missing items, and baskets with
        no item, are left out.
    measure : {"share", "count", "dice", "jaccard", "cosine", "association"}
        If, of n baskets, a hold one item, b the other and c both, their link weighs c/n, c,
        2c/(a + b), c/(a + b − c), c/√(ab) or c/(ab).
    min_frequency : int
        The fewest baskets that an item must be in.
    top_items : int, optional
        Keep only this many items, the most frequent. Ties go by label.
    min_count : int
        The fewest baskets that two items must share.
    min_weight : float
        The least weight of a link.
    top_links : int, optional
        Keep only this many links, the heaviest. Among equal weights the higher count wins, and
        then the earlier nodes. Nodes that are left without a link stay.
    workers : int, optional
        The number of threads, by default one for each core. The result does not depend on it.
    progress : bool, optional
        Whether to draw a progress bar. By default on long work in a terminal or notebook.

    Returns
    -------
    Network
        Undirected, with ``similarity=True``. The node attribute ``frequency`` is the number of
        baskets that hold the item, and the most frequent item comes first.

    Raises
    ------
    InputError
        If an argument is out of range, no item is left, or the network would not fit in memory.

    Examples
    --------
    >>> import pfjit
    >>> baskets = [["tea", "milk"], ["tea", "milk", "jam"], ["tea"]]
    >>> pfjit.cooccurrence(baskets, measure="dice", top_links=2).to_pandas().round(2)
      source target  weight
    0    tea   milk    0.80
    1   milk    jam    0.67
    """
    rule = LinkRule(measure, min_count, min_weight, top_links)
    min_frequency = whole_number("min_frequency", min_frequency, 1)
    top_items = _limit("top_items", top_items)
    with Runner(workers, progress) as runner:
        return to_network(basket_incidence(baskets, min_frequency, top_items, runner), rule, runner)


def _limit(name: str, value: int | None) -> int | None:
    return None if value is None else whole_number(name, value, 1)
