"""Reads matrices that NumPy and SciPy have saved (.npy, .npz). Nothing is ever unpickled."""

import io
import math
from tokenize import TokenError

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import InputError, warn
from pfjit._io.core import numbers
from pfjit._io.core.compression import Zip
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source, naming_file
from pfjit._io.core.text import Text
from pfjit._network import Network

MAGIC = b"\x93NUMPY"

# The arrays of an archive that name the nodes.
LABELS = ("labels.npy", "names.npy")

_FEATURES = "if its rows are feature vectors, use pfjit.feature_network, or a command's --vectors"


def read(source: Source, options: Options) -> Network:
    """Return a square, condensed or sparse matrix. Nodes are numbered from 0, as its rows are."""
    if Zip.holds(source.data):
        return _read_sparse(source, options)
    values = load_array(source.name, source.data)
    with naming_file(source):
        if values.dtype.kind not in "biuf":
            raise InputError(f"the array holds {values.dtype.name}; save an array of real numbers")
        if values.ndim == 1:
            n_nodes = (1 + math.isqrt(1 + 8 * len(values))) // 2
        elif values.ndim == 2 and len(values) == values.shape[1]:
            n_nodes = len(values)
        else:
            cure = _FEATURES if values.ndim == 2 else "save one square matrix"
            raise InputError(f"the array has the shape {values.shape}, and is not square; {cure}")
    labels = _labels(source, n_nodes)
    with naming_file(source):
        return Network.from_matrix(
            values, labels=labels, directed=options.directed, zeros=options.zeros, merge="keep"
        )


def load_array(name: str, data: bytes) -> Array:
    """Return the array in a .npy file. It shares the file's bytes, whatever size is declared."""
    stream, npy = io.BytesIO(data), np.lib.format
    if not data.startswith(MAGIC):
        raise InputError(f"{name} is not a NumPy file; check it, or say format='...'")
    try:
        is_first_version = npy.read_magic(stream) == (1, 0)
        header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, by_columns, dtype = header(stream)
        if not dtype.hasobject:
            values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
            return values.reshape(shape, order="F" if by_columns else "C")
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError) as error:
        raise InputError(f"{name} is damaged or cut short ({error}); save it again") from None
    raise InputError(
        f"{name} holds pickled Python objects, which are not safe to load; "
        "save the array again after .astype(float), or .astype(str) for labels"
    )


def _labels(source: Source, n_nodes: int) -> list[str]:
    found = next(filter(None, map(source.beside, LABELS if source.is_member else ())), None)
    if found is not None:
        try:
            names = load_array(found.name, found.data)
        except InputError as error:
            warn(f"the nodes are only numbered, since {error}")
        else:
            if names.shape == (n_nodes,):
                return [
                    name.decode(errors="replace") if isinstance(name, bytes) else str(name)
                    for name in names.tolist()
                ]
            warn(f"{found.name} does not have {n_nodes:,} labels, so the nodes are only numbered")
    return list(map(str, range(n_nodes)))


def _read_sparse(source: Source, options: Options) -> Network:
    """Read what `scipy.sparse.save_npz` writes. SciPy's loader trusts the sizes and indices."""
    from scipy import sparse

    archive = Zip(source.name, source.data, "load it with scipy.sparse.load_npz")

    def part(name: str) -> Array:
        return load_array(f"{source.name}/{name}.npy", archive.read(f"{name}.npy")).copy()

    try:
        storage, shape = str(part("format").astype(str)), tuple(part("shape").tolist())
        if len(shape) != 2 or shape[0] != shape[1]:
            fault = f"the matrix has the shape {shape}, and is not square"
            raise InputError(f"{source.name}: {fault}; {_FEATURES}")
        n_nodes = numbers.checked_node_count(_Binary(source.name, source.data), str(shape[0]), 0)
        if storage == "coo":
            ends = part("coords") if "coords.npy" in archive.members else map(part, ("row", "col"))
            matrix = sparse.coo_array((part("data"), tuple(ends)), shape)
        elif storage == "dia":
            matrix = sparse.dia_array((part("data"), part("offsets")), shape)
        else:
            make = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}
            matrix = make[storage](tuple(map(part, ("data", "indices", "indptr"))), shape)
            matrix.check_format()
            if (np.diff(matrix.indptr) < 0).any():  # SciPy does not look if there is no entry.
                raise ValueError("its rows are out of order")
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, ZeroDivisionError) as error:
        fault = f"is no sound sparse matrix ({error}); save it again with scipy.sparse.save_npz"
        raise InputError(f"{source.name} {fault}") from None
    with naming_file(source):
        return Network.from_scipy(
            matrix,
            labels=map(str, range(n_nodes)),
            directed=options.directed,
            zeros=options.zeros,
            merge="keep",
        )


class _Binary(Text):
    """A file that has no lines to name in a message."""

    def place(self, offset: int) -> str:
        return self.name
