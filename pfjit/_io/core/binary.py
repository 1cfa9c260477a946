"""Names the binary files that are not read, and says what to do with each."""

import re
from collections.abc import Collection

from pfjit._errors import InputError

_SAMPLE_BYTES = 2**12

_UNPACK = "unpack it first"
_EXPORT = "export the table from {} as CSV"
_FROM_R = "load it in R, and save the table with write.csv"
_AS_TEXT = "save its text as a plain text file, or its table as CSV"

# How a file starts, what it then is, and the cure.
_KINDS = (
    (rb"\xd0\xcf\x11\xe0", "an old or locked Excel workbook or Office file", "save it as CSV"),
    (rb"PK(\x03\x04|\x05\x06)", "a workbook or a zip archive", "save it as CSV, or unpack it"),
    (rb"\$FL[23]@\(#\)", "an SPSS data file", _EXPORT.format("SPSS")),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00", "a Stata data file", _EXPORT.format("Stata")),
    (rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}", "a SAS data file", _EXPORT.format("SAS")),
    (rb"RD[ABX][23]\r?\n[ABX]\r?\n", "an R data file (RData)", _FROM_R),
    (rb"X\n\0\0\0[\x02\x03]", "an R data file (rds)", _FROM_R),
    (rb"MATLAB [0-9.]+ MAT-file", "a MATLAB file", "save the matrix as CSV with writematrix"),
    (rb"\x89HDF\r\n", "an HDF5 file", "save the matrix as .npy, or the table as CSV"),
    (rb"CDF[\x01\x02\x05]", "a NetCDF file", "save the matrix as .npy, or the table as CSV"),
    (rb"SQLite format 3\0", "an SQLite database", _EXPORT.format("it")),
    (rb".{8}DUCK.\0", "a DuckDB database", _EXPORT.format("it")),
    (rb"\0\x01\0\0Standard (Jet|ACE) DB", "an Access database", _EXPORT.format("Access")),
    (
        rb"\x80([\x02\x03][]})(cX]|[\x04\x05]\x95)",
        "a Python pickle, which is not safe to load",
        "if you trust it, load it in Python and give the object to pfjit",
    ),
    (rb"%PDF-[0-9]", "a PDF document", _AS_TEXT),
    (rb"\{\\rtf1", "an RTF document", _AS_TEXT),
    *(
        (start, f"a {name} image", "give the data that it was drawn from")
        for name, start in {
            "PNG": rb"\x89PNG\r\n",
            "JPEG": rb"\xff\xd8\xff",
            "GIF": rb"GIF8[79]a.{0,20}\0",
            "TIFF": rb"II\*\0|MM\0\*",
            "WebP": rb"RIFF.{4}WEBP",
            "BMP": rb"BM.{4}\0{4}",
        }.items()
    ),
    (rb"\xfd7zXZ\0", "packed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard (zstd)", _UNPACK),
    (rb"\x04\x22\x4d\x18", "packed with LZ4", _UNPACK),
    (rb"\x1f\x8b|BZh[1-9]1AY&SY", "packed twice over", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
    # These are read as networks, but not where text is wanted.
    (rb"\x93NUMPY", "a NumPy file, not text", "save it as CSV"),
    (rb"PAR1\x15", "a Parquet file, not text", "save it as CSV"),
    (rb"ARROW1\0\0|FEA1\0", "a Feather file, not text", "save it as CSV"),
)

# A file that a zip archive holds, what the archive then is, and the cure.
_ARCHIVES = {
    "mimetype": ("an OpenDocument file", "save it as .xlsx or CSV"),
    "word/document.xml": ("a Word document", _AS_TEXT),
    "ppt/presentation.xml": ("a PowerPoint presentation", _AS_TEXT),
    "xl/workbook.bin": ("a binary Excel workbook (.xlsb)", "save it as .xlsx or CSV"),
    "Index/Document.iwa": ("a Numbers or Pages document", "export it as CSV"),
    "Project_xml": ("a Gephi project", "export the graph from Gephi as GEXF"),
}


def refuse_known(name: str, raw: bytes) -> None:
    """Refuse a file whose first bytes, or whose name, show that it is not text."""
    if re.search(r"\.##[hd]\Z", name, re.IGNORECASE) and b"\0" in raw:
        raise InputError(f"{name} is a UCINET data set; export it from UCINET as a DL file")
    for start, kind, cure in _KINDS:
        if re.match(start, raw, re.DOTALL):
            raise InputError(f"{name} is {kind}; {cure}")


def refuse_unknown(name: str, raw: bytes) -> None:
    """Refuse a file that has far more control characters than damaged text would."""
    sample = raw[:_SAMPLE_BYTES]
    n_controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", sample))
    if n_controls > 2 + len(sample) // 50 or sample.count(0) > 2 + len(sample) // 3:
        raise InputError(
            f"{name} is a binary file of an unknown kind; export its data as CSV, "
            "or give its encoding='...' if it is text"
        ) from None


def refuse_document(name: str, members: Collection[str]) -> None:
    """Refuse a zip archive that is another program's document."""
    for member, (kind, cure) in _ARCHIVES.items():
        if member in members:
            raise InputError(f"{name} is {kind}; {cure}")
