"""Network files.

`formats` lists the formats, each of which is one module. They share `text` (unpacking and
decoding), `cells` (bulk splitting), `numbers` (number parsing) and `output` (writing rows).
"""

from pfjit._io.api import check_writable, read, write
from pfjit._io.formats import FORMATS
from pfjit._io.table_writer import write_csv, write_table

__all__ = ["FORMATS", "check_writable", "read", "write", "write_csv", "write_table"]
