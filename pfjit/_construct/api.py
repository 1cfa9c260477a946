"""`text_network` and `cooccurrence`: the network of all the documents or baskets."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from pfjit._construct.corpus import corpus_of_baskets, corpus_of_documents
from pfjit._construct.stop_words import StopWords
from pfjit._network import Network
from pfjit._parallel import Runner


def text_network(
    documents: Any,
    *,
    terms: str | Callable[[str], Iterable[Any]] = "words",
    measure: str = "share",
    scope: str = "document",
    window: int | None = None,
    stop_words: StopWords = "english",
    extra_stop_words: StopWords = None,
    stem: bool | str = False,
    min_frequency: int = 1,
    top_terms: int | None = None,
    min_count: int = 1,
    min_weight: float = 0.0,
    top_links: int | None = None,
    format: str | None = None,
    column: Hashable | Sequence[Hashable] = None,
    encoding: str | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Network:
    """Link the words or noun phrases that occur together in documents.

    By default a link's weight is the share of the documents that hold both its words, as in
    Vavpetič's text networks. Case does not matter, and bare numbers are not words.

    Parameters
    ----------
    documents : iterable of str, mapping, DataFrame, path, or list of pathlib.Path
        A lone string is the path of a file or folder. Missing and blank documents are left out.
    terms : {"words", "phrases"} or callable
        What the nodes are. ``"phrases"``, which suits a map, takes the more relevant noun phrases
        of English text. A callable takes a text and returns its terms; a spaCy pipeline gives its
        noun chunks. `stem` and ``scope="window"`` are only for words.
    measure : {"share", "count", "dice", "jaccard", "cosine", "association", "inclusion"}
        As in `cooccurrence`, with each document, sentence or window as a basket.
    scope : {"document", "sentence", "window"}
        Where two words must meet.
    window : int, optional
        The number of words in a window, 5 by default. It slides along each document one word at a
        time, once the stop words are gone.
    stop_words : {"english", "none"}, iterable of str, path or None
        The words to leave out. In a file, ``#`` starts a comment. A phrase is left out if it has
        no other word, and for phrases ``"english"`` includes general words such as "study".
    extra_stop_words : iterable of str or path, optional
        More words to leave out, besides `stop_words`.
    stem : bool or str
        Whether words with the same stem are one term. True is ``"english"``; any language of the
        Snowball stemmers may be named.
    min_frequency : int
        The fewest documents that a term must be in.
    top_terms : int, optional
        Keep only this many terms, those in the most documents. Ties go by label. Other terms than
        words are the more relevant half of twice as many frequent ones.
    min_count, min_weight, top_links
        Which pairs become links, as in `cooccurrence`.
    format : {"lines", "whole", "csv", "jsonl", "medline", "pubtator"}, optional
        By default what a file's name or opening shows. Plain text has a document on each line,
        but in a folder each file is one whole document.
    column : str or list of str, optional
        The columns, JSON keys or MEDLINE tags that make up a document. By default the column
        ``text`` or ``abstract``, and in MEDLINE the title and the abstract.
    encoding : str, optional
        The encoding of the documents' files, as in `pfjit.read`.
    workers, progress
        As in `cooccurrence`.

    Returns
    -------
    Network
        Undirected, with ``similarity=True``. A node's label is its term's commonest form, in lower
        case, and its attribute ``frequency`` is the number of documents that hold the term. The
        most frequent comes first. ``attributes["documents"]`` is the number of documents.
        Other terms than words keep their usual case, and also have the attribute ``relevance``.

    Raises
    ------
    InputError
        If an argument is out of range, a file cannot be read, no term is left, or the network
        would not fit in memory.

    Examples
    --------
    >>> import pfjit
    >>> notes = ["Bees visit flowers.", "A bee stings.", "The flowers feed bees.", "Rain falls."]
    >>> pfjit.text_network(notes, stem=True, min_frequency=2).to_pandas()
      source   target  weight
    0   bees  flowers     0.5
    >>> titles = ["A study of neural networks in speech recognition", "Results on a neural network"]
    >>> pfjit.text_network(titles, terms="phrases").labels[0]
    'neural network'
    """
    with Runner(workers, progress) as runner:
        corpus = corpus_of_documents(
            documents, runner, measure, scope, window, stop_words, extra_stop_words, stem,
            min_frequency, top_terms, min_count, min_weight, top_links, format, column, encoding,
            terms,
        )  # fmt: skip
        return corpus.network(runner)


def cooccurrence(
    baskets: Any,
    *,
    split: str | None = None,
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
    split : str, optional
        What separates the items within a string, such as ``";"``. A basket may then be one string.
        Blanks around an item are dropped.
    measure : {"share", "count", "dice", "jaccard", "cosine", "association", "inclusion"}
        If, of n baskets, a hold one item, b the other and c both, their link weighs c/n, c,
        2c/(a + b), c/(a + b − c), c/√(ab), c/(ab) or c/min(a, b).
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
        ``attributes["baskets"]`` is the number of baskets.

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
    with Runner(workers, progress) as runner:
        corpus = corpus_of_baskets(
            baskets, runner, measure, min_frequency, top_items, min_count, min_weight, top_links,
            split,
        )  # fmt: skip
        return corpus.network(runner)
