"""How text is written in a table's cell, and read back from it.

A spreadsheet runs a cell that opens with = + - or @ as a formula, even in quotes. Such text is
written after an apostrophe, which reading takes off again.
"""

import re
import unicodedata
from contextlib import suppress

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._errors import InputError
from pfjit._io.core import numbers
from pfjit._io.core.cells import Cells
from pfjit._io.core.options import Options
from pfjit._io.core.text import shown
from pfjit._network.inference.column_roles import sample_rows

# Leading apostrophes count, so that text which looks guarded already also reads back unchanged.
_FORMULA = re.compile(r"'*(\s*[-+=@]|[\t\r])")
_SIGNED_NUMBER = re.compile(r"[-+][0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
# Every delimiter counts, since readers have to guess which is in use.
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|\A[\s#%\ufeff]|\s\Z')
# What stands for no value among numbers.
_GAPS = ("", "na", "n/a", "#n/a", "nan")
# As Python, R and Java write them.
_INFINITIES = {
    sign + word: float(sign + word) for sign in ("", "-") for word in ("inf", "Inf", "Infinity")
}
_TRUTHS = {"true": True, "false": False}
TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
QUOTED = re.compile(r'"(?:[^"]++|"")*+"')


def as_cell(text: str) -> str:
    """Return text as it is to be written."""
    if "\0" in text:
        raise InputError(f"a table cannot hold the zero byte in {shown(text)}; remove it")
    if _needs_guard(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def unquoted(written: str) -> str:
    """Return a cell without the quotes, or else the blanks, around it."""
    return written[1:-1].replace('""', '"') if QUOTED.fullmatch(written) else written.strip()


def cell_text(written: str) -> str:
    """Return the text that a cell stands for."""
    text = unquoted(written)
    return text[1:] if text.startswith("'") and _needs_guard(text[1:]) else text


def texts(cells: Cells) -> list[str]:
    """Return the text of each cell, refusing a quote that is never closed."""
    return _texts(cells, cells.strings())


def distinct_texts(cells: Cells) -> tuple[list[str], Ints]:
    """Return the distinct texts as they first appear, and for every cell which of them it has."""
    distinct, codes = cells.distinct()
    written = distinct.strings()
    found = _texts(distinct, written)
    if found == written or len(set(found)) == len(found):
        return found, codes
    found, merged = factorized(found)  # The same text was written with and without quotes.
    return found, merged[codes]


def factorized(labels: list[str]) -> tuple[list[str], Ints]:
    """Return the distinct labels as they first appear, and the place of each label among them."""
    places: dict[str, int] = {}
    codes = np.array([places.setdefault(label, len(places)) for label in labels], np.int64)
    return list(places), codes


def attribute(cells: Cells, options: Options) -> Array:
    """Return numbers or booleans where that loses nothing, and else text. A gap is NaN or None."""
    distinct, codes = cells.distinct()
    words = texts(distinct)
    if any(words) and all(word.lower() in _TRUTHS for word in words if word):
        truths = [_TRUTHS.get(word.lower()) for word in words]
        return np.array(truths, object if None in truths else bool)[codes]
    # Codes such as 007, and whole numbers too long for a float, stay text.
    if any(words) and not any(re.fullmatch(r"0\d+|-?\d{16,}|\+.*", word) for word in words):
        with suppress(InputError):
            values = numbers.numbers(distinct, options.decimal, point_may_group(options))
            unread = np.flatnonzero(~np.isfinite(values)).tolist()
            values[unread] = [_INFINITIES.get(words[cell], np.nan) for cell in unread]
            read, gaps = ~np.isnan(values), [word.lower() in _GAPS for word in words]
            if read.any() and (read | gaps).all():
                whole = all(word.lstrip("-").isdigit() for word in words)
                return (values.astype(np.int64) if whole else values)[codes]
    return np.array([word or None for word in words], dtype=object)[codes]


def matrix_values(cells: Cells, options: Options) -> Floats:
    """Return the value of each cell of a matrix, or NaN for no link."""
    parse = numbers.numbers if options.is_proximity else numbers.matrix_cells
    return parse(cells, options.decimal, point_may_group(options))


def is_numeric(cells: Cells) -> bool:
    """Tell whether a column is meant to hold numbers, so that a typing error is reported."""
    count = numbers.are_numbers(cells).sum()
    return bool(count and 2 * count >= (~cells.are_empty()).sum())


def point_may_group(options: Options) -> bool:
    """Tell whether 1.234 could be over a thousand, as it is where semicolons are usual."""
    return options.delimiter == ";"


def appearance(text: str) -> str:
    """Return a form that texts share if they differ only in how accents and blanks are encoded."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def in_full(label: str) -> str:
    """Return 100000 for 1e+05, as R shortens round ids, and any other label as it is."""
    if re.fullmatch(r"[1-9](\.[0-9]+)?e\+(0[5-9]|1[0-4])", label) and float(label).is_integer():
        return str(int(float(label)))
    return label


def sampled(cells: Cells) -> list[str]:
    """Return the text of the sample of cells on which guesses are based."""
    return list(map(cell_text, cells[sample_rows(len(cells))].strings()))


def _texts(cells: Cells, written: list[str]) -> list[str]:
    found = list(map(str.strip, written))
    for cell in np.flatnonzero(cells.open_with(b"\"'")).tolist():
        if found[cell].startswith('"') and found[cell].count('"') % 2:
            raise cells.error(cell, "the quote in {} is not closed at the cell's end; correct it")
        found[cell] = cell_text(found[cell])
    return found


def _needs_guard(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _SIGNED_NUMBER.fullmatch(text)
