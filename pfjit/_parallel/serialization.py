"""Turns calls and their results into bytes, such that kernels need no new compilation.

An ordinary pickle would not do. A kernel would arrive without its cache, and an array could arrive
read-only or misaligned, which to Numba is another type.
"""

import io
import pickle
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from time import perf_counter
from typing import Any, NamedTuple

import cloudpickle
import numpy as np
from numba.core.dispatcher import Dispatcher

from pfjit._arrays import Array

# A smaller array travels with each call, which costs less than a task of its own.
_LARGE_BYTES = 2**14


class Form(NamedTuple):
    """All about an array but its values."""

    dtype: np.dtype[Any]
    shape: tuple[int, ...]
    layout: str  # As Numba has it: "C", "F", or "A" for neither.
    writeable: bool


def take_apart(array: Array) -> tuple[Form, memoryview]:
    """Return an array's form and its bytes."""
    layout = "C" if array.flags.c_contiguous else "F" if array.flags.f_contiguous else "A"
    form = Form(array.dtype, array.shape, layout, array.flags.writeable)
    return form, array.ravel("F" if layout == "F" else "C").view(np.uint8).data


def put_together(form: Form, *pieces: bytes) -> Array:
    """Return the array that was taken apart, in memory of its own."""
    values = np.concatenate([np.frombuffer(piece, np.uint8) for piece in pieces]).view(form.dtype)
    array = values.reshape(form.shape, order="F" if form.layout == "F" else "C")
    if form.layout == "A":
        array = array.repeat(2, axis=-1)[..., ::2]
    array.flags.writeable = form.writeable
    return array


class Payload:
    """A large array on a worker. It keeps its form when Dask moves it on or spills it to disk."""

    def __init__(self, form: Form, *pieces: bytes) -> None:
        self.array = put_together(form, *pieces)

    @classmethod
    def of(cls, packed_form: bytes, *pieces: bytes) -> "Payload":
        """Take the form packed, as Dask would look into a tuple for tasks."""
        return cls(unpack(packed_form), *pieces)

    def __reduce__(self) -> tuple[Any, ...]:
        form, data = take_apart(self.array)
        return Payload, (form, np.frombuffer(data, np.uint8))

    def __sizeof__(self) -> int:
        return self.array.nbytes


def pack(value: object, set_aside: Callable[[Array], int] | None = None) -> bytes:
    """Pickle `value`. Large arrays go to `set_aside`, which returns their place among payloads."""
    packer = _Packer(packed := io.BytesIO())
    packer.set_aside = set_aside
    packer.dump(value)
    return packed.getvalue()


def unpack(packed: bytes, payloads: Sequence[Payload] = ()) -> Any:
    """Return the value that was packed."""
    unpacker = _Unpacker(io.BytesIO(packed))
    unpacker.payloads = payloads
    return unpacker.load()


def run_packed(call: bytes, extra: bytes, *payloads: Payload) -> tuple[bytes, float]:
    """On a worker, make a packed call. Returns the packed result and the seconds that it took."""
    function, arguments, scratch = unpack(call, payloads)
    last = *((scratch(),) if scratch else ()), *unpack(extra)
    began = perf_counter()
    result = function(*arguments, *last)
    seconds = perf_counter() - began
    return pack(result), seconds


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    set_aside: Callable[[Array], int] | None

    def persistent_id(self, value: Any) -> object:
        if type(value) is np.ndarray and not value.dtype.hasobject:
            if self.set_aside and value.nbytes >= _LARGE_BYTES:
                return self.set_aside(value)
            form, data = take_apart(value)
            return form, bytes(data)
        if isinstance(value, Dispatcher):
            module, name = value.py_func.__module__, value.py_func.__name__
            if module != "__main__" and getattr(sys.modules.get(module), name, None) is value:
                return f"{module}:{name}"
        return None


class _Unpacker(pickle.Unpickler):
    payloads: Sequence[Payload]

    def persistent_load(self, reference: Any) -> Any:
        if isinstance(reference, int):
            return self.payloads[reference].array
        if isinstance(reference, str):
            module, name = reference.split(":")
            return getattr(import_module(module), name)
        return put_together(*reference)
