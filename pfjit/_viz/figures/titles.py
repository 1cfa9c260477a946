"""The titles of a network and its pruned form."""

from typing import TYPE_CHECKING

import pfjit
from pfjit._errors import counted

if TYPE_CHECKING:
    from pfjit._network import Network

OWN_FIGURE = "pfjit"  # The label of a figure that was made for one picture, and so may be trimmed.


def counted_titles(before: "Network", after: "Network", name: str = "Before") -> tuple[str, str]:
    """Return titles that count the links of a network called `name`, and of its pruned form."""
    pruning = after._describe_parameters() if isinstance(after, pfjit.PFnet) else "After"
    return (
        f"{name}: {counted(before.n_links, 'link')}",
        f"{pruning}: {counted(after.n_links, 'link')}",
    )
