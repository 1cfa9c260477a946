"""Network files.

`formats` lists the formats, each of which has its own module. They share `source` and `packing`
(finding the bytes), `text` (decoding), `cells` (bulk splitting), `numbers` and `weights` (parsing),
`links` (making the network), `attributes` (typed columns), `records` (GML and JSON) and
`output` (writing rows).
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
