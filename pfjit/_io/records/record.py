"""One publication, and how each of its single values is cleaned."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote

LISTS = ("authors", "keywords", "index_keywords", "references")
NUMBERS = ("year", "citations")
COLUMNS = (
    *("id", "doi", "title", "abstract", "year", "source", "citations"),
    *LISTS,
    *("volume", "page", "source_abbreviation"),
)

_DOI = re.compile(r"(?<![\w.])10\.[0-9]{4,9}(?:\.[0-9]+)*/\S+")
_YEAR = re.compile(r"(?<![0-9])(1[4-9][0-9]{2}|20[0-9]{2})(?:[01][0-9][0-3][0-9])?(?![0-9])")
_COUNT = re.compile(r"\s*([0-9]{1,12})\s*")
_PAGE = re.compile(r"\s*(?:pp?\.\s*)?([^\s,;\-\u2010-\u2015]+)")
_NO_ABSTRACT = re.compile(r"\[?no abstract(?: is)?(?: available)?\.?\]?", re.IGNORECASE)
_NO_AUTHOR = {"[anonymous]", "anonymous", "[no author name available]", "et al.", "et al", "others"}
# Cochrane puts qualifiers in brackets. A slash in "HIV/AIDS" opens none.
_QUALIFIERS = re.compile(r"/\*?[a-z].*| \[\*?[a-z].*\]\Z")


@dataclass(slots=True)
class Record:
    """A row of the table that `read_records` returns, and the format that it came in.

    An id is local if it may mean another publication in another file, as a BibTeX key may.
    """

    format: str
    id: str | None = None
    doi: str | None = None
    title: str | None = None
    abstract: str | None = None
    year: int | None = None
    source: str | None = None
    citations: int | None = None
    authors: list[str] = field(default_factory=list)
    keywords: list[str] = field(default_factory=list)
    index_keywords: list[str] = field(default_factory=list)
    references: Sequence[str] = field(default_factory=list)
    volume: str | None = None
    page: str | None = None
    source_abbreviation: str | None = None
    has_local_id: bool = False


def doi_in(text: str | None) -> str | None:
    """Return the DOI in a text or a link, bare and in lower case."""
    if text and "%" in text and "doi.org/" in text:
        text = unquote(text)
    found = _DOI.search(text or "")
    return found[0].rstrip(".,;").lower() if found else None


def year_in(text: str | None) -> int | None:
    """Return the year in a date, however that is written."""
    found = _YEAR.search(text or "")
    return int(found[1]) if found else None


def count_in(text: str | None) -> int | None:
    """Return the whole number that a text is, if it is one."""
    found = _COUNT.fullmatch(text or "")
    return int(found[1]) if found else None


def first_page(text: str | None) -> str | None:
    """Return the first page of a range."""
    found = _PAGE.match(text or "")
    return found[1] if found else None


def abstract_in(text: str | None) -> str | None:
    """Return an abstract, unless it only says that there is none."""
    return None if not text or _NO_ABSTRACT.fullmatch(text) else text


def named_authors(names: list[str]) -> list[str]:
    """Leave out what stands for no author, and so would join unrelated records."""
    return [name for name in names if name and name.lower() not in _NO_AUTHOR]


def subject_headings(terms: list[str]) -> list[str]:
    """Return MeSH terms without their qualifiers and the star of a major topic, each once."""
    bare = (_QUALIFIERS.sub("", term).partition("/*")[0].strip("* ") for term in terms)
    return list(dict.fromkeys(filter(None, bare)))
