"""Arrays that grow, for kernels that cannot tell how much they will find."""

import numpy as np

from pfjit._arrays import Ints
from pfjit._jit.decorators import kernel


@kernel
def with_room(buffer: Ints, count: int, more: int) -> Ints:
    """Return `buffer`, or a larger copy of its first `count` entries, with room for `more`."""
    if count + more <= len(buffer):
        return buffer
    larger = np.empty(2 * (count + more), np.int64)
    for i in range(count):
        larger[i] = buffer[i]
    return larger
