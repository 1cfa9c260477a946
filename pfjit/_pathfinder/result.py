"""The `PFnet` class."""

from pfjit._network import Network
from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList


class PFnet(Network):
    """A Pathfinder network, as `pfjit.pfnet` returns it.

    It has every node of the input, the kept links with their original weights, and all attributes.

    Examples
    --------
    >>> import pfjit
    >>> pruned = pfjit.pfnet([[0, 1, 3], [1, 0, 1], [3, 1, 0]], r=1)
    >>> pruned
    <PFnet(r=1, q=2): 3 nodes, 2 undirected links>
    >>> pruned.r, pruned.q, pruned.method
    (1.0, 2, 'auto')
    """

    def __init__(
        self,
        network: Network,
        kept: LinkList,
        similarity: Similarity | None,
        r: float,
        q: int,
        method: str,
    ) -> None:
        super().__init__(network._nodes, kept, similarity, network.attributes)
        self._r, self._q, self._method = r, q, method

    @property
    def r(self) -> float:
        """The exponent of the path lengths."""
        return self._r

    @property
    def q(self) -> int:
        """The most links that a path could have; n−1 if no limit was given."""
        return self._q

    @property
    def method(self) -> str:
        """The method that was used."""
        return self._method

    def _describe(self) -> str:
        return f"{self._describe_parameters()}: {self._describe_size()}"

    def _describe_parameters(self) -> str:
        return f"PFnet(r={self.r:g}, q={self.q})"
