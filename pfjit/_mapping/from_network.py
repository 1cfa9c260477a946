"""Takes a ready network for a map."""

import numpy as np

from pfjit._errors import InputError, counted, warn, whole_number
from pfjit._mapping.choices import Choices
from pfjit._mapping.subject import Subject, is_complete, size_attribute, with_attributes
from pfjit._network import Network
from pfjit._network.checks import Similarity
from pfjit._network.meaning import WORDS


def of_network(
    network: Network, similarity: Similarity | None, top: int | None, choices: Choices
) -> Subject:
    """Take a ready network, or its `top` nodes, and settle what its weights mean."""
    if not network.n_links:
        raise InputError("the network has no link, so there is nothing to map; check the input")
    is_guessed = similarity is None and network.similarity is None and _are_counts(network)
    if is_guessed:
        warn(
            "nothing says what the weights mean; they look like counts, since most are 1, so "
            "greater was taken for closer. Say similarity=True to confirm it, or similarity=False"
        )
    if is_guessed or similarity is not None:
        network = network._arranged(merge="keep", similarity=is_guessed or similarity)
    choices.note(f"Took the network as it is: {network._describe_size()}")
    if network.similarity is None:
        meaning = "Nothing says what the weights mean, so they were assumed to be distances"
    else:
        meaning = (
            f"{'Guessed' if is_guessed else 'Read'} each weight as a {WORDS[network.similarity]}"
        )
    choices.note(meaning, similarity=network.similarity)
    if not is_complete(network):
        ends = np.r_[network.source, network.target]
        network = with_attributes(network, {"links": np.bincount(ends, minlength=network.n_nodes)})
    subject = Subject("network", network)
    if top is None:
        return subject
    if (size := size_attribute(network)) is None:
        raise InputError("all nodes have as many links, so top=... cannot choose; leave it out")
    order = np.argsort(-network.node_attributes[size], kind="stable")
    chosen = np.sort(order[: whole_number("top", top, 2)])
    choices.note(f"Chose the {counted(len(chosen), 'node')} that rank highest by {size}", top=top)
    return subject.take(chosen)


def _are_counts(network: Network) -> bool:
    if is_complete(network):  # Ratings and distances, whose links may be too many to list.
        return False
    weight = network.weight
    are_whole = bool((weight >= 1).all() and (weight % 1 == 0).all())
    return are_whole and len(weight) / 2 <= int((weight == 1).sum()) < len(weight)
