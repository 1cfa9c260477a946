"""Reads and writes files.

`formats` lists the formats of networks. `networks` has a module for each program's format, `tables`
reads edge lists and matrices, and `corpora` reads documents and baskets. They share `core`, which
decompresses and decodes a file, splits it into cells, parses numbers and builds the network.
"""

from pfjit._io.api import check_writable, read, stream_writer, write
from pfjit._io.formats import FORMATS
from pfjit._io.tables.writer import write_csv, write_table

__all__ = [
    "FORMATS",
    "check_writable",
    "read",
    "stream_writer",
    "write",
    "write_csv",
    "write_table",
]
