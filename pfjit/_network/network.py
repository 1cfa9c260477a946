"""The `Network` class."""

from __future__ import annotations

import copy
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints, read_only
from pfjit._display import html_summary
from pfjit._errors import InputError, check_choice, counted, warn
from pfjit._network import checks, meaning, parts
from pfjit._network.checks import Match, Similarity, Zeros
from pfjit._network.converters import graphs
from pfjit._network.converters.edges import Edges
from pfjit._network.converters.frames import as_pandas
from pfjit._network.link_list import LinkList, Merge
from pfjit._network.meaning import Columns
from pfjit._network.nodes import Nodes as Nodes  # Pickles of the first release look for it here.

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy import sparse

    from pfjit._network.storage import Storage


class Network:
    """A weighted network that cannot be changed.

    Nodes are numbered from 0, and their labels may repeat. Links are held as given, loops and
    parallel links included. Make one with `pfjit.read` or a ``from_`` method.

    Examples
    --------
    >>> net = Network.from_edges([0, 1], [1, 2], [0.5, 2.0], labels=["oak", "elm", "ash"])
    >>> net
    <Network: 3 nodes, 2 undirected links>
    >>> net.weight
    array([0.5, 2. ])
    """

    # The defaults stand in for what pickles of the first release lack.
    _columns = Columns()  # Where a reader found the links.
    _doubt: str | None = None  # A warning for whoever relies on `similarity` as it stands.

    def __init__(
        self,
        nodes: Nodes,
        links: Storage,
        similarity: Similarity | None = None,
        attributes: Mapping[str, Any] | None = None,
        *,
        _columns: Columns = _columns,
        _doubt: str | None = None,
    ) -> None:
        if not isinstance(nodes, Nodes):
            raise TypeError("make a Network with pfjit.read or one of the Network.from_ methods")
        self._nodes = nodes
        self._links = links
        self._similarity = checks.similarity(similarity)
        self._attributes = dict(attributes or {})
        self._columns, self._doubt = _columns, _doubt

    @staticmethod
    def from_edges(
        source: ArrayLike,
        target: ArrayLike,
        weight: ArrayLike | None = None,
        *,
        n_nodes: int | None = None,
        labels: Iterable[Hashable] | None = None,
        directed: bool = False,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
        node_attributes: Mapping[str, Any] | None = None,
        link_attributes: Mapping[str, Any] | None = None,
        attributes: Mapping[str, Any] | None = None,
    ) -> Network:
        """Make a network from the two ends of each link.

        Parameters
        ----------
        source, target : array_like of int
            Node numbers, from 0.
        weight : array_like of float, optional
            Finite weights, 1 by default. A weight of 0 is a real weight.
        n_nodes : int, optional
            By default the number of labels, or else one more than the highest node number.
        labels : iterable, optional
            One for each node. By default the node numbers.
        directed : bool
            Whether links run from source to target only.
        merge : {"sum", "min", "max", "mean", "keep"}, optional
            How to fold parallel links. By default they are kept, with a warning if their weights
            differ; ``"keep"`` keeps them without one.
        similarity : bool or {"linear", "log", "absolute"}, optional
            What the weights mean, as in `pfjit.pfnet`, which then needs no telling.
        node_attributes, link_attributes : mapping, optional
            For each name, one value for each node or link; None where it has no value.
        attributes : mapping, optional
            Facts about the whole network, such as its name.

        Returns
        -------
        Network

        Raises
        ------
        InputError
            If a node number is out of range, a weight is not finite, or lengths differ.

        Examples
        --------
        >>> Network.from_edges([0, 1, 1], [1, 0, 2], [2, 3, 1], merge="sum").weight
        array([5., 1.])
        """
        count = None if n_nodes is None else checks.node_count(n_nodes)
        names = checks.labels(labels, count)
        count = count if names is None else len(names)
        tails = checks.node_numbers("source", source, count)
        heads = checks.node_numbers("target", target, count)
        weights = checks.weights(np.ones(len(tails)) if weight is None else weight)
        if not len(tails) == len(heads) == len(weights):
            raise InputError(
                "source, target and weight must have the same length, "
                f"not {len(tails):,}, {len(heads):,} and {len(weights):,}"
            )
        if count is None:
            count = checks.node_count(int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1)

        nodes = Nodes(count, names, checks.attributes(node_attributes, count, "node"))
        columns = checks.attributes(link_attributes, len(tails), "link")
        links = LinkList(tails, heads, weights, bool(directed), columns)
        return Network(nodes, links, similarity, attributes)._arranged(merge=merge)

    @staticmethod
    def from_matrix(
        matrix: ArrayLike,
        *,
        labels: Iterable[Hashable] | None = None,
        directed: bool | None = None,
        zeros: Zeros | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
        match: Match | None = None,
    ) -> Network:
        """Make a network from a square matrix or a condensed `pdist` vector.

        A square array is used in place, not copied: leave it unchanged while the network is in
        use. NaN, infinity and masked cells are no link. A non-zero diagonal cell is a loop.

        Parameters
        ----------
        matrix : array_like or DataFrame
            Row i, column j holds the weight of the link from i to j.
        labels : iterable, optional
            One for each node. By default a DataFrame's own, or else the node numbers.
        directed : bool, optional
            By default a matrix is undirected if it is symmetric, up to rounding. False also reads
            a triangle, and makes parallel links of opposite cells that differ.
        zeros : {"link", "missing"}, optional
            What an off-diagonal 0 means. By default it is a link in a condensed vector, and no
            link in a square matrix; `pfjit.pfnet` then warns if the weights are distances.
        merge, similarity
            As in `from_edges`.
        match : {"label", "position"}, optional
            How a DataFrame's columns are matched to its rows. By default by their labels. An
            explicit ``"label"`` also allows nodes that have only a row or only a column.

        Returns
        -------
        Network

        Examples
        --------
        >>> Network.from_matrix([[0, 2, math.inf], [2, 0, 1], [math.inf, 1, 0]])
        <Network: 3 nodes, 2 undirected links>
        """
        from pfjit._network.link_matrix import read_matrix

        if match is not None:
            check_choice("match", match, get_args(Match))
        matrix = as_pandas(matrix)
        if hasattr(matrix, "columns"):
            from pfjit._network.converters import pandas_matrices

            if similarity is None:
                similarity = pandas_matrices.declared_meaning(matrix)
            matrix, own_labels = pandas_matrices.matrix_of(matrix, match, directed)
            labels = own_labels if labels is None else labels
        links = read_matrix(matrix, zeros, directed)
        count = len(np.asarray(matrix) if isinstance(links, LinkList) else links.values)
        nodes = Nodes(count, checks.labels(labels, count))
        return Network(nodes, links, similarity)._arranged(merge=merge)

    @staticmethod
    def from_pandas(
        frame: pd.DataFrame,
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        weight: Hashable | None = None,
        directed: bool | None = None,
        zeros: Zeros | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
        match: Match | None = None,
    ) -> Network:
        """Make a network from a table of links, or from a square table as in `from_matrix`.

        Parameters
        ----------
        frame : DataFrame
            Of pandas or polars, or an Arrow table. In a table of links, nodes are numbered as they
            first appear, and spare columns become link attributes.
        source, target : optional
            The columns of node labels. By default those so named, or else the first two that do
            not merely number the rows.
        weight : optional
            The column of weights. By default the one so named, or else the only numeric one that
            holds no ids or times.
        directed : bool, optional
            A table of links is undirected by default, unless `to_pandas` made it of arcs.
        zeros, merge, similarity, match
            As in `from_matrix`.

        Returns
        -------
        Network

        Examples
        --------
        >>> import pandas as pd
        >>> roads = pd.DataFrame({"from": ["mill", "inn"], "to": ["inn", "ford"], "km": [3, 8]})
        >>> Network.from_pandas(roads).labels
        ('mill', 'inn', 'ford')
        """
        from pfjit._network.converters import pandas_export, pandas_links, pandas_matrices

        frame = as_pandas(frame)
        names_columns = (source, target, weight) != (None, None, None)
        if not names_columns and (match is not None or pandas_matrices.is_matrix(frame)):
            return Network.from_matrix(
                frame,
                directed=directed,
                zeros=zeros,
                merge=merge,
                similarity=similarity,
                match=match,
            )
        net = Network._of(pandas_links.edges_of(frame, source, target, weight, directed))
        stated = pandas_export.meaning_of(frame, net._nodes, net._link_list, net._columns, directed)
        if net.similarity is None:  # Otherwise a column has declared it.
            net._similarity, net._doubt = stated
        return net._arranged(directed, merge, similarity)

    @staticmethod
    def from_networkx(
        graph: nx.Graph,
        *,
        weight: str | None = "weight",
        directed: bool | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
    ) -> Network:
        """Make a network from any kind of NetworkX graph, with all its attributes.

        Parameters
        ----------
        graph : networkx.Graph
            Its nodes become the labels.
        weight : str or None
            The edge attribute that holds the weight. With None, or if no edge has the default
            attribute, every link weighs 1.
        directed : bool, optional
            By default the graph's own. False folds equal opposite arcs into one link.
        merge, similarity
            As in `from_edges`.

        Returns
        -------
        Network

        Examples
        --------
        >>> import networkx as nx
        >>> Network.from_networkx(nx.les_miserables_graph())
        <Network: 77 nodes, 254 undirected links>
        """
        return Network._of(graphs.from_networkx(graph, weight))._arranged(
            directed, merge, similarity
        )

    @staticmethod
    def from_igraph(
        graph: Any,
        *,
        weight: str | None = "weight",
        directed: bool | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
    ) -> Network:
        """Make a network from an igraph graph, with all its attributes.

        Parameters
        ----------
        graph : igraph.Graph
            The vertex attribute ``name``, if there is one, gives the labels.
        weight, directed, merge, similarity
            As in `from_networkx`.

        Returns
        -------
        Network
        """
        return Network._of(graphs.from_igraph(graph, weight))._arranged(directed, merge, similarity)

    @staticmethod
    def from_scipy(
        matrix: sparse.sparray | sparse.spmatrix,
        *,
        labels: Iterable[Hashable] | None = None,
        directed: bool | None = None,
        zeros: Zeros | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
    ) -> Network:
        """Make a network from a square SciPy sparse matrix.

        Parameters
        ----------
        matrix : sparse array or matrix
            Each finite stored entry is a link.
        zeros : {"link", "missing"}, optional
            What a stored 0 off the diagonal means. By default a link, as in `scipy.sparse.csgraph`.
        labels, directed, merge, similarity
            As in `from_matrix`.

        Returns
        -------
        Network

        Examples
        --------
        >>> from scipy.sparse import csr_array
        >>> Network.from_scipy(csr_array([[0, 2], [0, 0]]))
        <Network: 2 nodes, 1 directed link>
        """
        from pfjit._network.converters import scipy_matrices

        edges = scipy_matrices.from_sparse(matrix, labels, directed, zeros)
        return Network._of(edges)._arranged(directed, merge, similarity)

    @staticmethod
    def _of(edges: Edges) -> Network:
        """Check what a converter has read. Parallel links are left for `_arranged`."""
        arguments = {name: value for name, value in edges._asdict().items() if name != "columns"}
        return Network.from_edges(**arguments, merge="keep")._read_from(edges.columns)

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return self._nodes.count

    @property
    def n_links(self) -> int:
        """The number of links. An undirected link counts once."""
        return len(self._links)

    @property
    def directed(self) -> bool:
        """Whether links run from source to target only."""
        return self._links.directed

    @property
    def labels(self) -> tuple[Hashable, ...]:
        """The label of each node."""
        return self._nodes.all_labels

    @property
    def source(self) -> Ints:
        """The node at which each link starts."""
        return read_only(self._link_list.source)

    @property
    def target(self) -> Ints:
        """The node at which each link ends."""
        return read_only(self._link_list.target)

    @property
    def weight(self) -> Floats:
        """The weight of each link."""
        return read_only(self._link_list.weight)

    @property
    def similarity(self) -> Similarity | None:
        """What the weights mean, as in `pfjit.pfnet`; None if nobody has said."""
        return self._similarity

    @property
    def node_attributes(self) -> Mapping[str, Array]:
        """For each name, an array with one value for each node."""
        return _read_only_columns(self._nodes.attributes)

    @property
    def link_attributes(self) -> Mapping[str, Array]:
        """For each name, an array with one value for each link."""
        links = self._links
        return _read_only_columns(links.attributes if isinstance(links, LinkList) else {})

    @property
    def attributes(self) -> Mapping[str, Any]:
        """Facts about the whole network, such as its name."""
        return MappingProxyType(self._attributes)

    def subnetwork(self, nodes: Iterable[Hashable]) -> Network:
        """Return some of the nodes and the links among them, with all attributes.

        Parameters
        ----------
        nodes : iterable
            Labels, node numbers, or a mask with True or False for each node. An int that is a
            label is read as a label. A label that repeats chooses every node that has it.

        Returns
        -------
        Network
            Its nodes come in the order given and keep their labels, and its weights keep their
            meaning. Part of a PFnet is a plain network, since pruning those nodes alone could
            keep other links.

        Examples
        --------
        >>> net = Network.from_edges([0, 1], [1, 2], labels=["oak", "elm", "ash"])
        >>> net.subnetwork(["elm", "ash"])
        <Network: 2 nodes, 1 undirected link>
        >>> net.subnetwork([True, False, True]).labels
        ('oak', 'ash')
        """
        return self._take(self._nodes.numbers_of("nodes", nodes))

    def largest_component(self) -> Self:
        """Return the largest connected part, with all attributes. Direction is ignored.

        Returns
        -------
        Network
            Its nodes keep their order and labels. Of parts of equal size, it is the one with the
            first node. The component of a PFnet is a PFnet.

        Examples
        --------
        >>> Network.from_edges([0, 2, 3], [1, 3, 4]).largest_component().labels
        (2, 3, 4)
        """
        if parts.has_vectors(self._links):  # They link every two nodes.
            return self
        inside = parts.components(self._link_list, self.n_nodes) == 0
        if inside.all():
            return self
        component, part = copy.copy(self), self._take(np.flatnonzero(inside))
        component._nodes, component._links = part._nodes, part._links
        return component

    def to_pandas(self) -> pd.DataFrame:
        """Return the links as a table.

        Returns
        -------
        DataFrame
            The columns ``source`` and ``target`` (labels), ``weight``, and the link attributes.

        Notes
        -----
        The direction and the meaning of the weights travel in ``DataFrame.attrs``. pandas drops
        those in a merge, and keeps them when the weights are replaced. After either, pass
        `similarity` and `directed` with the table. pfjit warns if it recognises the links.

        Examples
        --------
        >>> Network.from_edges([0], [1], [2.5], labels=["oak", "elm"]).to_pandas()
          source target  weight
        0    oak    elm     2.5
        """
        from pfjit._network.converters import pandas_export

        return pandas_export.to_frame(self._nodes, self._link_list, self._similarity)

    def to_networkx(self) -> nx.Graph:
        """Return a NetworkX graph with all attributes: a multigraph if links are parallel.

        Returns
        -------
        networkx.Graph
            Its nodes are the labels. If labels repeat, they are the node numbers, and each has a
            ``label`` attribute.

        Examples
        --------
        >>> Network.from_edges([0], [1], [2.5], labels=["oak", "elm"]).to_networkx()["oak"]["elm"]
        {'weight': 2.5}
        """
        return graphs.to_networkx(self._nodes, self._link_list, self.similarity, self.attributes)

    def to_scipy(self) -> sparse.csr_array:
        """Return the weights as a sparse matrix, symmetric if the network is undirected.

        Returns
        -------
        scipy.sparse.csr_array
            A weight of 0 is stored. Of parallel links the closest counts: the least distance or
            the greatest similarity.

        Examples
        --------
        >>> Network.from_edges([0], [1], [2.5]).to_scipy().toarray()
        array([[0. , 2.5],
               [2.5, 0. ]])
        """
        from scipy.sparse import csr_array

        arcs = self._closest_links().as_directed()
        # Much of scipy.sparse.csgraph takes 32-bit indices only.
        ends = arcs.source.astype(np.int32), arcs.target.astype(np.int32)
        return csr_array((arcs.weight, ends), shape=(self.n_nodes, self.n_nodes))

    def to_matrix(self, missing: float = math.inf) -> Floats:
        """Return the weights as a new square array.

        Parameters
        ----------
        missing : float
            The value off the diagonal where there is no link.

        Returns
        -------
        ndarray
            The diagonal is 0, except for loops. Parallel links count as in `to_scipy`.

        Examples
        --------
        >>> Network.from_edges([0], [1], [2.5], directed=True).to_matrix()
        array([[0. , 2.5],
               [inf, 0. ]])
        """
        n = self.n_nodes
        _memory.require(8 * n * n, f"a matrix of {n:,} nodes", "use to_scipy()")
        if not isinstance(self._links, LinkList):
            return self._links.filled(missing)
        matrix = np.full((n, n), missing, dtype=np.float64)
        np.fill_diagonal(matrix, 0)
        arcs = self._closest_links().as_directed()
        matrix[arcs.source, arcs.target] = arcs.weight
        return matrix

    def __repr__(self) -> str:
        return f"<{self._describe()}>"

    def _repr_html_(self) -> str:
        kind = "similarities" if self._similarity else "distances"
        verb = "are assumed to be" if self._similarity is None else "are"
        summary = f"{self._describe()}; weights {verb} {kind}"
        header = ["source", "target", "weight", *self.link_attributes]
        return html_summary(summary, header, self._link_rows(), self.n_links)

    def _link_rows(self) -> Iterator[tuple[Any, ...]]:
        """Yield a row for each link, reading no more of a matrix than is asked for."""
        from pfjit._network.blocks import link_blocks

        labels = self._nodes.labels or range(self.n_nodes)
        for links in link_blocks(self._links):
            columns = links.source, links.target, links.weight, *links.attributes.values()
            for source, target, *values in zip(*columns, strict=True):
                yield labels[source], labels[target], *values

    def _describe(self) -> str:
        return f"{type(self).__name__}: {self._describe_size()}"

    @property
    def _link_list(self) -> LinkList:
        return self._links if isinstance(self._links, LinkList) else self._links.link_list

    def _closest_links(self) -> LinkList:
        """Return the closest link of each bundle of parallel ones."""
        return self._link_list.closest(self._remoteness)

    def _remoteness(self, weights: Floats) -> Floats:
        """Return numbers in the order of the distances that weights stand for."""
        if self._similarity == "absolute":
            return -np.abs(weights)
        return -weights if self._similarity else weights

    def _warn_of_doubt(self) -> None:
        """Warn if the caller relies on a meaning of the weights that the data argue against."""
        doubt = self._doubt
        if doubt is None and self._similarity is None:
            doubt = meaning.doubt_of_distances(self._links, self.n_nodes, self._columns)
        if doubt is not None:
            warn(doubt)

    @property
    def _assumes_distances(self) -> bool:
        """Whether nobody has said what the weights mean, though they differ."""
        return self._similarity is None and bool((self.weight != self.weight[:1]).any())

    def _take(self, chosen: Ints) -> Network:
        """Return the subnetwork of distinct node numbers, whatever the labels are."""
        return Network(
            self._nodes.take(chosen),
            parts.links_among(self._links, self.n_nodes, chosen),
            self._similarity,
            self._attributes,
            _columns=self._columns,
            _doubt=self._doubt,
        )

    def _node_number(self, name: str, node: Hashable) -> int:
        return self._nodes.number_of(name, node)

    def _describe_size(self) -> str:
        kind = "directed link" if self.directed else "undirected link"
        return f"{counted(self.n_nodes, 'node')}, {counted(self.n_links, kind)}"

    def _describe_link(self, source: int, target: int) -> str:
        return f"{self.labels[source]!r} {'->' if self.directed else '--'} {self.labels[target]!r}"

    def _arranged(
        self,
        directed: bool | None = None,
        merge: Merge | None = None,
        similarity: Similarity | None = None,
    ) -> Network:
        """Apply the arguments that all constructors and readers share, as their last step."""
        links = self._links
        if directed is not None and directed != self.directed:
            links = self._link_list.as_directed() if directed else self._link_list.as_undirected()
        if merge is not None:
            check_choice("merge", merge, get_args(Merge))
        if isinstance(links, LinkList):
            if merge is not None:
                links = links.merged(merge)
            elif len(conflicts := links.conflicting_parallels()):
                example = self._describe_link(
                    links.source[conflicts[0]], links.target[conflicts[0]]
                )
                warn(
                    f"parallel links differ in weight on {counted(len(conflicts), 'pair')} of "
                    f"nodes, such as {example}, and are kept apart; "
                    "fold them with merge='sum', 'min', 'max' or 'mean', or say merge='keep'"
                )
        doubt = self._doubt if similarity is None else None
        similarity = self._similarity if similarity is None else similarity
        return Network(
            self._nodes, links, similarity, self._attributes, _columns=self._columns, _doubt=doubt
        )

    def _read_from(self, columns: Columns) -> Network:
        """Record the columns that a reader chose. That of the weights may say what they mean."""
        similarity = self._similarity
        if similarity is None:
            similarity = meaning.declared_by_name(columns.weight)
        return Network(self._nodes, self._links, similarity, self._attributes, _columns=columns)


def _read_only_columns(columns: Mapping[str, Array]) -> Mapping[str, Array]:
    return MappingProxyType({name: read_only(values) for name, values in columns.items()})
