"""Reduces references to the numbers by which they are matched: a hash of each part.

A large export has millions of distinct references, nearly all in the regular form
``Watts DJ, 1998, NATURE, V393, P440, DOI 10.1038/30918``. A kernel hashes those in one pass over
their bytes. Any other is parsed by `styles`, and spelled in that form for the same kernel.
"""

import re
from collections.abc import Sequence

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._construct.incidence import offsets
from pfjit._construct.records.names import Name, letters, split_name, unaccented
from pfjit._construct.records.styles import Reference
from pfjit._io.records.packed import PackedTexts
from pfjit._jit.decorators import inner, kernel

# The columns of a table of fingerprints, in which 0 is an absent part. AUTHOR is the surname and
# the first initial. SOURCE_START is the source's first three letters, and SOURCE_INITIALS those of
# its first three words, which an abbreviation shares with the full name. TITLE is negative if it is
# short, as "Introduction" is, and so may be the title of several works.
# SWAPPED_AUTHOR is the other reading of a name without initials: "Haibo He" may be He H.
N_PARTS = 10
DOI, PAGE, VOLUME, SECOND_INITIAL, TITLE = range(5)
AUTHOR, SWAPPED_AUTHOR, YEAR, SOURCE_START, SOURCE_INITIALS = range(5, N_PARTS)

_FNV_OFFSET, _FNV_PRIME, _MASK = 0x4BF29CE484222325, 0x100000001B3, 2**63 - 1
_BLANK, _COMMA, _STOP, _HYPHEN, _SLASH, _BRACKET, _STAR, _ZERO, _NINE, _TAB = b" ,.-/]*09\t"
_UPPER_A, _UPPER_Z, _LOWER_A, _LOWER_Z, _UPPER_P, _UPPER_V = b"AZazPV"
_ASCII, _CASE = 128, 32
_FOREIGN = re.compile(r"[^ -~]|\?")
_LONG_TITLE = 20
# For each byte: a letter in lower case, a digit as it is, and 0 for anything else.
_FOLDED = np.array([bytes([b]).lower()[0] * bytes([b]).isalnum() for b in range(256)])
_DOI_TAG, _DOI_MARK, _DOI_LIST = tuple(b"DOI "), tuple(b"DOI 10."), tuple(b"DOI [10.")
_ANONYMOUS = tuple(b"[Anonymous]")
_NO_TITLE = tuple(b"NO TITLE")
_SMALL_WORDS = tuple(
    int.from_bytes(word) for word in b"the of and on in for to an de la et und fur der".split()
)


def fingerprints(texts: Sequence[str]) -> tuple[Ints, Bools]:
    """Return a row for each text, and whether it was in the regular form; if not, ignore it."""
    if isinstance(texts, PackedTexts):
        data, lengths = texts.cells.joined(), texts.cells.ends - texts.cells.starts
    else:
        data = np.frombuffer(bytearray("\0".join([*texts, ""]), "ascii", "replace"), np.uint8)
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    data[data == ord("?")] = _ASCII  # It may stand for any character that no regular form has.
    table, regular = np.zeros((len(texts), N_PARTS), np.int64), np.zeros(len(texts), np.bool_)
    _hash_all(data, offsets(lengths.astype(np.int64) + 1), table, regular)
    return table, regular


def fingerprints_of_parsed(references: Sequence[Reference]) -> Ints:
    """Return a row for each reference, with the first of its DOIs."""
    table, _ = fingerprints([_regular_form(reference) for reference in references])
    rows = [row for row, reference in enumerate(references) if reference.author.first_name]
    swapped = (split_name(" ".join(references[row].author)) for row in rows)
    names, _ = fingerprints([_regular_name(name) for name in swapped])
    table[rows, SWAPPED_AUTHOR] = names[:, AUTHOR]
    return table


def fingerprints_of_unparsed(texts: Sequence[str]) -> Ints:
    """Return a row for each text, which has the whole of it as a title."""
    table, _ = fingerprints([f"[Anonymous], 0000, -, \t{_ascii(letters(text))}" for text in texts])
    return table


def _regular_form(reference: Reference) -> str:
    author, year, source, volume, page, dois, title = reference
    source = _FOREIGN.sub(_stand_in, unaccented(source)).replace(",", "").lstrip("*[ ")
    parts = [_regular_name(author), f"{year % 10_000:04}", source or "-"]
    parts += [mark + _ascii(letters(part)) for mark, part in (("V", volume), ("P", page)) if part]
    if title:
        parts.append("\t" + _ascii(letters(title)))
    if dois:
        parts.append("DOI " + _ascii(dois[0]).replace(" ", ""))
    return ", ".join(parts)


def _regular_name(name: Name) -> str:
    if not (surname := letters(name.surname)):
        return "[Anonymous]"
    initials = name.initials[:2]
    if not (initials.isascii() and initials.isalpha()):
        surname, initials = surname + initials[:1], "x"
    return f"{_ascii(surname):0<2} {initials.upper()}"


def _stand_in(found: re.Match[str]) -> str:
    """Return one Latin letter for a letter of another script, so that a word keeps its length."""
    return chr(_LOWER_A + ord(found[0]) % 26) * found[0].isalpha()


def _ascii(text: str) -> str:
    return text.encode("ascii", "backslashreplace").decode().replace("?", "")


@kernel
def _hash_all(data: Array, starts: Ints, table: Ints, regular: Bools) -> None:
    for i in range(len(regular)):
        regular[i] = _hash_reference(data, starts[i], starts[i + 1] - 1, table[i])


@inner
def _hash_reference(data: Array, start: int, stop: int, row: Ints) -> bool:
    """Fill the row, or return False at the first sign of another form."""
    end = _end_of_part(data, start, stop)
    anonymous = _opens_with(data, start, end, _ANONYMOUS)
    named = _hash_author(data, start, end, row) or _hash_full_name(data, start, end, row)
    if not (anonymous or named):
        return False
    start, end = end + 2, _end_of_part(data, end + 2, stop)
    if end - start != 4 or not _is_number(data, start, end):
        return False
    for at in range(start, end):
        row[YEAR] = 10 * row[YEAR] + int(data[at]) - _ZERO
    start, end = end + 2, _end_of_part(data, end + 2, stop)
    if start >= end or not _hash_source(data, start, end, row):
        return False
    if anonymous:
        row[TITLE] = _hash(data, start, end)
    while end < stop:
        start, end = end + 2, _end_of_part(data, end + 2, stop)
        if _opens_with(data, start, stop, _DOI_MARK):
            row[DOI] = _hash_doi(data, start + len(_DOI_TAG), stop)
            return bool(row[DOI])
        if _opens_with(data, start, stop, _DOI_LIST):
            row[DOI] = _hash_repeated_doi(data, start + len(_DOI_TAG) + 1, stop - 1)
            return bool(row[DOI] and data[stop - 1] == _BRACKET)
        if start >= end:
            return False
        if data[start] == _TAB:
            row[TITLE] = _hash(data, start, end) * (1 if end - start > _LONG_TITLE else -1)
        elif data[start] == _UPPER_V or data[start] == _UPPER_P:
            column, start = VOLUME if data[start] == _UPPER_V else PAGE, start + 1
            for at in range(start, end):  # Only `_regular_form` writes other than digits here.
                if not (_ZERO <= data[at] <= _NINE or _LOWER_A <= data[at] <= _LOWER_Z):
                    return False
            while start < end and data[start] == _ZERO:
                start += 1
            row[column] = _hash(data, start, end)
        else:
            return False
    return True


@inner
def _hash_author(data: Array, start: int, stop: int, row: Ints) -> bool:
    """Hash a surname that is followed by one word of initials."""
    cut, n_initials, first, second = stop, 0, 0, 0
    while cut > start and data[cut - 1] != _BLANK:
        cut -= 1
        if _UPPER_A <= data[cut] <= _UPPER_Z:
            n_initials, first, second = n_initials + 1, int(data[cut]), first
        elif data[cut] != _STOP and data[cut] != _HYPHEN:
            return False
    if not 1 <= n_initials <= 4 or cut - start < 3 or data[cut - 3] == _BLANK:
        return False
    for at in range(start, cut):
        if data[at] >= _ASCII or data[at] == _STOP:
            return False
    row[AUTHOR] = _mix(_hash(data, start, cut), first)
    row[SECOND_INITIAL] = second
    return True


@inner
def _hash_full_name(data: Array, start: int, stop: int, row: Ints) -> bool:
    """Hash a name of two words in mixed case, such as "Watts Duncan"."""
    blank = start
    for at in range(start, stop):
        if data[at] == _BLANK and blank == start:
            blank = at
        elif not _LOWER_A <= _FOLDED[data[at]] <= _LOWER_Z:
            return False
    if blank - start < 2 or stop - blank < 3 or data[stop - 1] < _LOWER_A:
        return False
    row[AUTHOR] = _mix(_hash(data, start, blank), int(_FOLDED[data[blank + 1]]) - _CASE)
    row[SWAPPED_AUTHOR] = _mix(_hash(data, blank, stop), int(_FOLDED[data[start]]) - _CASE)
    return True


@inner
def _hash_source(data: Array, start: int, stop: int, row: Ints) -> bool:
    is_volume_or_page = data[start] == _UPPER_V or data[start] == _UPPER_P
    if is_volume_or_page and _is_number(data, start + 1, stop):
        return False
    if data[start] == _STAR or _opens_with(data, start, stop, _NO_TITLE):
        return False
    if _opens_with(data, start, stop, _DOI_TAG):
        return False
    opening = initials = n_letters = n_words = 0
    while start < stop:
        word = length = 0  # Its first three letters, a byte each.
        while start < stop and data[start] != _BLANK and data[start] != _STOP:
            if data[start] >= _ASCII:
                return False
            letter = int(_FOLDED[data[start]])
            if letter:
                word, length = word << 8 | letter if length < 3 else word, length + 1
            start += 1
        start += 1
        if length == 0 or (length <= 3 and word in _SMALL_WORDS):
            continue
        length = min(length, 3)
        if n_words < 3:
            initials, n_words = initials << 8 | word >> 8 * (length - 1), n_words + 1
        taken = min(length, 3 - n_letters)
        opening = opening << 8 * taken | word >> 8 * (length - taken)
        n_letters += taken
    row[SOURCE_START] = opening
    row[SOURCE_INITIALS] = initials if n_words > 1 else -opening
    return True


@inner
def _hash_doi(data: Array, start: int, stop: int) -> int:
    """Return the hash of a DOI in any case, or 0 if this is not just a DOI."""
    value, has_slash = _FNV_OFFSET, False
    while stop > start and data[stop - 1] == _STOP:
        stop -= 1
    for at in range(start, stop):
        byte = int(data[at])
        if byte <= _BLANK or byte >= _ASCII:
            return 0
        has_slash |= byte == _SLASH
        value = _mix(value, byte + _CASE if _UPPER_A <= byte <= _UPPER_Z else byte)
    return value if has_slash else 0


@inner
def _hash_repeated_doi(data: Array, start: int, stop: int) -> int:
    """Return the hash of "10.1/a, DOI 10.1/A", or 0 if this is not one DOI twice."""
    end = _end_of_part(data, start, stop)
    value, second = _hash_doi(data, start, end), end + 2
    if _opens_with(data, second, stop, _DOI_TAG):
        second += len(_DOI_TAG)
    return value if value == _hash_doi(data, second, stop) else 0


@inner
def _hash(data: Array, start: int, stop: int) -> int:
    """Return the FNV-1a hash of the letters and digits, or 0 if there are none."""
    value = _FNV_OFFSET
    for at in range(start, stop):
        letter = int(_FOLDED[data[at]])
        if letter:
            value = _mix(value, letter)
    return 0 if value == _FNV_OFFSET else value


@inner
def _mix(value: int, byte: int) -> int:
    return (value ^ byte) * _FNV_PRIME & _MASK


@inner
def _end_of_part(data: Array, start: int, stop: int) -> int:
    for at in range(start, stop - 1):
        if data[at] == _COMMA and data[at + 1] == _BLANK:
            return at
    return stop


@inner
def _is_number(data: Array, start: int, stop: int) -> bool:
    at = start
    while at < stop and _ZERO <= data[at] <= _NINE:
        at += 1
    return start < at == stop


@inner
def _opens_with(data: Array, start: int, stop: int, opening: tuple[int, ...]) -> bool:
    length = 0
    while length < min(len(opening), stop - start) and data[start + length] == opening[length]:
        length += 1
    return length == len(opening)
