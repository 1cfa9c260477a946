"""Bibliographic exports.

`files` finds them and `formats` tells them apart. `wos`, `ris`, `bibtex` and `medline` read the
tagged formats. `tables` reads the rest, in which `headers` recognises the columns and `cells` reads
them. All yield the `record.Record`s that `duplicates` thins out and `api` puts in a DataFrame.
"""

from pfjit._io.records.api import as_packed_records, as_records, read_records
from pfjit._io.records.formats import format_of, how_to_export_references

__all__ = [
    "as_packed_records",
    "as_records",
    "format_of",
    "how_to_export_references",
    "read_records",
]
