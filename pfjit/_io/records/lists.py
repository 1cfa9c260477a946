"""Splits the cells that list authors, keywords or references.

Scopus is the hard case. It joins references with "; ", which also occurs within titles, and in its
newest style between the authors of one reference:

    Ash, A., Oak, B., Title (2001) Source, 3 (2), pp. 1-9; ...
    Ash A., Oak B., Title, Source, 3, 2, pp. 1-9, (2001); ...
    Ash A.; Oak B., Title, Source, 3, 2, pp. 1-9, (2001); ...
"""

import re
from collections.abc import Iterable
from itertools import pairwise

from pfjit._io.records.record import first_page

_CAPITAL = r"[^\W\d_a-zß-ÿ]"
_INITIALS = rf"(?:{_CAPITAL}(?:[a-z]?\.)?[ -]{{0,2}}){{1,5}}"
_SUFFIX = r"(?:Jr|Sr|II|III|IV|2nd|3rd)\.?"
_SURNAME = r"[^\s\d,:;()]+(?: [^\s\d,:;()]+){0,4}?"
_NAME = rf"{_SURNAME},? {_INITIALS}(?:,? ?{_SUFFIX})?"

_ONLY_INITIALS = re.compile(rf"(?:{_INITIALS}|{_SUFFIX})(?: {_INITIALS}| {_SUFFIX})?")
_ONLY_NAME = re.compile(rf"{_NAME}|[Ee]t al\.?")
# A name without initials: "Suharto", "van Ash, Ann Marie".
_WORD = rf"(?:[a-z]{{1,3}} ){{0,2}}{_CAPITAL}[^\s\d,:;()]*"
_FULL_NAME = re.compile(rf"{_WORD}(?:,? {_WORD}){{0,3}}")
_OPENS_WITH_NAME = re.compile(rf"{_NAME},")
_OPENS_WITH_TWO_NAMES = re.compile(rf"{_NAME}, {_NAME}(?<=\.),")

_YEAR = re.compile(r"\([12][0-9]{3}\)")
_ENDS_WITH_YEAR = re.compile(r"\([12][0-9]{3}\)\Z")
_ENDS_WITH_PAGES = re.compile(r"pp?\. \S+\Z")
_LINK = re.compile(r"https?:|www\.")
# Old DOIs end as in "3.0.CO;2-X", and may hold "&lt;".
_BARE_SEMICOLON = re.compile(r"(?<!&[lg]t);(?!2(?:-.)?(?:[;,\]]|\Z))", re.IGNORECASE)
_WEB_OF_SCIENCE = re.compile(r"(?:\A|;)[^;,]*, [12][0-9]{3}, ")


def split(cell: str | None, separator: str = ";") -> list[str]:
    """Return the items that are not blank, trimmed."""
    return list(filter(None, map(str.strip, cell.split(separator)))) if cell else []


def separator_of(cells: Iterable[str]) -> str:
    """Return what separates the items in some cells. A comma is the last resort."""
    text = "".join(cells)
    return max(";|", key=text.count) if ";" in text or "|" in text else ","


def split_authors(cell: str, separator: str) -> list[str]:
    """Return the names in a cell. `separator` is that of its column."""
    if separator != "," and separator in cell:
        return split(cell, separator)
    if separator == "," and " and " in cell:
        groups = split(cell, " and ")
        return [name for group in groups for name in split_authors(group, separator)]
    names: list[str] = []
    for part in split(cell, ","):
        if names and _ONLY_INITIALS.fullmatch(part):
            names[-1] += f", {part}"
        else:
            names.append(part)
    if len(names) > 1 and all(map(_ONLY_NAME.fullmatch, names[:-1])):
        # PubMed ends the list with a full stop, though its initials have none.
        return names if "." in names[0] else [*names[:-1], names[-1].removesuffix(".")]
    is_inverted = len(names) == 2 and not all(" " in name for name in names)  # "Ash, Ann"
    if separator == "," and len(names) > 1 and not is_inverted:
        return names
    return [re.sub(r"( [A-Z]{2,3})\.\Z", r"\1", cell.strip())] if names else []


def split_references(cell: str) -> list[str]:
    """Return the references in a cell of any database, each as one string."""
    cell = cell.strip().removesuffix(";")
    if cell.startswith("[") and "]|" in cell:
        return list(map(_from_dimensions, re.split(r";\s*(?=\[)", cell)))
    if ";" not in cell:
        is_id_list = "|" in cell and " " not in cell.replace(" | ", "")
        return split(cell, "|" if is_id_list else "\n")
    pieces = cell.replace(";\n", "; ").split("; ")
    if len(pieces) == 1 or cell.count(";") > 3 * len(pieces):  # bibliometrix leaves no blank.
        pieces = _BARE_SEMICOLON.split(cell)
    pieces = list(filter(None, map(str.strip, pieces)))
    n_in_scopus_style = len(_YEAR.findall(cell))
    if not n_in_scopus_style or n_in_scopus_style < len(_WEB_OF_SCIENCE.findall(cell)):
        return pieces
    return _rejoined(pieces)


def _from_dimensions(reference: str) -> str:
    """Respell "[authors]|[their ids]|source|year|volume|issue|pages|DOI|..." as Web of Science."""
    parts = reference.split("|")
    if len(parts) < 8 or not parts[3].isdigit():
        return reference
    authors, _, source, year, volume, _, pages, doi = parts[:8]
    surname, _, given = authors.strip("[]").partition(";")[0].partition(",")
    author = f"{surname} {''.join(name[0] for name in given.split())}".strip() or "[Anonymous]"
    page = first_page(pages)
    details = volume and f"V{volume}", page and f"P{page}", doi and f"DOI {doi}"
    return ", ".join(filter(None, (author, year, source, *details)))


def _rejoined(pieces: list[str]) -> list[str]:
    """Put together the pieces of each of Scopus's references."""
    are_authors = _lone_authors(pieces)
    references = [[pieces[0]]]
    for (before, piece), is_author in zip(pairwise(pieces), are_authors, strict=False):
        if is_author or _continues(before, piece):
            references[-1].append(piece)
        else:
            references.append([piece])
    return ["; ".join(parts) for parts in references]


def _lone_authors(pieces: list[str]) -> list[bool]:
    """Tell which pieces are one author of the reference that goes on after them."""
    with_initials = [len(piece) < 60 and bool(_ONLY_NAME.fullmatch(piece)) for piece in pieces]
    in_full = [len(piece) < 40 and bool(_FULL_NAME.fullmatch(piece)) for piece in pieces]
    # In the older styles, a piece that looks like a name is a reference with its rest missing.
    is_newest_style = (
        any(map(_ENDS_WITH_YEAR.search, pieces))
        and (any(with_initials) or 4 * sum(in_full) >= len(pieces))
        and sum(with_initials) >= sum(bool(_OPENS_WITH_TWO_NAMES.match(piece)) for piece in pieces)
    )
    return [is_newest_style and any(pair) for pair in zip(with_initials, in_full, strict=True)]


def _continues(before: str, piece: str) -> bool:
    """Tell whether a semicolon stands within a reference, as in a title."""
    if _ENDS_WITH_YEAR.search(before) or _LINK.match(piece):
        return False
    if _OPENS_WITH_NAME.match(piece) or _ONLY_NAME.fullmatch(piece) or _YEAR.match(piece):
        return False
    if not _YEAR.search(piece):
        return piece[0].islower() or not any(map(str.isalpha, piece))
    is_unfinished = not _YEAR.search(before) and not _ENDS_WITH_PAGES.search(before)
    return is_unfinished and (piece[0].islower() or bool(_OPENS_WITH_NAME.match(before)))
